import re
from dataclasses import replace
from pathlib import Path

import pytest
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.records.roster import Roster
from mindspell.game.session.scenes import Playing
from mindspell.game.session.simulation import SMALL_HEADSET, play_day
from profiles import CALIBRATION, GATE, LDA, SIZE, TITLE, stage
from support import new_session, read_log, simulate

NAME = '<script>"Zoë" & ../co'


def text_of(path):
    page = path.read_text(encoding="utf-8")
    assert "<script" not in page
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))
    return " ".join(re.sub(r"<[^>]*>", " ", page.partition("</head>")[2]).split())


def test_the_demo_names_a_report_whose_figures_are_the_sessions(run, write):
    training = stage("training", ["ABCDABCDABCDABCDABCD"], 3, SIZE, 'feedback = "alternating"')
    profile = write("a.toml", TITLE + LDA + CALIBRATION + GATE + training)
    last = run(
        "demo", "--headless", "--seed", 1, "--profile", profile, "--set", "noise=0.3"
    ).stdout.splitlines()[-1]
    path = Path(last.removeprefix("Report: "))
    text = text_of(path)
    assert text.index("Simulated EEG") < text.index("Summary") < text.index("Accuracy by repetitions")
    assert "19 of 20 selections came out right: 95%, and likely between 76% and 99%" in text
    assert "on 9 of 10" in text and "off 10 of 10" in text and "no clear difference" in text
    assert 300 < int(re.search(r"(\d+) ms after the flash\.", text)[1]) < 420
    run_log = read_log(path.parent, "run")[-1]
    assert sum(a == b for a, b in zip(run_log["target"], run_log["spelled"], strict=True)) == 19
    # Four symbols at 95% carry 1.634 bits.
    assert f"Over all training: {20 * 1.634 * 60 / run_log['seconds']:.1f} " in text
    assert path.read_text(encoding="utf-8").count("<img") == 6


def test_a_player_over_time_shows_a_planted_gain_and_keeps_names_as_text(run, ask, home, write, tmp_path):
    profile = write(
        "a.toml", TITLE + LDA + "reuse_decoder = false\n" + CALIBRATION + stage("training", ["DOGCAT"], 6)
    )
    config = new_session(home, profile).config
    config = replace(config, player=config.store.player_named(NAME))
    for day, noise in enumerate((1, 0.75, 0.55, 0.42, 0.33)):
        play_day(replace(config, headset=configure(SimulatedDriver, SMALL_HEADSET | {"noise": noise})), day)
    Roster(config.store).add_note(config.player, "<script>alert(1)</script>")
    (config.store.sessions()[0].folder / "session.json").write_text('{"format": 2}')
    run("report", "--player", NAME, "--out", tmp_path / "a.html")
    text = text_of(tmp_path / "a.html")
    assert "4 sessions on 4 days" in text and "is left out" in text and "newer Mindspell" in text
    assert "&lt;script&gt;alert(1)" in text
    assert [each["trend"] for each in ask("players")["players"] if each["name"] == NAME] == ["improving"]


@pytest.mark.parametrize("flashes", [0, 3])
def test_too_little_data_is_said(run, home, write, tmp_path, flashes):
    config = new_session(
        home, write("a.toml", TITLE + LDA + stage("calibration", ["AC"], 1)), channels="3"
    ).config

    def leave(session):
        if isinstance(session.scene, Playing) and len(session.scene.marks) >= bool(flashes):
            session.stop()

    play_day(config, 0, react=leave)
    run("report", "--out", tmp_path / "a.html")
    text = text_of(tmp_path / "a.html")
    assert "too few clean flashes" in text and text.count("Too little data") >= 4


@pytest.mark.filterwarnings("error:constrained_layout")
def test_empty_charts_leave_the_layout_whole(run, home, write, tmp_path):
    simulate(home, write("a.toml", TITLE + stage("training", ["A"], 2, '"sato-4"')))
    run("report", "--player", "Tester", "--out", tmp_path / "a.html")
    assert "Session by session" in text_of(tmp_path / "a.html")


def test_a_report_needs_a_session_and_a_page_to_write(ask, home, write, tmp_path):
    assert "no session yet" in ask("report", "--out", tmp_path / "a.html", status=1)["error"]
    simulate(home, write("a.toml", TITLE + LDA + CALIBRATION))
    assert "ends in .html" in ask("report", "--out", home / "mindspell.sqlite", status=1)["error"]
    assert "did you mean 'Tester'" in ask("report", "--player", "Testr", "--out", "a.html", status=1)["error"]
