"""Controllers: how many repetitions the next run gets. All arithmetic is exact."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...assets.language import _
from .base import MOST_REPETITIONS, Schema

_ARVANEH_THRESHOLD = Fraction(66, 100)


Reason = Literal[
    "never-enough",
    "enough-after",
    "accuracy",
    "random",
    "fixed",
    "below-aim",
    "just-enough",
    "read-early",
    "no-attention",
    "ring",
    "pace",
    "board",
    "distractors",
    "step-down",
]


@dataclass(frozen=True)
class Decision:
    """The next run's repetitions, with the reason. It is `limited` if a limit changed the number."""

    repetitions: int
    reason: Reason
    numbers: Mapping[str, float] = field(default_factory=dict)
    limited: bool = False


class Controller(Schema):
    """A rule that sets a level's repetitions from its last run, and the limits that it keeps to.

    `fastest_ms`, `most_cells` and `most_distractors` are the limits of the challenge.
    """

    name: Literal["arvaneh", "ilc", "success-rate", "random", "fixed"] = "fixed"
    fewest: int = Field(default=1, ge=1, le=MOST_REPETITIONS)
    most: int = Field(default=MOST_REPETITIONS, ge=1, le=MOST_REPETITIONS)
    round_halves: Literal["up", "down"] = "down"
    success_rate: float = Field(default=0.8, ge=0.3, le=1)
    fastest_ms: float | None = Field(default=None, ge=100, le=2000)
    most_cells: int | None = Field(default=None, ge=6, le=12)
    most_distractors: int | None = Field(default=None, ge=0, le=6)

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.fewest > self.most:
            raise ValueError(
                _("fewest ({fewest}) is above most ({most})").format(fewest=self.fewest, most=self.most)
            )
        return self

    def clamp(self, repetitions: int, level_fewest: int = 1) -> int:
        """The repetitions, brought within the controller's limits and the level's minimum."""
        return max(min(repetitions, self.most), self.fewest, level_fewest)

    def within(self, fewest: int, most: int) -> Self:
        """This controller, with its limits brought within these."""
        limits = {key: min(max(getattr(self, key), fewest), most) for key in ("fewest", "most")}
        return self.model_copy(update=limits)

    def decide(
        self, accuracies: Sequence[Fraction], rng: np.random.Generator, level_fewest: int = 1
    ) -> Decision:
        """Choose the next run's repetitions. `accuracies[k]` is the last run's accuracy after k + 1."""
        wanted = self._unlimited(accuracies, rng)
        allowed = self.clamp(wanted.repetitions, level_fewest)
        return replace(wanted, repetitions=allowed, limited=allowed != wanted.repetitions)

    def _unlimited(self, accuracies: Sequence[Fraction], rng: np.random.Generator) -> Decision:
        used = len(accuracies)
        match self.name:
            case "arvaneh":
                return self._follow_arvaneh(accuracies)
            case "ilc":
                error = 1 - accuracies[-1]
                wanted = math.ceil(used * (error + Fraction(1, 2)))
                return Decision(wanted, "accuracy", {"accuracy": float(accuracies[-1])})
            case "success-rate":
                return self._hold_success_rate(accuracies)
            case "random":
                return Decision(int(rng.integers(1, 11)), "random")
            case "fixed":
                return Decision(used, "fixed")

    def _follow_arvaneh(self, accuracies: Sequence[Fraction]) -> Decision:
        used = len(accuracies)
        enough = next((k for k, share in enumerate(accuracies, 1) if share > _ARVANEH_THRESHOLD), 0)
        if not enough:
            return Decision(used + 1, "never-enough")
        rounded = math.ceil if self.round_halves == "up" else math.floor
        return Decision(rounded(Fraction(used + enough, 2)), "enough-after", {"enough": enough, "used": used})

    def _hold_success_rate(self, accuracies: Sequence[Fraction]) -> Decision:
        used = len(accuracies)
        aim = Fraction(str(self.success_rate))
        shortfall = aim - accuracies[-1]
        if shortfall > 0:
            numbers = {"accuracy": float(accuracies[-1]), "aim": float(aim)}
            return Decision(used + math.ceil(used * shortfall), "below-aim", numbers)
        enough = 1 + max((k for k, share in enumerate(accuracies, 1) if share < aim), default=0)
        if enough == used:
            return Decision(used, "just-enough")
        return Decision(used - max((used - enough) // 2, 1), "read-early", {"enough": enough, "used": used})
