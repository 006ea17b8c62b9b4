"""A session: a profile's stages, played in order."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from pathlib import Path

import numpy as np

from ...decoding.decoders import Decoder, make_decoder
from ..rules.profile import CalibrationMode, Stage
from ..rules.progress import PastRun
from ..rules.scoring import Run
from .calibration import adapt_channels, fit_decoder
from .clock import Clock
from .journal import Journal, Setup
from .link import Link
from .pipeline import Pipeline, Response
from .runs import PlayedRun, RunPlan, RunPlayer
from .scenes import Advice, Briefing, Finished, Fitting, Outcome, RunOver, Scene
from .timeline import Steps, Timeline

_DEMO_READS_FOR_S = 4
_FULL_BAR_S = 0.5


class Session(Timeline):
    def __init__(self, setup: Setup, seed: int, clock: Clock, frame_s: float) -> None:
        self.setup = setup
        self.seed = seed
        self.runs: list[Run] = []
        self.notices: list[str] = []
        self._profile = setup.loaded.profile
        self._standings = setup.standings()
        # Separate streams, so that a pause or another headset leaves targets and decisions as they were.
        flashes, self._targets, self._decisions, driver = np.random.default_rng(seed).spawn(4)
        link = Link.to(setup.headset, clock, int(driver.integers(2**32)))
        self._journal: Journal | None = None
        self._told: list[Run] = []
        self._gathered: dict[CalibrationMode, list[Response]] = {}
        self._fitted: dict[CalibrationMode, tuple[str, Decoder]] = {}
        self._mode: CalibrationMode = "ordinary"
        self._fits = 0
        super().__init__(Pipeline(link), clock, frame_s)
        self._player = RunPlayer(self, flashes, self._log, setup.demo)

    @property
    def folder(self) -> Path | None:
        """Where the session is recorded, once it has begun."""
        return self._journal.folder if self._journal else None

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        if self.setup.check_fit:
            yield from self.check_fit()
        self.worker.defer(self._begin)
        yield from self.wait_for(lambda: self.pipeline.started)
        stages = list(zip(self._profile.stage_names, self._profile.stages, strict=True))
        for index, (name, stage) in enumerate(stages):
            if stage.kind == "calibration":
                yield from self._calibrate(name, stage)
            elif stage.kind == "evaluation":
                while not (yield from self._evaluate(name, stage)):
                    if self._profile.study or self.setup.demo:
                        return "gate-failed"
                    yield from self.ask(Advice())
                    if self.setup.headset.origin == "headset":
                        yield from self.check_fit()
                    # The player may have moved the headset, which makes the earlier flashes misleading.
                    self._gathered.clear()
                    for earlier_name, earlier in stages[:index]:
                        if earlier.kind == "calibration":
                            yield from self._calibrate(earlier_name, earlier)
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
            self.notices += notices
        self._journal = Journal(self.setup, info, self.seed, self.frame_s, self.notices)
        for settings in set(self._settings.values()):
            if not settings.needs_calibration:
                self._journal.recorder.add_decoder("decoder-peak", make_decoder(settings))
        self.pipeline.start(set(self._settings.values()), self._journal.recorder)

    def _calibrate(self, name: str, stage: Stage) -> Steps[None]:
        self._mode = stage.mode
        for run in range(stage.run_count):
            played = yield from self._play(self._plan(name, stage, run))
            self._gathered.setdefault(stage.mode, []).extend(played.responses)
            yield from self._conclude(played, None)
        yield from self._fit(stage.mode)

    def _evaluate(self, name: str, stage: Stage) -> Steps[bool]:
        """The gate: each run is a chance to pass, and a failed one joins the calibration."""
        for run in range(stage.run_count):
            played = yield from self._play(self._plan(name, stage, run))
            passed = played.run.reaches(stage.accuracy_to_pass)
            yield from self._conclude(played, RunOver(played.run, played.marks, passed))
            if passed:
                return True
            if run + 1 < stage.run_count and not stage.scored_by_peak:
                yield from self._fit(self._mode, played.responses)
        return False

    def _train(self, name: str, stage: Stage) -> Steps[None]:
        standing, used, selections = self._standings[name], 0, 0
        modes = [self._mode]
        if stage.compare_calibrations:
            shared = [sorted(self._gathered)[run % 2] for run in range(stage.run_count)]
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
            passed = run.reaches(stage.accuracy_to_pass)
            # A demo cannot give up, so every one of its runs counts.
            result = PastRun(name, passed or self.setup.demo, decision.repetitions)
            standing.add(result)
            scene = RunOver(run, played.marks, passed)
            if not self._profile.study:
                scene = replace(scene, decision=decision, wins=(standing.passed, stage.run_count))
            briefed = yield from self._conclude(played, scene, result)
            if stage.refit_below and not run.reaches(stage.refit_below):
                yield from self._fit(mode, played.responses)
                briefed = False

    def _plan(self, name: str, stage: Stage, run: int, mode: CalibrationMode | None = None) -> RunPlan:
        settings = self._settings[stage.scored_by_peak]
        decoder_name, decoder = None, None
        if stage.kind != "calibration" and settings.needs_calibration:
            decoder_name, decoder = self._fitted[mode or self._mode]
        elif stage.kind != "calibration":
            decoder_name, decoder = "decoder-peak", make_decoder(settings)
        target = stage.target(run, self._targets)
        return RunPlan(stage, name, target, stage.repetitions, settings, decoder, decoder_name)

    def _play(self, plan: RunPlan, brief: bool = True) -> Steps[PlayedRun]:
        if brief:
            notices = () if self.runs else tuple(self.notices)
            yield from self._tell(Briefing(plan.stage, plan.name, plan.target, plan.repetitions, notices))
        self._log("start", stage=plan.stage.kind, name=plan.name, decoder=plan.decoder_name)
        return (yield from self._player.play(plan))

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

    def _fit(self, mode: CalibrationMode, more: list[Response] | None = None) -> Steps[None]:
        settings = self._settings[False]
        if not settings.needs_calibration:
            return
        gathered, steps = self._gathered[mode], [0.0]
        gathered += more or []
        fitting = self.worker.compute(lambda: fit_decoder(settings, gathered, steps.append))
        while not fitting.done():
            self.scene = Fitting(steps[-1])
            yield from self.next_frame()
        self._fits += 1
        name, decoder = self._fitted[mode] = f"decoder-{self._fits}", fitting.result()
        self._record(lambda journal: journal.recorder.add_decoder(name, decoder))
        self._log("fit", decoder=name, mode=mode, flashes=len(gathered))
        self.scene = Fitting(1.0)
        yield from self.hold_until(self.shown_s + _FULL_BAR_S)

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
