"""What every kind of stage does with a run: plan it, announce it, play it and store it."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

import numpy as np

from ...decoding.decoders import make_decoder
from ...decoding.settings import DecoderSettings
from ..records.log import LogEvent, NoticeGiven, RunFinished, RunStarted
from ..records.store import Effort
from ..rules.flashing.evidence import Reading
from ..rules.flashing.run import Run
from ..rules.progress.journey import PastRun
from ..rules.schema.stage import CalibrationMode, Stage
from .config import SessionConfig
from .decoders import SessionDecoders
from .recording import SessionRecording
from .scenes import Briefing, RunOver, Scene
from .selection import Enough, PlayedRun, RunPlan, RunPlayer
from .timeline import Steps, Timeline

_DEMO_READS_FOR_S = 4
_LATE_SHARE = 0.02
_LATE = "Some flashes came late. Close other programs, and play on the full screen."


class Runner:
    """`settings` are the trained decoder's under False, and those of levels scored by peak under True."""

    def __init__(
        self,
        timeline: Timeline,
        config: SessionConfig,
        recording: SessionRecording,
        tuning: SessionDecoders,
        settings: dict[bool, DecoderSettings],
        flashes: np.random.Generator,
        targets: np.random.Generator,
    ) -> None:
        self.timeline = timeline
        self.config = config
        self.tuning = tuning
        self.runs: list[Run] = []
        self.told: list[RunOver] = []
        self._recording = recording
        self._settings = settings
        self._targets = targets
        self._player = RunPlayer(timeline, flashes, self.log, config.demo)
        self._notices_told = 0

    @property
    def notices(self) -> list[str]:
        return self._recording.notices + self.tuning.notices

    def plan(self, name: str, stage: Stage, run: int, mode: CalibrationMode | None = None) -> RunPlan:
        profile, settings, tuning = (
            self.config.loaded.profile,
            self._settings[stage.scored_by_peak],
            self.tuning,
        )
        trained = settings.needs_calibration
        reading = Reading(trained, trained and profile.abstain, stage.stop_when_sure)
        target, scenery = stage.target(run, self._targets), self.timeline.scenery
        plan = RunPlan(stage, name, scenery, target, stage.repetitions, settings, None, None, reading)
        if stage.kind == "calibration":
            return plan
        if not trained:
            return replace(plan, decoder=make_decoder(settings), decoder_name="decoder-peak")
        if stage.kind != "evaluation":
            tuning.settle()
        decoder_name, decoder = tuning.fitted[mode or tuning.mode]
        return replace(plan, decoder=decoder, decoder_name=decoder_name, frozen=tuning.frozen)

    def play(self, plan: RunPlan, brief: bool = True, is_enough: Enough | None = None) -> Steps[PlayedRun]:
        if brief:
            notices, self._notices_told = tuple(self.notices[self._notices_told :]), len(self.notices)
            yield from self.tell(Briefing(plan.stage, plan.look, plan.target, plan.repetitions, notices))
        self.log(RunStarted(stage=plan.stage.kind, name=plan.name, decoder=plan.decoder_name))
        played = yield from self._player.play(plan, is_enough)
        late = sum(bool(each.planned and each.planned.late_frames) for each in played.responses)
        if late > max(_LATE_SHARE * len(played.responses), 2) and _LATE not in self.tuning.notices:
            self.tuning.notices.append(_LATE)
            self.log(NoticeGiven(message=_LATE))
        return played

    def conclude(
        self, played: PlayedRun, effort: Effort, scene: RunOver | None, result: PastRun | None = None
    ) -> Steps[bool]:
        """Store the run, and show its result if it gave feedback. Returns whether it did."""
        self.runs.append(played.run)
        rating = {"stars": result.stars, "focus": result.focus} if result and result.stars is not None else {}
        facts = {
            "symbols": played.symbols,
            "seconds": round(played.seconds, 3),
            "passed": result and result.passed,
        }
        self.timeline.worker.defer(lambda: self._recording.add_run(played.run, effort, result))
        self.log(RunFinished.model_validate({**played.run.to_json(), **facts, **rating}))
        if scene is None or not any(mark.symbol for mark in played.marks):
            return False
        self.told.append(scene)
        yield from self.tell(scene)
        return True

    def tell(self, scene: Scene) -> Steps[None]:
        yield from self.timeline.ask(scene, _DEMO_READS_FOR_S if self.config.demo else inf)

    def log(self, event: LogEvent) -> None:
        self.timeline.worker.defer(lambda: self._recording.recorder.log(event))

    def log_at(self, onset_s: float, event: Callable[..., LogEvent]) -> None:
        """Log an event whose `onset` is the place in the recording of a moment in the last few seconds."""
        place = self.timeline.pipeline.place
        self.timeline.worker.defer(lambda: self._recording.recorder.log(event(onset=place(onset_s))))

    def keep(self, write: Callable[[], None]) -> None:
        """Write to the database, as soon as the disk takes it."""
        self.timeline.worker.defer(lambda: self._recording.recorder.backlog.do(write))
