"""The real window under Xvfb, worked by real keys and pointer.

Set MINDSPELL_SCREENSHOTS to a folder to keep the screenshots.
"""

import json
import os
import subprocess

from desk import BUTTON, CUE, NEAR, PANEL, RIGHT, go_on
from mindspell.game.records.store import Store
from profiles import CALIBRATION, SIZE, TITLE, stage
from support import MINDSPELL, read_log, simulate

ONE_CELL_RIGHT = (170, 0)


def test_a_new_player_plays_every_kind_of_level_and_comes_back(desk, home, write):
    profile = write(
        "short.toml",
        TITLE
        + CALIBRATION
        + stage("evaluation", ["G", "X"], 5)
        + stage("training", ["DO"], 5, more='controller = { name = "ilc" }')
        + stage("training", ["C", "A"], 6, SIZE, 'controller = { name = "ilc" }'),
    )
    with desk.running("play", "--profile", profile, "--set", "noise=0.1") as game:
        go_on(desk, "01-warning")
        desk.press("Return")
        desk.answer("type", "Tester")
        desk.press("Return")
        desk.shoot("02-headsets")
        desk.press("Return", "Return")
        desk.until(lambda: desk.find(RIGHT, 0.15, 0.7), "a good fit")
        desk.press("Return")
        desk.until(lambda: not desk.find(RIGHT), "the home screen")
        go_on(desk, "03-home")

        desk.until(lambda: any(home.rglob("session_eeg.eeg")), "the headset")
        desk.until(lambda: desk.find(PANEL, 0.3, 0.45), "the briefing")
        go_on(desk, "04-briefing")
        for _ in "CAT":
            desk.follow_cue(shot="05-calibration")
        desk.until(lambda: desk.find(BUTTON, 0.5, 0.55), "the progress bar")
        desk.shoot("06-fitting")
        go_on(desk, "07-check")
        desk.follow_cue()
        go_on(desk, "08-check-passed")

        go_on(desk, "09-speller-briefing")
        desk.follow_cue()
        desk.press("Escape")
        go_on(desk, "10-paused")
        desk.follow_cue()
        desk.follow_cue(aside=ONE_CELL_RIGHT)
        desk.until(lambda: desk.find(NEAR, top=0.17), "an orange result")
        desk.shoot("11-speller")
        go_on(desk, "12-speller-result")

        go_on(desk, "13-size-briefing")
        desk.follow_cue()
        desk.until(lambda: desk.find(RIGHT, top=0.17), "a green result")
        desk.shoot("14-size")
        desk.wait_for_button()
        desk.answer("mousemove", 780, 640, "click", 1)
        desk.until(lambda: Store(home).sessions()[0].outcome, "the end")
        go_on(desk, "15-summary")
        desk.press("Left")
        desk.xdotool("key", "Return")
        assert (game.wait(20), game.stderr.read()) == (0, "")

    (session,) = Store(home).sessions()
    assert (session.player_name, session.origin, session.outcome) == ("Tester", "simulation", "stopped")
    assert [run.get("spelled") for run in read_log(session.folder, "run")] == [None, "G", "DG", "C"]

    with desk.running():
        go_on(desk, "01-warning")
        desk.press("Return")
        desk.shoot("16-next-day")
        first_level, second_level = desk.pixels()[[238, 295], 112]
        assert tuple(first_level) == (0x4F, 0xE0, 0xC0) != tuple(second_level)


def test_the_demo_plays_in_the_window_and_reports_when_stopped(desk):
    with desk.running("demo", "--json") as game:
        go_on(desk, "20-demo-warning")
        desk.until(lambda: desk.find(CUE), "the cue")
        desk.shoot("21-demo")
        desk.press("Escape", "Escape")
        desk.xdotool("key", "Return")
        assert json.loads(game.communicate(timeout=20)[0])["outcome"] == "stopped"


def test_a_replay_spells_on_the_board(desk, home, write):
    profile = write("one.toml", TITLE + stage("calibration", ["C"], 5))
    headers = [simulate(home, profile, seed, noise=0.1).folder / "session_eeg.vhdr" for seed in (1, 2)]
    with desk.running("replay", *headers, "--decoder", "lda", "--json") as game:
        go_on(desk, "20-demo-warning")
        desk.until(lambda: desk.find(RIGHT, top=0.17), "a green result")
        desk.shoot("22-replay")
        desk.wait_for_button()
        desk.shoot("23-replay-summary")
        desk.xdotool("key", "Return")
        assert json.loads(game.communicate(timeout=20)[0])["selections"] == ["C"]


def test_old_opengl_gets_one_sentence(display):
    environment = os.environ | {"DISPLAY": display, "MESA_GL_VERSION_OVERRIDE": "2.1"}
    result = subprocess.run(MINDSPELL, env=environment, capture_output=True, text=True, timeout=60)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "OpenGL 3.3" in result.stderr
