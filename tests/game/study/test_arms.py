"""Who gets which arm, and what the studies' arms change."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.players.enrolment import Enrolment
from mindspell.game.rules.schema.arms import in_turn, randomised
from mindspell.game.session.timeline.scenes import Playing
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, TITLE, arms, dots, stage
from support import new_session, read_log

STUDY = TITLE + LDA + "study = true\n"


@given(st.integers(0, 2**32), st.integers(2, 5), st.integers(1, 4))
def test_every_block_holds_each_arm_equally_often(seed, count, each):
    names, size = "abcde"[:count], count * each
    for start in range(0, 4 * size, size):
        block = Counter(randomised(names, size, seed, place) for place in range(start, start + size))
        assert block == dict.fromkeys(names, each)


def test_a_seed_gives_its_list_in_every_release_and_no_order_is_favoured():
    assert "".join(randomised("abc", 6, 7, place) for place in range(12)) == "cbcaabababcc"
    orders = Counter(tuple(randomised("ab", 4, seed, place) for place in range(4)) for seed in range(1200))
    assert len(orders) == 6 and 160 < min(orders.values()) <= max(orders.values()) < 240


def test_enrolling_keeps_the_arm_to_itself_and_gives_no_place_twice(run, ask):
    said = run("study", "enrol", "noble-2023", "P1", "P2", "P3", "--seed", 7).output
    run("players", "erase", "P2", "--yes")
    assert [each["place"] for each in ask("study", "enrol", "noble-2023", "p1", "P4")["enrolled"]] == [1, 4]
    said += run("study", "list", "noble-2023").output + run("players").output
    said += str(ask("study", "list", "noble-2023"))
    assert "(erased)" in said and not [arm for arm in ("ilc", "arvaneh", "random") if arm in said]
    assert [each["arm"] for each in ask("study", "list", "noble-2023", "--unblind")["enrolled"]] == [
        randomised(("ilc", "arvaneh", "random"), 6, 7, place) for place in range(4)
    ]


def test_a_study_that_has_begun_keeps_its_seed_and_its_arms(run, ask, write):
    run("study", "enrol", write("a.toml", STUDY + arms("a", "b") + CALIBRATION), "P1", "--seed", 1)
    changed = write("a.toml", STUDY + arms("a", "b", "c") + CALIBRATION)
    for arguments, cause in (
        ((changed, "P2"), "has begun with the arms a, b"),
        ((changed, "P2", "--seed", 2), "another seed"),
        (("noble-2023-ilc", "P2"), "name its study: noble-2023"),
        (("sato-size", "P2"), "no arms to randomise"),
    ):
        assert cause in ask("study", "enrol", *arguments, status=1)["error"]


def test_only_play_with_a_headset_takes_a_place_on_the_list(home):
    class Worn(SimulatedDriver):
        origin = "headset"

    tried = new_session(home, "noble-2023", demo=False).config
    enrolment = Enrolment(tried.store, "noble-2023")
    assert not enrolment.everyone()
    played = {new_session(home, "noble-2023", seed, False, Worn).config.loaded.arm for seed in range(4)}
    assert [each.arm for each in enrolment.everyone()] == list(played)


def test_controls_see_no_letter_and_still_adapt(home, write):
    published = [load_profile(f"arvaneh-2019-{arm}").profile.stages[2] for arm in ("feedback", "control")]
    assert published[1] == published[0].model_copy(update={"feedback": False})
    assert published[1].skip_last_run_at == 40
    training = stage("training", ["DO", "DO"], 6, more='controller = { name = "arvaneh" }')
    text = STUDY + arms("control", more="training.feedback = false") + CALIBRATION + training
    seen = set()

    def react(session):
        seen.update(mark.symbol for mark in getattr(session.scene, "marks", ()))
        assert not (isinstance(session.scene, Playing) and session.scene.phase == "result")

    session = play_day(new_session(home, write("a.toml", text), noise=0.2).config, 0, react=react)
    assert [(run.spelled, run.repetitions) for run in session.runs[1:]] == [("DO", 6), ("DO", 3)]
    assert len(seen) == 1 and not seen & set("DO")


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("arvaneh-2019", ["About you", "How you feel", "Moving dots"], ["Moving dots", "How you feel"]),
        (
            "noble-2023",
            ["About you", "How you feel", "Moving dots"],
            ["Moving dots", "How you feel", "Workload"],
        ),
    ],
)
def test_the_tasks_are_as_published(name, before, after):
    profile = load_profile(name).profile
    assert ([each.title for each in profile.before], [each.title for each in profile.after]) == (
        before,
        after,
    )
    assert [each.points for each in profile.after[1].questions] == [range(1, 11)] * 4
    for workload in profile.after[2:]:
        assert [each.points for each in workload.questions] == [range(0, 101, 5)] * 6
        assert (workload.questions[3].low, workload.questions[3].high) == ("Perfect", "Failure")


def test_the_epoc_conditions_are_as_published_and_last_six_sessions():
    loaded = load_profile("epoc-plus")
    played = [loaded.arms[in_turn(loaded.profile.arms, done)] for done in (0, 5, 6, 12, 18, 24)]
    assert [
        {(len(s.level.layout.symbols), s.level.flash_ms, s.level.gap_ms, s.repetitions) for s in each.stages}
        for each in played
    ] == [{(*each, 175, 12)} for each in ((36, 100), (36, 100), (9, 100), (36, 175), (9, 175), (36, 100))]
    assert {each.forecast_folds for each in played} == {20}


def test_only_a_completed_session_moves_a_player_on_to_the_next_condition(home, write):
    text = STUDY + f"before = [{dots(trials=1)}]\n" + arms("a", "b", more="sessions = 1")
    first = new_session(home, write("a.toml", text), channels="Cz").config
    config = replace(first, loaded=load_profile(first.loaded.reference))
    days = [play_day(config, 0, react=lambda session: session.folder and session.stop())]
    days += [play_day(config, day) for day in (1, 2, 3)]
    assert [each.config.loaded.arm for each in days] == ["a", "a", "b", "a"]


def test_a_forecast_in_twenty_folds_is_made_and_logged(home, write):
    text = STUDY + "forecast_folds = 20\n" + stage("calibration", ["CATDOG"], 8)
    (fit,) = read_log(play_day(new_session(home, write("a.toml", text), noise=0.3).config, 0).folder, "fit")
    assert fit["folds"] == 20 and 0.85 < fit["accuracy"] < 1 and fit["forecast"]["accuracy"] > 0.95
