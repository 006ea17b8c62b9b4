from datetime import date

import numpy as np
import pytest
from mindspell.game.profiles.loading import load_profile
from mindspell.game.rules.progress.awards import badges
from mindspell.game.rules.progress.journey import PastRun, Progress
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


def run(stars, name=FIRST, repetitions=8, day=1, focus=1.0, passed=True):
    return PastRun(name, passed, repetitions, 5, date(2026, 1, day), stars, focus)


def earned(progress):
    return {badge.title for badge in badges(progress) if badge.is_earned(progress)}


def test_personal_bests_are_told_once():
    progress = Progress.after(CAMPAIGN, [run(2)])
    assert progress.add(run(3, repetitions=5)) == [
        "Your most stars on this level",
        "Your longest streak",
        "Your quickest win here",
    ]
    assert progress.add(run(1, repetitions=5)) == []
    assert progress.add(run(3, repetitions=5, focus=1.2)) == ["Your best focus yet"]
    assert (progress.streak, progress.best_streak, progress.stars) == (1, 2, 3)


def test_days_off_and_poor_runs_take_nothing_away():
    good = [run(3, day=1), run(2, day=9), run(2, SECOND, day=30)]
    before = Progress.after(CAMPAIGN, good)
    after = Progress.after(CAMPAIGN, [*good, *[run(0, day=31, passed=False)] * 5])
    assert earned(before) == earned(after) == {"First light", "Wide awake", "Steady glow", "Old friend"}
    assert (after.stars, after.standings[FIRST].lit, after.current.name) == (5, True, SECOND)


def test_a_new_level_starts_near_where_the_last_one_left_off():
    assert Progress.after(CAMPAIGN, [run(2), run(2)]).current.repetitions == 6


def test_lanterns_stay_lit_when_the_campaign_opens_again():
    training = list(zip(CAMPAIGN.stage_names, CAMPAIGN.stages, strict=True))[2:]
    progress = Progress.after(
        CAMPAIGN, [run(2, name) for name, stage in training for _ in range(stage.run_count)]
    )
    assert progress.current.name == FIRST
    assert all(each.lit and progress.is_open(each) for each in progress.standings.values())
    assert "Starlit Peaks" in earned(progress)
