"""Plays a game by hand: the pick before each turn, and as many rounds as fill its time."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...rules.flashing.run import Ending
from ...rules.flashing.spot import pictures_for
from ...rules.games.game import Turn
from ...rules.games.hand import HandGame, Round
from ...rules.games.table import start_game
from ...rules.prize import Prize
from ..timeline.pauses import stay_paused
from ..timeline.scenes import Mark, Playing
from ..timeline.timeline import PauseError, Steps
from .drill import Drill
from .played import PlayedRun

# As shares of the planned time: a round begins only before the first, and a turn ends by about the second.
_LAST_ROUND_BEFORE = 2 / 3
_LONGEST = 4 / 3
_FEWEST_MOVES = 3
# How much longer than a turn at its limit a move takes, for a player who has made none yet.
_FIRST_GUESS = 1.2
# After these, the run ends, so that the controller can make the next one easier.
_FAILURES_IN_A_ROW = 4
# Longer thought than this is more likely a break, and does not count toward the dose.
_LONGEST_THOUGHT_S = 20
_ENDING_S = 1.8


class GameByHand(Drill):
    """One run of a game by hand. A pick that was not played through is asked for again."""

    _game: HandGame[Any, Any]

    def _start_game(self, rng: np.random.Generator) -> HandGame[Any, Any]:
        hand = self.plan.hand
        setting = replace(hand.setting, moves=self._moves_in(hand.seconds, hand.move_s))
        game = hand.unfinished or start_game(self.plan.stage.level, "", rng, setting)
        assert isinstance(game, HandGame)
        self._rounds_before = len(game.rounds)
        self._moves = 0
        self._failures = 0
        self._picture: str | None = None
        self._is_cut_short = False
        return game

    @property
    def _is_over(self) -> bool:
        return self._game.is_over or self._is_cut_short

    @property
    def _counts_if_stopped(self) -> bool:
        """It does once a round has ended, so that no prize is taken back."""
        return bool(self._rounds)

    @property
    def _turn_s(self) -> float:
        return self.plan.turn_s(self.plan.symbols)

    def _moves_in(self, seconds: float, move_s: float | None) -> int:
        return max(round(seconds / (move_s or _FIRST_GUESS * self._turn_s)), _FEWEST_MOVES)

    @property
    def _rounds(self) -> list[Round]:
        """The rounds that have ended in this run."""
        return self._game.rounds[self._rounds_before :]

    @property
    def _prizes(self) -> tuple[Prize, ...]:
        return tuple(done.prize for done in self._rounds if done.prize)

    def _scene_of(self, turn: Turn) -> Playing:
        return replace(super()._scene_of(turn), prizes=self._prizes)

    def _play_turn(self) -> Steps[float]:
        """Calibration reads nothing, so there every move is made, and none is marked."""
        plan = self.plan
        outcome, scene = yield from self.turns.play(plan, self._offer, self._turn_s, self._gives_feedback)
        ends_round = self._game.aims_at_ending and outcome.succeeded
        result_s = plan.stage.level.result_s + (_ENDING_S if ends_round else 0)
        move = self._targets[-1]
        verdict = self._game.take(outcome.choices[-1] if plan.decoder else move)
        is_made = verdict == "right"
        self._moves += is_made
        self._failures = 0 if is_made else self._failures + 1
        scene = replace(scene, after=self._game.round if is_made else None)
        self._end_turn(outcome, Mark(move, verdict) if plan.decoder else Mark(), scene, result_s)
        if plan.stage.kind == "training":
            self._keep_to_time()
        return result_s

    def _offer(self) -> Steps[tuple[Turn, Playing]]:
        """Let the player pick a move, and give the turn that aims at it."""
        self._targets = self._targets[: len(self._marks)]
        move = None
        while not move:
            try:
                move = yield from self._pick()
            except PauseError:
                yield from stay_paused(self.timeline)
        self._targets += move
        turn = self._game.aim(move, self.plan.symbols)
        scene = self._scene_of(turn)
        if self.plan.in_spot:
            pictures = pictures_for(turn.moves, move, self._picture, self._cells_rng)
            self._picture = pictures[move]
            scene = replace(scene, look=replace(scene.look, spot=pictures))
        return turn, scene

    def _pick(self) -> Steps[str]:
        turn = self._game.next_turn()
        proposes = self.respondent.takes_suggestions
        board = replace(self._scene_of(turn), phase="choose", options=turn.options, proposes=proposes)
        began_s = self.timeline.shown_s
        try:
            answer = yield from self.respondent.pick(board)
        finally:
            thought_s = min(self.timeline.shown_s - began_s, _LONGEST_THOUGHT_S)
            self._seconds += thought_s
            self.dose.add(thought_s)
        return answer if answer and answer in turn.options else turn.suggested

    def _keep_to_time(self) -> None:
        """Ask for another round if there is time for one, and end a round that takes too long."""
        planned_s = self.plan.hand.seconds
        if not self._game.is_over:
            turn_s = self._seconds / len(self._marks)
            is_late = self._seconds + turn_s > _LONGEST * planned_s
            self._is_cut_short = is_late or self._failures >= _FAILURES_IN_A_ROW
        elif self._seconds < _LAST_ROUND_BEFORE * planned_s:
            self._game.play_again(self._moves_in(planned_s - self._seconds, self._seconds / self._moves))

    def _as_played(self) -> PlayedRun:
        played = super()._as_played()
        return replace(
            played,
            run=played.run.changed(ending=_overall([done.ending for done in self._rounds])),
            prizes=self._prizes,
            unfinished=None if self._game.round.ending else self._game,
        )


def _overall(endings: list[Ending | None]) -> Ending | None:
    if not endings:
        return None
    lead = endings.count("won") - endings.count("lost")
    return "won" if lead > 0 else "lost" if lead < 0 else "drawn"
