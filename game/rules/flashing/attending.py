"""Whether a player attends a target that is known, tested against their attending nothing.

That takes far less evidence than picking one cell out of many, so a weak signal is enough for it.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from ....decoding.contrast import Contrast, contrast_of
from ....decoding.thresholds import LAPSE_LOG_ODDS, NOTHING_Z, RIVAL_MARGIN_Z, STRICT_TURN_Z
from .board import Cells

# The weight of the decoder's own scale, against the spread that a turn's flashes show.
_PRIOR_FLASHES = 10
_DRIFTED_TURNS = 2


def is_lapse(contrast: Contrast | None, expected_d_prime: float) -> bool:
    """Whether the flashes are clearly more like idling than like a target that stands out as `expected`."""
    if not contrast:
        return False
    expected_z = expected_d_prime / contrast.error
    return expected_z * (contrast.z - expected_z / 2) < LAPSE_LOG_ODDS


def is_promising(contrast: Contrast | None, expected_d_prime: float) -> bool:
    """Whether flashes that prove nothing are yet about what a weak signal gives."""
    return bool(contrast and contrast.z >= NOTHING_Z and not is_lapse(contrast, expected_d_prime))


@dataclass
class Drift:
    """The turns since the last that succeeded. A player has drifted if, taken together, they show nothing."""

    turns: int = 0
    summed_z: float = 0

    @property
    def has_drifted(self) -> bool:
        return self.turns >= _DRIFTED_TURNS and self.summed_z < NOTHING_Z * sqrt(self.turns)

    def note(self, contrast: Contrast | None, succeeded: bool) -> None:
        if succeeded:
            self.turns = 0
            self.summed_z = 0
        else:
            self.turns += 1
            self.summed_z += contrast.z if contrast else 0


class TargetTest:
    """One turn's flashes, over all of its tries. An attended target is `expected` to stand out this far."""

    def __init__(self, target: str, expected_d_prime: float, threshold_z: float) -> None:
        self._target = target
        self._expected_d_prime = expected_d_prime
        self._threshold_z = threshold_z
        self._cells: list[Cells] = []
        self._values: list[float] = []
        self._precisions: list[float] = []

    def add(self, cells: Cells, value: float, precision: float) -> None:
        self._cells.append(cells)
        self._values.append(value)
        self._precisions.append(precision)

    @property
    def contrast(self) -> Contrast | None:
        """The target's flashes against the turn's others."""
        return self._contrast(self._target)

    @property
    def closeness(self) -> float:
        """The share of the way to passing, which is 0 on average for a player who attends nothing."""
        return self._z(self._target) / self._threshold_z

    @property
    def is_lapse(self) -> bool:
        return self._z(self._target) < self._threshold_z and is_lapse(self.contrast, self._expected_d_prime)

    @property
    def deserves_another_try(self) -> bool:
        return self._z(self._target) > 0 and not self.is_lapse

    def is_settled_by(self, choice: str | None) -> bool:
        """Whether a choice ends the turn. In a loud stretch, a cell is often chosen on too little."""
        return choice is not None and (choice == self._target or self._z(choice) >= STRICT_TURN_Z)

    def choice(self, best: str | None) -> str | None:
        """The target if it passes. `best` is the cell that would be chosen without knowing the target."""
        rival = None if best == self._target else best
        z = self._z(self._target)
        if z < self._threshold_z or (rival and self._z(rival) > z + RIVAL_MARGIN_Z):
            return rival
        return self._target

    def _contrast(self, cell: str) -> Contrast | None:
        is_lit = np.array([cell in cells for cells in self._cells], bool)
        return contrast_of(np.array(self._values), np.array(self._precisions), is_lit, _PRIOR_FLASHES)

    def _z(self, cell: str) -> float:
        contrast = self._contrast(cell)
        return contrast.z if contrast else 0
