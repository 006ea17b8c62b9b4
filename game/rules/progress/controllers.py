"""Controllers: how many repetitions the next run gets. All arithmetic is exact."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ..base import MOST_REPETITIONS, Schema

_ARVANEH_THRESHOLD = Fraction(66, 100)


@dataclass(frozen=True)
class Decision:
    repetitions: int
    reason: str


class Controller(Schema):
    name: Literal["arvaneh", "ilc", "success-rate", "random", "fixed"] = "fixed"
    fewest: int = Field(default=1, ge=1, le=MOST_REPETITIONS)
    most: int = Field(default=MOST_REPETITIONS, ge=1, le=MOST_REPETITIONS)
    round_halves: Literal["up", "down"] = "down"
    success_rate: float = Field(default=0.8, ge=0.3, le=1)

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.fewest > self.most:
            raise ValueError(f"fewest ({self.fewest}) is above most ({self.most})")
        return self

    def clamp(self, repetitions: int, level_fewest: int = 1) -> int:
        return max(min(repetitions, self.most), self.fewest, level_fewest)

    def decide(
        self, accuracies: Sequence[Fraction], rng: np.random.Generator, level_fewest: int = 1
    ) -> Decision:
        """`accuracies[k]` is the last run's accuracy with k + 1 repetitions, up to the number it used."""
        wanted = self._unlimited(accuracies, rng)
        allowed = self.clamp(wanted.repetitions, level_fewest)
        if allowed == wanted.repetitions:
            return wanted
        return Decision(allowed, f"{wanted.reason} This level's limit is {allowed}.")

    def _unlimited(self, accuracies: Sequence[Fraction], rng: np.random.Generator) -> Decision:
        used = len(accuracies)
        match self.name:
            case "arvaneh":
                enough = next((k for k, share in enumerate(accuracies, 1) if share > _ARVANEH_THRESHOLD), 0)
                if not enough:
                    return Decision(used + 1, "Accuracy never rose above 66%.")
                rounded = math.ceil if self.round_halves == "up" else math.floor
                reason = f"Accuracy was above 66% after {enough} of {used} repetitions."
                return Decision(rounded(Fraction(used + enough, 2)), reason)
            case "ilc":
                error = 1 - accuracies[-1]
                reason = f"Accuracy was {float(accuracies[-1]):.0%}."
                return Decision(math.ceil(used * (error + Fraction(1, 2))), reason)
            case "success-rate":
                return self._hold_success_rate(accuracies)
            case "random":
                return Decision(int(rng.integers(1, 11)), "The number is drawn at random.")
            case "fixed":
                return Decision(used, "The number is fixed.")

    def _hold_success_rate(self, accuracies: Sequence[Fraction]) -> Decision:
        used, goal = len(accuracies), Fraction(str(self.success_rate))
        if (shortfall := goal - accuracies[-1]) > 0:
            reason = f"{float(accuracies[-1]):.0%} were right, and the game aims for {float(goal):.0%}."
            return Decision(used + math.ceil(used * shortfall), reason)
        enough = 1 + max((k for k, share in enumerate(accuracies, 1) if share < goal), default=0)
        if enough == used:
            return Decision(used, "That was just enough for the game to read you.")
        reason = f"The game could read you after only {enough} of {used} repetitions."
        return Decision(used - max((used - enough) // 2, 1), reason)
