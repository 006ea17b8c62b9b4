from datetime import date

import numpy as np
import pytest
from mindspell.game.profiles.loading import load_profile
from mindspell.game.rules.progress.awards import of_kind
from mindspell.game.rules.progress.history import RunResult
from mindspell.game.rules.progress.journey import Progress
from mindspell.game.rules.progress.stars import judge

CAMPAIGN = load_profile("campaign").profile
FIRST, SECOND = CAMPAIGN.stage_names[2:4]


def scores(separation, targets=40):
    """With exactly this separation."""
    noise = np.resize([-1.0, 1.0], targets)
    return noise + separation, np.tile(noise, 5)


@pytest.mark.parametrize("usual", [0.8, 2.5])
@pytest.mark.parametrize(("share", "stars"), [(0, 0), (0.6, 1), (0.8, 2), (1.05, 3)])
def test_stars_follow_the_share_of_the_usual_and_not_the_headset(usual, share, stars):
    reward = judge(*scores(share * usual), usual)
    assert (reward.stars, reward.focus) == (stars, pytest.approx(share, abs=0.011))


def test_luck_seldom_earns_a_star_and_idling_does_not_lower_the_bar():
    rng = np.random.default_rng(0)
    rewards = [judge(rng.normal(size=16), rng.normal(size=80), 1.0) for _ in range(1000)]
    assert 5 < sum(reward.stars > 0 for reward in rewards) < 40
    assert {reward.usual for reward in rewards if not reward.stars} == {1.0}


def test_the_usual_moves_a_quarter_of_the_way():
    assert judge(*scores(2), 1).usual == pytest.approx(1.25, abs=0.01)


def run(stars, name=FIRST, repetitions=8, day=1, focus=1.0, passed=True, following=5):
    return RunResult(name, name, passed, repetitions, following, date(2026, 1, day), stars, focus)


def after(runs):
    """The progress that a later session reads back, once these runs have been played."""
    played = Progress(CAMPAIGN)
    results = [played.record(each).result for each in runs]
    return Progress(CAMPAIGN, results, played.awards)


def earned(progress):
    return {badge.key for badge in of_kind(progress.awards, "badge")}


def test_personal_bests_are_told_once():
    progress = after([run(2)])
    assert progress.record(run(3, repetitions=5)).bests == ["most-stars", "longest-streak", "quickest-win"]
    assert progress.record(run(1, repetitions=5)).bests == []
    assert progress.record(run(3, repetitions=5, focus=1.2)).bests == ["best-focus"]
    assert (progress.history.streak, progress.history.best_streak, progress.stars) == (1, 2, 3)


def test_days_off_and_poor_runs_take_nothing_away():
    good = [run(3, day=1), run(2, day=9), run(2, SECOND, day=30)]
    later = after([*good, *[run(0, day=31, passed=False)] * 5])
    assert earned(after(good)) == earned(later) == {"first-light", "wide-awake", "steady-glow", "old-friend"}
    assert (later.stars, later.standings[FIRST].lit, later.current.name) == (5, True, SECOND)


def test_a_new_level_starts_one_repetition_above_where_the_last_one_left_off():
    assert after([run(2), run(2)]).current.repetitions == 6


def test_replaying_a_lit_level_leaves_the_next_new_one_as_easy_as_it_was():
    weak = [run(1, repetitions=14, following=14)] * 2
    assert after(weak).current.repetitions == 15
    assert after([*weak, run(3, repetitions=14, following=4)]).current.repetitions == 15


def test_lanterns_stay_lit_when_the_campaign_opens_again():
    levels = Progress(CAMPAIGN).standings.values()
    progress = after([run(2, level.id) for level in levels for _ in range(level.stage.run_count)])
    assert progress.current.name == FIRST
    assert all(each.lit and progress.is_open(each) for each in progress.standings.values())
    assert {"meadow-1", "reef-1", "cave-1", "peaks-1"} <= earned(progress)
