"""Plays a game by hand: the pick before each turn, and as many rounds as fill its time."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...rules.flashing.board import UNDO
from ...rules.flashing.guardians import rules_of
from ...rules.flashing.run import Ending
from ...rules.flashing.spot import Spot, slots_a_repetition, with_long_waits
from ...rules.games.game import Turn
from ...rules.games.hand import HandGame
from ...rules.games.table import start_game
from ...rules.prize import Prize
from ..timeline.pauses import stay_paused
from ..timeline.scenes import Mark, Playing
from ..timeline.timeline import AnotherGameError, PauseError, Steps
from ..turns.picking import MOST_CANDIDATES, pick_by_flashes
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
        plan = self.plan
        hand = plan.hand
        move_s = hand.move_s or _FIRST_GUESS * self._turn_s
        setting = replace(hand.setting, moves=_moves_in(hand.seconds, move_s), move_s=move_s)
        game = hand.unfinished or start_game(plan.stage.level, "", rng, setting)
        assert isinstance(game, HandGame)
        game.resume()
        self._spot = Spot(rules_of(plan.guardian), hand.only_boats, rng.spawn(1)[0])
        self._moves = 0
        self._failures = 0
        self._chests = 0
        self._asks_count = False
        self._is_cut_short = False
        return game

    @property
    def _is_over(self) -> bool:
        return self._game.is_over or self._is_cut_short

    @property
    def _counts_if_stopped(self) -> bool:
        """It does once a round has ended or a chest has opened, so that no prize is taken back."""
        return bool(self._game.rounds or self._chests)

    @property
    def _turn_s(self) -> float:
        return self.plan.turn_s(slots_a_repetition(self.plan.symbols, rules_of(self.plan.guardian)))

    @property
    def _prizes(self) -> tuple[Prize, ...]:
        won = [done.prize for done in self._game.rounds if done.prize]
        return (*won, *[Prize("chest")] * self._chests)

    def _scene_of(self, turn: Turn) -> Playing:
        """After a pause or a rest, no turn goes on from the last."""
        goes_on = turn.goes_on and isinstance(self.timeline.scene, Playing)
        return replace(super()._scene_of(turn), prizes=self._prizes, goes_on=goes_on)

    def _play_turn(self) -> Steps[float]:
        """Calibration reads nothing, so there every move is made, and none is marked."""
        every = None if self.plan.has_own_pictures else self.plan.hand.count_every
        plan = replace(self.plan, asks_count=self.counting.is_due(every))
        outcome, scene = yield from self.turns.play(plan, self._offer, self._turn_s, self._gives_feedback)
        move = self._targets[-1]
        verdict = self._game.take(outcome.choices[-1] if plan.decoder else move, outcome.is_early)
        is_made = verdict == "right"
        result_s = plan.stage.level.result_s + (_ENDING_S if self._game.round.ending else 0)
        self._game.round_s += outcome.seconds + result_s
        self._moves += is_made
        self._failures = 0 if is_made else self._failures + 1
        # A turn that fizzles has as many repetitions as the last that did, which would give the answer away.
        self._asks_count = plan.asks_count and is_made
        scene = replace(scene, after=self._game.round if is_made else None, is_early=outcome.is_early)
        self._end_turn(outcome, Mark(move, verdict) if plan.decoder else Mark(), scene, result_s)
        if plan.stage.kind == "training":
            self._keep_to_time()
        return result_s

    def _after_result(self) -> Steps[None]:
        if self._asks_count and (selection := self.turns.current):
            target_flashes = sum(bool(response.event.is_target) for response in self._outcomes[-1].responses)
            self._chests += yield from self.counting.ask(selection.number, target_flashes)

    def _offer(self) -> Steps[tuple[Turn, Playing]]:
        """Let the player pick a move, and give the turn that aims at it."""
        plan = self.plan
        dropped = self._targets[len(self._marks) :]
        self._targets = self._targets[: len(self._marks)]
        turn = self._game.next_turn()
        can_undo = plan.hand.picks_by_flashes and len(turn.options) > 1
        if turn.goes_on or (plan.hand.picks_by_flashes and not can_undo):
            move = turn.suggested
        else:
            move = yield from self._pick_by_flashes(turn, dropped) if can_undo else self._pick_by_hand()
        self._targets += move
        turn = self._game.aim(move, plan.symbols)
        turn = turn.with_undo() if can_undo else turn
        if "wait" in rules_of(plan.guardian):
            turn = replace(turn, pattern=with_long_waits(turn.moves, move))
        scene = replace(self._scene_of(turn), options=(UNDO,) if can_undo else ())
        if plan.in_spot:
            pictures = self._spot.pictures(turn.moves, move, turn.boat)
            scene = replace(scene, look=replace(scene.look, spot=pictures))
        return turn, scene

    def _pick_by_hand(self) -> Steps[str]:
        """Take the player's steps, until they pick a move."""
        counted_s = 0.0
        while True:
            turn = self._game.next_turn()
            board = replace(self._scene_of(turn), phase="choose", options=turn.options, steps=turn.steps)
            began_s = self.timeline.shown_s
            try:
                answer = yield from self.respondent.pick(
                    replace(board, proposes=self.respondent.takes_suggestions)
                )
            except PauseError:
                answer = None
            else:
                answer = answer if answer in (*turn.options, *turn.steps) else turn.suggested
            finally:
                thought_s = min(self.timeline.shown_s - began_s, _LONGEST_THOUGHT_S - counted_s)
                counted_s += thought_s
                self._seconds += thought_s
                self.dose.add(thought_s)
            if answer is None:
                yield from stay_paused(self.timeline)
            elif answer in turn.steps:
                self._game.arrange(answer)
            else:
                return answer

    def _pick_by_flashes(self, turn: Turn, dropped: str) -> Steps[str]:
        """Flash a sensible move and others, and a `dropped` one only if there is room.

        Before the first move, one more cell leaves the game.
        """
        way_out = (UNDO,) if self.plan.hand.has_others and not self._marks else ()
        mixed = [turn.options[place] for place in self._cells_rng.permutation(len(turn.options))]
        mixed.sort(key=lambda cell: (cell == dropped, cell != turn.suggested))
        candidates = (*mixed[: MOST_CANDIDATES - len(way_out)], *way_out)
        played_s = self.dose.time.session_s
        move = yield from pick_by_flashes(self.turns, self.plan, turn, self._scene_of(turn), candidates)
        self._seconds += self.dose.time.session_s - played_s
        if move == UNDO:
            raise AnotherGameError
        return move

    def _keep_to_time(self) -> None:
        """Ask for another round if there is time for one, and end a round that takes too long."""
        planned_s = self.plan.hand.seconds
        if not self._game.is_over:
            turn_s = self._seconds / len(self._marks)
            is_late = self._seconds + turn_s > _LONGEST * planned_s
            self._is_cut_short = is_late or self._failures >= _FAILURES_IN_A_ROW
        elif self._seconds < _LAST_ROUND_BEFORE * planned_s:
            move_s = self._seconds / self._moves
            self._game.play_again(_moves_in(planned_s - self._seconds, move_s), move_s)

    def _as_played(self) -> PlayedRun:
        played = super()._as_played()
        return replace(
            played,
            run=played.run.changed(ending=_overall([done.ending for done in self._game.rounds])),
            prizes=self._prizes,
            unfinished=None if self._game.round.ending else self._game,
        )


def _overall(endings: list[Ending | None]) -> Ending | None:
    if not endings:
        return None
    lead = endings.count("won") - endings.count("lost")
    return "won" if lead > 0 else "lost" if lead < 0 else "drawn"


def _moves_in(seconds: float, move_s: float) -> int:
    return max(round(seconds / move_s), _FEWEST_MOVES)
