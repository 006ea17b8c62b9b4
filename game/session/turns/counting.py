"""Asks the counting question now and then."""

from collections.abc import Callable
from math import inf

import numpy as np

from ...records.sessions.log import LogEvent, WinksCounted
from ...rules.flashing.counting import answers_around
from ..respondent import Respondent
from ..timeline.scenes import Counting
from ..timeline.timeline import Steps, Timeline

_DEMO_THINKS_S = 2
_TOLD_S = 1.6


class CountingQuestion:
    """A session's counting questions. In a demo, the `respondent` answers."""

    def __init__(
        self,
        timeline: Timeline,
        rng: np.random.Generator,
        log: Callable[[LogEvent], None],
        respondent: Respondent | None,
    ) -> None:
        self._timeline = timeline
        self._rng = rng
        self._log = log
        self._respondent = respondent
        self._turns_left: int | None = None

    def is_due(self, every: int | None) -> bool:
        """Whether the turn that begins asks. One in about `every` does, and no player can tell which."""
        if not every:
            return False
        if not self._turns_left:
            self._turns_left = every + int(self._rng.integers(-(every // 2), every // 2 + 1))
        self._turns_left -= 1
        return not self._turns_left

    def ask(self, selection: int, winks: int) -> Steps[None]:
        timeline = self._timeline
        answers = answers_around(winks, self._rng)
        yield from timeline.ask(Counting(answers), _DEMO_THINKS_S if self._respondent else inf)
        given = int(timeline.answer) if timeline.answer else None
        if self._respondent:
            given = max(self._respondent.count(winks), answers[0])
        self._log(WinksCounted(selection=selection, winks=winks, answer=given))
        yield from timeline.ask(Counting(answers, winks, given), _TOLD_S)
