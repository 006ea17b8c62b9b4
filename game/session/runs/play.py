"""The second step of a run: announcing it and playing it. It is concluded once it has been stored."""

from dataclasses import dataclass, replace

import numpy as np

from ....assets.language import _
from ...records.sessions.log import NoticeGiven, RunStarted
from ..dose import SessionDose
from ..notices import Notices
from ..recording import SessionRecording
from ..respondent import Respondent
from ..timeline.scenes import Briefing, RunOver
from ..timeline.timeline import AnotherGameError, Steps, Timeline
from ..turns.counting import CountingQuestion
from ..turns.turns import TurnPlayer
from .by_hand import GameByHand
from .drill import Drill, Enough, hold_result
from .lesson import teach_the_ring
from .plans import RunPlan
from .played import PlayedRun

_LATE_SHARE = 0.02


@dataclass(eq=False)
class RunPlayer:
    """Plays a session's runs. `opening_s` is the time at a board before training begins."""

    timeline: Timeline
    turns: TurnPlayer
    dose: SessionDose
    respondent: Respondent
    counting: CountingQuestion
    recording: SessionRecording
    notices: Notices
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self.opening_s: float | None = None
        self.is_under_way = False

    def play(self, plan: RunPlan, brief: bool = True, is_enough: Enough | None = None) -> Steps[PlayedRun]:
        """Play a run, after any rest and briefing. It may raise `DayOverError` or `AnotherGameError`.

        The caller stores the run before it yields, so that no stop can lose it, and then calls `conclude`.
        """
        self.dose.check_time_for(plan.stage)
        rested = yield from self.dose.rest_if_due()
        kind: type[Drill] = Drill
        # A game by hand waits for the first pick, and teaches by doing.
        if plan.stage.level.is_played_by_hand:
            kind = GameByHand
            hint = " ".join(self.notices.take_unshown()) or plan.hand.hint
            plan = replace(plan, hand=replace(plan.hand, hint=hint))
        elif brief or rested:
            notices = self.notices.take_unshown()
            briefing = Briefing(plan.stage, plan.look, plan.target, plan.repetitions, notices, plan.few_cells)
            yield from self.respondent.read(briefing)
        if plan.stage.kind == "training":
            self._end_opening()
        self.recording.log(RunStarted(stage=plan.stage.kind, name=plan.name, decoder=plan.decoder_name))
        self.is_under_way = True
        rng = self.rng.spawn(1)[0]
        run = kind(plan, self.timeline, self.turns, self.dose, self.respondent, self.counting, rng)
        self.timeline.has_other_games = plan.hand.has_others
        try:
            played = yield from run.play(is_enough)
        except AnotherGameError:
            self.is_under_way = False
            raise
        finally:
            self.timeline.has_other_games = False
        self.is_under_way = False
        self._warn_of_late_flashes(played)
        return played

    def teach(self, plan: RunPlan) -> Steps[None]:
        """Give the lesson on the ring that this game's plan has."""
        self._end_opening()
        yield from teach_the_ring(self.timeline, self.turns, self.dose, plan, self.rng.spawn(1)[0])

    def _end_opening(self) -> None:
        if self.opening_s is None:
            self.opening_s = self.dose.time.session_s

    def conclude(self, played: PlayedRun, result: RunOver | None = None) -> Steps[None]:
        """Hold the last turn's result, and then show the run's if one is given. A stop takes effect here."""
        if played.interruption:
            raise played.interruption
        if played.result_s:
            yield from hold_result(self.timeline, self.dose, played.result_s)
        if result and result.is_shown:
            yield from self.respondent.read(result)

    def _warn_of_late_flashes(self, played: PlayedRun) -> None:
        warning = _("Some flashes came late. Close other programs, and play on the full screen.")
        responses = played.responses
        late = sum(bool(response.planned and response.planned.late_frames) for response in responses)
        if late > max(_LATE_SHARE * len(responses), 2) and warning not in self.notices:
            self.notices.add(warning)
            self.recording.log(NoticeGiven(message=warning))
