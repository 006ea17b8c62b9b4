"""The challenge: how a level goes on getting harder once its repetitions are at their fewest.

It counts steps up a ladder, which in turn enlarges a game's ring, quickens the pace, adds a cell and adds a
distractor.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import zip_longest
from typing import Literal

from .controllers import Controller, Decision
from .flashing.ring import LOWEST_LIMIT
from .games.hand import HandLevel
from .games.level import BoardLevel

Step = Literal["ring", "pace", "board", "distractors"]

# One frame at 60 Hz.
_PACE_STEP_MS = 17
_SHORTEST_PART_MS = 50
# The ring takes the first steps alone.
_FIRST_RING_STEPS = 2
_RING_STEPS = 12
_DISTRACTORS = "🦋🐝🎈🦋🐝🎈"


def ladder(level: BoardLevel, limits: Controller) -> list[Step]:
    """The steps by which this level can get harder. Only the ring needs no limit of the controller's."""
    rings: list[Step] = ["ring"] * _RING_STEPS if isinstance(level, HandLevel) else []
    paces: list[Step] = []
    boards: list[Step] = []
    distractors: list[Step] = []
    if limits.fastest_ms:
        shortest_ms = max(limits.fastest_ms, level.shortest_slot_ms, 2 * _SHORTEST_PART_MS)
        paces = ["pace"] * round((level.flash_ms + level.gap_ms - shortest_ms) / _PACE_STEP_MS)
    if limits.most_cells and isinstance(level, HandLevel):
        boards = ["board"] * (limits.most_cells - level.cells)
    if limits.most_distractors:
        distractors = ["distractors"] * (limits.most_distractors - len(level.distractors))
    rounds = zip_longest(rings[_FIRST_RING_STEPS:], paces, boards, distractors)
    return rings[:_FIRST_RING_STEPS] + [step for steps in rounds for step in steps if step]


def challenged(level: BoardLevel, limits: Controller, challenge: int) -> BoardLevel:
    """The level after `challenge` steps up its ladder. A level that exceeds the limits is held to them."""
    steps = ladder(level, limits)[:challenge]
    added = ((level.distractors * len(_DISTRACTORS)) or _DISTRACTORS)[: steps.count("distractors")]
    changes: dict[str, object] = {"distractors": (level.distractors + added)[: limits.most_distractors]}
    if limits.fastest_ms:
        own_ms = level.flash_ms + level.gap_ms
        slot_ms = max(own_ms - _PACE_STEP_MS * steps.count("pace"), limits.fastest_ms, level.shortest_slot_ms)
        flash_ms = round(level.flash_ms * slot_ms / own_ms)
        changes |= {"flash_ms": flash_ms, "gap_ms": slot_ms - flash_ms}
    if isinstance(level, HandLevel):
        cells = level.cells + steps.count("board")
        changes["cells"] = min(cells, limits.most_cells or cells)
    return level.model_copy(update=changes)


def climb(
    decision: Decision, accuracies: Sequence[Fraction], level: BoardLevel, limits: Controller, challenge: int
) -> tuple[Decision, int]:
    """The revised decision and the next challenge after a run. `level` is the level without any challenge.

    At the fewest repetitions, a run that reaches the controller's success rate climbs a step. A run that
    calls for more repetitions goes down a step instead, if there is one.
    """
    used = len(accuracies)
    steps = ladder(level, limits)
    reached = min(challenge, len(steps))
    lowest = LOWEST_LIMIT if isinstance(level, HandLevel) else 1
    if limits.name in ("fixed", "random") or used > limits.clamp(lowest, level.fewest_repetitions):
        return decision, challenge
    if decision.repetitions > used and reached:
        return Decision(used, "step-down"), reached - 1
    if accuracies[-1] >= Fraction(str(limits.success_rate)) and reached < len(steps):
        return replace(decision, repetitions=used, reason=steps[reached], limited=False), reached + 1
    return decision, challenge
