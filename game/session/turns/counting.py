"""Asks the counting question now and then."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...records.sessions.log import FlashesCounted, LogEvent
from ...rules.flashing.counting import answers_around
from ..respondent import Respondent
from ..timeline.scenes import Counting
from ..timeline.timeline import Steps, Timeline

_TOLD_S = 1.6


@dataclass(eq=False)
class CountingQuestion:
    """A session's counting questions."""

    timeline: Timeline
    respondent: Respondent
    rng: np.random.Generator
    log: Callable[[LogEvent], None]

    def __post_init__(self) -> None:
        self._turns_left: int | None = None

    def is_due(self, every: int | None) -> bool:
        """Whether the turn that begins asks. One in about `every` does, and no player can tell which."""
        if not every:
            return False
        if not self._turns_left:
            self._turns_left = every + int(self.rng.integers(-(every // 2), every // 2 + 1))
        self._turns_left -= 1
        return not self._turns_left

    def ask(self, selection: int, target_flashes: int) -> Steps[None]:
        """Ask how often the target flashed, log the answer, and tell the true count."""
        answers = answers_around(target_flashes, self.rng)
        given = yield from self.respondent.count(Counting(answers), target_flashes)
        self.log(FlashesCounted(selection=selection, target_flashes=target_flashes, answer=given))
        yield from self.timeline.show(Counting(answers, target_flashes, given), _TOLD_S)
