"""Adds up the flashes' evidence, and chooses a cell."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

from ....decoding.thresholds import ODDS_TO_CHOOSE
from .board import Cells

# A selection's flashes are not independent, so a probability takes only this share of their evidence.
_TRUST = 0.8


@dataclass(frozen=True)
class Reading:
    """The rules for turning evidence into a choice.

    Only a `calibrated` decoder's evidence is a log-likelihood ratio. To `abstain` is to allow that the player
    attends nothing, with a prior of one half. A selection may stop early at the probability `sure_at`.
    """

    calibrated: bool = True
    abstain: bool = False
    sure_at: float | None = None


def evidence_to_choose(symbols: int) -> float:
    """The summed evidence that a cell needs to be chosen, where the game may abstain."""
    return log(ODDS_TO_CHOOSE * symbols)


class Tally:
    """The evidence so far in one selection, for each cell that can be chosen."""

    def __init__(self, symbols: Iterable[str], reading: Reading) -> None:
        self._symbols = tuple(symbols)
        self._reading = reading
        self._sums: dict[str, NDArray[np.float64]] = {}
        self._counts: Counter[str] = Counter()
        self.priors = self.probabilities()

    def add(self, cells: Cells, evidence: NDArray[np.float64] | None) -> None:
        """Add a flash's evidence to each cell that it lit. A flash without evidence is ignored."""
        if evidence is not None:
            moves = [cell for cell in cells if cell in self._symbols]
            self._counts.update(moves)
            self._sums |= {cell: self._sums.get(cell, 0) + evidence for cell in moves}

    def scores(self) -> dict[str, float]:
        """Each cell's mean evidence, which stays fair when some cells have had fewer flashes."""
        return {cell: float(total.max()) / self._counts[cell] for cell, total in self._sums.items()}

    def probabilities(self) -> dict[str, float]:
        """Each cell's posterior probability. The rest, up to 1, is that of attending nothing."""
        if not (self._reading.calibrated and self._symbols):
            return {}
        logs = _TRUST * np.array(list(self._totals().values())) - log(len(self._symbols))
        whole = np.logaddexp.reduce([*logs, 0] if self._reading.abstain else logs)
        return dict(zip(self._symbols, np.exp(logs - whole).tolist(), strict=True))

    def is_sure(self) -> bool:
        """Whether the selection can stop early, which it never can before each cell has had a flash."""
        sure_at = self._reading.sure_at
        if not (sure_at and self._symbols and len(self._sums) >= len(self._symbols)):
            return False
        return max(self.probabilities().values()) >= sure_at and self.choice() is not None

    def choice(self) -> str | None:
        """The best cell. None where it is tied, or where the game may abstain and it does not stand out."""
        if not self._reading.calibrated:
            return self.first()
        totals = self._totals()
        best = _highest(totals)
        if best and self._reading.abstain and totals[best] < evidence_to_choose(len(totals)):
            return None
        return best

    def first(self) -> str | None:
        """The cell with the highest score, or None where it is tied or has no rival."""
        return _highest(self.scores())

    def last(self) -> str | None:
        """The cell with the lowest score, or None where it is tied or has no rival."""
        return _highest({cell: -score for cell, score in self.scores().items()})

    def _totals(self) -> dict[str, float]:
        return {cell: float(self._sums[cell][0]) if cell in self._sums else 0.0 for cell in self._symbols}


def _highest(scores: dict[str, float]) -> str | None:
    ranked = sorted(((score, cell) for cell, score in scores.items()), reverse=True)
    if len(ranked) < 2 or ranked[0][0] - ranked[1][0] < 1e-9:
        return None
    return ranked[0][1]
