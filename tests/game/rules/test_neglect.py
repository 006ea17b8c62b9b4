"""Left against right, over sessions."""

import numpy as np
from mindspell.game.rules.course.neglect import Sides, imbalance

MISSED = Sides(left=(4, 30), right=(28, 30))


def test_a_side_that_succeeds_less_often_is_named():
    found = imbalance([MISSED] * 3)
    assert (found.side, found.has_closed) == ("left", False)


def test_after_three_poor_sessions_and_89_of_89_the_left_has_caught_up():
    found = imbalance([MISSED] * 3 + [Sides(left=(89, 89), right=(80, 85))])
    assert (found.side, found.has_closed, found.counts.left) == ("left", True, (89, 89))


def test_a_side_that_has_caught_up_and_fails_again_is_named_again():
    assert not imbalance([MISSED, Sides((30, 30), (29, 30)), MISSED]).has_closed


def courses(left_share, rng):
    """What each weekly review finds in 200 courses of 24 sessions, with twelve turns a side in each."""
    for _course in range(200):
        sessions = [Sides((rng.binomial(12, left_share), 12), (rng.binomial(12, 0.8), 12)) for _ in range(24)]
        yield [imbalance(sessions[:count]) for count in range(4, 25, 4)]


def test_a_player_with_equal_sides_is_seldom_told_otherwise_and_a_real_gap_is_found_in_two_weeks():
    rng = np.random.default_rng(0)
    assert np.mean([any(reviews) for reviews in courses(0.8, rng)]) <= 0.05
    assert np.mean([bool(reviews[1]) for reviews in courses(0.5, rng)]) >= 0.8


def test_a_few_turns_name_no_side():
    assert imbalance([Sides((0, 4), (5, 5))]) is None
