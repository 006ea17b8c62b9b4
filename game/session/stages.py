"""Plays a profile's stages in order: calibration, its gate, training, and what comes after."""

from dataclasses import replace
from functools import partial

from ...assets.language import _
from ..records.sessions.log import StageReached
from ..rules.progress.stars import Reward
from ..rules.schema.check import NAME as CHECK_NAME
from ..rules.schema.check import check_stage
from ..rules.schema.stage import CalibrationMode, Stage
from .dose import DayOverError
from .runs.plans import PlayedRun, RunPlan
from .runs.rating import waveform_of
from .runs.runs import Judgement, SessionRuns, let_pass
from .timeline.scenes import RunOver
from .timeline.timeline import Steps
from .training import Training

# A returning player who then has to calibrate after all is still through their opening in four minutes.
_CHECK_TRIES = 2


class Stages:
    """Goes on from the stage and the runs that the session's coverage has reached.

    A resumed study `owes_fit` to the decoder of this mode, if its last run called for one.
    """

    def __init__(
        self, runs: SessionRuns, training: Training, owes_fit: CalibrationMode | None = None
    ) -> None:
        self.out_of_time = False
        self._runs = runs
        self._decoders = runs.decoders
        self._coverage = runs.coverage
        self._training = training
        self._owes_fit = owes_fit
        self._played_unread = False
        self._profile = runs.config.loaded.profile
        self._names = self._profile.stage_names

    def play(self) -> Steps[bool]:
        """Play until the stages or the day's dose are done. Returns False if the player was never read."""
        try:
            if not (yield from self._play_in_order()):
                return False
        except DayOverError:
            self.out_of_time = True
            self._runs.is_under_way = False
            if self._decoders.failed_evaluation:
                return False
        if self._played_unread and self._decoders.cannot_read:
            return False
        self._reach(len(self._profile.stages))
        return True

    def _reach(self, index: int) -> None:
        self._coverage.stage = index
        self._runs.recording.log(StageReached(index=index))

    def _play_in_order(self) -> Steps[bool]:
        stages = self._profile.stages
        first = yield from self._first_stage()
        last_training = max(self._profile.stage_ids, default=None)
        for index, stage in enumerate(stages[first:], first):
            self._reach(index)
            played = len(self._coverage.runs[index]) if self._profile.study else 0
            if stage.kind == "calibration":
                yield from self._calibrate(index, played)
                yield from self._go_on_unread(index)
            elif stage.kind == "evaluation":
                if not (yield from self._pass_gate(index, played)):
                    return False
            elif stage.kind == "training":
                yield from self._training.clear(index)
                if self._training.done_for_today and not self._training.has_cleared_all:
                    break
                if index == last_training:
                    yield from self._training.play_on()
            else:
                for number in range(played, stage.run_count):
                    yield from self._runs.play(self._runs.plan(self._names[index], stage, number), let_pass)
        return True

    def _first_stage(self) -> Steps[int]:
        """Where play begins: where a study was left, or after the opening if the saved decoder passes."""
        if self._coverage.stage:
            for stage in self._profile.stages[: self._coverage.stage]:
                if stage.kind == "calibration":
                    self._decoders.mode = stage.mode
            if self._owes_fit:
                yield from self._decoders.fit(self._owes_fit, [])
            return self._coverage.stage
        if (yield from self._check_saved()):
            return len(self._profile.opening)
        return 0

    def _check_saved(self) -> Steps[bool]:
        """Whether a returning player's saved decoder still reads them, and so spares them the opening."""
        decoders = self._decoders
        stage = check_stage(self._profile)
        if not (decoders.saved and stage):
            return False

        def judge(played: PlayedRun, reward: Reward | None) -> Judgement:
            return Judgement(played, RunOver(played.run, played.marks, played.run.reaches(1)))

        decoders.try_saved()
        plan = self._runs.plan(_(CHECK_NAME), stage, 0)
        plan = replace(plan, tries=plan.tries and min(plan.tries, _CHECK_TRIES))
        judgement = yield from self._runs.play_unshown(plan, judge)
        responses = judgement.played.responses
        verdict = yield from decoders.check_saved(responses)
        passed = verdict != "failed"
        # A check that was unsure, or that passed only at another lag, has read nothing, and shows no result.
        is_true = judgement.scene.passed or not passed
        if judgement.is_shown and is_true and not stage.level.is_played_by_hand:
            yield from self._runs.tell(replace(judgement.scene, passed=passed))
        if verdict == "passed":
            yield from decoders.fit(
                decoders.mode, responses, self._forecast_stage(len(self._profile.opening))
            )
        elif verdict == "unsure":
            yield from decoders.fit(decoders.mode, [])
        else:
            self._runs.notices.append(
                _("Your saved decoder does not read you well today, so the game calibrates afresh.")
            )
        return passed

    def _go_on_unread(self, index: int) -> Steps[None]:
        """If calibration found no evidence and no gate follows, give advice and play all the same."""
        stage, *later = self._profile.stages[index:]
        leads_to_play = bool(later) and later[0].kind == "training"
        if leads_to_play and self._profile.tests_targets and self._decoders.cannot_read:
            self._decoders.fall_back()
            if stage.until_forecast:
                self._played_unread = True
                self._runs.check_time_for(later[0])
                yield from self._runs.advise(plays_on=True)

    def _forecast_stage(self, index: int) -> Stage | None:
        """The stage to forecast for. A study gives no forecast, unless that is part of the study."""
        profile = self._profile
        return None if profile.study and not profile.forecast_folds else profile.first_decoded(index)

    def _calibrate(self, index: int, played: int = 0) -> Steps[None]:
        stage = self._profile.stages[index]
        decoders = self._decoders
        decoders.mode = stage.mode
        is_enough = None
        if stage.until_forecast:
            is_enough = partial(
                decoders.is_enough, goal=stage.until_forecast, stage=self._profile.first_decoded(index)
            )

        def gather(run: PlayedRun, reward: Reward | None) -> Judgement:
            decoders.add_calibration(run.responses)
            return let_pass(run)

        for number in range(played, stage.run_count):
            plan = self._runs.plan(self._names[index], stage, number)
            judgement = yield from self._runs.play(plan, gather, is_enough=is_enough)
            if judgement.played.enough:
                break
        yield from decoders.fit(stage.mode, [], self._forecast_stage(index))

    def _pass_gate(self, index: int, played: int) -> Steps[bool]:
        """Evaluate until the player passes. A study and a demo do not calibrate again."""
        if played and self._coverage.is_done(index):
            return True
        while not (yield from self._evaluate(index, played)):
            if self._profile.study or self._runs.config.demo:
                return False
            yield from self._calibrate_again(index)
        return True

    def _evaluate(self, index: int, played: int) -> Steps[bool]:
        """Each run is a chance to pass, and a failed one joins the calibration."""
        stage = self._profile.stages[index]
        for number in range(played, stage.run_count):
            plan = self._runs.plan(self._names[index], stage, number)
            play = self._runs.play_unshown if stage.level.is_played_by_hand else self._runs.play
            judgement = yield from play(plan, partial(self._judge_evaluation, plan))
            if judgement.scene.passed:
                return True
            if number + 1 < stage.run_count and not stage.scored_by_peak:
                yield from self._decoders.fit(self._decoders.mode, judgement.played.responses)
        return False

    def _judge_evaluation(self, plan: RunPlan, played: PlayedRun, reward: Reward | None) -> Judgement:
        passed = plan.stage.is_won_by(played.run, plan.reading.abstain, reward.stars if reward else 0)
        self._decoders.failed_evaluation = not passed
        if passed:
            self._decoders.settle()
        scene = RunOver(played.run, played.marks, passed)
        if reward:
            scene = replace(scene, waveform=waveform_of(plan.settings, played.responses))
        return Judgement(played, scene)

    def _calibrate_again(self, gate: int) -> Steps[None]:
        self._runs.check_time_for(self._profile.stages[gate])
        yield from self._runs.advise(plays_on=False)
        # The player may have moved the headset, which makes the earlier flashes misleading.
        self._decoders.forget()
        for index, stage in enumerate(self._profile.stages[:gate]):
            if stage.kind == "calibration":
                yield from self._calibrate(index)
