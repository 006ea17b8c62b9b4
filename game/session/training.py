"""The training stages: the way across the map, and the runs of each level."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ...decoding.decoders import TrainedDecoder
from ..records.sessions.reading import LoggedRun
from ..rules.challenge import challenged, ladder
from ..rules.games.hand import HandLevel
from ..rules.games.level import BoardLevel
from ..rules.progress.attention import leans_to_attention
from ..rules.progress.journey import Progress
from ..rules.progress.standing import Standing
from ..rules.progress.weak_signal import few_cells, first_repetitions
from ..rules.schema.stage import CalibrationMode
from .advice import Adviser
from .calibration.decoders import SessionDecoders
from .calibration.from_play import PlayLearner
from .chooser import GameChooser
from .dose import SessionDose
from .offers import GameOffers
from .policy import Policy
from .runs.plans import RunPlan
from .runs.played import PlayedRun
from .runs.rings import RingPlanner
from .runs.store import RunSteps
from .timeline.scenes import GuardianAppears, Journey, LanternLit, RunOver, WorldBegins
from .timeline.timeline import AnotherGameError, Steps, Timeline
from .turns.plan import TurnOutcome
from .verdicts import TrainingJudge

_ADVICE_AFTER_BLANK_RUNS = 3


@dataclass(eq=False)
class Training:
    """Plays a session's training stages.

    `start_at` is the id of the level that was chosen on the map. `resumed` are the runs of a study's earlier
    sessions. The `rng` deals the calibrations that a stage compares.
    """

    timeline: Timeline
    policy: Policy
    progress: Progress
    runs: RunSteps
    judge: TrainingJudge
    offers: GameOffers
    chooser: GameChooser
    rings: RingPlanner
    decoders: SessionDecoders
    learner: PlayLearner
    dose: SessionDose
    adviser: Adviser
    rng: np.random.Generator
    now: Callable[[], datetime]
    start_at: str | None
    resumed: Sequence[LoggedRun]

    def __post_init__(self) -> None:
        self.done_for_today = False
        self._planner, self._player, self._rater, self._store = self.runs
        self._first_choice = self.start_at
        self._just_lit: str | None = None
        self._blank_runs = 0
        self._told: set[WorldBegins | GuardianAppears] = set()
        profile = self.progress.profile
        is_taught = profile.tutorial and profile.has_isle and self.policy.respondent.is_present
        self._owes_lesson = is_taught and not self.progress.history.runs
        self._standings = dict(zip(self.progress.profile.stage_ids, self.progress.levels, strict=True))
        self.resumed = [run for run in self.resumed if run.stage_index in self._standings]
        for run in self.resumed:
            self.judge.take_over(self._standings[run.stage_index], run)

    @property
    def has_cleared_all(self) -> bool:
        """Whether every level of the profile is cleared."""
        return all(standing.cleared for standing in self.progress.levels)

    @property
    def _to_play(self) -> Standing | None:
        return self.progress.to_play(self.now().date())

    def clear(self, index: int) -> Steps[None]:
        """Play the stage with this index, and any that the player chooses before it, until it is done."""
        yield from self._play_until_cleared(self._standings[index])

    def play_on(self) -> Steps[None]:
        """Fill the rest of the day's dose after the last level: with voyages, or from the first again."""
        progress = self.progress
        while not self.done_for_today:
            if not progress.current:
                progress.reopen()
            assert progress.current
            yield from self._play_until_cleared(progress.current)

    def _play_until_cleared(self, goal: Standing) -> Steps[None]:
        while not (goal.cleared or self._skips_last_run(goal) or self.done_for_today):
            self.decoders.save()
            self.dose.check_time_for(goal.stage)
            yield from self.dose.rest_if_due(in_training=True)
            chosen = yield from self._choose(goal if self.policy.follows_protocol else self._to_play or goal)
            if self.policy.rewards:
                self.timeline.scenery = chosen.world.scenery
            yield from self._play_level(chosen)

    def _skips_last_run(self, standing: Standing) -> bool:
        used = sum(run.repetitions for run in self.progress.history.runs if run.stage_id == standing.id)
        return standing.stage.skips_last_run(standing.wins, used)

    def _choose(self, goal: Standing) -> Steps[Standing]:
        """The level to play. What was chosen on the map before the session is not asked again."""
        progress = self.progress
        stage_id = self._first_choice
        self._first_choice = None
        # On an isle, the choice of a game is the way in, and the map shows only what has just been lit.
        shows_map = progress.profile.has_map and (self._just_lit or not progress.profile.has_isle)
        if stage_id is None and shows_map:
            stage_id = yield from self.policy.respondent.choose(Journey(progress, self._just_lit))
        self._just_lit = None
        chosen = progress.standings.get(stage_id or "", goal)
        return chosen if progress.is_open(chosen) else goal

    def _play_level(self, standing: Standing) -> Steps[None]:
        """Play runs until something else comes next. A level that is cleared already is played once more."""
        stage = standing.stage
        resumed = [run for run in self.resumed if self._standings[run.stage_index] is standing]
        modes = self._deal_modes(standing, [run.mode or stage.mode for run in resumed])
        selections = sum(len(run.selections) for run in resumed)
        brief = True
        while not self._skips_last_run(standing):
            mode = modes[standing.played % len(modes)]
            current = self.progress.current
            yield from self._introduce(standing, mode)
            choosing = self.offers.choosing(standing)
            level = (yield from self.chooser.choose(choosing)) if choosing else stage.level
            plan = replace(self._plan(standing, level, mode), selections_before=selections)
            try:
                played, result = yield from self._play_run(standing, level, plan, brief)
            except AnotherGameError:
                self.offers.decline(level.game)
                continue
            selections += len(result.run.target)
            brief = not result.is_shown
            if stage.calls_for_refit(result.run) and self.decoders.can_refit(mode):
                yield from self.decoders.fit(mode, played.responses)
                brief = True
            self.done_for_today = self.dose.time.is_reached
            if plan.rule.tests_target and not self.done_for_today:
                yield from self._advise_if_unread(result)
            must_wait = standing is current and standing is not self._to_play
            if standing.cleared or must_wait or self.done_for_today or self.progress.current is not current:
                return
            if (yield from self.dose.rest_if_due(in_training=True)):
                brief = True

    def _introduce(self, standing: Standing, mode: CalibrationMode) -> Steps[None]:
        """Give a new player their lesson, and tell of a world or a guardian that they have not met."""
        progress = self.progress
        level = standing.stage.level
        if self._owes_lesson and isinstance(level, HandLevel):
            self._owes_lesson = False
            yield from self._player.teach(self._plan(standing, level, mode))
        news: list[WorldBegins | GuardianAppears] = []
        has_begun = any(each.played for each in progress.standings.values() if each.world == standing.world)
        if progress.profile.has_isle and progress.profile.has_map and standing.world.story and not has_begun:
            news.append(WorldBegins(standing.world))
        guardian = standing.guardian(progress.day_on(self.now().date()))
        if guardian and all(run.guardian != guardian for run in progress.history.runs):
            news.append(GuardianAppears(guardian))
        for scene in news:
            if scene not in self._told:
                self._told.add(scene)
                yield from self.policy.respondent.read(scene)

    def _play_run(
        self, standing: Standing, level: BoardLevel, plan: RunPlan, brief: bool
    ) -> Steps[tuple[PlayedRun, RunOver]]:
        """Play a run, rate it, judge it and store it. Then show its result, while the decoder learns."""
        played = yield from self._player.play(plan, brief)
        run, reward = self._rater.rate(plan, played)
        result, awards = self.judge.judge(standing, level, plan, replace(played, run=run), reward)
        self._store.add(result, awards)
        self.offers.keep(played)
        self._just_lit = standing.id if result.lit else None
        # Comparisons keep their decoders as calibrated, and a refit takes the whole run.
        is_kept = plan.stage.compare_calibrations or plan.stage.calls_for_refit(run)
        if run.target and plan.settings.needs_calibration and not is_kept:
            self.learner.begin(run, _to_learn_from(plan, played))
        yield from self._player.conclude(played, result)
        if result.lit and (scene := standing.stage.level.scene):
            yield from self.policy.respondent.read(LanternLit(standing.name, scene))
        yield from self.learner.finish()
        return played, result

    def _plan(self, standing: Standing, level: BoardLevel, mode: CalibrationMode) -> RunPlan:
        """A run of this level at the player's challenge: a game with a ring, or a drill."""
        history = self.progress.history
        limits = standing.stage.controller
        challenge = min(history.challenge, len(ladder(level, limits)))
        stage = standing.stage.model_copy(update={"level": challenged(level, limits, challenge)})
        plan = self._planner.plan(standing.name, stage, standing.played, mode)
        plan = self.offers.complete(replace(plan, challenge=challenge), level, standing)
        if isinstance(level, HandLevel) and self.policy.charges:
            return self.rings.complete(plan, level, standing)
        if plan.rule.tests_target and isinstance(plan.decoder, TrainedDecoder):
            d_prime = plan.decoder.calibration.d_prime
            plan = replace(plan, few_cells=few_cells(stage.level, d_prime, standing.wins))
            if not history.runs:
                standing.adapt(max(standing.repetitions, first_repetitions(d_prime)))
        return replace(plan, repetitions=max(standing.repetitions, level.fewest_repetitions))

    def _advise_if_unread(self, result: RunOver) -> Steps[None]:
        """Give a rest after a game without attention, and advice after several runs without a success."""
        run = result.run
        self.dose.is_wanted |= run.by_hand and not (run.ending or leans_to_attention(run))
        is_blank = result.is_shown and not run.right
        self._blank_runs = self._blank_runs + 1 if is_blank else 0
        if self._blank_runs == _ADVICE_AFTER_BLANK_RUNS:
            self._blank_runs = 0
            yield from self.adviser.advise(plays_on=True)

    def _deal_modes(self, standing: Standing, dealt: list[CalibrationMode]) -> list[CalibrationMode]:
        """Each run's decoder. Calibrations that are compared get equal shares, in a random order."""
        if not standing.stage.compare_calibrations:
            return [self.decoders.mode]
        deck = [sorted(self.decoders.fitted)[run % 2] for run in range(standing.stage.run_count)]
        for mode in dealt:
            if mode in deck:
                deck.remove(mode)
        return dealt + [deck[index] for index in self.rng.permutation(len(deck))]


def _to_learn_from(plan: RunPlan, played: PlayedRun) -> list[TurnOutcome]:
    """A guardian's turns are another task. A hands-free pick may be a misreading, unless its ring fills."""
    if plan.guardian:
        return []
    return [turn for turn in played.turns if turn.succeeded or not plan.hand.picks_by_flashes]
