"""The tests against SciPy, and against sums of squares that are worked out here."""

import numpy as np
import pytest
from mindspell.game.study import statistics
from mindspell.game.study.measures import Value
from mindspell.game.study.sections import Data
from mindspell.game.study.training import exclusions
from scipy import stats

PLAYERS = [f"p{number}" for number in range(12)]
GROUPS = {player: "abc"[number // 4] for number, player in enumerate(PLAYERS)}


def scores(values):
    return dict(zip(PLAYERS, map(float, values), strict=False))


def test_one_way_and_paired_tests_agree_with_scipy_and_leave_out_who_lacks_a_score():
    first, second = np.random.default_rng(0).normal(size=(2, 12))
    found = statistics.one_way("y", scores(first[:11]), GROUPS, "arm")
    expected = stats.f_oneway(first[:4], first[4:8], first[8:11])
    assert (found.value, found.p, found.df1, found.df2) == pytest.approx((*expected, 2, 8))
    assert found.size == pytest.approx(2 * expected[0] / (2 * expected[0] + 8))
    found, changes = statistics.paired("y", "", scores(first), scores(second[:9])), (first - second)[:9]
    assert (found.value, found.p, found.n) == pytest.approx((*stats.ttest_1samp(changes, 0)[:2], 9))
    assert found.size == pytest.approx(changes.mean() / changes.std(ddof=1))


def test_the_three_way_terms_are_those_of_a_full_split_plot_anova():
    values = np.random.default_rng(1).normal(size=(3, 4, 2, 4))
    group, player, phase, question = range(4)

    def squares(*axes):
        """Of the interaction of these axes. Players are nested in groups."""
        part = values.mean(tuple({0, 1, 2, 3} - {*axes, *[group] * (player in axes)}), keepdims=True)
        for axis in axes:
            part = part - part.mean(axis, keepdims=True)
        freedom = np.prod([values.shape[axis] - 1 for axis in axes]) * (3 if player in axes else 1)
        return (part**2).mean() / freedom

    flat = values.reshape(12, 2, 4)
    cells = {str(at): (scores(flat[:, 0, at]), scores(flat[:, 1, at])) for at in range(4)}
    found = statistics.three_way("y", ("phase", "question"), cells, GROUPS, "arm")
    expected = {"arm": squares(group) / squares(player)}
    for name, axes in (("phase", [phase]), ("question", [question]), ("phase × question", [phase, question])):
        expected[name] = squares(*axes) / squares(player, *axes)
        expected[f"{name} × arm"] = squares(group, *axes) / squares(player, *axes)
    assert {test.effect: test.value for test in found} == pytest.approx(expected)
    for test in found:
        assert test.p == pytest.approx(stats.f.sf(test.value, test.df1, test.df2))
        assert (test.note == "Greenhouse-Geisser") == ("question" in test.effect)


def test_a_correlation_turns_to_ranks_where_normality_fails():
    first, second = np.random.default_rng(2).normal(size=(2, 12))
    for values, expected in ((second, stats.pearsonr), (np.exp(5 * second), stats.spearmanr)):
        found = statistics.correlation("y", "", scores(first), scores(values))
        assert (found.value, found.p) == pytest.approx(tuple(expected(first, values)))


def test_four_players_in_the_same_order_are_no_finding():
    found = statistics.correlation("y", "", scores([1, 2, 3, 400]), scores([1, 2, 3, 4]))
    assert (found.statistic, found.value, found.p) == ("rs", 1, pytest.approx(2 / 24))


def test_a_test_that_cannot_be_made_says_why_and_holm_passes_over_it():
    same, varied = scores([1] * 12), scores(np.arange(12) % 5)
    tests = statistics.with_holm(
        [
            statistics.one_way("y", same, GROUPS, "arm"),
            statistics.one_way("y", scores(range(5)), GROUPS, "arm"),
            statistics.paired("y", "", varied, same),
            statistics.one_way("y", varied, GROUPS, "arm"),
        ]
    )
    assert [(each.p_holm, each.note) for each in tests[:2]] == [
        (None, "no variation"),
        (None, "too few players"),
    ]
    assert [each.p_holm for each in tests[2:]] == pytest.approx([2 * tests[2].p, tests[3].p])


def test_arvanehs_two_exclusions():
    def values(measure, condition, found):
        return [Value(p, "a", 1, "", measure, condition, "", v) for p, v in scores(found).items()]

    everything = values("dots_accuracy", "after", [14 / 40, 15 / 40])
    everything += values("nontarget_power_uv2", "all", [*np.linspace(9, 11, 11), 90])
    assert exclusions(Data(everything, GROUPS, list("abc"))) == {
        "p0": "dot-motion accuracy was 35% after training",
        "p11": "non-target power lay 3.2 SD from the mean",
    }
