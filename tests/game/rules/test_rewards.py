from datetime import date

import numpy as np
import pytest
from mindspell.decoding.contrast import Contrast, contrast_of
from mindspell.game.profiles.loading import load_profile
from mindspell.game.rules.flashing.run import RunRecord
from mindspell.game.rules.prize import Prize
from mindspell.game.rules.progress.attention import shows_attention
from mindspell.game.rules.progress.awards import of_kind
from mindspell.game.rules.progress.journey import Progress
from mindspell.game.rules.progress.stars import Reward, next_baseline, reward_for

CAMPAIGN = load_profile("campaign").profile.model_copy(update={"pace_days": None})
FIRST, SECOND = CAMPAIGN.stage_names[1:3]


def size(difference, error=0.1):
    return Contrast(difference, error, spread=1, targets=40)


@pytest.mark.parametrize("usual", [0.8, 2.5])
@pytest.mark.parametrize(("share", "stars"), [(0, 1), (0.6, 1), (0.8, 2), (1.15, 2), (1.25, 3)])
def test_further_stars_follow_the_share_of_the_usual(usual, share, stars):
    assert reward_for(True, size(share * usual), usual, "p300") == Reward(stars, share, "p300")


def test_noise_alone_seldom_takes_the_second_star_from_an_unchanged_response():
    measured = np.random.default_rng(0).normal(1, 0.25, 1000)
    assert np.mean([reward_for(True, size(each, 0.25), 1, "p300").stars == 1 for each in measured]) < 0.06


def test_a_large_response_earns_nothing_without_attention_and_one_star_if_noise_could_be_behind_it():
    assert reward_for(False, size(2), 1, "p300").stars == 0
    assert reward_for(True, size(2, error=2), 1, "p300").stars == 1


@pytest.mark.parametrize("error", [0.1, 0.25, 0.5])
def test_three_stars_are_rare_for_an_unchanged_response_and_usual_for_one_half_as_large_again(error):
    def three_star_share(amplitude):
        measured = np.random.default_rng(0).normal(amplitude, error, 1000)
        return np.mean([reward_for(True, size(each, error), 1, "p300").stars == 3 for each in measured])

    assert three_star_share(1) <= 0.25
    assert three_star_share(1.5) > 0.5


@pytest.mark.parametrize("noise", [1, 5], ids=["idle", "clenching"])
def test_luck_earns_a_first_star_in_under_two_runs_of_a_hundred(noise):
    """The decoder takes the targets' noise to be half of what it is."""
    rng = np.random.default_rng(0)
    is_target = np.arange(160) < 32
    spreads = np.where(is_target, noise, 1)
    precisions = np.maximum(spreads / 2, 1) ** -2.0
    runs = [contrast_of(rng.normal(0, spreads), precisions, is_target) for _ in range(2000)]
    assert sum(each.attended for each in rated([run.z for run in runs])) < 40


def rated(scores, spelled="A"):
    """Runs whose P300 stood out by so many standard errors, each judged after those before it."""
    runs = []
    for z in scores:
        played = run(0, passed=False).changed(spelled=spelled, attention_z=z)
        runs.append(played.changed(attended=shows_attention(played, runs)))
    return runs


@pytest.mark.parametrize(
    ("scores", "attended"),
    [
        ([3], [True]),
        ([2.2, 2.2], [False, True]),
        ([1.7, 1.7, 1.7], [False, False, True]),
        ([9, 2], [True, False]),
        ([2.7, 0.5, 2.2], [False, False, False]),
    ],
)
def test_weak_runs_show_attention_together_and_no_evidence_counts_twice(scores, attended):
    assert [each.attended for each in rated(scores)] == attended


def test_a_run_without_a_success_shows_no_attention():
    assert not rated([9], spelled="·")[0].attended


@pytest.mark.parametrize(("scores", "things"), [([2.2, 2.2], "🐤🦆"), ([0.5, 3], "🦆"), ([2.2, 0.5], "")])
def test_a_prize_waits_for_the_evidence_even_until_the_next_day(scores, things):
    first, second = rated(scores)
    today = Progress(CAMPAIGN)
    stored = RunRecord.model_validate_json(today.record(first, [Prize("thing", "🐤")]).run.model_dump_json())
    assert today.awards == []
    tomorrow = Progress(CAMPAIGN, [stored])
    tomorrow.record(second, [Prize("thing", "🦆")])
    assert "".join(tomorrow.isle.things) == things


def test_the_usual_follows_only_two_runs_in_a_row_that_have_the_response():
    good, stared, idle = Reward(3, 2, "p300"), Reward(1, 0.2, "p300"), Reward(0, 0.6, "p300")
    assert 1 < next_baseline(1, size(2), good, good) < 1.5
    assert next_baseline(1, size(0.2), stared, good) == next_baseline(1, size(0.6), idle, good) == 1
    assert next_baseline(1, size(0.6), Reward(1, 0.6, "p300"), stared) == 1


def test_coming_back_without_attending_earns_no_badge():
    assert not after([run(0, day=day, passed=False) for day in range(1, 12)]).awards


def run(stars, name=FIRST, repetitions=8, day=1, focus=1.0, passed=True, following=5):
    played = RunRecord(stage="training", stage_name=name, stage_id=name, target="A", repetitions=repetitions)
    return played.changed(
        by_hand=True,
        passed=passed,
        next_repetitions=following,
        day=date(2026, 1, day),
        stars=stars,
        amplitude_ratio=focus,
    )


def after(runs):
    """The progress that a later session reads back, once these runs have been played."""
    played = Progress(CAMPAIGN)
    results = [played.record(each).run for each in runs]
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
    assert earned(after(good)) == earned(later) == {"first-light", "wide-awake", "steady-glow"}
    assert (later.stars, later.standings[FIRST].lit, later.current.name) == (5, True, SECOND)


def test_a_new_game_starts_where_the_last_one_left_off():
    assert after([run(2), run(2)]).current.repetitions == 5


def test_replaying_a_lit_level_leaves_the_next_new_one_as_easy_as_it_was():
    weak = [run(1, repetitions=14, following=14)] * 2
    assert after(weak).current.repetitions == 14
    assert after([*weak, run(3, repetitions=14, following=4)]).current.repetitions == 14


def test_lanterns_stay_lit_and_open_after_the_last():
    levels = Progress(CAMPAIGN).standings.values()
    progress = after([run(2, level.id) for level in levels for _ in range(level.stage.run_count)])
    assert progress.current.name == "Voyage 1"
    assert all(each.lit and progress.is_open(each) for each in progress.levels)
    assert {"meadow-1", "reef-1", "cave-1", "peaks-1"} <= earned(progress)
