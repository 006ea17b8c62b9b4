"""The contract that every game in the table keeps, on every built-in level and in every tier."""

import numpy as np
import pytest
from mindspell.assets.language import _, usual_language
from mindspell.game.profiles.loading import load_file
from mindspell.game.profiles.lookup import built_in
from mindspell.game.rules.games.four_in_a_row import four_in
from mindspell.game.rules.games.game import Setting
from mindspell.game.rules.games.hand import FEWEST_CELLS, TieredLevel
from mindspell.game.rules.games.level import BoardLevel
from mindspell.game.rules.games.puzzles import CLUES, SAYINGS, crossword, shuffled_puzzles
from mindspell.game.rules.games.table import GAMES, start_game
from mindspell.game.rules.games.things import SPELLS, THINGS
from mindspell.game.rules.prize import Prize
from mindspell.game.rules.schema.stage import Stage

LEVELS = {name: level for name in built_in("level") if isinstance(level := load_file(name), BoardLevel)}
BY_HAND = [game for game, row in GAMES.items() if issubclass(row.schema, TieredLevel)]
MOST_TURNS = 200
PLAYERS = {
    "attentive": lambda turn, rng: turn.suggested,
    "erratic": lambda turn, rng: str(rng.choice(turn.moves)),
    "idle": lambda turn, rng: None,
}


def arranged(game):
    """The next turn, after the steps that a sensible player takes by hand."""
    while (turn := game.next_turn()).suggested in turn.steps:
        game.arrange(turn.suggested)
    return turn


def play(level, player, seed=0):
    """A run's turns, each with its choice and verdict. A game by hand is left after a while."""
    rng = np.random.default_rng(seed)
    targets = ""
    if level.has_right_answers and not level.is_played_by_hand:
        targets = Stage(kind="training", level=level, repetitions=2, random_targets=4).target(0, rng)
    game = start_game(level, targets, np.random.default_rng(seed))
    played = []
    while not (game.is_over or (level.is_played_by_hand and len(played) == 12)):
        assert len(played) < MOST_TURNS, "The run does not end."
        turn = arranged(game)
        again = game.next_turn()
        assert (again.board, again.target, again.state) == (turn.board, turn.target, turn.state)
        if level.is_played_by_hand:
            turn = game.aim(turn.suggested, FEWEST_CELLS)
            game.round_s += game.setting.move_s
        choice = PLAYERS[player](turn, rng)
        played.append((turn, choice, game.take(choice)))
    return played


def games_of(name, moves=(3, 8, 16), seeds=2, **setting):
    level = LEVELS[name]
    for tier in range(len(level.tiers)):
        for count in moves:
            for seed in range(seeds):
                rng = np.random.default_rng([tier, count, seed])
                yield start_game(level, "", rng, Setting(tier=tier, moves=count, **setting))


def make(game, move, is_early=False):
    game.aim(move, FEWEST_CELLS)
    game.take(move, is_early)
    game.round_s += game.setting.move_s


def anything(game, rng):
    """Take a step or make a move, at random."""
    turn = game.next_turn()
    pick = str(rng.choice([*turn.options, *turn.steps]))
    game.arrange(pick) if pick in turn.steps else make(game, pick, rng.random() < 0.5)


def finish(game, is_early=False):
    """Play sensibly to the round's end, and return the number of moves."""
    for moves in range(MOST_TURNS):
        if game.is_over:
            return moves
        make(game, arranged(game).suggested, is_early)
    raise AssertionError("The round does not end.")


def test_every_game_has_a_built_in_level():
    assert {level.game for level in LEVELS.values()} == GAMES.keys()
    assert [LEVELS[game].game for game in BY_HAND] == BY_HAND


@pytest.mark.parametrize("name", BY_HAND)
def test_whatever_a_game_gives_is_on_its_album_page(name):
    album = GAMES[name].album
    for game in games_of(name, moves=[3]):
        finish(game)
        if (prize := game.round.prize) and prize.symbol:
            assert prize.kind == album.kind and prize.symbol in album.pictures


@pytest.mark.parametrize("player", PLAYERS)
def test_each_turn_can_be_played(player):
    for name, level in LEVELS.items():
        played = play(level, player)
        assert played, name
        for turn, _choice, _verdict in played:
            flashed = {cell for group in turn.pattern(np.random.default_rng(0)) for cell in group}
            assert turn.suggested in turn.moves, name
            assert set(turn.moves) <= flashed <= set(turn.board.symbols), name
            assert turn.target in (None, *turn.moves) and bool(turn.target) == level.has_right_answers, name


@pytest.mark.parametrize("player", PLAYERS)
def test_a_choice_is_right_only_if_it_is_the_target(player):
    for name, level in LEVELS.items():
        for turn, choice, verdict in play(level, player):
            assert (verdict == "right") == (choice is not None and choice == turn.target), name


def test_a_seed_gives_the_same_run_again():
    for name, level in LEVELS.items():
        first, second = (
            [(turn.target, turn.state) for turn, *_ in play(level, "attentive", 5)] for _ in range(2)
        )
        assert first == second, name


@pytest.mark.parametrize("name", BY_HAND)
def test_other_seeds_give_other_games(name):
    rounds = {
        start_game(LEVELS[name], "", np.random.default_rng(seed), Setting(moves=3)).round for seed in range(8)
    }
    assert len(rounds) > 5


@pytest.mark.parametrize("name", [*BY_HAND, "word-puzzles"])
@pytest.mark.parametrize("reads", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_a_game_can_be_finished_whatever_was_picked_before(name, reads):
    rng = np.random.default_rng(1)
    for game in games_of(name, seeds=1, reads=reads):
        for _move in range(rng.integers(10)):
            if not game.is_over:
                anything(game, rng)
        finish(game)
        if name != "four-in-a-row":
            assert game.round.ending == "won" and game.round.prize


@pytest.mark.parametrize("name", BY_HAND)
def test_a_player_who_can_make_few_moves_gets_a_short_game(name):
    assert np.median([finish(game) for game in games_of(name, moves=[3], move_s=30, seeds=4)]) <= 4


@pytest.mark.parametrize("name", BY_HAND)
def test_no_reading_but_the_players_own_pick_changes_a_game(name):
    for game in games_of(name, moves=[8], seeds=1):
        while not game.is_over:
            offered = arranged(game)
            move = offered.suggested
            for misread in (None, *(cell for cell in offered.board.symbols[:4] if cell != move)):
                game.aim(move, FEWEST_CELLS)
                assert game.take(misread) == "wrong"
                assert (game.next_turn().state, game.rounds) == (offered.state, [])
            make(game, move)
            assert game.round != offered.state


@pytest.mark.parametrize("name", BY_HAND)
def test_the_target_is_one_of_at_least_six_that_flash_singly(name):
    for game in games_of(name, moves=[3], seeds=1, reads=False):
        while not game.is_over:
            offered = arranged(game)
            turn = game.aim(offered.options[-1] if len(game.choices) < 5 else offered.suggested, 6)
            groups = turn.pattern(np.random.default_rng(0))
            assert len(set(groups)) >= 6 and {len(group) for group in groups} == {1}
            make(game, turn.target)


@pytest.mark.parametrize("name", ["hatchery", "word-spells", "lighthouse"])
def test_a_sensible_player_mostly_wins_the_one_thing_that_they_lack(name):
    level = LEVELS[name]
    won = []
    for thing in "".join(tier.things for tier in level.tiers):
        setting = Setting(tier=len(level.tiers) - 1, things=frozenset(THINGS) - {thing})
        game = start_game(level, "", np.random.default_rng(ord(thing)), setting)
        finish(game)
        won.append(game.round.prize == Prize("thing", thing))
    # In Hatchery, the right gifts may not come.
    assert np.mean(won) >= (0.9 if name == "hatchery" else 1)


@pytest.mark.parametrize("name", ["hatchery", "word-spells", "lighthouse", "four-in-a-row"])
def test_a_run_gives_one_thing_and_then_only_cards(name):
    game = start_game(LEVELS[name], "", np.random.default_rng(1), Setting(moves=3))
    for _round in range(3):
        finish(game)
        game.play_again(3, 15)
    assert [done.prize.kind for done in game.rounds] == ["thing", "card", "card"]


@pytest.mark.parametrize("name", ["hatchery", "lantern-trail", "lighthouse"])
def test_rings_that_fill_early_finish_a_round_in_fewer_moves(name):
    late, early = (
        sum(finish(game, is_early) for game in games_of(name, [8], 1)) for is_early in (False, True)
    )
    assert early < 0.8 * late


def test_an_early_ring_earns_a_peek_a_hint_or_an_easier_word():
    def after_one_move(name, is_early):
        game = start_game(LEVELS[name], "", np.random.default_rng(1), Setting(tier=5, moves=12))
        make(game, arranged(game).suggested, is_early)
        return game.next_turn().state

    assert [len(after_one_move("pairs", is_early).peek) for is_early in (False, True)] == [0, 3]
    assert [after_one_move("four-in-a-row", is_early).has_hint for is_early in (False, True)] == [False, True]
    late, early = (after_one_move("word-spells", is_early) for is_early in (False, True))
    assert len(early.gaps) < len(late.gaps) and len(early.out) > len(late.out)


def test_the_gifts_decide_who_hatches_from_one_and_the_same_egg():
    hatched = []
    for place in range(3):
        game = start_game(LEVELS["hatchery"], "", np.random.default_rng(3), Setting())
        wanted = game.round.hatchlings[place]
        while not game.is_over:
            make(game, max(game.next_turn().options, key=wanted.wishes.__contains__))
        hatched.append(game.round.prize.symbol == wanted.thing)
    assert hatched == [True] * 3


def test_a_wrong_word_costs_its_cast_and_keeps_only_the_letters_that_fit():
    game = start_game(LEVELS["word-spells"], "", np.random.default_rng(0), Setting(tier=5))
    turn = arranged(game)
    before = game.round
    make(game, next(cell for cell in turn.options if not before.fits(cell, before.gaps[-1])))
    after = game.next_turn().state
    assert len(before.gaps) > 2 and (after.number, after.gaps) == (0, before.gaps[-1:])


@pytest.mark.parametrize("code", ["en", "de", "es"])
def test_adults_puzzles_are_in_their_language_and_a_crosswords_words_agree_where_they_cross(code):
    with usual_language(code):
        alphabet = set(_("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        puzzles = list(shuffled_puzzles(CLUES + SAYINGS, np.random.default_rng(0)))
        assert all(4 <= len(each.word) <= 8 and set(each.word) <= alphabet for each in puzzles)
        assert ("HARBOUR" in {each.word for each in puzzles}) == (code == "en")
        for seed in range(40):
            grid = {}
            words = crossword(4, np.random.default_rng(seed))
            for puzzle in words:
                for place, letter in zip(puzzle.places, puzzle.word, strict=True):
                    assert grid.setdefault(place, letter) == letter
            assert len(grid) == sum(len(each.word) for each in words) - (len(words) - 1) and len(words) > 1


def test_a_spell_is_the_things_own_word_or_for_a_non_reader_has_no_letters():
    for game in games_of("word-spells"):
        assert game.round.puzzles[-1].word == SPELLS[game.round.thing].word
    for game in games_of("word-spells", reads=False):
        assert not any(map(str.isalpha, game.round.puzzle.word + game.round.rack))


def test_a_gate_opens_only_with_a_key_and_the_lantern_only_with_every_firefly():
    rng = np.random.default_rng(0)
    gates_passed = 0
    for game in games_of("lantern-trail", moves=[8]):
        pond = game.round.pond
        visited = []
        while not game.is_over:
            turn = game.next_turn()
            move = turn.suggested if rng.random() < 0.5 else str(rng.choice(turn.options))
            make(game, move, rng.random() < 0.5)
            visited += game.round.dash
            assert len(pond.gates & set(visited)) <= len(pond.keys & set(visited))
        assert pond.fireflies <= set(visited)
        gates_passed += len(pond.gates & set(visited))
    assert gates_passed


@pytest.mark.slow
def test_each_opponent_up_the_ladder_is_harder_to_beat():
    def wins(tier):
        rng = np.random.default_rng(tier)
        won = 0
        for _match in range(30):
            game = start_game(LEVELS["four-in-a-row"], "", rng, Setting(tier=tier, moves=20))
            while not game.is_over:
                turn = game.next_turn()
                make(game, turn.suggested if rng.random() < 0.7 else str(rng.choice(turn.options)))
            assert (game.round.ending == "won") == bool(four_in(game.round.mine))
            won += game.round.ending == "won"
        return won

    assert wins(0) > wins(3) > wins(7)
