from types import SimpleNamespace

import pytest
from mindspell.game.reports.attention import Attention


def session(sizes, error):
    """A session with one turn in each run, and three minutes for each."""
    numbers = range(1, len(sizes) + 1)
    files = SimpleNamespace(
        runs=[
            SimpleNamespace(
                number=number, stage="training", amplitude=sizes[number - 1], amplitude_error=error
            )
            for number in numbers
        ],
        selections={number: SimpleNamespace(run=number, stage="training", lapse=False) for number in numbers},
        logged=lambda kind: [],
    )
    return files, {number: 3 * number for number in numbers}


@pytest.mark.parametrize(
    ("sizes", "trend"),
    [
        ([1, 1, 1, 0.6, 0.6, 0.6], "declining"),
        ([0.6, 0.6, 0.6, 1, 1, 1], "improving"),
    ],
)
def test_a_clear_change_between_a_sessions_halves_is_told(sizes, trend):
    assert Attention([session(sizes, 0.1)]).trend == trend


def test_three_runs_are_too_few_to_tell_of_fading():
    assert Attention([session([1, 1, 0.2], 0.1)]).trend is None


def test_games_that_differ_as_much_within_each_half_are_no_fading():
    assert Attention([session([1.3, 0.7, 1.3, 0.7, 1.3, 0.7], 0.05)]).trend == "no clear change"


def test_many_sessions_do_not_turn_a_slight_difference_into_fading():
    assert Attention([session([1.05, 1.05, 0.95, 0.95], 0.1)] * 30).trend == "no clear change"
