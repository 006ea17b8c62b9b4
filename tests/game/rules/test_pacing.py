"""A paced course: when lanterns, games, tiers and guardians come."""

from datetime import date, timedelta

import pytest
from mindspell.game.profiles.loading import ProfileError, load_profile, parse_profile
from mindspell.game.rules.flashing.run import RunRecord
from mindspell.game.rules.progress.journey import Progress
from mindspell.game.rules.progress.tomorrow import tomorrow
from mindspell.game.session.notices import Notices
from mindspell.game.session.offers import GameOffers
from profiles import PRESETS
from support import CHECKOUT


def day(number):
    return date(2026, 1, 1) + timedelta(days=number - 1)


def changed(preset, old, new):
    path = CHECKOUT / "levels" / "profiles" / f"{preset}.toml"
    return parse_profile(path.read_text(encoding="utf-8").replace(old, new), path).profile


def choosing(progress, number):
    now = type("Now", (), {"date": lambda self: day(number)})
    return GameOffers(progress, Notices(), None, now).choosing(progress.to_play(day(number)))


def play(progress, number, stars=2):
    """One run of the game that is suggested, which is won if it has stars."""
    level = progress.to_play(day(number))
    run = RunRecord(stage="training", stage_name=level.name, stage_id=level.id, target="A", repetitions=8)
    if choice := choosing(progress, number):
        offer = next(offer for offer in choice.offers if offer.level.game == choice.suggested)
        run = run.changed(game=choice.suggested, tier=offer.tier + 1, guardian=level.guardian(choice.day))
    facts = {
        "stars": stars,
        "passed": stars > 1,
        "attended": bool(stars),
        "ending": "won",
        "day": day(number),
    }
    return progress.record(run.changed(**facts))


def course(profile, stars_of_a_day, days):
    """The first day with every lantern lit, the days with a new game, tier or guardian, and the progress."""
    progress, lit_on, new_on = Progress(profile), None, []
    for number in range(1, days + 1):
        before = set(progress.met)
        for stars in stars_of_a_day:
            play(progress, number, stars)
        new_on += [number] * any(
            each.startswith(("game", "tier", "guardian")) for each in set(progress.met) - before
        )
        lit_on = lit_on or (number if progress.lanterns == len(progress.levels) else None)
    return lit_on, new_on, progress


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("stars", [(3,) * 8, (0, 1, 0)], ids=["strong", "weak"])
def test_the_last_lantern_comes_between_days_25_and_36_and_most_days_bring_something_new(preset, stars):
    lit_on, new_on, _progress = course(load_profile(preset).profile, stars, 36)
    within_the_course = [number for number in new_on if number <= 30]
    assert 25 <= lit_on <= 36
    assert len(within_the_course) >= 20 and within_the_course[-1] >= 26


def test_days_without_attention_light_nothing_however_overdue():
    assert course(load_profile("child").profile, (0, 0, 0), 36)[2].awards == []


def test_without_pacing_a_strong_player_is_held_back_by_nothing():
    lit_on, _new_on, _progress = course(changed("child", "pace_days = 30", ""), (3,) * 8, 12)
    assert lit_on == 9


def test_a_player_who_was_ahead_keeps_lanterns_games_and_tiers_and_does_not_wait_long():
    before = course(changed("child", "pace_days = 30", ""), (3,) * 9, 5)[2]
    paced = Progress(load_profile("child").profile, before.history.runs, before.awards)
    assert paced.lanterns == before.lanterns == 15
    for level in paced.profile.offered_games:
        assert paced.pacing.tier(level, 1) + 1 >= before.history.highest_tier(level.game) > 1
    for _run in range(3):
        play(paced, 6)
    assert paced.lanterns == 16


def test_a_game_that_is_switched_off_is_never_offered_even_at_its_own_lantern():
    off = changed("child", "pace_days = 30", 'pace_days = 30\ngames_off = ["hatchery", "pairs"]')
    lit_on, _new_on, progress = course(off, (3, 3, 3), 30)
    assert lit_on
    assert {run.game for run in progress.history.runs} == {
        "lantern-trail",
        "word-spells",
        "lighthouse",
        "four-in-a-row",
    }


def test_switching_every_game_off_is_refused():
    games = '["hatchery", "lantern-trail", "pairs", "word-spells", "lighthouse", "four-in-a-row"]'
    with pytest.raises(ProfileError, match="games_off: at least one game"):
        changed("child", "pace_days = 30", f"games_off = {games}")


@pytest.mark.parametrize("preset", PRESETS)
def test_each_world_ends_with_a_guardian_whose_rule_returns_in_voyages(preset):
    progress = course(load_profile(preset).profile, (3,) * 6, 36)[2]
    games = [level for level in progress.levels if level.stage.level.is_played_by_hand]
    lasts = {level.world: level for level in games}.values()
    runs = progress.history.runs
    assert [run.stage_id for run in runs if run.cleared and run.guardian][: len(lasts)] == [
        each.id for each in lasts
    ]
    in_voyages = {run.guardian for run in runs if run.stage_id.startswith("voyage") and run.guardian}
    assert in_voyages == {level.stage.guardian for level in lasts}
    assert {f"guardian:{guardian}" for guardian in in_voyages} <= set(progress.met)


def test_what_a_session_promises_for_the_next_day_comes_on_it():
    progress, kinds = Progress(load_profile("child").profile), set()
    for number in range(1, 27):
        for _run in range(5):
            play(progress, number, 3)
        promised, before = tomorrow(progress, day(number)), len(progress.history.runs)
        ahead = Progress(progress.profile, progress.history.runs, progress.awards)
        for _run in range(5):
            play(ahead, number + 1, 3)
        runs = ahead.history.runs[before:]
        came = {
            "guardian": {run.guardian for run in runs},
            "lantern": {run.stage_name for run in runs if run.cleared},
            "game": {run.game for run in runs if not progress.history.highest_tier(run.game)},
            "tier": {run.game for run in runs if run.tier > progress.history.highest_tier(run.game)},
        }
        assert promised.key in came[promised.kind], number
        kinds.add(promised.kind)
    assert kinds >= {"guardian", "game", "tier"}
