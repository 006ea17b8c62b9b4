"""The order of the flashes within a selection."""

from collections.abc import Sequence
from math import floor

import numpy as np

from .board import Cells
from .patterns import Pattern
from .safety import MOST_FLASHES_IN_A_SECOND

_SHUFFLES = 50

Repetition = list[Cells | None]


def whole_frames(duration_ms: float, frame_s: float) -> int:
    """A duration as the nearest number of frames, and at least one."""
    return max(1, round(duration_ms / 1000 / frame_s))


def flash_schedule(
    pattern: Pattern, repetitions: int, slot_s: float, rng: np.random.Generator, then: Sequence[Pattern] = ()
) -> list[Repetition]:
    """The order of a selection's flashes: the pattern's repetitions, `then` one of each further pattern.

    Each time slot has one group. No group flashes twice running, and no cell more than three times in a
    second. Where no shuffle achieves that, as for a level that is close to the limit, the schedule holds
    empty slots (None).
    """
    second = floor(1 / slot_s + 1e-9)
    schedule: list[Repetition] = []
    past: Repetition = []
    for draw in [*[pattern] * repetitions, *then]:
        tries = []
        for _ in range(_SHUFFLES):
            order = draw(rng)
            if past and order[0] == past[-1]:
                order.reverse()
            tries.append(_spaced(order, past, second))
            if len(tries[-1]) == len(order):
                break
        schedule.append(min(tries, key=len))
        past = (past + schedule[-1])[-second - 1 :]
    return schedule


def _spaced(order: Sequence[Cells], past: Repetition, second: int) -> Repetition:
    slots = list(past)
    for group in order:
        while _would_exceed(group, slots[max(len(slots) - second, 0) :]):
            slots.append(None)
        slots.append(group)
    return slots[len(past) :]


def _would_exceed(group: Cells, last_second: Repetition) -> bool:
    lit = [cell for cells in last_second if cells for cell in cells]
    return any(lit.count(cell) >= MOST_FLASHES_IN_A_SECOND for cell in group)
