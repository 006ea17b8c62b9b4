"""The training stages: the way across the map, the controller, rewards, breaks and the daily dose."""

from dataclasses import replace
from math import ceil, inf

import numpy as np

from ..records.log import DecisionMade, RestTaken
from ..rules.progress.awards import badges
from ..rules.progress.controllers import Decision
from ..rules.progress.journey import PastRun, Progress, Standing
from .focus import Coach
from .runs import Runner
from .scenes import Journey, Rest, RunOver
from .selection import PlayedRun, RunPlan
from .timeline import Steps


class Training:
    def __init__(self, runner: Runner, coach: Coach, progress: Progress, rng: np.random.Generator) -> None:
        self.done_for_today = False
        self._runner = runner
        self._coach = coach
        self._progress = progress
        self._rng = rng
        self._first_choice = runner.config.start_at
        self._just_lit: str | None = None

    def clear(self, name: str) -> Steps[None]:
        """Play this stage, and any that the player chooses before it, until it or the day is done."""
        progress, goal = self._progress, self._progress.standings[name]
        while not (goal.cleared or self._skips_last_run(goal) or self.done_for_today):
            yield from self._rest_if_due()
            chosen = yield from self._choose(goal if progress.profile.study else progress.current or goal)
            if self._runner.timeline.scenery:
                self._runner.timeline.scenery = chosen.world.scenery
            yield from self._play_level(chosen)

    def _skips_last_run(self, standing: Standing) -> bool:
        used = sum(run.repetitions for run in self._progress.runs if run.stage_name == standing.name)
        return standing.passed == standing.stage.run_count - 1 and used >= (
            standing.stage.skip_last_run_at or inf
        )

    def _choose(self, goal: Standing) -> Steps[Standing]:
        """What was chosen on the map before the session is not asked again."""
        timeline, progress = self._runner.timeline, self._progress
        name, self._first_choice = self._first_choice, None
        if name is None and progress.profile.has_map:
            yield from self._runner.tell(Journey(progress, self._just_lit))
            name = timeline.answer
        chosen, self._just_lit = progress.standings.get(name or "", goal), None
        return chosen if progress.is_open(chosen) else goal

    def _play_level(self, standing: Standing) -> Steps[None]:
        """A level that is cleared already is played once more."""
        runner, stage, tuning = self._runner, standing.stage, self._runner.tuning
        modes = [tuning.mode]
        if stage.compare_calibrations:
            shared = [sorted(tuning.fitted)[run % 2] for run in range(stage.run_count)]
            modes = [shared[index] for index in self._rng.permutation(len(shared))]
        briefed, selections = False, 0
        while not self._skips_last_run(standing):
            mode = modes[standing.played % len(modes)]
            current = self._progress.current
            plan = runner.plan(standing.name, stage, standing.played, mode)
            plan = replace(plan, repetitions=standing.repetitions, selections_before=selections)
            played = yield from runner.play(plan, brief=not briefed)
            selections += len(plan.target)
            briefed = yield from self._conclude(standing, plan, played)
            if stage.refit_below and mode in tuning.gathered and not played.run.reaches(stage.refit_below):
                yield from tuning.fit(mode, played.responses, None)
                briefed = False
            self.done_for_today = self._coach.dose_is_reached
            if standing.cleared or self.done_for_today or self._progress.current is not current:
                return
            briefed &= not (yield from self._rest_if_due())

    def _conclude(self, standing: Standing, plan: RunPlan, played: PlayedRun) -> Steps[bool]:
        runner, progress, stage, run = self._runner, self._progress, standing.stage, played.run
        reward, effort = self._coach.review(plan, played)
        decision = Decision(run.repetitions, "")
        if run.target:
            fewest = stage.level.fewest_repetitions
            decision = stage.controller.decide(run.accuracy_by_repetitions, self._rng, fewest)
            runner.log(DecisionMade(controller=stage.controller.name, was=run.repetitions, **vars(decision)))
        passed = stage.is_won_by(run, plan.reading.abstain, reward.stars if reward else 0)
        # A demo cannot give up, so every one of its runs counts.
        counts, day = passed or runner.config.demo, runner.config.now().date()
        result = PastRun(standing.name, counts, run.repetitions, decision.repetitions, day)
        result = replace(result, stars=reward.stars, focus=reward.focus) if reward else result
        unearned, was_lit = [each for each in badges(progress) if not each.is_earned(progress)], standing.lit
        was_current, bests = progress.current, progress.add(result)
        back = progress.current if not passed and progress.current is not was_current else None
        scene = RunOver(run, played.marks, passed)
        if not progress.profile.study:
            self._just_lit = standing.name if standing.lit and not was_lit else None
            scene = replace(
                scene,
                decision=None if stage.stop_when_sure or not run.target else decision,
                wins=(min(standing.passed, stage.run_count), stage.run_count),
                lit=self._just_lit is not None,
                steps_back_to=back.name if back and not counts else None,
                reward=reward,
                streak=progress.streak,
                bests=tuple(bests),
                badges=tuple(each for each in unearned if each.is_earned(progress)),
                waveform=self._coach.waveforms.get(plan.settings),
            )
        return (yield from runner.conclude(played, effort, scene, result))

    def _rest_if_due(self) -> Steps[bool]:
        """Play never goes on by itself after a break, except in a demo."""
        if not self._coach.break_is_due:
            return False
        timeline, break_s = self._runner.timeline, self._progress.profile.break_s
        ends_s = timeline.shown_s + break_s
        yield from timeline.ask(
            lambda: Rest(max(ceil(ends_s - timeline.shown_s), 0)),
            break_s if self._runner.config.demo else inf,
        )
        self._runner.log(RestTaken(seconds=round(timeline.shown_s - ends_s + break_s, 1)))
        self._coach.rested()
        return True
