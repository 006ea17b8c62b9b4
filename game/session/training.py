"""The training stages: the way across the map, the controller, and what each run earns."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...decoding.decoders import TrainedDecoder
from ..records.sessions.coverage import LoggedRun
from ..records.sessions.log import DecisionMade
from ..rules.challenge import challenged, climb, ladder
from ..rules.controllers import Decision
from ..rules.flashing.run import Run
from ..rules.games.level import BoardLevel
from ..rules.progress.awards import of_kind
from ..rules.progress.history import RunResult
from ..rules.progress.journey import News, Progress, Standing
from ..rules.progress.stars import Reward
from ..rules.progress.weak_signal import few_cells, first_repetitions
from ..rules.schema.stage import CalibrationMode
from ..wording import reason_for
from .offers import GameOffers
from .runs.plans import PlayedRun, RunPlan
from .runs.rating import waveform_of
from .runs.runs import Judgement, SessionRuns
from .timeline.scenes import Journey, LanternLit, NextLevel, RunOver
from .timeline.timeline import Steps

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
        self._offers = GameOffers(runs, progress)
        self._standings = dict(zip(progress.profile.stage_ids, progress.levels, strict=True))
        self._resumed = [logged for logged in resumed if logged.index in self._standings]
        for logged in self._resumed:
            progress.record(
                self._result(
                    self._standings[logged.index], logged.run, logged.passed, logged.next_repetitions
                )
            )

    @property
    def has_cleared_all(self) -> bool:
        return all(standing.cleared for standing in self._progress.levels)

    def clear(self, index: int) -> Steps[None]:
        """Play the stage with this index, and any that the player chooses before it, until it is done."""
        yield from self._play_until_cleared(self._standings[index])

    def play_on(self) -> Steps[None]:
        """Fill the rest of the day's dose after the last level: with voyages, or from the first again."""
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
        # On an isle, the choice of a game is the way in, and the map shows only what has just been lit.
        if (
            stage_id is None
            and progress.profile.has_map
            and (self._just_lit or not progress.profile.has_isle)
        ):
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
            level = yield from self._offers.choose(standing)
            plan = replace(self._plan(standing, level, mode), selections_before=selections)
            judgement = yield from runs.play(plan, partial(self._judge, standing, level, plan), brief)
            selections += len(judgement.played.run.target)
            brief = not judgement.is_shown
            if judgement.scene.lit and stage.level.scene:
                yield from runs.tell(LanternLit(standing.name, stage.level.scene))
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

    def _plan(self, standing: Standing, level: BoardLevel, mode: CalibrationMode) -> RunPlan:
        """A run of this level at the player's challenge, made easier for a weak signal."""
        history = self._progress.history
        limits = standing.stage.controller
        challenge = min(history.challenge, len(ladder(level, limits)))
        stage = standing.stage.model_copy(update={"level": challenged(level, limits, challenge)})
        plan = self._runs.plan(standing.name, stage, standing.played, mode)
        if plan.tries and isinstance(plan.decoder, TrainedDecoder):
            separation = plan.decoder.calibration.d_prime
            plan = replace(plan, few_cells=few_cells(stage.level, separation, standing.wins))
            if not history.runs:
                standing.adapt(max(standing.repetitions, first_repetitions(separation)))
        return replace(
            plan,
            repetitions=max(standing.repetitions, level.fewest_repetitions),
            challenge=challenge,
            hand=self._offers.plan(level, standing),
        )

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
        self, standing: Standing, level: BoardLevel, plan: RunPlan, played: PlayedRun, reward: Reward | None
    ) -> Judgement:
        """Judge a run of `level`, which is as it was before any challenge."""
        run = played.run
        decision, challenge = self._decide(standing, level, run)
        passed = standing.stage.is_won_by(run, plan.reading.abstain, reward.stars if reward else 0)
        # A demo cannot give up, so every one of its runs counts.
        counts = passed or self._runs.config.demo
        result = self._result(standing, run, counts, decision.repetitions if decision else run.repetitions)
        result = replace(
            result,
            game=level.game,
            tier=plan.hand.setting.tier + 1 if level.is_played_by_hand else None,
            ending=played.ending,
            right=run.right,
            seconds=played.seconds,
            next_challenge=challenge,
        )
        if reward:
            result = replace(result, stars=reward.stars, focus=reward.focus)
        self._offers.keep(played)
        isle_before = self._progress.isle
        news = self._progress.record(result, played.prizes)
        scene = RunOver(
            run,
            played.marks,
            passed,
            ending=played.ending,
            prizes=tuple(news.prizes or played.prizes),
            new_prizes=tuple(prize for prize in news.prizes if isle_before.lacks(prize)),
            visitor=news.prizes[-1].symbol if of_kind(news.awards, "quest") else None,
        )
        if not self._progress.profile.study:
            scene = replace(scene, reward=reward, waveform=waveform_of(plan.settings, played.responses))
            scene = self._with_news(scene, standing, news, decision)
        if self._teaches_decoder(plan, run):
            self._runs.decoders.learn(played)
        return Judgement(played, scene, news.result, news.awards)

    def _decide(self, standing: Standing, level: BoardLevel, run: Run) -> tuple[Decision | None, int]:
        """The controller's decision, and the next challenge."""
        challenge = self._progress.history.challenge
        if not run.target:
            return None, challenge
        controller = standing.stage.controller
        accuracies = run.accuracy_by_repetitions
        decision = controller.decide(accuracies, self._rng, level.fewest_repetitions)
        decision, challenge = climb(decision, accuracies, level, controller, challenge)
        self._runs.recording.log(
            DecisionMade(
                controller=controller.name,
                was=run.repetitions,
                repetitions=decision.repetitions,
                reason=reason_for(decision),
                code=decision.reason,
                numbers=dict(decision.numbers),
                limited=decision.limited,
            )
        )
        return decision, challenge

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
