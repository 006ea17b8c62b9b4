"""The levels before and after training, on a virtual clock."""

import csv
import shutil
from dataclasses import replace
from itertools import groupby, pairwise

import pytest
from mindspell.assets.language import catalog
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.records.database.store import Store
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.reports.measures import keep_measures
from mindspell.game.rules.dots import Press
from mindspell.game.session.timeline.scenes import Asking, MovingDots
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, TITLE, dots, stage
from support import new_session, read_log, simulate, text_of

SMALL = {"channels": "Fz,Cz,Pz", "rate": 128}
PRACTISED = dots(practice=[[0.8], [0.4]], practice_trials=2)


@pytest.fixture
def config(home, write):
    return lambda text, **keys: new_session(home, write("a.toml", TITLE + text), **SMALL, **keys).config


def test_the_studys_task_keeps_its_times_and_records_throughout(home, write):
    text = TITLE + 'study = true\nbefore = ["dots-noble"]\nafter = ["dots-noble"]'
    files = SessionFiles(simulate(home, write("a.toml", text), **SMALL).folder)
    blocks = [
        list(each)
        for task in files.tasks
        for _, each in groupby(map(dict, task.trials), lambda t: t["practice"])
    ]
    assert [len(each) for each in blocks] == [6, 6, 6, 40, 40]
    for block, allowed in zip(
        blocks, ({0.8, 0.6}, {0.4, 0.3}, {0.25, 0.2}, *[{0.19, 0.25}] * 2), strict=True
    ):
        assert {each["coherence"] for each in block} <= allowed
        for earlier, trial in pairwise(block):
            assert (trial["duration"], trial["onset"] - earlier["onset"]) == pytest.approx(
                (1.9, 1.9 + trial["interval_s"]), abs=0.001
            )
    assert files.seconds > blocks[-1][-1]["onset"] + 1.9 and not files.breaks_s


def test_practice_alone_gives_feedback_and_the_dots_never_stop_within_a_block(config):
    shown = []

    def react(session):
        if isinstance(scene := session.scene, MovingDots):
            if not shown:
                session.presses.append(Press("left", session.clock() + 0.1))
            elif scene.coherence == 0.8 and not shown[-1].coherence:
                session.presses.append(Press(scene.side, session.clock() + 0.5))
            shown.append(scene)

    session = play_day(config(f"before = [{PRACTISED}]"), 0, react=react)
    told = [
        [key for key, _ in groupby(s.feedback for s in block) if key]
        for _, block in groupby(shown, lambda s: s.seed)
    ]
    assert told == [["false alarm", "hit", "hit"], ["miss", "miss"], []]
    assert [each["false_alarms"] for each in read_log(session.folder, "trial")] == [1, 0, 0, 0, 0, 0, 0]


def test_a_trial_that_is_paused_or_loses_its_signal_is_replaced(config):
    class Loose(SimulatedDriver):
        def read(self):
            return [] if 7 < self.context.now() < 11 else super().read()

    def react(session):
        if not session.outcome:
            session.wake_s = min(session.wake_s, session.clock() + 0.05)
            session.worker.catch_up()
        if getattr(session.scene, "coherence", 0) and not paused:
            paused.append(session.pause())

    paused = []
    session = play_day(config(f"before = [{dots(trials=4)}]", driver=Loose), 0, react=react)
    assert [each["cause"] for each in read_log(session.folder, "trial-abandoned")] == ["pause", "signal"]
    assert (session.outcome, len(read_log(session.folder, "trial"))) == ("completed", 4)


def test_a_therapists_check_comes_every_so_many_days_and_is_practised_once(config):
    weekly = config(f"tasks_every_days = 7\nbefore = [{PRACTISED}]\nafter = [{PRACTISED}]")
    counts = [len(read_log(play_day(weekly, day).folder, "trial")) for day in (0, 0, 6, 7)]
    assert counts == [4 + 3 + 3, 0, 0, 3 + 3]


def test_a_study_that_is_cut_off_in_its_last_questions_repeats_only_those(config, home, tmp_path):
    def react(session):
        if isinstance(session.scene, Asking) and session.scene.level.title == "Workload":
            session.worker.catch_up()
            shutil.copytree(home, tmp_path / "crashed")
            session.stop()

    tasks = f'study = true\nbefore = [{dots()}]\nafter = [{dots()}, "nasa-tlx"]\n'
    whole = config(LDA + tasks + CALIBRATION + stage("training", ["D"], 2))
    folder = play_day(whole, 0, react=react).folder
    shutil.rmtree(home)
    (tmp_path / "crashed").rename(home)
    session = play_day(replace(whole, resumes=folder), 0)
    assert (session.outcome, session.runs) == ("completed", [])
    assert [[task.name for task in each.tasks] for each in SessionFiles(session.folder).with_earlier()] == [
        ["Dots", "Dots"],
        ["Workload"],
    ]


def test_the_results_reach_the_tables_and_the_report(run, home, write, tmp_path):
    text = TITLE + f'before = ["ratings", {dots(trials=12)}]\nafter = [{dots(trials=4)}, "ratings"]'
    trials = read_log(simulate(home, write("a.toml", text), **SMALL).folder, "trial")
    run("export", "--csv", tmp_path / "csv", "--include-simulated")
    rows, answers = (
        list(csv.DictReader((tmp_path / "csv" / name).read_text(encoding="utf-8-sig").splitlines()))
        for name in ("trials.csv", "answers.csv")
    )
    assert [row["result"] for row in rows] == [each["result"] for each in trials]
    assert [row["phase"] for row in answers] == ["before"] * 4 + ["after"] * 4
    run("report", "--out", tmp_path / "report.html")
    hits_ms = [1000 * each["response_s"] for each in trials[:12] if each["result"] == "hit"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"{sum(hits_ms) / len(hits_ms):.0f} (" in page.partition("Response time, ms")[2][:30]
    assert "too little data" in page.partition("Response time, ms")[2].partition("<tr>")[0]


def test_a_report_from_kept_measures_shows_each_answers_change_in_its_readers_language(
    run, home, write, tmp_path
):
    text = TITLE + f'before = ["ratings", {dots()}]\nafter = ["ratings"]\n{LDA}{CALIBRATION}'
    folder = simulate(home, write("a.toml", text), **SMALL).folder
    keep_measures(Store(home).sessions())
    answers = [each["value"] for each in read_log(folder, "answer")]
    run("report", "--player", "Tester", "--language", "de", "--out", tmp_path / "report.html")
    page = text_of(tmp_path / "report.html")
    assert f" {answers[0]} {answers[4]} {answers[4] - answers[0]:+d} " in page
    assert catalog("de").gettext("False alarms") in page
