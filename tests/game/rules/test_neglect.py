"""Left against right, over sessions."""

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


def test_chance_and_a_few_turns_name_no_side():
    assert imbalance([Sides((22, 30), (25, 30)), Sides((25, 30), (23, 30))]) is None
    assert imbalance([Sides((0, 4), (5, 5))]) is None
