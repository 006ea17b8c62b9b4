from fractions import Fraction

import numpy as np
import pytest
from mindspell.game.rules.controllers import Controller


def decide(right_of_nine, level_fewest=1, **settings):
    accuracies = [Fraction(right, 9) for right in right_of_nine]
    return Controller(**settings).decide(accuracies, np.random.default_rng(0), level_fewest).repetitions


@pytest.mark.parametrize(
    ("right", "halves", "expected"),
    [
        ([5] * 3 + [9] * 7, "down", 7),
        ([9] * 10, "down", 5),
        ([9] * 10, "up", 6),
        ([5, 6] + [0] * 8, "down", 6),
        ([5] * 10, "down", 11),
        ([9] * 2, "down", 1),
        ([9] * 2, "up", 2),
    ],
)
def test_arvaneh(right, halves, expected):
    assert decide(right, name="arvaneh", round_halves=halves) == expected


@pytest.mark.parametrize(
    ("used", "right", "expected"),
    [(10, 9, 5), (5, 9, 3), (10, 7, 8), (10, 0, 15), (1, 9, 1), (1, 4, 2), (6, 6, 5), (18, 8, 11)],
)
def test_ilc(used, right, expected):
    assert decide([0] * (used - 1) + [right], name="ilc") == expected


def test_random_covers_one_to_ten():
    rng = np.random.default_rng(0)
    drawn = {Controller(name="random").decide([Fraction(1)], rng).repetitions for _ in range(200)}
    assert drawn == set(range(1, 11))


def test_fixed():
    assert decide([9] * 5, name="fixed") == 5


def test_limits_clamp():
    assert decide([0] * 10, name="ilc", most=12) == 12
    assert decide([9] * 4, name="ilc", fewest=3) == 3
    assert decide([9] * 2, name="ilc", level_fewest=2) == 2


@pytest.mark.parametrize(
    ("right", "expected"),
    [("00112234", 8), ("34444444", 5), ("40044444", 6), ("00000034", 7), ("00000002", 10), ("00000000", 14)],
)
def test_the_success_rate_is_held(right, expected):
    controller = Controller(name="success-rate", success_rate=0.8 if right == "00112234" else 0.75)
    assert controller.decide([Fraction(int(each), 4) for each in right], None).repetitions == expected
