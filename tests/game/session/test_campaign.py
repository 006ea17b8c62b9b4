"""The campaign, played by simulated people."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest
from mindspell.game.profiles.loading import DEFAULT_PROFILE, load_file, load_profile
from mindspell.game.rules.progress.attention import is_waiting
from mindspell.game.rules.progress.journey import Progress
from mindspell.game.session.timeline.scenes import Journey
from mindspell.game.simulation.players import ATTENTION, play_day
from players import campaign_config, changed, play_through
from profiles import SIX
from support import read_log, read_table
from tour import having_lit

CAMPAIGN = load_profile(DEFAULT_PROFILE).profile


def trained(session):
    return [run for run in session.runs if run.stage == "training"]


def test_the_default_profile_climbs_through_four_worlds():
    staged = [
        pair
        for pair in zip(CAMPAIGN.stage_worlds, CAMPAIGN.stages, strict=True)
        if pair[1].kind == "training"
    ]
    worlds = [[stage.level for _, stage in group] for _, group in groupby(staged, lambda pair: pair[0])]
    assert [len(levels) for levels in worlds] == [6] * 4
    assert (CAMPAIGN.stages[0].level.game, CAMPAIGN.stages[0].mode) == ("waking", "single-stimulus")
    paces = [np.mean([level.flash_ms + level.gap_ms for level in levels]) for levels in worlds]
    distractors = [sum(len(level.distractors) for level in levels) for levels in worlds]
    assert (np.diff(paces) < 0).all() and (np.diff(distractors) > 0).all()
    for levels in worlds:
        assert {level.game for level in levels} >= set(SIX) - {"lighthouse"}
        assert all(level.scene for level in levels)
    assert worlds[-1][-1].game == "free-spelling"


@pytest.mark.parametrize("world", ["meadow", "reef", "cave", "peaks"])
def test_each_lantern_has_the_id_of_the_drill_that_it_follows(world):
    lanterns = [level for level in Progress(CAMPAIGN).levels if level.world.scenery == world]
    assert [level.id for level in lanterns] == [load_file(f"{world}-{number}").id for number in range(1, 7)]


@pytest.mark.slow
@pytest.mark.parametrize("player", ATTENTION)
def test_every_kind_of_player_lights_every_lantern_without_getting_stuck(home, player):
    """One win clears a level here, without pacing, to save time. The course benchmark plays it whole."""
    stages = [
        each.model_copy(update={"runs": 1}) if each.kind == "training" else each for each in CAMPAIGN.stages
    ]
    config = campaign_config(home, attention=ATTENTION[player])
    days = play_through(changed(config, stages=tuple(stages), game_minutes=1.5, pace_days=None))
    results = [result for day in days for result in day]
    assert all(any(result.lit for result in day) for day in days)
    # A weak player's win often waits for a second or third of these short games.
    assert 5 * "-" not in "".join("+" if result.passed else "-" for result in results)
    # Whatever their signal, an unchanged player mostly has two stars, and now and then three.
    stars = [result.reward.stars for result in results if result.reward]
    assert stars.count(2) > (len(stars) - stars.count(0)) / 2 and 3 in stars
    assert [result.run.stage_name for result in results if result.lit][:24] == CAMPAIGN.stage_names[1:]


@pytest.mark.slow
def test_a_player_who_stops_attending_earns_nothing_and_is_given_no_more_time(home):
    def look(scene):
        return scene.target if scene.look.game == "waking" else None

    session = play_day(changed(campaign_config(home), daily_minutes=8), 0, look=look)
    results = [each for each in session.scene.results if each.reward]
    assert {(each.reward.stars, each.passed, each.prizes) for each in results} == {(0, False, ())}
    assert len({run.repetitions for run in trained(session)[:3]}) == 1


@pytest.mark.slow
def test_a_day_ends_at_its_dose_with_breaks_and_the_next_goes_on(home):
    config = changed(
        campaign_config(home), daily_minutes=5, break_every_minutes=2, game_minutes=1, tutorial=True
    )

    def lessons(session):
        return [entry for entry in read_log(session.folder, "aside") if entry["purpose"] == "lesson"]

    first = play_day(config, 0)
    assert (first.outcome, len(lessons(first))) == ("completed", 2)
    assert 300 <= first.config.dose().earlier_s < 380
    assert [entry["seconds"] for entry in read_log(first.folder, "break")][:1] == pytest.approx([30], abs=0.3)
    assert len(trained(play_day(config, 0))) == 1
    second = play_day(config, 1)
    assert len(trained(second)) > 3 and not lessons(second)
    assert trained(second)[-1].stage_name not in {run.stage_name for run in trained(first)}


def test_the_result_shows_the_players_own_p300(home):
    session = play_day(changed(campaign_config(home), daily_minutes=3), 0)
    waveform = session.scene.results[-1].waveform
    assert waveform.channel == "Pz"
    assert 0.3 < waveform.times_s[waveform.peak] < 0.42
    assert 5 < waveform.means_uv[1, waveform.peak] < 17


def test_a_lit_level_can_be_chosen_again_and_a_locked_one_cannot(home):
    having_lit(home, "Tester", 2)
    choices = iter(["The summit"])

    def choose(session):
        if isinstance(session.scene, Journey):
            session.answer(session.scene, next(choices))
        elif "Mushroom ring" in [run.stage_name for run in trained(session)]:
            session.stop()

    config = changed(campaign_config(home), game_minutes=0.5, pace_days=None)
    session = play_day(replace(config, start_at="Wake the owl"), 0, react=choose)
    played = [name for name, _runs in groupby(run.stage_name for run in trained(session))]
    assert played == ["Wake the owl", "First words", "Mushroom ring"]


def test_free_spelling_writes_rubs_out_and_ends_unlabelled(home, run, tmp_path):
    having_lit(home, "Tester", 23)

    def look(scene):
        """Slips once, and rubs out whatever is wrong."""
        if scene.look.by_hand:
            return scene.target
        text = scene.state or ""
        wanted = "HI✓"[len(text)] if "HI".startswith(text) else "⌫"
        return scene.target or ("X" if len(scene.marks) == 1 else wanted)

    session = play_day(changed(campaign_config(home), daily_minutes=None), 0, look=look)
    assert [run.spelled for run in session.runs if not run.target] == ["HI"]
    last = read_table(session.folder / "session_events.tsv")[-1]
    assert (last["trial_type"], last["cue"]) == ("unknown", "n/a")
    for names in ([], ["--with-names"]):
        run("export", "--csv", out := tmp_path / str(len(names)), "--include-simulated", *names)
        assert (",HI," in (out / "runs.csv").read_text(encoding="utf-8")) == bool(names)


def test_after_too_many_losses_the_level_before_is_won_once_more(home):
    having_lit(home, "Tester", 1)

    def look(scene):
        return None if scene.look.title == "Meadow friends" else scene.target

    config = campaign_config(home)
    stages = [each.model_copy(update={"step_back_after": 2}) for each in CAMPAIGN.stages]
    session = play_day(changed(config, stages=tuple(stages), daily_minutes=8), 0, look=look)
    # A run that leans toward attention by chance waits, and is no loss.
    results = [each for each in session.scene.results if each.reward and not is_waiting(each.run)]
    assert [each.run.stage_name[0] for each in results[:4]] == list("MMWM")
    told = [each.next_level and (each.next_level.name, each.next_level.warm_up) for each in results[:3]]
    assert told == [None, ("Wake the owl", True), ("Meadow friends", False)]


@pytest.mark.slow
def test_each_result_tells_the_level_that_really_comes_next(home):
    having_lit(home, "Tester", 2)
    config = changed(campaign_config(home, attention=0.5), game_minutes=1, pace_days=None)
    config = replace(config, start_at="Wake the owl")
    results = [each for each in play_day(config, 0).scene.results if each.reward]
    assert sum(bool(each.next_level) for each in results) > 2
    for result, following in pairwise(results):
        name = result.next_level.name if result.next_level else result.run.stage_name
        assert name == following.run.stage_name
        if result.next_level:
            assert result.next_level.repetitions in (None, following.run.repetitions)


@pytest.mark.slow
def test_clearing_the_last_level_does_not_end_the_day_before_its_dose(home):
    having_lit(home, "Tester", 23)
    session = play_day(changed(campaign_config(home), daily_minutes=5), 0)
    assert [run.stage_name for run in trained(session)[:2]] == ["Write in the sky", "Voyage 1"]
    assert (session.progress.lanterns, session.config.dose().is_reached) == (24, True)
