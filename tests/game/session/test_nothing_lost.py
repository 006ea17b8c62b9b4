"""Crashes, and disks that refuse."""

import errno
import json
import sqlite3
import subprocess
from contextlib import closing
from dataclasses import replace

import mne
import numpy as np
import pytest
from driver_kit import until
from mindspell.drivers.recording import read_recording
from mindspell.game.files import StorageError
from mindspell.game.records.database.recovery import open_store
from mindspell.game.records.database.store import Store
from mindspell.game.records.sessions import backlog
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.session.timeline.scenes import CannotSave, Playing
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, GATE, LDA, TITLE, stage
from support import MINDSPELL, crash, new_session, read_log, read_table, simulate

TRAINING = stage("training", ["DOG", "CAT", "FOX"], 6, more='controller.name = "ilc"')


@pytest.fixture
def profile(write):
    return write("test.toml", TITLE + LDA + CALIBRATION + GATE + TRAINING)


@pytest.mark.slow
def test_a_killed_game_keeps_the_eeg_of_its_flashes_and_is_recovered(ask, home, profile):
    command = [*MINDSPELL, "demo", "--headless", "--realtime", "--profile", profile]
    with subprocess.Popen(command) as game:
        try:
            until(lambda: any(len(read_table(each)) > 3 for each in home.rglob("session_events.tsv")), 120)
            assert ask("sessions")["sessions"][0]["outcome"] is None
        finally:
            game.kill()
    (session,) = Store(home).sessions()
    recorded_s = mne.io.read_raw(session.folder / "session_eeg.vhdr", verbose="error").times[-1]
    assert ask("sessions")["sessions"][0]["outcome"] == "interrupted"
    kept = read_recording(session.folder / "session_eeg.vhdr")
    assert recorded_s > kept.flashes[-1].onset_s >= kept.flashes[3].onset_s > 4


def test_eeg_that_has_been_read_is_in_the_file_so_that_a_kill_loses_under_a_second(home, profile):
    behind_s = []

    def react(session):
        if isinstance(session.scene, Playing) and session.scene.lit:
            session.worker.catch_up()
            behind_s.append(session.clock() - SessionFiles(session.folder).seconds)
        if session.runs:
            session.stop()

    play_day(new_session(home, profile).config, 0, react=react)
    assert len(behind_s) > 100 and max(behind_s) < 1


def test_half_written_samples_and_lines_open_as_they_lie_and_are_dropped(run, home, profile, tmp_path):
    folder = crash(new_session(home, profile).config, after_runs=3)
    whole = {
        path: path.read_bytes() for path in folder.iterdir() if path.suffix in (".eeg", ".tsv", ".jsonl")
    }
    for path, data in whole.items():
        path.write_bytes(data + '{"Zoë'.encode()[:5])
    assert mne.io.read_raw(folder / "session_eeg.vhdr", verbose="error").get_data().shape[0] == 12
    assert open_store().sessions()[0].outcome == "interrupted"
    assert all(path.read_bytes() == data for path, data in whole.items() if path.suffix != ".jsonl")
    assert read_log(folder, "end")[0]["outcome"] == "interrupted"
    run("export", "--csv", tmp_path / "csv", "--include-simulated")


def test_a_newer_session_is_left_untouched(home, profile):
    folder = crash(new_session(home, profile).config, after_runs=1)
    facts = json.loads((folder / "session.json").read_text(encoding="utf-8"))
    (folder / "session.json").write_text(json.dumps(facts | {"format": 2}))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert open_store().sessions()[0].outcome is None
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_study_resumes_at_its_run_with_its_decoder_even_twice(home, write):
    config = new_session(
        home, write("a.toml", TITLE + LDA + "study = true\n" + CALIBRATION + GATE + TRAINING), noise=0.3
    ).config
    first = crash(config, after_runs=3)
    second = crash(replace(config, resumes=first), after_runs=1)
    session = play_day(replace(config, resumes=second), 0)
    assert [(run["target"], run["repetitions"]) for run in read_log(second, "run")] == [("CAT", 3)]
    assert [(run.target, run.repetitions, run.spelled) for run in session.runs] == [("FOX", 2, "FOX")]
    tomorrow = play_day(replace(config, resumes=second), 1)
    assert tomorrow.runs[0].stage == "calibration" and "another day" in tomorrow.notices[0]


class FullDisk:
    """Takes a few more bytes, and then none until it has `room` again."""

    def __init__(self, monkeypatch):
        self.room = np.inf
        write_all = backlog.write_all

        def writing(file, data):
            taken = bytearray(data[: int(min(self.room, len(data)))])
            self.room -= len(taken)
            del data[: len(taken)]
            write_all(file, taken)
            if data:
                raise OSError(errno.ENOSPC, "No space left on device")

        monkeypatch.setattr(backlog, "write_all", writing)


def test_a_full_disk_pauses_play_and_loses_no_sample(home, profile, monkeypatch):
    disk, told = FullDisk(monkeypatch), []

    def react(session):
        if isinstance(session.scene, Playing) and session.scene.lit and len(session.runs) == 2 and not told:
            disk.room = min(disk.room, 1001)
        elif isinstance(session.scene, CannotSave):
            told.append(session.scene.cause)
            disk.room = np.inf if len(told) > 100 else 0

    session = play_day(new_session(home, profile).config, 0, react=react)
    assert (session.outcome, told[0]) == (
        "completed",
        f"Cannot keep data in {session.folder}: No space left on device.",
    )
    assert [entry["cause"] for entry in read_log(session.folder, "abandoned")] == ["disk"]
    kept = read_recording(session.folder / "session_eeg.vhdr")
    assert kept.seconds == pytest.approx(session.clock(), abs=2) and np.abs(kept.samples_uv).max() < 1000
    assert len(kept.flashes) == len(kept.events) == len(read_table(session.folder / "scores.tsv"))


def test_a_disk_that_fills_at_the_very_end_is_waited_for(home, profile, monkeypatch):
    disk, waited = FullDisk(monkeypatch), []

    def react(session):
        if isinstance(session.scene, CannotSave):
            waited.append(True)
        if len(session.runs) == 5:
            disk.room = np.inf if waited else 0

    session = play_day(new_session(home, profile, noise=0.3).config, 0, react=react)
    assert (session.outcome, bool(waited), len(read_log(session.folder, "run"))) == ("completed", True, 5)


def test_a_demo_gives_up_on_a_full_disk_with_the_cause(home, profile, monkeypatch):
    FullDisk(monkeypatch).room = 100_000
    session = simulate(home, profile)
    assert session.outcome == "failed" and "No space left on device" in session.scene.message
    assert open_store().sessions()[0].outcome == "interrupted"


@pytest.mark.parametrize("from_runs", [0, 1])
def test_a_read_only_folder_pauses_until_it_can_be_written(home, profile, monkeypatch, from_runs):
    def refuse(store, player_id, record):
        if len(record.runs) >= from_runs:
            raise StorageError("It is read-only.")
        writable(store, player_id, record)

    told, config, writable = [], new_session(home, profile).config, Store.put_session
    monkeypatch.setattr(Store, "put_session", refuse)

    def react(session):
        if isinstance(session.scene, CannotSave):
            told.append(session.scene.cause)
        if len(told) == 5:
            told.append(monkeypatch.setattr(Store, "put_session", writable))

    session = play_day(config, 0, react=react)
    assert (session.outcome, told[0]) == ("completed", "It is read-only.")
    played = sum(len(run.target) for run in session.runs if run.stage == "training")
    assert [(each.folder, each.selections) for each in Store(home).sessions()] == [(session.folder, played)]
    assert list(session.folder.parent.glob("2*")) == [session.folder]


@pytest.mark.parametrize("lock", ["BEGIN", "BEGIN EXCLUSIVE"], ids=["reader", "writer"])
def test_another_program_in_the_database_holds_up_neither_play_nor_the_eeg(home, profile, monkeypatch, lock):
    config = new_session(home, profile, noise=0.3).config
    other = sqlite3.connect(home / "mindspell.sqlite")
    waits, waits_in_play = [], []
    connect = sqlite3.connect

    def noting(*arguments, timeout=5, **keys):
        if other.in_transaction:
            waits.append(timeout)
        return connect(*arguments, timeout=timeout, **keys)

    def react(session):
        assert not isinstance(session.scene, CannotSave)
        if not session.outcome:
            waits_in_play[:] = waits
        if len(session.runs) == 1 and not other.in_transaction:
            other.execute(lock)
            other.execute("SELECT * FROM sessions").fetchall()
        elif len(session.runs) >= 4 and lock != "BEGIN":
            other.rollback()

    monkeypatch.setattr(backlog, "_PATIENCE_S", 600)
    with closing(other), monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", noting)
        session = play_day(config, 0, react=react)
    assert (session.outcome, Store(home).sessions()[0].selections) == ("completed", 9)
    assert set(waits_in_play) == {0}


def test_a_database_that_stays_locked_pauses_play_with_the_cause(home, profile, monkeypatch):
    config = new_session(home, profile, noise=0.3).config
    causes = []

    def react(session):
        if isinstance(session.scene, CannotSave):
            causes.append(session.scene.cause)
            other.rollback()
        elif len(session.runs) == 1 and not (causes or other.in_transaction):
            other.execute("BEGIN EXCLUSIVE")

    monkeypatch.setattr(backlog, "_PATIENCE_S", 0)
    with closing(sqlite3.connect(home / "mindspell.sqlite")) as other:
        session = play_day(config, 0, react=react)
    assert causes[0].endswith("database is locked.")
    assert (session.outcome, Store(home).sessions()[0].selections) == ("completed", 9)
