"""The training stages: the way across the map, the controller, and what each run earns."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...decoding.decoders import Trained
from ..records.coverage import LoggedRun
from ..records.log import DecisionMade
from ..rules.controllers import Decision
from ..rules.flashing.run import Run
from ..rules.progress.awards import of_kind
from ..rules.progress.history import RunResult
from ..rules.progress.journey import News, Progress, Standing
from ..rules.progress.stars import Reward
from ..rules.progress.weak_signal import few_cells, first_repetitions
from ..rules.schema.stage import CalibrationMode
from ..wording import reason_for
from .focus import waveform_of
from .plans import PlayedRun, RunPlan
from .runs import Judgement, SessionRuns
from .scenes import Journey, NextLevel, RunOver
from .timeline import Steps

_ADVICE_AFTER_BLANK_RUNS = 3


class Training:
    """Plays a session's training stages. `resumed` are the runs of a study's earlier sessions."""

    def __init__(
        self,
        runs: SessionRuns,
        progress: Progress,
        rng: np.random.Generator,
        resumed: Sequence[LoggedRun] = (),
    ) -> None:
        self.done_for_today = False
        self._runs = runs
        self._progress = progress
        self._rng = rng
        self._first_choice = runs.config.start_at
        self._just_lit: str | None = None
        self._blank_runs = 0
        self._standings = dict(zip(progress.profile.stage_ids, progress.standings.values(), strict=True))
        self._resumed = [logged for logged in resumed if logged.index in self._standings]
        for logged in self._resumed:
            progress.record(
                self._result(
                    self._standings[logged.index], logged.run, logged.passed, logged.next_repetitions
                )
            )

    @property
    def has_cleared_all(self) -> bool:
        return self._progress.current is None

    def clear(self, index: int) -> Steps[None]:
        """Play the stage with this index, and any that the player chooses before it, until it is done."""
        yield from self._play_until_cleared(self._standings[index])

    def play_on(self) -> Steps[None]:
        """Fill the rest of the day's dose from the first level again, after the last has been cleared."""
        progress = self._progress
        if self._runs.config.demo or not progress.profile.daily_minutes:
            return
        while not self.done_for_today:
            if not progress.current:
                progress.reopen()
            assert progress.current
            yield from self._play_until_cleared(progress.current)

    def _play_until_cleared(self, goal: Standing) -> Steps[None]:
        progress = self._progress
        timeline = self._runs.timeline
        while not (goal.cleared or self._skips_last_run(goal) or self.done_for_today):
            self._runs.decoders.settle()
            self._runs.check_time_for(goal.stage)
            yield from self._runs.dose.rest_if_due(in_training=True)
            chosen = yield from self._choose(goal if progress.profile.study else progress.current or goal)
            if timeline.scenery:
                timeline.scenery = chosen.world.scenery
            yield from self._play_level(chosen)

    def _skips_last_run(self, standing: Standing) -> bool:
        used = sum(run.repetitions for run in self._progress.history.runs if run.stage_id == standing.id)
        return standing.stage.skips_last_run(standing.wins, used)

    def _choose(self, goal: Standing) -> Steps[Standing]:
        """The level to play. What was chosen on the map before the session is not asked again."""
        progress = self._progress
        stage_id = self._first_choice
        self._first_choice = None
        if stage_id is None and progress.profile.has_map:
            yield from self._runs.tell(Journey(progress, self._just_lit))
            stage_id = self._runs.timeline.answer
        self._just_lit = None
        chosen = progress.standings.get(stage_id or "", goal)
        return chosen if progress.is_open(chosen) else goal

    def _play_level(self, standing: Standing) -> Steps[None]:
        """Play runs until something else comes next. A level that is cleared already is played once more."""
        runs = self._runs
        stage = standing.stage
        resumed = [logged for logged in self._resumed if self._standings[logged.index] is standing]
        modes = self._deal_modes(standing, [logged.mode for logged in resumed])
        selections = sum(len(logged.selections) for logged in resumed)
        brief = True
        while not self._skips_last_run(standing):
            mode = modes[standing.played % len(modes)]
            current = self._progress.current
            plan = runs.plan(standing.name, stage, standing.played, mode)
            plan = self._suited(replace(plan, selections_before=selections), standing)
            judgement = yield from runs.play(plan, partial(self._judge, standing, plan), brief)
            selections += len(plan.target)
            brief = not judgement.is_shown
            yield from runs.decoders.finish_learning()
            if stage.calls_for_refit(judgement.played.run) and runs.decoders.can_refit(mode):
                yield from runs.decoders.fit(mode, judgement.played.responses)
                brief = True
            self.done_for_today = runs.dose.time.is_reached
            if plan.tries and not self.done_for_today:
                yield from self._advise_if_unread(judgement)
            if standing.cleared or self.done_for_today or self._progress.current is not current:
                return
            if (yield from runs.dose.rest_if_due(in_training=True)):
                brief = True

    def _suited(self, plan: RunPlan, standing: Standing) -> RunPlan:
        """The plan with the level's repetitions, made easier for a weak signal."""
        if plan.tries and isinstance(plan.decoder, Trained):
            separation = plan.decoder.calibration.separation
            plan = replace(plan, few_cells=few_cells(plan.stage.level, separation, standing.wins))
            if not self._progress.history.runs:
                standing.adapt(max(standing.repetitions, first_repetitions(separation)))
        return replace(plan, repetitions=standing.repetitions)

    def _advise_if_unread(self, judgement: Judgement) -> Steps[None]:
        is_blank = judgement.is_shown and not judgement.played.run.right
        self._blank_runs = self._blank_runs + 1 if is_blank else 0
        if self._blank_runs == _ADVICE_AFTER_BLANK_RUNS:
            self._blank_runs = 0
            yield from self._runs.advise(plays_on=True)

    def _teaches_decoder(self, plan: RunPlan, run: Run) -> bool:
        """Whether the decoder may learn from a run. Studies and comparisons keep theirs as calibrated."""
        stage = plan.stage
        is_kept = self._progress.profile.study or stage.compare_calibrations
        return (
            bool(run.target)
            and plan.settings.needs_calibration
            and not (is_kept or stage.calls_for_refit(run))
        )

    def _deal_modes(self, standing: Standing, dealt: list[CalibrationMode]) -> list[CalibrationMode]:
        """Each run's decoder. Calibrations that are compared get equal shares, in a random order."""
        decoders = self._runs.decoders
        if not standing.stage.compare_calibrations:
            return [decoders.mode]
        deck = [sorted(decoders.fitted)[run % 2] for run in range(standing.stage.run_count)]
        for mode in dealt:
            if mode in deck:
                deck.remove(mode)
        return dealt + [deck[index] for index in self._rng.permutation(len(deck))]

    def _result(self, standing: Standing, run: Run, passed: bool, next_repetitions: int) -> RunResult:
        return RunResult(
            stage_id=standing.id,
            stage_name=standing.name,
            passed=passed,
            repetitions=run.repetitions,
            next_repetitions=next_repetitions,
            day=self._runs.config.now().date(),
        )

    def _judge(
        self, standing: Standing, plan: RunPlan, played: PlayedRun, reward: Reward | None
    ) -> Judgement:
        run = played.run
        decision = self._decide(standing, run)
        passed = standing.stage.is_won_by(run, plan.reading.abstain, reward.stars if reward else 0)
        # A demo cannot give up, so every one of its runs counts.
        counts = passed or self._runs.config.demo
        result = self._result(standing, run, counts, decision.repetitions if decision else run.repetitions)
        if reward:
            result = replace(result, stars=reward.stars, focus=reward.focus)
        news = self._progress.record(result)
        scene = RunOver(run, played.marks, passed)
        if not self._progress.profile.study:
            scene = replace(scene, reward=reward, waveform=waveform_of(plan.settings, played.responses))
            scene = self._with_news(scene, standing, news, decision)
        if self._teaches_decoder(plan, run):
            self._runs.decoders.learn(played)
        return Judgement(played, scene, news.result, news.awards)

    def _decide(self, standing: Standing, run: Run) -> Decision | None:
        if not run.target:
            return None
        controller = standing.stage.controller
        fewest = standing.stage.level.fewest_repetitions
        decision = controller.decide(run.accuracy_by_repetitions, self._rng, fewest)
        self._runs.recording.log(
            DecisionMade(
                controller=controller.name,
                was=run.repetitions,
                repetitions=decision.repetitions,
                reason=reason_for(decision),
            )
        )
        return decision

    def _with_news(
        self, scene: RunOver, standing: Standing, news: News, decision: Decision | None
    ) -> RunOver:
        """Add to a result what the run earned, and what really comes next."""
        lit = bool(of_kind(news.awards, "lantern"))
        self._just_lit = standing.id if lit else None
        scene = replace(
            scene,
            wins=(standing.wins_shown, standing.stage.run_count),
            lit=lit,
            streak=self._progress.history.streak,
            bests=tuple(news.bests),
            badges=tuple(of_kind(news.awards, "badge")),
        )
        following = self._progress.next_level or standing
        stops_when_sure = bool(following.stage.stop_when_sure)
        if following is standing:
            return scene if stops_when_sure else replace(scene, decision=decision)
        next_level = NextLevel(
            name=following.name,
            repetitions=following.repetitions,
            stops_when_sure=stops_when_sure,
            warm_up=news.result.steps_back_to is not None,
        )
        return replace(scene, next_level=next_level)
