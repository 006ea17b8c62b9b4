"""From selections to a run's accuracy."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

NO_CHOICE = "·"
StageKind = Literal["calibration", "evaluation", "training", "after"]


@dataclass(frozen=True)
class Run:
    """A finished run. `choices[i][k]` is what selection i gave after k + 1 repetitions.

    A game without right answers has no `target`, and says what was `written`. A game by hand is named as
    the `game`, and its targets are the cells that the player picked.
    """

    stage: StageKind
    stage_name: str
    level_kind: str
    target: str
    repetitions: int
    choices: tuple[tuple[str | None, ...], ...]
    written: str = ""
    game: str | None = None

    @property
    def spelled(self) -> str:
        if not self.target:
            return self.written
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
        if self.game:
            facts["game"] = self.game
        if self.stage != "calibration":
            facts["spelled"] = self.spelled
        if self.stage != "calibration" and self.target:
            facts["accuracy_by_repetitions"] = [float(share) for share in self.accuracy_by_repetitions]
        return facts
