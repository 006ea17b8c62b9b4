"""What a player has earned outlasts edits, other profiles, other headsets and an early finish."""

from dataclasses import replace

import pytest
from mindspell.game.profiles.editing import Draft
from mindspell.game.profiles.loading import load_profile
from mindspell.game.session.timeline.scenes import Finished, Fitting, Journey, Playing, RunOver
from mindspell.game.simulation.players import play_day
from players import campaign_config
from profiles import CALIBRATION, GATE, LDA, SIZE, TITLE, stage
from support import new_session
from tour import having_lit

WORLD = 'world = { title = "Isle" }'
LEVELS = (
    stage("training", ["DOG"], 4, more=WORLD)
    + stage("training", ["AB"], 4, SIZE)
    + stage("training", ["CAT"], 4)
)
TEXT = TITLE + LDA + CALIBRATION + GATE + LEVELS


def config_for(home, profile, **settings):
    return new_session(
        home, profile, demo=False, **{"noise": 0.3, "rate": 64, "channels": "Cz,Pz,Oz"} | settings
    ).config


def lit(config):
    return [level.name for level in config.progress().standings.values() if level.lit]


def stop_at(reached):
    return lambda session: reached(session) and session.stop()


def after_training_runs(count):
    return stop_at(lambda session: sum(run.stage == "training" for run in session.runs) == count)


def edited_campaign(home, name="mine", **keys):
    draft = Draft("campaign")
    for key, value in keys.items():
        draft.set(key.replace("__", "."), value)
    draft.save(home / "profiles" / f"{name}.toml", replace=True)
    return replace(campaign_config(home), loaded=load_profile(name))


@pytest.mark.parametrize(
    "keys", [{}, {"title": "Another name"}, {"training__runs": 4}, {"training__runs": 1}, {"words": ["ЁЖ"]}]
)
def test_a_copy_of_a_profile_keeps_lanterns_stars_badges_and_place_however_it_is_edited(home, keys):
    having_lit(home, "Tester", 12)
    before = campaign_config(home).progress()
    after = edited_campaign(home, **keys).progress()
    assert (after.lanterns, after.stars, after.current.id) == (12, before.stars, before.current.id)
    assert {"meadow-1", "reef-1"} < {badge.key for badge in after.badges if badge in after.awards}


def test_a_fixed_controller_sets_a_played_level_to_its_number(home):
    having_lit(home, "Tester", 2)
    config = edited_campaign(home, training__controller__name="fixed", training__repetitions=12)
    session = play_day(replace(config, start_at="Wake the owl"), 0, react=after_training_runs(1))
    assert (session.runs[-1].stage_name, session.runs[-1].repetitions) == ("Wake the owl", 12)


def test_a_level_keeps_its_lantern_through_a_new_title_and_later_edits(home, write):
    play_day(config_for(home, write("a.toml", TEXT)), 0, react=after_training_runs(2))
    renamed = TEXT.replace('"Grow"', '"Rise"')
    config = config_for(home, write("b.toml", renamed))
    assert lit(config) == ["Small", "Rise"]
    play_day(replace(config, start_at="Grow"), 1, react=after_training_runs(1))
    assert lit(config_for(home, write("b.toml", renamed.replace("ABCD", "ABCDE")))) == ["Small", "Rise"]


def test_another_level_does_not_inherit_the_lantern_of_one_that_it_replaces(home, write):
    play_day(config_for(home, write("a.toml", TEXT)), 0, react=after_training_runs(2))
    other = TEXT.replace('"Grow"', '"Rise"').replace("ABCD", "ABCDE")
    assert lit(config_for(home, write("a.toml", other))) == ["Small"]


@pytest.mark.parametrize(
    ("edit", "lit_words"),
    [
        (lambda draft: draft.remove_stage(2), []),
        (lambda draft: [draft.swap_stages(index) for index in (2, 3)], [("DOG",)]),
    ],
    ids=["removed", "moved"],
)
def test_where_a_level_is_used_twice_the_lantern_stays_with_its_own_stage(home, write, edit, lit_words):
    path = write("a.toml", TEXT)
    play_day(config_for(home, path), 0, react=after_training_runs(1))
    draft = Draft(str(path))
    edit(draft)
    draft.save(path, replace=True)
    levels = config_for(home, path).progress().standings.values()
    assert [level.stage.words for level in levels if level.lit] == lit_words


def test_a_study_neither_gives_lanterns_nor_starts_from_them(home, write):
    play_day(config_for(home, write("a.toml", TEXT)), 0, react=after_training_runs(1))
    study = play_day(config_for(home, write("b.toml", "study = true\n" + TEXT)), 1)
    assert [run.stage for run in study.runs].count("training") == 3
    assert lit(config_for(home, write("a.toml", TEXT))) == ["Small"]


@pytest.mark.parametrize(
    "reached",
    [
        lambda session: isinstance(session.scene, Journey),
        lambda session: isinstance(session.scene, RunOver),
        lambda session: len(session.runs) == 1,
        lambda session: isinstance(session.scene, Fitting),
    ],
    ids=["on the first map", "on the gate's result", "as calibration ends", "while fitting"],
)
def test_finishing_before_any_training_keeps_the_calibration(home, write, reached):
    config = config_for(home, write("a.toml", TEXT))
    assert not play_day(config, 0, react=stop_at(reached)).scene.drops_calibration
    assert [run.stage_name for run in play_day(config, 1).runs[:2]] == ["Welcome back", "Small"]


def test_a_calibration_that_failed_its_gate_is_not_kept_and_the_end_says_so(home, write):
    config = config_for(home, write("a.toml", TEXT))

    def look(scene):
        return scene.target if scene.targets == tuple("CAT") else None

    session = play_day(config, 0, look=look, react=stop_at(lambda session: len(session.runs) == 2))
    assert session.scene.drops_calibration
    assert play_day(config, 1).runs[0].stage == "calibration"


@pytest.mark.parametrize("frames", [0, 1, 2])
def test_finishing_during_a_runs_last_result_keeps_the_run_and_its_lantern(home, write, frames):
    config = config_for(home, write("a.toml", TEXT))
    seen = []

    def react(session):
        scene = session.scene
        is_last_result = isinstance(scene, Playing) and scene.phase == "result" and len(scene.marks) == 3
        if seen or (is_last_result and scene.look.scenery and has_map):
            seen.append(scene)
        if isinstance(scene, Journey):
            has_map.append(True)
        if len(seen) > frames:
            session.stop()

    has_map = []
    session = play_day(config, 0, react=react)
    assert (lit(config), config.store.sessions()[0].selections) == (["Small"], 3)
    assert not session.scene.drops_run


def test_the_end_says_so_when_a_run_was_under_way(home, write):
    under_way = stop_at(lambda session: isinstance(session.scene, Playing) and len(session.scene.marks) == 1)
    scene = play_day(config_for(home, write("a.toml", TEXT)), 0, react=under_way).scene
    assert isinstance(scene, Finished) and scene.drops_run


@pytest.mark.slow
def test_an_unchanged_player_keeps_their_usual_focus_with_each_of_two_montages(home, write):
    levels = stage("training", ["DOGCAT"], 8, more="runs = 2")
    profile = write("a.toml", TITLE + stage("calibration", ["CATDOG"], 8) + levels)
    montages = [config_for(home, profile, channels=channels, noise=1) for channels in ("standard", "Fz,Cz")]
    sessions = [play_day(montages[day % 2], day) for day in range(4)]
    days = [session.scene.results for session in sessions]
    assert [results[0].run.stage_name for results in days[2:]] == ["Welcome back"] * 2
    focuses = [session.runs[-1].d_prime for session in sessions]
    assert focuses[0] > focuses[1] / 0.75, "The montages must differ for this test to show anything."
    assert all(0.75 < results[1].reward.amplitude_ratio < 1.25 for results in days[2:])
