"""Tests whether a player attends a known target, against the hypothesis that they attend nothing.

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
    """Whether the flashes are clearly more like idling than like an attended target with this d′."""
    if not contrast:
        return False
    expected_z = expected_d_prime / contrast.error
    return expected_z * (contrast.z - expected_z / 2) < LAPSE_LOG_ODDS


def is_promising(contrast: Contrast | None, expected_d_prime: float) -> bool:
    """Whether inconclusive flashes are still about what a weak but real signal would give."""
    return bool(contrast and contrast.z >= NOTHING_Z and not is_lapse(contrast, expected_d_prime))


@dataclass
class Drift:
    """Tracks the turns since the last success, to notice a player whose attention has drifted off."""

    turns: int = 0
    summed_z: float = 0

    @property
    def has_drifted(self) -> bool:
        """Whether several turns in a row have failed, and even together show no response."""
        return self.turns >= _DRIFTED_TURNS and self.summed_z < NOTHING_Z * sqrt(self.turns)

    def note(self, contrast: Contrast | None, succeeded: bool) -> None:
        """Add a turn. A success starts the count again."""
        if succeeded:
            self.turns = 0
            self.summed_z = 0
        else:
            self.turns += 1
            self.summed_z += contrast.z if contrast else 0


class TargetTest:
    """The test of whether a turn's target was attended, over the flashes of all its tries."""

    def __init__(self, target: str, expected_d_prime: float, threshold_z: float) -> None:
        self._target = target
        self._expected_d_prime = expected_d_prime
        self._threshold_z = threshold_z
        self._cells: list[Cells] = []
        self._values: list[float] = []
        self._precisions: list[float] = []

    def add(self, cells: Cells, value: float, precision: float) -> None:
        """Add a flash: the cells that it lit, and the decoder's value with its precision."""
        self._cells.append(cells)
        self._values.append(value)
        self._precisions.append(precision)

    @property
    def contrast(self) -> Contrast | None:
        """The contrast between the target's flashes and the turn's other flashes."""
        return self._contrast(self._target)

    @property
    def closeness(self) -> float:
        """The target's z as a share of the threshold: 1 passes, and attending nothing averages 0."""
        return self._z(self._target) / self._threshold_z

    @property
    def is_lapse(self) -> bool:
        """Whether the target has not passed, and the flashes clearly look like idling."""
        return self._z(self._target) < self._threshold_z and is_lapse(self.contrast, self._expected_d_prime)

    @property
    def deserves_another_try(self) -> bool:
        """Whether the evidence leans toward the target, and the turn is no lapse."""
        return self._z(self._target) > 0 and not self.is_lapse

    def is_settled_by(self, choice: str | None) -> bool:
        """Whether a choice ends the turn. Another cell needs strong evidence, as noise often picks one."""
        return choice is not None and (choice == self._target or self._z(choice) >= STRICT_TURN_Z)

    def choice(self, best: str | None) -> str | None:
        """The target if it passes, or else any rival: the `best` cell when the target is not known."""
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
