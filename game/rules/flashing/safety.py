"""The limit on flashing, from WCAG 2.3.1 and ITU-R BT.1702.

Every flash counts, whatever its colour and size, so the limit holds on any screen and for saturated red.
"""

from collections import defaultdict, deque
from math import ceil

from ....assets.language import _
from .board import Cells

MOST_FLASHES_IN_A_SECOND = 3
# Anything that shows for less than this would be one more flash.
SHORTEST_RESULT_S = 0.5


def shortest_slot_ms(flashes_each: int, groups: int, most: int) -> float:
    """The time from flash to flash at which each cell flashes so many times a second."""
    return 1000 * flashes_each / (groups * most)


def check_pace(slot_ms: float, flashes_each: int, groups: int, most: int = MOST_FLASHES_IN_A_SECOND) -> None:
    """Refuse a pace that no order of flashes could keep within the limit."""
    needed_ms = shortest_slot_ms(flashes_each, groups, most)
    if slot_ms < needed_ms:
        raise ValueError(
            _(
                "too fast for flash safety: each cell would flash {rate:.2f} times a second, and the "
                "limit is {limit}. Make the flash and the gap together at least {needed_ms} ms, or use "
                "more cells"
            ).format(rate=most * needed_ms / slot_ms, limit=most, needed_ms=ceil(needed_ms))
        )


class FlashGuard:
    """Checks flashes against the limit where the game does not choose their order, as in a recording."""

    def __init__(self, margin_s: float) -> None:
        self._span_s = 1 + margin_s
        self._lit_s: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=MOST_FLASHES_IN_A_SECOND))

    def allows(self, cells: Cells, at_s: float) -> bool:
        """Whether these cells may flash at this time."""
        latest = (self._lit_s[cell] for cell in cells)
        return all(
            len(lit_s) < MOST_FLASHES_IN_A_SECOND or at_s - lit_s[0] > self._span_s for lit_s in latest
        )

    def add(self, cells: Cells, at_s: float) -> None:
        """Note that these cells flashed at this time."""
        for cell in cells:
            self._lit_s[cell].append(at_s)
