"""Rests and the daily dose hold in every phase outside a study."""

from dataclasses import replace

import pytest
from mindspell.game.session.timeline.scenes import MovingDots, Paused, Playing, Rest
from mindspell.game.simulation.players import SMALL_HEADSET, play_day
from profiles import CALIBRATION, GATE, LDA, TITLE, dots, stage
from support import new_session, read_log

LIMITS = "daily_minutes = 6\nbreak_every_minutes = 1\n"


class Stopwatch:
    """Times a session from outside: the stretches of play between its rests."""

    def __init__(self):
        self.stretches_s = [0.0]
        self._last = (0.0, None)

    def __call__(self, session):
        since_s, scene = self._last
        if isinstance(scene, Playing | MovingDots):
            self.stretches_s[-1] += session.clock() - since_s
        if isinstance(session.scene, Rest) and not isinstance(scene, Rest):
            self.stretches_s.append(0.0)
        self._last = (session.clock(), session.scene)


def config_for(home, profile, **settings):
    return new_session(home, profile, demo=False, **{"rate": 64, "channels": "Cz,Pz,Oz"} | settings).config


def assert_limits_hold(config, session, stopwatch):
    profile = config.loaded.profile
    assert max(stopwatch.stretches_s) <= 60 * (profile.break_every_minutes + 2)
    assert 60 * profile.daily_minutes <= sum(stopwatch.stretches_s) + 1
    assert session.clock() <= 60 * (profile.daily_minutes + 5)


@pytest.mark.parametrize("attention", [0, 0.15])
@pytest.mark.slow
def test_a_child_whose_calibration_keeps_failing_rests_and_ends_on_time(home, attention):
    config = config_for(home, "child", attention=attention, **SMALL_HEADSET)
    stopwatch = Stopwatch()
    session = play_day(config, 0, react=stopwatch)
    assert [run.stage for run in session.runs].count("calibration") > 1
    assert_limits_hold(config, session, stopwatch)
    assert attention or session.outcome == "gate-failed"


def test_a_gate_that_keeps_failing_rests_and_ends_on_time(home, write):
    dose = "daily_minutes = 6\nbreak_every_minutes = 2\n"
    config = config_for(home, write("a.toml", TITLE + LDA + dose + CALIBRATION + GATE), attention=0)
    stopwatch = Stopwatch()
    session = play_day(config, 0, react=stopwatch)
    assert [run.stage for run in session.runs].count("calibration") > 1
    assert_limits_hold(config, session, stopwatch)
    assert (session.outcome, session.scene.out_of_time) == ("gate-failed", True)


@pytest.mark.parametrize(
    "stages",
    [
        stage("calibration", ["CATDOG" * 4], 30),
        CALIBRATION + stage("training", ["CATDOG" * 4], 30),
        CALIBRATION + stage("training", ["CAT"], 100).replace("gap_ms = 100", "gap_ms = 500"),
        CALIBRATION + stage("training", ["C"], 100).replace("gap_ms = 100", "gap_ms = 2000"),
        CALIBRATION + stage("after", ["CATDOG"] * 20, 20),
    ],
    ids=["long calibration", "long run", "long selections", "one endless selection", "after training"],
)
def test_no_run_or_selection_is_too_long_for_the_limits(home, write, stages):
    config = config_for(home, write("a.toml", TITLE + LDA + LIMITS + "break_s = 5\n" + stages), noise=0.3)
    stopwatch = Stopwatch()
    session = play_day(config, 0, react=stopwatch)
    assert session.outcome == "completed"
    assert_limits_hold(config, session, stopwatch)


def test_a_selection_that_a_rest_breaks_into_keeps_its_flashes(home, write):
    slow = stage("training", ["C"], 60).replace("gap_ms = 100", "gap_ms = 500")
    config = config_for(
        home, write("a.toml", TITLE + LDA + "break_every_minutes = 1\n" + CALIBRATION + slow), noise=0.3
    )
    session = play_day(config, 0)
    assert (len(read_log(session.folder, "break")), session.runs[-1].spelled) == (1, "C")
    assert read_log(session.folder, "selection")[-1]["flashes"] == 360


def test_a_long_block_of_dots_has_its_rests(home, write):
    config = config_for(
        home, write("a.toml", f"{TITLE}break_every_minutes = 1\nbefore = [{dots(trials=150)}]\n")
    )
    stopwatch = Stopwatch()
    session = play_day(config, 0, react=stopwatch)
    assert len(read_log(session.folder, "trial")) == 150
    assert len(stopwatch.stretches_s) > 1 and max(stopwatch.stretches_s) <= 180


def test_turns_that_are_broken_off_count_toward_the_day(home, write):
    config = config_for(home, write("a.toml", TITLE + LDA + LIMITS + "break_s = 5\n" + CALIBRATION))
    stopwatch = Stopwatch()
    began_s = [0]

    def fidget(session):
        stopwatch(session)
        if not isinstance(session.scene, Playing):
            began_s[0] = session.clock()
        elif session.clock() > began_s[0] + 5:
            session.pause()
            assert isinstance(session.scene, Paused)

    session = play_day(config, 0, react=fidget)
    assert (session.runs, session.scene.out_of_time) == ([], True)
    assert_limits_hold(config, session, stopwatch)
    assert replace(config, now=session.config.now).dose().is_reached


def test_a_study_rests_only_between_its_training_runs(home, write):
    stages = stage("calibration", ["CATDOG"] * 2, 20) + stage("training", ["DO"], 4)
    session = play_day(
        config_for(home, write("a.toml", TITLE + LDA + "study = true\nbreak_every_minutes = 1\n" + stages)), 0
    )
    assert len(read_log(session.folder, "break")) == 1
