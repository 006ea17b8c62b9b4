"""The check-up's pictures and measures, its verdicts, and when one is due."""

from collections import Counter
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest
from mindspell.game.rules.course.calendar import Calendar
from mindspell.game.rules.course.change import compare
from mindspell.game.rules.course.check_up import PICTURES, Answered, CheckUp, draw_blocks, response_time
from patients import verdicts_of_a_course

PRACTICE = (0, 0.03, 0.045, 0.05)


@pytest.mark.parametrize("pictures_a_half", [100, 200])
def test_each_half_has_every_picture_as_its_target_once_and_no_picture_follows_itself(pictures_a_half):
    blocks = draw_blocks(pictures_a_half, np.random.default_rng(0))
    assert [(block.half, block.target) for block in blocks] == [(h, p) for h in (1, 2) for p in PICTURES]
    for block in blocks:
        assert Counter(block.pictures) == dict.fromkeys(PICTURES, pictures_a_half // 25)
        assert all(before != after for before, after in pairwise(block.target + block.pictures))
    assert len({block.pictures for block in blocks}) == len(blocks)


def test_a_press_belongs_to_the_picture_that_could_have_caused_it():
    assert response_time([10.05], onset_s=10) is None
    assert response_time([10.05], onset_s=8.5) == pytest.approx(1.55)
    assert response_time([10.9, 10.4], onset_s=10) == pytest.approx(0.4)


def test_the_measures_are_those_of_the_presses_and_one_very_late_press_hardly_moves_them():
    first = [Answered(1, True, time_s) for time_s in (0.40, 0.45, 0.50, 0.55, 0.60, None)]
    second = [Answered(2, True, time_s) for time_s in (0.50, 0.55, 0.60, 0.65, 1.60, None, None)]
    others = [Answered(1, False, 0.3), *[Answered(2, False, None)] * 6]
    found = CheckUp.of(first + second + others)
    assert (found.pictures, found.targets, found.omissions, found.false_presses) == (20, 13, 3, 1)
    assert (found.response_ms, found.second_half) == (550, 1.2)
    assert found.variability_ms == pytest.approx(74, abs=1)


def check_up(response_ms, omissions=1, false_presses=1):
    error = response_ms and 0.03
    return CheckUp(
        pictures=400,
        targets=80,
        omissions=omissions,
        false_presses=false_presses,
        response_ms=response_ms,
        response_error=error,
    )


def verdicts(*check_ups):
    return [comparison and comparison.verdict for comparison in compare(check_ups)]


@pytest.mark.parametrize(
    ("later", "verdict"),
    [
        (check_up(480), "better"),
        (check_up(545), "none"),
        (check_up(740), "worse"),
        (check_up(480, false_presses=25), "none"),
        (check_up(600, omissions=30), "worse"),
        (check_up(None, omissions=78), "worse"),
    ],
)
def test_a_later_check_up_is_better_only_if_it_is_clearly_quicker_without_more_errors(later, verdict):
    assert verdicts(check_up(610), check_up(590), later) == [None, None, verdict]


def test_slowing_down_to_make_fewer_errors_is_not_worse():
    hasty = check_up(450, false_presses=40)
    assert verdicts(hasty, hasty, check_up(600))[-1] == "none"


def test_a_baseline_whose_days_differ_widely_needs_a_larger_change():
    assert verdicts(check_up(600), check_up(600), check_up(490))[-1] == "better"
    assert verdicts(check_up(750), check_up(480), check_up(490))[-1] == "none"


def test_a_check_up_without_presses_is_no_part_of_the_baseline():
    idle = check_up(None, omissions=80)
    assert verdicts(idle, check_up(600), check_up(600), check_up(450)) == [None, None, None, "better"]


def test_few_unchanged_players_get_a_verdict_and_a_gain_of_a_fifth_is_mostly_found():
    rng = np.random.default_rng(1)
    unchanged = [verdicts_of_a_course(rng, 200, PRACTICE) for _ in range(150)]
    improved = [verdicts_of_a_course(rng, 200, PRACTICE, gain=0.2) for _ in range(150)]
    assert np.mean([each != ["none", "none"] for each in unchanged]) <= 0.1
    assert np.mean([each[-1] == "better" for each in improved]) >= 0.8


def test_a_course_asks_for_two_at_the_start_one_half_way_and_one_at_the_end():
    start = date(2026, 3, 2)
    calendar = Calendar(start, start + timedelta(days=41))
    settled, asked = [], {}
    for day in range(60):
        today = start + timedelta(days=day)
        while occasion := calendar.check_up_due(settled, today):
            asked[day] = occasion
            settled.append(today)
    assert asked == {0: "baseline", 1: "baseline", 20: "half-way", 36: "end"}
