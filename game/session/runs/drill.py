"""A run while it is played, turn by turn. In a drill, the game names each target."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...acquisition.pipeline import Response
from ...errors import EXPECTED_ERRORS
from ...rules.flashing.board import BoardSide
from ...rules.flashing.run import NO_CHOICE, RunRecord
from ...rules.games.game import Game, Turn
from ...rules.games.table import start_game
from ..dose import DayOverError, SessionDose
from ..respondent import Respondent
from ..timeline.pauses import stay_paused
from ..timeline.scenes import Mark, Playing
from ..timeline.timeline import AnotherGameError, PauseError, Steps, StopError, Timeline
from ..turns.counting import CountingQuestion
from ..turns.plan import TurnOutcome
from ..turns.turns import TurnPlayer
from .plans import RunPlan
from .played import PlayedRun

# Says whether a calibration run's responses so far are enough.
Enough = Callable[[list[Response]], Steps[bool]]


def hold_result(timeline: Timeline, dose: SessionDose, result_s: float) -> Steps[None]:
    """Keep a turn's result, which has just appeared, for this long and until the voice has finished."""
    try:
        yield from timeline.hold_until(timeline.shown_s + result_s)
        dose.add((yield from timeline.hear_out()))
    except PauseError:
        yield from stay_paused(timeline)


def _by_side(outcomes: list[TurnOutcome]) -> dict[BoardSide, tuple[int, int]]:
    """The turns that succeeded, and all turns, by where the target stood."""
    turns = Counter(outcome.side for outcome in outcomes if outcome.side)
    successes = Counter(outcome.side for outcome in outcomes if outcome.succeeded)
    return {side: (successes[side], count) for side, count in turns.items()}


@dataclass(eq=False)
class Drill:
    """One run of a level whose targets are given."""

    plan: RunPlan
    timeline: Timeline
    turns: TurnPlayer
    dose: SessionDose
    respondent: Respondent
    counting: CountingQuestion
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self._game = self._start_game(self.rng)
        self._cells_rng = self.rng.spawn(1)[0]
        self._targets = self.plan.target
        self._outcomes: list[TurnOutcome] = []
        self._marks: tuple[Mark, ...] = ()
        self._seconds = 0.0

    def play(self, is_enough: Enough | None) -> Steps[PlayedRun]:
        """Play until the last turn's result appears.

        A run that the dose cuts short, or that is left for another game, counts with the turns that it had.
        Without any, it raises `DayOverError` or `AnotherGameError`.
        """
        try:
            while True:
                result_s = yield from self._play_turn()
                if result_s:
                    # The result appears first, as judging a run takes longer than a frame.
                    yield self.timeline.shown_s
                if self._is_over:
                    return replace(self._as_played(), result_s=result_s)
                if result_s:
                    yield from hold_result(self.timeline, self.dose, result_s)
                yield from self._after_result()
                if is_enough and (yield from is_enough(self._as_played().responses)):
                    return replace(self._as_played(), enough=True)
        except (DayOverError, AnotherGameError) as ending:
            if not self._marks:
                raise
            return replace(self._as_played(), was_left=isinstance(ending, AnotherGameError))
        except (StopError, *EXPECTED_ERRORS) as interruption:
            if not (self._is_over or self._counts_if_stopped):
                raise
            return replace(self._as_played(), interruption=interruption)

    def _start_game(self, rng: np.random.Generator) -> Game[Any]:
        return start_game(self.plan.stage.level, self.plan.target, rng)

    def _after_result(self) -> Steps[None]:
        """Whatever comes between a turn's result and the next turn."""
        yield from ()

    @property
    def _is_over(self) -> bool:
        return self._game.is_over

    @property
    def _counts_if_stopped(self) -> bool:
        return False

    @property
    def _gives_feedback(self) -> bool:
        """Whether the turn that is being played does."""
        return self.plan.stage.gives_feedback(self.plan.selections_before + len(self._marks))

    def _play_turn(self) -> Steps[float]:
        """Play the next turn, and return for how long its result is shown."""
        turn = self._game.next_turn()
        if few_cells := self.plan.few_cells:
            turn = turn.narrowed(few_cells, self._cells_rng)
        feedback = self._gives_feedback
        outcome, scene = yield from self.turns.play_given(self.plan, turn, self._scene_of(turn), feedback)
        result_s = self.plan.stage.level.result_s if feedback else 0
        choice = outcome.choices[-1]
        verdict = self._game.take(choice)
        mark = Mark(choice or NO_CHOICE, verdict if result_s else None) if feedback else Mark()
        self._end_turn(outcome, mark, scene, result_s)
        return result_s

    def _end_turn(self, outcome: TurnOutcome, mark: Mark, scene: Playing, result_s: float) -> None:
        """Count a turn in, and put up its result if that is shown for any time."""
        self._outcomes.append(outcome)
        self._marks += (mark,)
        self._seconds += outcome.seconds + result_s
        self.dose.add(result_s)
        if result_s:
            self.timeline.scene = replace(scene, phase="result", marks=self._marks)

    def _scene_of(self, turn: Turn) -> Playing:
        return Playing(
            look=replace(self.plan.look, board=turn.board, resting=turn.resting),
            targets=tuple(self._targets),
            marks=self._marks,
            sizes=turn.sizing.start if turn.sizing else {},
            state=turn.state,
            suggested=turn.suggested,
        )

    def _as_played(self) -> PlayedRun:
        plan = self.plan
        level = plan.stage.level
        run = RunRecord(
            stage=plan.stage.kind,
            stage_name=plan.name,
            kind="size" if level.has_size_feedback else "speller",
            game=level.game,
            by_hand=level.is_played_by_hand,
            in_spot=plan.in_spot or None,
            guardian=plan.guardian,
            by_side=_by_side(self._outcomes) or None,
            neglect_steps=plan.neglect_steps,
            target=self._targets[: len(self._marks)],
            spelled=self._game.written,
            repetitions=plan.repetitions,
            symbols=plan.symbols,
            seconds=round(self._seconds, 3),
            challenge=plan.challenge,
            decoder=plan.settings.name,
        )
        if plan.decoder:
            run = run.with_choices([outcome.choices for outcome in self._outcomes])
        return PlayedRun(run=run, turns=self._outcomes, marks=self._marks)
