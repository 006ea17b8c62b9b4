"""What every kind of stage does with a run: plan it, announce it, play it, rate it and store it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ....assets.language import _
from ....decoding.decoders import PeakDecoder
from ....decoding.settings import DecoderSettings
from ...records.players.results import RunMeasures, run_record
from ...records.sessions.log import NoticeGiven, RunFinished, RunStarted
from ...rules.flashing.evidence import Reading
from ...rules.flashing.run import Run
from ...rules.progress.awards import Award
from ...rules.progress.coverage import Coverage
from ...rules.progress.history import RunResult
from ...rules.progress.stars import Reward
from ...rules.schema.stage import CalibrationMode, Stage
from ..calibration.decoders import SessionDecoders
from ..config import SessionConfig
from ..dose import DayOverError, SessionDose
from ..recording import SessionRecording
from ..timeline.scenes import Advice, Briefing, RunOver, Scene
from ..timeline.timeline import Steps, Timeline
from ..turns.counting import CountingQuestion
from ..turns.selection import SelectionPlayer
from .by_hand import GameInPlay
from .plans import PlayedRun, RunPlan
from .play import Enough, RunInPlay
from .rating import SessionFocus

_DEMO_READS_FOR_S = 4
_HANDS_FREE_READS_FOR_S = 8
_LATE_SHARE = 0.02


@dataclass(frozen=True)
class Judgement:
    """What a stage makes of a run. Only training has a `result` for the player's progress, and `awards`."""

    played: PlayedRun
    scene: RunOver
    result: RunResult | None = None
    awards: Sequence[Award] = ()

    @property
    def is_shown(self) -> bool:
        """Whether the player is shown the result, which they are if any turn gave feedback."""
        return any(mark.symbol for mark in self.played.marks)


Judge = Callable[[PlayedRun, Reward | None], Judgement]


def let_pass(played: PlayedRun, reward: Reward | None = None) -> Judgement:
    """The judge of a run that cannot be failed."""
    return Judgement(played, RunOver(played.run, played.marks, passed=True))


@dataclass(kw_only=True)
class SessionRuns:
    """A session's runs, and the parts of the session that each one goes through.

    `settings` are the trained decoder's under False, and those of levels scored by peak under True. Each of
    the `finished` runs has its `measures`. `opening_s` is the time at a board before the first of training.
    """

    timeline: Timeline
    config: SessionConfig
    recording: SessionRecording
    decoders: SessionDecoders
    focus: SessionFocus
    dose: SessionDose
    coverage: Coverage
    settings: Mapping[bool, DecoderSettings]
    notices: list[str]
    flash_rng: np.random.Generator
    target_rng: np.random.Generator
    counting: CountingQuestion

    def __post_init__(self) -> None:
        self.finished: list[Run] = []
        self.measures: list[RunMeasures] = []
        self.opening_s: float | None = None
        self.shown: list[RunOver] = []
        self.is_under_way = False
        self._notices_shown = 0
        self.player = SelectionPlayer(
            self.timeline,
            self.dose,
            self.flash_rng,
            self.recording.log,
            self.counting,
            demo=self.config.demo,
            hands_free=self.config.loaded.profile.hands_free,
        )

    def plan(self, name: str, stage: Stage, number: int, mode: CalibrationMode | None = None) -> RunPlan:
        """Plan a stage's run with this number, from 0, with the decoder of this mode or the current one."""
        settings = self.settings[stage.scored_by_peak]
        trained = settings.needs_calibration
        profile = self.config.loaded.profile
        decoders = self.decoders
        plan = RunPlan(
            stage=stage,
            name=name,
            scenery=self.timeline.scenery,
            target=stage.target(number, self.target_rng),
            repetitions=stage.repetitions,
            settings=settings,
            reading=Reading(trained, trained and profile.abstain, stage.stop_when_sure),
            lag_s=decoders.lag_s if trained else 0,
            wants_extended_epochs=trained and decoders.seeks_lag,
            rivals_grow=profile.study,
        )
        if stage.kind == "calibration":
            return plan
        if not trained:
            return replace(plan, decoder=PeakDecoder(settings), decoder_name="decoder-peak")
        if stage.kind != "evaluation":
            decoders.settle()
        decoder_name, decoder = decoders.fitted[mode or decoders.mode]
        plan = replace(plan, decoder=decoder, decoder_name=decoder_name, frozen=decoders.frozen)
        if not (profile.tests_targets and stage.level.has_right_answers):
            return plan
        # Another try would tell the player how the first one went.
        return replace(
            plan, tries=profile.tries if stage.shows_every_result else 1, wary=decoders.cannot_read
        )

    def play(
        self, plan: RunPlan, judge: Judge, brief: bool = True, is_enough: Enough | None = None
    ) -> Steps[Judgement]:
        """Play a run, have it judged, store it and show its result. It may raise `DayOverError`."""
        judgement = yield from self.play_unshown(plan, judge, brief, is_enough)
        if judgement.is_shown:
            yield from self.tell(judgement.scene)
        return judgement

    def play_unshown(
        self, plan: RunPlan, judge: Judge, brief: bool = True, is_enough: Enough | None = None
    ) -> Steps[Judgement]:
        """The same, without showing the result."""
        self.check_time_for(plan.stage)
        rested = yield from self.dose.rest_if_due()
        level = plan.stage.level
        # A game by hand waits for the first pick, and teaches by doing.
        if level.is_played_by_hand:
            hint = " ".join(self.new_notices()) or plan.hand.hint
            plan = replace(plan, hand=replace(plan.hand, hint=hint))
        elif brief or rested:
            notices = self.new_notices()
            yield from self.tell(
                Briefing(plan.stage, plan.look, plan.target, plan.repetitions, notices, plan.few_cells)
            )
        if plan.stage.kind == "training" and self.opening_s is None:
            self.opening_s = self.dose.time.session_s
        judgements: list[Judgement] = []

        def finish(played: PlayedRun) -> None:
            judgements.append(self._conclude(plan, played, judge))

        self.recording.log(RunStarted(stage=plan.stage.kind, name=plan.name, decoder=plan.decoder_name))
        self.is_under_way = True
        in_play = GameInPlay if level.is_played_by_hand else RunInPlay
        yield from in_play(self.player, plan, self.flash_rng.spawn(1)[0], finish, is_enough).play()
        (judgement,) = judgements
        return judgement

    def new_notices(self) -> tuple[str, ...]:
        """The notices that have not been shown yet. They now count as shown."""
        notices = tuple(self.notices[self._notices_shown :])
        self._notices_shown = len(self.notices)
        return notices

    def advise(self, plays_on: bool) -> Steps[None]:
        """Say that the player cannot be read and what may help, and then show a real headset's signal."""
        yield from self.tell(Advice(plays_on))
        if self.config.headset.origin == "headset":
            yield from self.timeline.check_signal()

    def check_time_for(self, stage: Stage) -> None:
        """Raise `DayOverError` if the dose leaves no time for a run of this stage."""
        time = self.dose.time
        opens = stage.kind in ("calibration", "evaluation")
        if not time.allows_selection or (opens and not time.allows_opening):
            raise DayOverError

    def tell(self, scene: Scene) -> Steps[None]:
        """Show a scene until the player goes on, or in a demo and hands-free, for long enough to read it."""
        patience_s = _HANDS_FREE_READS_FOR_S if self.config.loaded.profile.hands_free else inf
        yield from self.timeline.ask(scene, _DEMO_READS_FOR_S if self.config.demo else patience_s)

    def _conclude(self, plan: RunPlan, played: PlayedRun, judge: Judge) -> Judgement:
        self.is_under_way = False
        self._warn_of_late_flashes(played)
        reward, measures = self.focus.review(plan, played)
        judgement = judge(played, reward)
        self._store(plan, judgement, measures)
        self.finished.append(played.run)
        self.measures.append(measures)
        self.coverage.add(played.run, judgement.result.passed if judgement.result else judgement.scene.passed)
        if judgement.is_shown:
            self.shown.append(judgement.scene)
        return judgement

    def _warn_of_late_flashes(self, played: PlayedRun) -> None:
        warning = _("Some flashes came late. Close other programs, and play on the full screen.")
        late = sum(bool(response.planned and response.planned.late_frames) for response in played.responses)
        if late > max(_LATE_SHARE * len(played.responses), 2) and warning not in self.notices:
            self.notices.append(warning)
            self.recording.log(NoticeGiven(message=warning))

    def _store(self, plan: RunPlan, judgement: Judgement, measures: RunMeasures) -> None:
        played = judgement.played
        result = judgement.result
        record = run_record(played.run, measures, result)
        self.recording.add_run(record, judgement.awards, self.dose.time.session_s)
        facts = played.run.to_json() | {
            "symbols": played.symbols,
            "seconds": round(played.seconds, 3),
            "passed": result.passed if result else None,
        }
        if result and result.stars is not None:
            facts |= {"stars": result.stars, "focus": result.focus}
        if result and result.tier:
            facts |= {"tier": result.tier, "ending": result.ending}
        if judgement.awards:
            facts["awards"] = judgement.awards
        if plan.challenge:
            facts["challenge"] = plan.challenge
        if measures.part:
            facts["measure"] = measures.part
        for key in ("p300_focus", "size", "size_error"):
            if (value := getattr(measures, key)) is not None:
                facts[key] = round(value, 4)
        self.recording.log(RunFinished.model_validate(facts))
