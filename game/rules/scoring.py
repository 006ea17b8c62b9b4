"""From each flash's evidence to a selection, and from selections to a run's accuracy."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .board import Cells

NO_CHOICE = "·"
StageKind = Literal["calibration", "evaluation", "training", "after"]


class Tally:
    """The evidence for each cell so far in one selection."""

    def __init__(self) -> None:
        self._sums: dict[str, NDArray[np.float64]] = {}
        self._counts: Counter[str] = Counter()

    def add(self, cells: Cells, evidence: NDArray[np.float64] | None) -> None:
        if evidence is not None:
            self._counts.update(cells)
            self._sums |= {cell: self._sums.get(cell, 0) + evidence for cell in cells}

    def scores(self) -> dict[str, float]:
        """Means rank cells as sums do, and stay fair when some cells have had fewer flashes."""
        return {cell: float(total.max()) / self._counts[cell] for cell, total in self._sums.items()}

    def first(self) -> str | None:
        """The best cell, or None where it is tied or has no rival."""
        return self._extreme(1)

    def last(self) -> str | None:
        return self._extreme(-1)

    def _extreme(self, sign: int) -> str | None:
        ranked = sorted(((sign * score, cell) for cell, score in self.scores().items()), reverse=True)
        if len(ranked) < 2 or ranked[0][0] - ranked[1][0] < 1e-9:
            return None
        return ranked[0][1]


@dataclass(frozen=True)
class Run:
    """A finished run. `choices[i][k]` is what selection i gave after k + 1 repetitions."""

    stage: StageKind
    stage_name: str
    level_kind: str
    target: str
    repetitions: int
    choices: tuple[tuple[str | None, ...], ...]

    @property
    def spelled(self) -> str:
        return "".join(chosen[-1] or NO_CHOICE for chosen in self.choices)

    @property
    def accuracy_by_repetitions(self) -> list[Fraction]:
        return [
            Fraction(sum(a == b for a, b in zip(self.target, chosen, strict=True)), len(self.target))
            for chosen in zip(*self.choices, strict=True)
        ]

    @property
    def right(self) -> int:
        return sum(a == b for a, b in zip(self.target, self.spelled, strict=False))

    def reaches(self, accuracy: float) -> bool:
        return Fraction(self.right, len(self.target)) >= Fraction(str(accuracy))

    def to_json(self) -> dict[str, object]:
        facts: dict[str, object] = {
            "stage": self.stage,
            "name": self.stage_name,
            "kind": self.level_kind,
            "target": self.target,
            "repetitions": self.repetitions,
        }
        if self.stage != "calibration":
            facts["spelled"] = self.spelled
            facts["accuracy_by_repetitions"] = [float(share) for share in self.accuracy_by_repetitions]
        return facts
