"""Plays a game by hand: the pick before each turn, and as many rounds as fill its time."""

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from ...rules.games.game import Ending, Turn
from ...rules.games.hand import HandGame, Round
from ...rules.games.table import start_game
from ...rules.games.things import Prize
from ..timeline.scenes import Mark, Playing
from ..timeline.timeline import PauseError, Steps
from ..turns.selection import Selection, seconds_for
from .plans import PlayedRun
from .play import RunInPlay

# As shares of the planned time: a round begins only before the first, and a turn ends by about the second.
_LAST_ROUND_BEFORE = 2 / 3
_LONGEST = 4 / 3
_FEWEST_MOVES = 3
# How much longer than one try a move takes, for a player who has made none yet.
_FIRST_GUESS = 1.5
# After these, the run ends, so that the controller can make the next one easier.
_FAILURES_IN_A_ROW = 4
# Longer thought than this is more likely a break, and does not count toward the dose.
_LONGEST_THOUGHT_S = 20
_ENDING_S = 1.8
_PROPOSAL_S = 2.5
_DEMO_PICK_S = 0.8


class GameInPlay(RunInPlay):
    """A run of a game by hand. A pick that was not played through is asked for again."""

    _game: HandGame[Any, Any]

    def _start_game(self, rng: np.random.Generator) -> HandGame[Any, Any]:
        hand = self._plan.hand
        setting = replace(hand.setting, moves=self._moves_in(hand.seconds, hand.move_s))
        game = hand.unfinished or start_game(self._plan.stage.level, "", rng, setting)
        assert isinstance(game, HandGame)
        self._rounds_before = len(game.rounds)
        self._moves = 0
        self._failures = 0
        return game

    def play(self) -> Steps[None]:
        """A run that is stopped counts if a round of it has ended, so that no prize is taken back."""
        try:
            yield from super().play()
        finally:
            if self._rounds:
                self._cut_short = True
                self._hand_over()

    def _moves_in(self, seconds: float, move_s: float | None) -> int:
        return max(round(seconds / (move_s or _FIRST_GUESS * self._turn_s())), _FEWEST_MOVES)

    def _turn_s(self) -> float:
        return seconds_for(self._plan, self._cells)

    @property
    def _cells(self) -> int:
        return self._plan.few_cells or len(self._plan.stage.level.layout.symbols)

    @property
    def _rounds(self) -> list[Round]:
        """Those that have ended in this run."""
        return self._game.rounds[self._rounds_before :]

    @property
    def _prizes(self) -> tuple[Prize, ...]:
        return tuple(done.prize for done in self._rounds if done.prize)

    def _scene_of(self, turn: Turn) -> Playing:
        return replace(super()._scene_of(turn), prizes=self._prizes)

    def _begin(self) -> Steps[Selection]:
        self._targets = self._targets[: len(self._marks)]
        while True:
            try:
                move = yield from self._pick()
            except PauseError:
                yield from self._timeline.stay_paused()
            else:
                break
        self._targets += move
        turn = self._game.aim(move, self._cells)
        return self._player.begin(self._plan, turn, self._scene_of(turn))

    def _pick(self) -> Steps[str]:
        timeline = self._timeline
        turn = self._game.next_turn()
        patience_s = _DEMO_PICK_S if self._player.demo else _PROPOSAL_S if self._player.hands_free else inf
        timeline.scene = replace(
            self._scene_of(turn), phase="choose", options=turn.options, proposes=patience_s < inf
        )
        began_s = timeline.shown_s
        try:
            answer = yield from timeline.wait_for_answer(patience_s)
        finally:
            thought_s = min(timeline.shown_s - began_s, _LONGEST_THOUGHT_S)
            self._seconds += thought_s
            self._dose.add(thought_s)
        return answer if answer and answer in turn.options else turn.suggested

    def _result_s(self, selection: Selection) -> float:
        ends_round = self._game.aims_at_ending and selection.choices[-1] == self._targets[-1]
        return self._plan.stage.level.result_s + (_ENDING_S if ends_round else 0)

    def _take(self, selection: Selection) -> Playing:
        """Calibration reads nothing, so there every move is made, and none is marked."""
        move = self._targets[-1]
        verdict = self._game.take(selection.choices[-1] if self._plan.decoder else move)
        self._marks += (Mark(move, verdict) if self._plan.decoder else Mark(),)
        is_made = verdict == "right"
        self._moves += is_made
        self._failures = 0 if is_made else self._failures + 1
        self._keep_to_time()
        return replace(selection.scene, after=self._game.round if is_made else None)

    def _keep_to_time(self) -> None:
        """Ask for another round if there is time for one, and end a round that takes too long."""
        if self._plan.stage.kind != "training":
            return
        planned_s = self._plan.hand.seconds
        if not self._game.is_over:
            turn_s = self._seconds / len(self._marks)
            is_late = self._seconds + turn_s > _LONGEST * planned_s
            self._cut_short = is_late or self._failures >= _FAILURES_IN_A_ROW
        elif self._seconds < _LAST_ROUND_BEFORE * planned_s:
            self._game.play_again(self._moves_in(planned_s - self._seconds, self._seconds / self._moves))

    def _as_played(self) -> PlayedRun:
        return replace(
            super()._as_played(),
            prizes=self._prizes,
            ending=_overall([done.ending for done in self._rounds]),
            unfinished=None if self._game.round.ending else self._game,
        )


def _overall(endings: list[Ending | None]) -> Ending | None:
    if not endings:
        return None
    lead = endings.count("won") - endings.count("lost")
    return "won" if lead > 0 else "lost" if lead < 0 else "drawn"
