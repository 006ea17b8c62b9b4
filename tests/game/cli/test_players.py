"""Players, exports and backups."""

import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import mne
import numpy as np
import pytest
from data_folders import everything_in, rows_of
from mindspell.game.errors import GameError
from mindspell.game.records.database.store import Store
from mindspell.game.records.players.pin import check_pin, set_pin
from mindspell.game.session.timeline.scenes import Playing
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, TITLE, dots, stage
from support import MINDSPELL, new_session, read_table, simulate

NAME, NOTE = "=Zoë/../Quux", "@SUM(A1), then\nslept badly"


@pytest.fixture
def profile(write):
    return write("Quux's.toml", 'title = "For Quux"\n' + LDA + CALIBRATION + stage("training", ["DOG"], 4))


@pytest.fixture
def played(run, home, profile):
    session = simulate(home, profile, noise=0.3)
    run("players", "rename", "tester", NAME)
    run("players", "note", NAME, NOTE)
    return session


def test_players_are_added_assigned_and_archived(run, ask):
    run("players", "add", "First")
    run("players", "add", "Second")
    run("players", "assign", "first", "Child")
    run("players", "archive", "Second")
    assert [(each["name"], each["profile"]) for each in ask("players")["players"]] == [("First", "child")]
    assert (
        "an archived player named 'Second'" in ask("players", "rename", "First", "SECOND", status=1)["error"]
    )
    run("players", "archive", "Second", "--undo")
    assert len(ask("players", "list")["players"]) == 2


def test_the_caseload_tells_a_poor_signal(ask, home, profile):
    for noise, poor in ((1, False), (8, True)):
        simulate(home, profile, noise=noise)
        (case,) = ask("players")["players"]
        assert (case["poor_signal"], case["days_this_week"], case["simulated"]) == (poor, 1, True)


def test_erasing_leaves_no_trace_of_one_player_and_all_of_another(run, ask, home, profile, played):
    other = simulate(home, profile).folder
    kept = everything_in(other)
    assert "--yes" in ask("players", "erase", NAME, status=1)["error"]
    run("players", "erase", NAME, "--yes")
    left = b"".join(name.encode() + data for name, data in everything_in(home).items())
    assert not [
        trace
        for trace in ("Zoë", "slept", played.config.player.id, played.folder.name)
        if trace.encode() in left
    ]
    assert everything_in(other) == kept and len(Store(home).sessions()) == 1


def test_a_session_that_is_running_is_not_recovered_erased_or_replaced(run, ask, home, profile, tmp_path):
    told = []

    def meddle(session):
        if isinstance(session.scene, Playing) and session.scene.marks and not told:
            run("backup", tmp_path / "a.zip")
            told.append(ask("sessions")["sessions"][0]["outcome"])
            told.append(ask("players", "erase", "Tester", "--yes", status=1)["error"])
            told.append(ask("restore", tmp_path / "a.zip", "--replace", status=1)["error"])

    assert play_day(new_session(home, profile).config, 0, react=meddle).outcome == "completed"
    assert told[0] is None and "is playing" in told[1] and "is running" in told[2]


def test_the_pin_is_kept_as_a_salted_hash(run, home):
    store = Store(home)
    kept = [set_pin(store, "271828") or store.preferences("therapist")["pin"]["hash"] for _ in range(2)]
    assert kept[0] != kept[1] and b"271828" not in (home / "mindspell.sqlite").read_bytes()
    check_pin(store, "271828")
    with pytest.raises(GameError, match="not the PIN"):
        check_pin(store, "271829")
    run("players", "pin", "--clear")
    assert store.preferences("therapist") == {}


@pytest.mark.slow
def test_two_copies_share_a_folder_and_keep_their_files_private(home, profile):
    command = [*MINDSPELL, "demo", "--headless", "--json", "--profile", profile]
    games = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(3)]
    assert [game.wait(90) for game in games] == [0] * 3
    sessions = Store(home).sessions()
    assert [(each.outcome, each.selections) for each in sessions] == [("completed", 3)] * 3
    assert len(Store(home).players()) == 1
    with closing(sqlite3.connect(home / "mindspell.sqlite")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    if os.name == "posix":
        assert not [path for path in (home, *home.rglob("*")) if path.stat().st_mode & 0o077]


def test_bids_is_valid_whole_and_nameless(run, ask, home, write, played, tmp_path):
    simulate(
        home,
        write(
            "b.toml",
            TITLE
            + LDA
            + f'before = ["ratings", {dots()}]\n'
            + stage("calibration", ["🦉🦊"], 3, '"tuning-in"', 'mode = "single-stimulus"'),
        ),
    )
    out = tmp_path / "bids"
    assert "--include-simulated" in ask("export", "--bids", out, status=1)["error"]
    run("export", "--bids", out, "--include-simulated")
    validator = Path(sys.executable).with_name("bids-validator-deno")
    checked = subprocess.run([validator, out, "--json"], capture_output=True, text=True, timeout=120)
    assert [
        each for each in json.loads(checked.stdout)["issues"]["issues"] if each["severity"] == "error"
    ] == []
    exported = b"".join(name.encode() + data for name, data in everything_in(out).items())
    assert not [
        word
        for word in ("Zoë", "Quux", "slept", "Tester", played.folder.name[:8])
        if word.encode() in exported
    ]
    place = out / f"sub-{played.config.player.id}" / "ses-001" / "eeg"
    theirs, ours = (
        mne.io.read_raw(next(each.glob("*.vhdr")), verbose="error") for each in (place, played.folder)
    )
    assert np.array_equal(theirs.get_data(), ours.get_data())
    stages = [row["stage"] for row in read_table(next(place.glob("*events.tsv")))]
    assert stages == ["calibration"] * 90 + ["training"] * 72
    kinds = [row["trial_type"] for path in out.rglob("*events.tsv") for row in read_table(path)]
    assert kinds.count("motion") == 3
    assert "not an empty folder" in ask("export", "--bids", out, "--include-simulated", status=1)["error"]


def test_csv_is_tidy_and_holds_no_formula(run, played, tmp_path):
    run("export", "--csv", tmp_path / "plain", "--include-simulated")
    assert "Zoë".encode() not in b"".join(everything_in(tmp_path / "plain").values())
    run("players", "export", NAME, "--out", tmp_path / "one.zip")
    with ZipFile(tmp_path / "one.zip") as archive:
        archive.extractall(tmp_path / "one")
    tables = tmp_path / "one" / "tables"
    assert everything_in(tmp_path / "one" / played.config.player.id / played.folder.name) == everything_in(
        played.folder
    )
    assert (rows_of(tables / "players.csv")[0]["name"], rows_of(tables / "notes.csv")[0]["text"]) == (
        f"'{NAME}",
        f"'{NOTE}",
    )
    assert [(row["cue"], row["right"]) for row in rows_of(tables / "selections.csv")][2:4] == [
        ("T", ""),
        ("D", "1"),
    ]
    scores = [float(row["score"]) for row in rows_of(tables / "flashes.csv") if row["score"]]
    assert len(scores) == 72 and min(scores) < 0


def test_a_backup_restores_everything_and_loses_nothing(run, ask, home, played, tmp_path):
    run("profile", "new", "Mine")
    before = {name: data for name, data in everything_in(home).items() if "mindspell.sqlite" not in name}
    run("backup", tmp_path / "a.zip")
    run("players", "erase", NAME, "--yes")
    run("players", "add", "Later")
    assert "--replace" in ask("restore", tmp_path / "a.zip", status=1)["error"]
    aside = Path(ask("restore", tmp_path / "a.zip", "--replace")["moved_aside"])
    assert before.items() < everything_in(home).items()
    assert ask("players", "note", NAME)["notes"][0]["text"] == NOTE
    assert [player.name for player in Store(aside).players()] == ["Later"]


@pytest.mark.parametrize("damage", ["cut", "other", "newer"])
def test_a_bad_backup_is_refused_and_nothing_is_touched(run, ask, home, tmp_path, damage):
    run("players", "add", "Kept")
    run("backup", file := tmp_path / "a.zip")
    if damage == "cut":
        file.write_bytes(file.read_bytes()[:-40])
    else:
        with ZipFile(file, "w") as archive:
            archive.writestr("mindspell-backup.json" if damage == "newer" else "notes.txt", '{"format": 2}')
    before = everything_in(tmp_path)
    error = ask("restore", file, "--replace", status=1)["error"]
    assert ("newer Mindspell" if damage == "newer" else "not a Mindspell backup") in error
    assert everything_in(tmp_path) == before
