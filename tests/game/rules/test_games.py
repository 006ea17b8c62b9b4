"""The contract that every game in the table keeps, on every built-in level."""

import numpy as np
import pytest
from mindspell.game.profiles.loading import load_file
from mindspell.game.profiles.lookup import built_in
from mindspell.game.rules.games.level import BoardLevel
from mindspell.game.rules.games.table import GAMES, start_game
from mindspell.game.rules.schema.stage import Stage

LEVELS = {name: level for name in built_in("level") if isinstance(level := load_file(name), BoardLevel)}
MOST_TURNS = 200
PLAYERS = {
    "attentive": lambda turn, rng: turn.suggested,
    "erratic": lambda turn, rng: str(rng.choice(turn.moves)),
    "idle": lambda turn, rng: None,
}


def play(level, player, seed=0):
    """A whole run, as its turns with the choice and the verdict of each."""
    rng = np.random.default_rng(seed)
    targets = ""
    if level.has_right_answers:
        targets = Stage(kind="training", level=level, repetitions=2, random_targets=4).target(0, rng)
    game = start_game(level, targets, np.random.default_rng(seed))
    played = []
    while not game.is_over:
        assert len(played) < MOST_TURNS, "The run does not end."
        turn = game.next_turn()
        again = game.next_turn()
        assert (again.board, again.target, again.state) == (turn.board, turn.target, turn.state)
        choice = PLAYERS[player](turn, rng)
        played.append((turn, choice, game.take(choice)))
    return played


def test_every_game_has_a_built_in_level():
    assert {level.game for level in LEVELS.values()} == GAMES.keys()


@pytest.mark.parametrize("player", PLAYERS)
def test_a_run_ends_and_each_turn_can_be_played(player):
    for name, level in LEVELS.items():
        played = play(level, player)
        assert played, name
        for turn, _choice, _verdict in played:
            flashed = {cell for group in turn.pattern(np.random.default_rng(0)) for cell in group}
            assert turn.suggested in turn.moves and set(turn.moves) <= flashed <= set(turn.board.symbols), (
                name
            )
            assert turn.target in (None, *turn.moves) and bool(turn.target) == level.has_right_answers, name


@pytest.mark.parametrize("player", PLAYERS)
def test_a_choice_is_right_only_if_it_is_the_target(player):
    for name, level in LEVELS.items():
        for turn, choice, verdict in play(level, player):
            assert (verdict is None) == (not (turn.target and choice)), name
            assert (verdict == "right") == (choice is not None and choice == turn.target), name


def test_a_seed_gives_the_same_run_again():
    for name, level in LEVELS.items():
        first, second = (
            [(turn.target, turn.state) for turn, *_ in play(level, "erratic", 5)] for _ in range(2)
        )
        assert first == second, name
