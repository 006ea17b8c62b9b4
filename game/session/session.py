"""A session: a profile's stages, played in order."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path

import numpy as np

from ...decoding.decoders import make_decoder
from ..records.decoders import DecoderFile
from ..rules.check import NAME as CHECK_NAME
from ..rules.check import check_stage
from ..rules.profile import CalibrationMode, Stage
from ..rules.progress import PastRun
from ..rules.scoring import Run
from ..rules.tally import Reading
from .calibration import adapt_channels
from .clock import Clock
from .journal import Journal, Setup
from .link import Link
from .pipeline import Pipeline
from .runs import Enough, PlayedRun, RunPlan, RunPlayer
from .scenes import Advice, Briefing, Finished, Outcome, RunOver, Scene
from .timeline import Steps, Timeline
from .tuning import Tuning

_DEMO_READS_FOR_S = 4


class Session(Timeline):
    def __init__(self, setup: Setup, seed: int, clock: Clock, frame_s: float) -> None:
        self.setup = setup
        self.seed = seed
        self.runs: list[Run] = []
        self._notices: list[str] = []
        self._tuning: Tuning
        self._profile = setup.loaded.profile
        self._standings = setup.standings()
        # Separate streams, so that a pause or another headset leaves targets and decisions as they were.
        flashes, self._targets, self._decisions, driver = np.random.default_rng(seed).spawn(4)
        link = Link.to(setup.headset, clock, int(driver.integers(2**32)))
        self._journal: Journal | None = None
        self._told: list[Run] = []
        self._notices_told = 0
        super().__init__(Pipeline(link), clock, frame_s)
        self._player = RunPlayer(self, flashes, self._log, setup.demo)

    @property
    def folder(self) -> Path | None:
        """Where the session is recorded, once it has begun."""
        return self._journal.folder if self._journal else None

    @property
    def notices(self) -> list[str]:
        return self._notices + (self._tuning.notices if self.pipeline.started else [])

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        if self.setup.check_fit:
            yield from self.check_fit()
        self.worker.defer(self._begin)
        yield from self.wait_for(lambda: self.pipeline.started)
        stages = list(zip(self._profile.stage_names, self._profile.stages, strict=True))
        skipped = len(self._profile.opening) if (yield from self._check_saved()) else 0
        for index, (name, stage) in enumerate(stages[skipped:], skipped):
            if stage.kind == "calibration":
                yield from self._calibrate(index)
            elif stage.kind == "evaluation":
                while not (yield from self._evaluate(name, stage)):
                    if self._profile.study or self.setup.demo:
                        return "gate-failed"
                    yield from self.ask(Advice())
                    if self.setup.headset.origin == "headset":
                        yield from self.check_fit()
                    # The player may have moved the headset, which makes the earlier flashes misleading.
                    self._tuning.forget()
                    for earlier in range(index):
                        if self._profile.stages[earlier].kind == "calibration":
                            yield from self._calibrate(earlier)
            elif stage.kind == "training":
                yield from self._train(name, stage)
            else:
                for run in range(stage.run_count):
                    played = yield from self._play(self._plan(name, stage, run))
                    yield from self._conclude(played, RunOver(played.run, played.marks, passed=True))
        return "completed"

    def _begin(self) -> None:
        info, profile = self.link.info, self._profile
        assert info
        self._settings = {}
        for by_peak in sorted({stage.scored_by_peak for stage in profile.stages}):
            wanted = profile.peak if by_peak else profile.decoder
            self._settings[by_peak], notices = adapt_channels(wanted, info.channels)
            self._notices += notices
        self._journal = Journal(self.setup, info, self.seed, self.frame_s, self._notices)
        for settings in set(self._settings.values()):
            if not settings.needs_calibration:
                self._journal.recorder.add_decoder("decoder-peak", make_decoder(settings))
        trained, setup, file = self._settings.get(False, profile.decoder), self.setup, None
        if profile.opening and not setup.demo:
            folder, headset = setup.store.decoders_folder(setup.player), setup.headset
            file = DecoderFile(folder, headset.driver.name, headset.origin, info, trained, self._opening_mode)
        self._tuning = Tuning(self, self._journal, trained, profile.abstain, file)
        self.pipeline.start(set(self._settings.values()), self._journal.recorder)

    @property
    def _opening_mode(self) -> CalibrationMode:
        return next(stage.mode for stage in self._profile.opening if stage.kind == "calibration")

    def _check_saved(self) -> Steps[bool]:
        """Whether a returning player's saved decoder still reads them, and so spares them the opening."""
        tuning, stage = self._tuning, check_stage(self._profile)
        if not (tuning.saved and stage):
            return False
        tuning.mode = self._opening_mode
        tuning.fitted[tuning.mode] = "decoder-saved", tuning.saved.latest
        played = yield from self._play(self._plan(CHECK_NAME, stage, 0))
        passed = tuning.accepts_saved(played.responses, played.run.reaches(1))
        yield from self._conclude(played, RunOver(played.run, played.marks, passed))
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
        """A study's player is told nothing about the decoder."""
        return None if self._profile.study else self._profile.first_decoded(index)

    def _calibrate(self, index: int) -> Steps[None]:
        name, stage, tuning = self._profile.stage_names[index], self._profile.stages[index], self._tuning
        tuning.mode, is_enough = stage.mode, None
        if stage.until_forecast:
            is_enough = partial(
                tuning.is_enough, goal=stage.until_forecast, stage=self._profile.first_decoded(index)
            )
        for run in range(stage.run_count):
            played = yield from self._play(self._plan(name, stage, run), is_enough=is_enough)
            tuning.gathered.setdefault(stage.mode, []).extend(played.responses)
            yield from self._conclude(played, None)
            if played.enough:
                break
        yield from tuning.fit(stage.mode, [], self._forecast_stage(index))

    def _evaluate(self, name: str, stage: Stage) -> Steps[bool]:
        """The gate: each run is a chance to pass, and a failed one joins the calibration."""
        for run in range(stage.run_count):
            plan = self._plan(name, stage, run)
            played = yield from self._play(plan)
            passed = stage.is_won_by(played.run, plan.reading.abstain)
            yield from self._conclude(played, RunOver(played.run, played.marks, passed))
            if passed:
                return True
            if run + 1 < stage.run_count and not stage.scored_by_peak:
                yield from self._tuning.fit(self._tuning.mode, played.responses, None)
        return False

    def _train(self, name: str, stage: Stage) -> Steps[None]:
        standing, used, selections = self._standings[name], 0, 0
        modes = [self._tuning.mode]
        if stage.compare_calibrations:
            shared = [sorted(self._tuning.gathered)[run % 2] for run in range(stage.run_count)]
            modes = [shared[index] for index in self._decisions.permutation(len(shared))]
        briefed = False
        while not standing.cleared:
            if standing.passed == stage.run_count - 1 and used >= (stage.skip_last_run_at or inf):
                break
            mode = modes[standing.played % len(modes)]
            plan = self._plan(name, stage, standing.played, mode)
            plan = replace(plan, repetitions=standing.repetitions, selections_before=selections)
            played = yield from self._play(plan, brief=not briefed)
            run, used, selections = played.run, used + plan.repetitions, selections + len(plan.target)
            decision = stage.controller.decide(
                run.accuracy_by_repetitions, self._decisions, stage.level.fewest_repetitions
            )
            self._log("decision", controller=stage.controller.name, was=run.repetitions, **vars(decision))
            passed = stage.is_won_by(run, plan.reading.abstain)
            # A demo cannot give up, so every one of its runs counts.
            result = PastRun(name, passed or self.setup.demo, decision.repetitions)
            standing.add(result)
            scene = RunOver(run, played.marks, passed)
            if not self._profile.study:
                scene = replace(
                    scene,
                    decision=None if stage.stop_when_sure else decision,
                    wins=(standing.passed, stage.run_count),
                )
            briefed = yield from self._conclude(played, scene, result)
            if stage.refit_below and not run.reaches(stage.refit_below):
                yield from self._tuning.fit(mode, played.responses, None)
                briefed = False

    def _plan(self, name: str, stage: Stage, run: int, mode: CalibrationMode | None = None) -> RunPlan:
        settings, tuning = self._settings[stage.scored_by_peak], self._tuning
        trained = settings.needs_calibration
        reading = Reading(trained, trained and self._profile.abstain, stage.stop_when_sure)
        target = stage.target(run, self._targets)
        plan = RunPlan(stage, name, target, stage.repetitions, settings, None, None, reading)
        if stage.kind == "calibration":
            return plan
        if not trained:
            return replace(plan, decoder=make_decoder(settings), decoder_name="decoder-peak")
        if stage.kind != "evaluation":
            tuning.settle()
        decoder_name, decoder = tuning.fitted[mode or tuning.mode]
        return replace(plan, decoder=decoder, decoder_name=decoder_name, frozen=tuning.frozen)

    def _play(self, plan: RunPlan, brief: bool = True, is_enough: Enough | None = None) -> Steps[PlayedRun]:
        if brief:
            notices, self._notices_told = tuple(self.notices[self._notices_told :]), len(self.notices)
            yield from self._tell(Briefing(plan.stage, plan.name, plan.target, plan.repetitions, notices))
        self._log("start", stage=plan.stage.kind, name=plan.name, decoder=plan.decoder_name)
        return (yield from self._player.play(plan, is_enough))

    def _conclude(
        self, played: PlayedRun, scene: RunOver | None, result: PastRun | None = None
    ) -> Steps[bool]:
        """Store the run, and show its result if it gave feedback. Returns whether it did."""
        self.runs.append(played.run)
        self._log("run", **played.run.to_json())
        self._record(lambda journal: journal.add_run(played.run, result))
        if scene is None or not any(mark.symbol for mark in played.marks):
            return False
        self._told.append(played.run)
        yield from self._tell(scene)
        return True

    def _tell(self, scene: Scene) -> Steps[None]:
        yield from self.ask(scene, _DEMO_READS_FOR_S if self.setup.demo else inf)

    def _log(self, kind: str, /, **facts: object) -> None:
        self._record(lambda journal: journal.recorder.log({"type": kind, **facts}))

    def _record(self, write: Callable[[Journal], None]) -> None:
        self.worker.defer(lambda: write(self._journal) if self._journal else None)

    def _release(self, outcome: Outcome) -> None:
        try:
            self.pipeline.close()
        finally:
            if self._journal:
                self._journal.close(outcome, str(self.error or ""))

    def _last_scene(self, outcome: Outcome) -> Finished:
        return replace(super()._last_scene(outcome), runs=tuple(self._told))
