"""The isle, its quests and voyages, and the challenge past the floor."""

from datetime import date, timedelta
from fractions import Fraction

import numpy as np
import pytest
from mindspell.game.profiles.loading import load_file, load_profile
from mindspell.game.rules.challenge import challenged, climb, ladder
from mindspell.game.rules.controllers import Controller
from mindspell.game.rules.flashing.counting import answers_around, extra_repetitions
from mindspell.game.rules.flashing.pictures import PICTURES
from mindspell.game.rules.flashing.run import RunRecord
from mindspell.game.rules.games.things import RARE, THINGS, VISITORS
from mindspell.game.rules.prize import Prize
from mindspell.game.rules.progress.journey import Progress
from profiles import PRESETS

CAMPAIGN = load_profile("campaign").profile.model_copy(update={"pace_days": None})
LIMITS = Controller(name="success-rate", fewest=2, fastest_ms=150, most_cells=8, most_distractors=3)


def day(number):
    return date(2026, 1, 1) + timedelta(days=number)


def play(progress, on=0, prizes=(), right=5, **facts):
    level = progress.current
    facts = {"passed": True, "stars": 2, "amplitude_ratio": 0.9, "game": "pairs", "tier": 1} | facts
    run = RunRecord(
        stage="training", stage_name=level.name, target="A" * right, spelled="A" * right, repetitions=4
    )
    return progress.record(
        run.changed(stage_id=level.id, day=day(on), **{"next_repetitions": 4} | facts), prizes
    )


def test_the_collection_has_at_least_sixty_things_each_with_a_picture_of_its_own():
    assert len({PICTURES[thing] for thing in THINGS}) == len(THINGS) >= 60


def test_a_prize_lives_on_the_isle_and_grows_when_it_is_won_again():
    progress = Progress(CAMPAIGN)
    ranks = []
    for _run in range(4):
        play(progress, prizes=[Prize("thing", "🐸"), Prize("card", "🦁"), Prize("path")])
        ranks.append(progress.isle.things["🐸"])
    assert (ranks, progress.isle.cards, progress.isle.paths) == ([1, 2, 3, 3], {"🦁"}, 4)
    assert "🦁" not in progress.isle.things


@pytest.mark.parametrize(
    ("game", "stars", "focus", "is_rare"),
    [
        ("hatchery", 3, 1.3, True),
        ("hatchery", 3, 1.2, False),
        ("hatchery", 1, 1.3, False),
        ("pairs", 3, 1.3, False),
    ],
)
def test_only_a_hatchery_with_focus_above_the_usual_gives_a_rare_thing(game, stars, focus, is_rare):
    progress = Progress(CAMPAIGN)
    play(progress, game=game, stars=stars, amplitude_ratio=focus, ending="won")
    assert bool(set(RARE) & progress.isle.things.keys()) == is_rare


def test_each_day_but_the_first_brings_one_visitor_and_no_more_for_six_weeks():
    progress = Progress(CAMPAIGN)
    for number in range(30):
        for level in 2 * CAMPAIGN.games:
            play(progress, number, game=level.game)
        assert list(progress.isle.things) == list(VISITORS[:number])


def test_a_quest_that_is_not_done_waits_with_its_progress():
    progress = Progress(CAMPAIGN)
    play(progress)
    play(progress, 1, right=2)
    waiting = progress.quest(day(9))
    assert (waiting.done, waiting.needed, progress.isle.things) == (2, 3, {})
    assert play(progress, 9, right=1).prizes == [Prize("thing", waiting.visitor)]


def test_lucky_turns_without_a_star_do_not_count_for_a_quest():
    progress = Progress(CAMPAIGN)
    for number in range(9):
        play(progress, number, right=1, stars=0, passed=False)
    assert (progress.quest(day(9)).done, progress.awards) == (0, [])


@pytest.mark.parametrize("preset", PRESETS)
def test_voyages_follow_the_last_lantern_without_end_and_are_found_again(preset):
    profile = load_profile(preset).profile.model_copy(update={"pace_days": None})
    progress = Progress(profile)
    assert all(level.stage.level.scene for level in progress.levels)
    while progress.current.id != "voyage-60":
        play(progress)
    voyages = [level.stage.level for level in progress.standings.values() if level.is_voyage]
    assert len({level.game for level in voyages}) == 6 and len({level.scene for level in voyages}) >= 59
    again = Progress(profile, progress.history.runs, progress.awards)
    assert (again.current.id, again.lanterns) == ("voyage-60", len(progress.levels))
    assert again.standings["voyage-59"].lit
    assert not [first for first in again.met if "voyage" in first]


def test_the_first_voyage_goes_on_from_the_controllers_repetitions_and_not_from_free_spellings():
    progress = Progress(CAMPAIGN)
    while not progress.current.is_voyage:
        repetitions = 3 if progress.current.is_adaptive else 20
        play(progress, repetitions=repetitions, next_repetitions=repetitions)
    assert not progress.levels[-1].is_adaptive
    assert progress.current.repetitions == 3


def test_the_opponent_follows_the_players_strength():
    progress = Progress(CAMPAIGN)
    level = load_file("four-in-a-row")
    tiers = []
    for ending in ("lost", "won", "won", "drawn", "lost", None):
        play(progress, game=level.game, ending=ending)
        tiers.append(progress.pacing.tier(level, 1))
    assert tiers == [0, 1, 2, 2, 1, 1]


def after(accuracy, used, challenge, limits=LIMITS):
    level = load_file("pairs")
    accuracies = [Fraction(accuracy)] * used
    decision = limits.decide(accuracies, np.random.default_rng(0))
    decision, challenge = climb(decision, accuracies, level, limits, challenge)
    return decision.repetitions, challenge


def test_the_challenge_moves_only_at_the_floor_and_before_the_repetitions_rise():
    assert after(1, 8, 0) == (5, 0)
    assert after(1, 6, 0) == (6, 1)
    assert after(0.25, 6, 3) == (6, 2)
    assert after(0.25, 6, 0) == (10, 0)
    assert after(1, 6, 0, Controller(name="fixed")) == (6, 0)


def test_a_games_ring_grows_before_its_pace_and_distractors_do():
    steps = ladder(load_file("pairs"), LIMITS)
    assert steps[0] == "ring" and {"pace", "distractors"} < set(steps)
    assert "ring" not in ladder(load_file("speller-6x6"), LIMITS)


@pytest.mark.parametrize("name", ["hatchery", "pairs", "the-summit", "size-4", "speller-6x6"])
def test_the_challenge_climbs_to_the_therapists_limits_and_never_past_them(name):
    level = load_file(name)
    for challenge in range(len(ladder(level, LIMITS)) + 3):
        harder = challenged(level, LIMITS, challenge)
        assert harder.flash_ms + harder.gap_ms >= 150 and len(harder.distractors) <= 3
    assert harder.flash_ms + harder.gap_ms < 160 and len(harder.distractors) == 3
    assert getattr(harder, "cells", 8) == 8


def test_no_challenge_makes_a_pace_unsafe():
    for name in ("size-4", "hatchery", "meadow-1", "reef-2"):
        hardest = challenged(load_file(name), Controller(fastest_ms=100, most_distractors=6), 99)
        type(hardest).model_validate(hardest.model_dump())


def test_the_winks_cannot_be_read_off_the_repetitions_or_the_answers():
    rng = np.random.default_rng(0)
    pattern = load_file("pairs").pattern
    extras = [sum(("A",) in draw(rng) for draw in extra_repetitions(pattern, "A", rng)) for _ in range(400)]
    assert np.bincount(extras) == pytest.approx([100] * 4, abs=30)
    places = [answers_around(10, rng).index(10) for _ in range(800)]
    assert np.bincount(places) == pytest.approx([100] * 8, abs=35)
