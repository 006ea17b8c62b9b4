"""The charge: a ring around the pick that fills as the P300 comes, and sinks when it does not.

It is a cumulative sum (Page's test). Its quantities are in standard deviations of one flash.
"""

from collections import deque
from math import sqrt

import numpy as np

from .ring import FEWEST_REPETITIONS, Ring

_KEPT_SHARE = 0.5
# A flash counts as at most this far above the player's usual, or below nothing.
_LARGEST_DEVIATION = 2.5
_REMEMBERED_FLASHES = 150
_FEWEST_REMEMBERED = 6
# Attention is in doubt above these log odds for idling. They stop at twice that, so that doubt soon lifts.
_IN_DOUBT = 3


class OtherFlashes:
    """The latest non-targets, against which a flash is measured. So louder noise fills no more rings."""

    def __init__(self) -> None:
        self._flashes: deque[tuple[float, float]] = deque(maxlen=_REMEMBERED_FLASHES)

    def add(self, value: float, precision: float) -> None:
        """Remember a non-target, unless its signal was lost."""
        if precision:
            self._flashes.append((value, precision))

    @property
    def are_enough(self) -> bool:
        """Whether there are enough of them to measure by."""
        return len(self._flashes) >= _FEWEST_REMEMBERED

    def deviations(self, flashes: list[tuple[float, float]]) -> list[tuple[float, float]]:
        """Values and precisions, brought to a scale on which a typical non-target has mean 0 and SD 1."""
        values, precisions = np.transpose(self._flashes)
        mean = float(np.average(values, weights=precisions))
        typical = float(precisions.mean())
        variance = float(precisions @ (values - mean) ** 2) / (typical * (len(values) - 3))
        spread = max(sqrt(variance), 1e-12)
        return [((value - mean) / spread, precision / typical) for value, precision in flashes]


class Charge:
    """One turn's charge, which begins at the `level` that earlier turns on its move have left.

    `log_odds` is the turn's evidence for the player's usual response, against idling.
    """

    def __init__(self, ring: Ring, others: OtherFlashes, level: float = 0) -> None:
        self.level = level
        self.log_odds = 0.0
        self._ring = ring
        self._others = others
        self._waiting: list[tuple[float, float]] = []
        self._targets = 0

    def is_early(self, limit: int) -> bool:
        """Whether the ring is full after at most half of a turn's repetitions."""
        return self.is_full and 2 * self._targets <= limit

    @property
    def is_full(self) -> bool:
        """Whether the move fires. A full ring stays full."""
        return self.level >= self._ring.size and self._targets >= FEWEST_REPETITIONS

    @property
    def share(self) -> float:
        """How much of the ring is filled, from 0 to 1."""
        return min(self.level / self._ring.size, 1)

    def add(self, value: float, precision: float, is_target: bool) -> None:
        """Add a flash's late response. A noisy one counts for less, for and against."""
        if is_target:
            self._waiting.append((value, precision))
        else:
            self._others.add(value, precision)
        if self._waiting and self._others.are_enough:
            for deviation, weight in self._others.deviations(self._waiting):
                self._take(deviation, weight)
            self._waiting = []

    def _take(self, deviation: float, weight: float) -> None:
        if self.is_full:
            return
        ring = self._ring
        bounded = min(max(deviation, -_LARGEST_DEVIATION), ring.d_prime + _LARGEST_DEVIATION)
        gain = weight * (bounded - ring.drain)
        self.level = max(self.level + gain, 0)
        self.log_odds += ring.d_prime * gain
        self._targets += 1


class Charger:
    """The charges of one run. A move that fizzles keeps half of its charge, over up to `tries` turns.

    `doubt` is the latest turns' evidence for idling, which goes on from the run `before`.
    """

    def __init__(self, ring: Ring, tries: int, before: "Charger | None" = None) -> None:
        self.ring = ring
        self.doubt: float = before.doubt if before else _IN_DOUBT / 2
        self.others = OtherFlashes()
        self._tries = tries
        self._kept: dict[str, tuple[float, int]] = {}

    def begin(self, move: str, ring_factor: float = 1) -> Charge:
        """The charge of a turn on this move, whose ring is so many times its usual size."""
        level, _turns = self._kept.get(move, (0, 0))
        ring = self.ring.in_doubt() if self.doubt > _IN_DOUBT else self.ring
        return Charge(Ring(ring.d_prime, ring_factor * ring.size), self.others, level)

    def keep(self, move: str, share: float) -> None:
        """Have the next turn on this move begin with this share of the ring."""
        self._kept[move] = share * self.ring.size, 0

    def end(self, move: str, charge: Charge, is_void: bool) -> None:
        """Note how a turn ended. A move that is made changes the board, so every kept charge goes."""
        _level, turns = self._kept.pop(move, (0, 0))
        if is_void:
            return
        self.doubt = min(max(self.doubt - charge.log_odds, 0), 2 * _IN_DOUBT)
        if charge.is_full:
            self._kept.clear()
        elif turns + 1 < self._tries:
            self._kept[move] = _KEPT_SHARE * charge.level, turns + 1
