"""Asks the counting question now and then."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...records.sessions.log import FlashesCounted, LogEvent
from ...rules.flashing.counting import answers_around
from ..respondent import Respondent
from ..timeline.scenes import Counting
from ..timeline.timeline import Steps, Timeline

_TOLD_S = 1.6
_CHEST_OPENS_S = 2.8


@dataclass(eq=False)
class CountingQuestion:
    """A session's counting questions. Where it `has_chests`, a right answer opens one."""

    timeline: Timeline
    respondent: Respondent
    rng: np.random.Generator
    log: Callable[[LogEvent], None]
    has_chests: bool

    def __post_init__(self) -> None:
        self._turns_left: int | None = None

    def is_due(self, every: int | None) -> bool:
        """Whether the turn that begins should ask. One in about `every` does, and no player can tell which.

        The question stays due until it has been asked.
        """
        if not every:
            return False
        if self._turns_left is None:
            self._turns_left = every + int(self.rng.integers(-(every // 2), every // 2 + 1))
        self._turns_left -= 1
        return self._turns_left <= 0

    def ask(self, selection: int, target_flashes: int) -> Steps[bool]:
        """Ask how often the target flashed, log the answer and tell the true count. True opens a chest."""
        self._turns_left = None
        question = Counting(answers_around(target_flashes, self.rng), has_chest=self.has_chests)
        given = yield from self.respondent.count(question, target_flashes)
        self.log(FlashesCounted(selection=selection, target_flashes=target_flashes, answer=given))
        told = replace(question, target_flashes=target_flashes, given=given)
        yield from self.timeline.show(told, _CHEST_OPENS_S if told.opens_chest else _TOLD_S)
        return told.opens_chest
