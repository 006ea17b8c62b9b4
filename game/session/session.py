"""A session: a profile's stages, played in order."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ...decoding.decoders import make_decoder
from ..acquisition.link import Link
from ..acquisition.pipeline import Pipeline
from ..clock import Clock
from ..errors import GameError
from ..files import StorageError
from ..records.decoders import DecoderFile
from ..records.log import StageReached
from ..rules.flashing.run import Run
from ..rules.schema.check import NAME as CHECK_NAME
from ..rules.schema.check import check_stage
from ..rules.schema.stage import CalibrationMode, Stage
from .calibration import adapt_channels
from .config import SessionConfig
from .decoders import SessionDecoders
from .focus import Coach
from .recording import SessionRecording
from .respondent import Respondent
from .resumption import Resumption
from .runs import Runner
from .scenes import Advice, CannotSave, Finished, Outcome, RunOver, Tutorial
from .tasks import Tasks
from .timeline import Steps, Timeline
from .training import Training

_RETRY_S = 1
UNSYNCED = "The display is not synchronised with the game, so flashes are timed less exactly."


class Session(Timeline):
    def __init__(self, config: SessionConfig, seed: int, clock: Clock, frame_s: float) -> None:
        self.config = config = config.in_own_arm()
        self.seed = seed
        self._profile = config.loaded.profile
        self.progress = config.progress()
        self._coach = Coach(config)
        # Separate streams, so that a pause or another headset leaves targets and decisions as they were.
        *self._streams, driver, self._trials, responses = np.random.default_rng(seed).spawn(6)
        self.respondent = Respondent(responses) if config.demo else None
        self._recording: SessionRecording | None = None
        self._runner: Runner
        self._resumed_at = 0
        super().__init__(
            Pipeline(Link.to(config.headset, clock, int(driver.integers(2**32)))), clock, frame_s
        )
        first = self.progress.standings.get(config.start_at or "", self.progress.current)
        self.scenery = None if self._profile.study else first.world.scenery if first else "meadow"

    @property
    def folder(self) -> Path | None:
        """Where the session is recorded, once it has begun."""
        return self._recording.folder if self._recording else None

    @property
    def runs(self) -> list[Run]:
        return self._runner.runs if self.pipeline.started else []

    @property
    def notices(self) -> list[str]:
        return self._runner.notices if self.pipeline.started else []

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        if self.config.check_signal:
            yield from self.check_signal()
        yield from self._begin_when_possible()
        if self._profile.tutorial and not (self.progress.runs or self._tuning.saved or self.config.demo):
            yield from self.ask(Tutorial())
        yield from self._tasks.play("before")
        if not (yield from self._play_stages()):
            return "gate-failed"
        self._runner.log(StageReached(index=len(self._profile.stages)))
        yield from self._tasks.play("after")
        yield from self._until_saved()
        return "completed"

    def _play_stages(self) -> Steps[bool]:
        """False if the session ends at a gate."""
        stages = list(zip(self._profile.stage_names, self._profile.stages, strict=True))
        skipped = self._resumed_at or len(self._profile.opening) * (yield from self._check_saved())
        for index, (name, stage) in enumerate(stages[skipped:], skipped):
            self._runner.log(StageReached(index=index))
            if stage.kind == "calibration":
                yield from self._calibrate(index)
            elif stage.kind == "evaluation":
                while not (yield from self._evaluate(name, stage)):
                    if self._profile.study or self.config.demo:
                        return False
                    yield from self._start_again(index)
            elif stage.kind == "training":
                yield from self._training.clear(name)
                if self._training.done_for_today and self.progress.current:
                    break
            else:
                for run in range(stage.run_count):
                    plan = self._runner.plan(name, stage, run)
                    played = yield from self._runner.play(plan)
                    _, effort = self._coach.review(plan, played)
                    yield from self._runner.conclude(played, effort, RunOver(played.run, played.marks, True))
        return True

    def _until_saved(self) -> Steps[None]:
        """The last run must not be lost to a disk that has only just filled."""
        caught_up: list[bool] = []
        self.worker.defer(lambda: caught_up.append(True))
        # The board may still be up, and a pause now has nothing to interrupt.
        while not caught_up:
            yield self.shown_s
        pipeline = self.pipeline
        yield from self.wait_for(
            lambda: self.config.demo or not pipeline.storage_fault,
            lambda: CannotSave(pipeline.storage_fault or ""),
        )

    def _begin_when_possible(self) -> Steps[None]:
        """A demo gives up at once, as nobody is there to make room on the disk."""
        refusals: list[StorageError] = []

        def attempt() -> None:
            try:
                self._begin()
            except StorageError as error:
                if self.config.demo or self._recording:
                    raise
                refusals.append(error)

        while not self.pipeline.started:
            self.worker.defer(attempt)
            yield from self.wait_for(lambda: self.pipeline.started or bool(refusals))
            if refusals:
                self.scene = CannotSave(str(refusals.pop()))
                yield from self.hold_until(self.shown_s + _RETRY_S)

    def _resumption(self, notices: list[str]) -> Resumption | None:
        config, info = self.config, self.link.info
        if not (config.resumes and self._profile.study and info):
            return None
        try:
            return Resumption.of(config.resumes, self._profile, info, config.now().date())
        except GameError as error:
            notices.append(f"The study starts from its beginning, as {str(error).rstrip('.')}.")
            return None

    def _begin(self) -> None:
        info, profile, config = self.link.info, self._profile, self.config
        assert info
        settings, notices = {}, [UNSYNCED] * (config.synced is False)
        for by_peak in sorted({stage.scored_by_peak for stage in profile.stages}):
            settings[by_peak], more = adapt_channels(
                profile.peak if by_peak else profile.decoder, info.channels
            )
            notices += more
        trained, file = settings.get(False, profile.decoder), None
        resumption = self._resumption(notices)
        resumes = config.resumes if resumption else None
        recording = self._recording = SessionRecording(
            config, info, self.seed, self.frame_s, notices, resumes
        )
        for each in set(settings.values()):
            if not each.needs_calibration:
                recording.recorder.add_decoder("decoder-peak", make_decoder(each))
        if profile.opening and not config.demo:
            folder, name = config.store.player_folder(config.player) / "decoders", config.headset.driver.name
            file = DecoderFile(
                folder, name, config.headset.origin, info, trained, self._opening_mode, recording.delay_s
            )
        flashes, targets, decisions = self._streams
        self._tuning = SessionDecoders(self, recording, trained, profile, file)
        if resumption:
            self._resumed_at = resumption.stage
            self._tuning.take_over(resumption.decoders)
            for run in resumption.runs:
                self.progress.add(run)
        self._runner = Runner(self, config, recording, self._tuning, settings, flashes, targets)
        self._training = Training(self._runner, self._coach, self.progress, decisions)
        self._tasks = Tasks(
            self._runner, self._trials, self.respondent, resumption.tasks if resumption else set()
        )
        self.pipeline.start(set(settings.values()), recording.recorder, recording.delay_s)

    @property
    def _opening_mode(self) -> CalibrationMode:
        return next(stage.mode for stage in self._profile.opening if stage.kind == "calibration")

    def _check_saved(self) -> Steps[bool]:
        """Whether a returning player's saved decoder still reads them, and so spares them the opening."""
        runner, tuning, stage = self._runner, self._tuning, check_stage(self._profile)
        if not (tuning.saved and stage):
            return False
        tuning.mode = self._opening_mode
        tuning.fitted[tuning.mode] = "decoder-saved", tuning.saved.latest
        plan = runner.plan(CHECK_NAME, stage, 0)
        played = yield from runner.play(plan)
        passed = tuning.accepts_saved(played.responses, played.run.reaches(1))
        _, effort = self._coach.review(plan, played)
        yield from runner.conclude(played, effort, RunOver(played.run, played.marks, passed))
        if passed:
            yield from tuning.fit(
                tuning.mode, played.responses, self._forecast_stage(len(self._profile.opening))
            )
        else:
            tuning.notices.append(
                "Your saved decoder does not read you well today, so the game calibrates afresh."
            )
        return passed

    def _forecast_stage(self, index: int) -> Stage | None:
        """A study's player is told nothing about the decoder, unless a forecast is part of the study."""
        profile = self._profile
        return None if profile.study and not profile.forecast_folds else profile.first_decoded(index)

    def _calibrate(self, index: int) -> Steps[None]:
        name, stage, tuning = self._profile.stage_names[index], self._profile.stages[index], self._tuning
        tuning.mode, is_enough = stage.mode, None
        if stage.until_forecast:
            is_enough = partial(
                tuning.is_enough, goal=stage.until_forecast, stage=self._profile.first_decoded(index)
            )
        for run in range(stage.run_count):
            plan = self._runner.plan(name, stage, run)
            played = yield from self._runner.play(plan, is_enough=is_enough)
            tuning.gathered.setdefault(stage.mode, []).extend(played.responses)
            yield from self._runner.conclude(played, self._coach.review(plan, played)[1], None)
            if played.enough:
                break
        yield from tuning.fit(stage.mode, [], self._forecast_stage(index))
        if stage.mode in tuning.fitted:
            self._coach.calibrated(plan.settings, tuning.fitted[stage.mode][1].calibration.separation)

    def _evaluate(self, name: str, stage: Stage) -> Steps[bool]:
        """The gate: each run is a chance to pass, and a failed one joins the calibration."""
        for run in range(stage.run_count):
            plan = self._runner.plan(name, stage, run)
            played = yield from self._runner.play(plan)
            reward, effort = self._coach.review(plan, played)
            passed = stage.is_won_by(played.run, plan.reading.abstain, reward.stars if reward else 0)
            waveform = self._coach.waveforms.get(plan.settings) if reward else None
            scene = RunOver(played.run, played.marks, passed, waveform=waveform)
            yield from self._runner.conclude(played, effort, scene)
            if passed:
                return True
            if run + 1 < stage.run_count and not stage.scored_by_peak:
                yield from self._tuning.fit(self._tuning.mode, played.responses, None)
        return False

    def _start_again(self, index: int) -> Steps[None]:
        yield from self.ask(Advice())
        if self.config.headset.origin == "headset":
            yield from self.check_signal()
        # The player may have moved the headset, which makes the earlier flashes misleading.
        self._tuning.forget()
        for earlier in range(index):
            if self._profile.stages[earlier].kind == "calibration":
                yield from self._calibrate(earlier)

    def _release(self, outcome: Outcome) -> None:
        try:
            self.pipeline.close()
        finally:
            if self._recording:
                self._recording.close(outcome, str(self.error or ""))

    def _last_scene(self, outcome: Outcome) -> Finished:
        scene = super()._last_scene(outcome)
        if not self.pipeline.started:
            return scene
        progress = None if self._profile.study else self.progress
        return replace(scene, results=tuple(self._runner.told), progress=progress)
