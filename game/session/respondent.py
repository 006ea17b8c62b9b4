"""A simulated player's key presses and answers. The numbers are plausible, and no model of anybody."""

import numpy as np

from ..rules.dots import SIDES, Side, Trial
from ..rules.schema.tasks import Phase, Question


class Respondent:
    """`speedup` is the share by which responses are quicker after training."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.speedup = 0.0
        self._rng = rng
        self._usual_s = rng.lognormal(np.log(0.9), 0.15)
        self._guesses = rng.uniform(0.1, 0.35)

    def press(self, trial: Trial, phase: Phase) -> tuple[Side, float]:
        """The side, and how long after the onset."""
        rng = self._rng
        quicker = self.speedup * (phase == "after")
        side = SIDES[rng.integers(2)] if rng.random() < self._guesses * (1 - trial.coherence) else trial.side
        return side, self._usual_s * (1 - quicker) * (0.22 / trial.coherence) ** 0.3 * rng.lognormal(0, 0.25)

    def count(self, winks: int) -> int:
        """How many of the target's winks were noticed."""
        return int(self._rng.binomial(winks, 0.96))

    def answer(self, question: Question) -> int:
        return question.points[round(self._rng.beta(3, 4) * (len(question.points) - 1))]
