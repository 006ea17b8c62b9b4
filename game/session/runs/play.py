"""Plays a run turn by turn, through pauses, lost signals, rests and the end of the day."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...acquisition.pipeline import Response
from ...records.sessions.log import SelectionAbandoned
from ...rules.flashing.run import NO_CHOICE, Run
from ...rules.games.game import Game, Turn
from ...rules.games.table import start_game
from ..dose import DayOverError
from ..timeline.scenes import Mark, Playing
from ..timeline.timeline import BrokenSignalError, PauseError, Steps
from ..turns.evidence import flashes_a_repetition
from ..turns.selection import Selection, SelectionPlayer, seconds_for
from .plans import PlayedRun, RunPlan

# Is given a calibration run's responses so far, and says whether they are enough.
Enough = Callable[[list[Response]], Steps[bool]]


class RunInPlay:
    """One run while it is played.

    `finished` is given the run exactly once, as soon as its last choice has been shown, so that it is kept
    however the session goes on or ends. A run that the dose cuts short counts with the turns that it had.
    """

    def __init__(
        self,
        player: SelectionPlayer,
        plan: RunPlan,
        rng: np.random.Generator,
        finished: Callable[[PlayedRun], None],
        is_enough: Enough | None = None,
    ) -> None:
        self._player = player
        self._timeline = player.timeline
        self._dose = player.dose
        self._plan = plan
        self._finished: Callable[[PlayedRun], None] | None = finished
        self._is_enough = is_enough
        self._game = self._start_game(rng)
        self._targets = plan.target
        self._turn: Turn | None = None
        self._cells_rng = rng.spawn(1)[0]
        self._valid: list[Response] = []
        self._attended: list[Response] = []
        self._marks: tuple[Mark, ...] = ()
        self._choices: list[tuple[str | None, ...]] = []
        self._responses: list[Response] = []
        self._seconds = 0.0
        self._enough = False
        self._cut_short = False

    def _start_game(self, rng: np.random.Generator) -> Game[Any]:
        return start_game(self._plan.stage.level, self._plan.target, rng)

    @property
    def _is_over(self) -> bool:
        return self._game.is_over or self._enough or self._cut_short

    def play(self) -> Steps[None]:
        """Raises `DayOverError` if the day ends before any turn does."""
        try:
            while not self._is_over:
                yield from self._play_turn()
        except DayOverError:
            if not self._marks:
                raise
            self._cut_short = True
        finally:
            self._hand_over()

    def _play_turn(self) -> Steps[None]:
        self._turn = None
        selection = yield from self._select()
        result_s = self._result_s(selection)
        self._choices.append(selection.choices)
        self._responses += selection.responses
        if not selection.is_void:
            self._valid += selection.responses
        if not (selection.is_void or selection.is_lapse):
            self._attended += selection.responses
        self._seconds += selection.seconds + result_s
        self._dose.add(result_s)
        result = self._take(selection)
        if result_s:
            yield from self._show_result(replace(result, phase="result", marks=self._marks), result_s)
        if self._is_enough:
            self._enough = yield from self._is_enough(self._responses)

    def _result_s(self, selection: Selection) -> float:
        return self._plan.stage.level.result_s if selection.feedback else 0

    def _take(self, selection: Selection) -> Playing:
        """Give the game its outcome, add the turn's mark, and return the scene for the result."""
        choice = selection.choices[-1]
        verdict = self._game.take(choice)
        mark = Mark(choice or NO_CHOICE, verdict if self._result_s(selection) else None)
        self._marks += (mark if selection.feedback else Mark(),)
        return selection.scene

    def _offered_turn(self) -> Turn:
        """The game's next turn. It keeps its few cells if it has to be played again."""
        if self._turn is None:
            turn = self._game.next_turn()
            few_cells = self._plan.few_cells
            self._turn = turn.narrowed(few_cells, self._cells_rng) if few_cells else turn
        return self._turn

    def _begin(self) -> Steps[Selection]:
        """The selection that plays the offered turn."""
        yield from ()
        turn = self._offered_turn()
        return self._player.begin(self._plan, turn, self._scene_of(turn))

    def _scene_of(self, turn: Turn) -> Playing:
        return Playing(
            look=replace(self._plan.look, board=turn.board, resting=turn.resting),
            targets=tuple(self._targets),
            marks=self._marks,
            sizes=turn.sizing.start if turn.sizing else {},
            state=turn.state,
            suggested=turn.suggested,
        )

    def _select(self) -> Steps[Selection]:
        """Play the game's next turn until it has been played through."""
        timeline = self._timeline
        broken = False
        while True:
            if not self._dose.time.allows_selection:
                raise DayOverError
            if self._dose.needs_rest_before(self._turn_s()):
                yield from self._dose.rest()
            if broken or timeline.fault:
                yield from timeline.recover(self._player.demo)
            selection = yield from self._begin()
            try:
                with timeline.unbroken():
                    yield from selection.play()
            except DayOverError:
                self._player.log(SelectionAbandoned(selection=selection.number, cause="dose"))
                raise
            except (PauseError, BrokenSignalError) as interruption:
                broken = isinstance(interruption, BrokenSignalError)
                cause = timeline.cause_of(interruption)
                self._player.log(SelectionAbandoned(selection=selection.number, cause=cause))
                if not broken:
                    yield from timeline.stay_paused()
            else:
                return selection

    def _turn_s(self) -> float:
        """About how long the next turn's first try takes."""
        return seconds_for(self._plan, flashes_a_repetition(self._offered_turn()))

    def _show_result(self, scene: Playing, result_s: float) -> Steps[None]:
        timeline = self._timeline
        timeline.scene = scene
        try:
            shown_s = yield from timeline.next_frame()
            self._hand_over()
            yield from timeline.hold_until(shown_s + result_s)
            self._dose.add((yield from timeline.hear_out()))
        except PauseError:
            self._hand_over()
            yield from timeline.stay_paused()

    def _hand_over(self) -> None:
        if not (self._is_over and self._finished):
            return
        finished = self._finished
        self._finished = None
        finished(self._as_played())

    def _as_played(self) -> PlayedRun:
        plan = self._plan
        level = plan.stage.level
        run = Run(
            stage=plan.stage.kind,
            stage_name=plan.name,
            level_kind="size" if level.style == "size" else "speller",
            target=self._targets[: len(self._marks)],
            repetitions=plan.repetitions,
            choices=tuple(self._choices) if plan.decoder else (),
            written=self._game.written,
            game=level.game if level.is_played_by_hand else None,
        )
        return PlayedRun(
            run=run,
            marks=self._marks,
            responses=self._responses,
            valid=self._valid,
            attended=self._attended,
            seconds=self._seconds,
            symbols=plan.few_cells or len(level.layout.symbols),
            enough=self._enough,
        )
