"""Damage stays with the session that has it and is told, and a lost database is rebuilt."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from zipfile import ZipFile

import pytest
from data_folders import at, everything_in, members_of, rows_of, zip_up
from mindspell.game.files import new_file
from mindspell.game.records.database.connection import DATABASE
from mindspell.game.records.database.recovery import LostDatabaseError, open_store
from mindspell.game.records.database.store import Store
from mindspell.game.records.players.caseload import case_of
from mindspell.game.records.players.pin import has_pin, set_pin
from mindspell.game.records.players.safety import SafetyRecord
from mindspell.game.simulation.players import on_day, play_day
from profiles import CALIBRATION, LDA, TITLE, games, stage
from support import CHECKOUT, crash, new_session, require, text_of

FIXTURES = CHECKOUT / "tests" / "fixtures"
HEADSET = {"channels": "Pz,Oz", "rate": 64, "noise": 0.3}


@pytest.fixture
def config(home, write):
    profile = write("short.toml", TITLE + LDA + CALIBRATION + stage("training", ["DOG"], 4))
    return new_session(home, profile, demo=False, **HEADSET).config


@pytest.fixture
def days(config):
    """Two sessions' folders."""
    return [play_day(config, day).folder for day in range(2)]


def zeroed(path):
    data = path.read_bytes()
    path.write_bytes(data[:200] + bytes(300) + data[500:])


def emptied(path):
    path.write_bytes(b"")


DAMAGE = [
    ("", shutil.rmtree),
    ("scores.tsv", zeroed),
    ("timing.tsv", zeroed),
    ("log.jsonl", emptied),
    ("log.jsonl", zeroed),
    ("session_eeg.vhdr", emptied),
    ("session_eeg.eeg", Path.unlink),
    ("session.json", zeroed),
]


@pytest.mark.parametrize(("name", "harm"), DAMAGE)
def test_the_exports_go_on_and_name_the_damaged_session(days, ask, tmp_path, name, harm):
    whole, damaged = days
    harm(damaged / name)
    commands = [
        ("export", "--csv", tmp_path / "csv", "--include-simulated"),
        ("export", "--bids", tmp_path / "bids", "--include-simulated"),
        ("players", "export", "Tester", "--out", tmp_path / "a.zip"),
    ]
    for command in commands:
        remarks = ask(*command)["remarks"]
        assert remarks and all(damaged.name in remark for remark in remarks), command
    assert whole.name in {row["session"] for row in rows_of(tmp_path / "csv/flashes.csv")}
    assert list((tmp_path / "bids").rglob("ses-001/eeg/*.eeg"))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "harm"), [*DAMAGE, ("session_events.tsv", zeroed)])
def test_the_report_goes_on_and_names_the_damaged_session(days, ask, tmp_path, name, harm):
    harm(days[1] / name)
    remarks = ask("report", "--player", "Tester", "--out", tmp_path / "a.html")["remarks"]
    assert remarks and all(days[1].name in remark for remark in remarks)
    assert days[1].name in text_of(tmp_path / "a.html")


def test_zeros_among_the_scores_cost_only_their_own_rows(days, run, tmp_path):
    def scores(folder):
        run("export", "--csv", folder, "--include-simulated")
        return [(row["session"], row["onset"], row["score"]) for row in rows_of(folder / "flashes.csv")]

    before = scores(tmp_path / "before")
    data = (path := days[0] / "scores.tsv").read_bytes()
    path.write_bytes(data[:-400] + bytes(100) + data[-300:])
    changed = [now for was, now in zip(before, scores(tmp_path / "after"), strict=True) if was != now]
    assert 1 <= len(changed) <= 5 and not any(score for _session, _onset, score in changed)


def lose_database(home, copy_too=False):
    for path in home.glob("mindspell.sqlite*" if copy_too else "mindspell.sqlite"):
        path.unlink()


@pytest.mark.parametrize("harm", [Path.unlink, emptied, lambda path: path.write_bytes(b"x" * 9000)])
def test_a_lost_database_is_noticed_not_backed_up_and_repaired(days, run, ask, home, tmp_path, harm):
    run("players", "note", "Tester", "Slept badly")
    commands = [("players",), ("players", "show", "Tester"), ("players", "note", "Tester")]
    before = [ask(*command) for command in commands]
    harm(home / "mindspell.sqlite")
    for command in (("players",), ("backup", tmp_path / "a.zip"), ("players", "add", "Another")):
        assert "mindspell repair" in ask(*command, status=1)["error"]
    assert not (tmp_path / "a.zip").exists()
    assert ask("repair").items() >= {"players": 1, "sessions": 2, "remarks": []}.items()
    assert [ask(*command) for command in commands] == before
    assert ask("repair").items() >= {"players": 0, "sessions": 0, "set_aside": None}.items()


def all_that_is_shown(ask):
    commands = [
        ("players", "list"),
        ("sessions",),
        ("players", "safety", "Tester"),
        ("players", "note", "Tester"),
    ]
    shown = [ask(*command) for command in (*commands, ("players", "show", "Tester"))]
    return [{key: value for key, value in each.items() if "bytes" not in key} for each in shown]


@pytest.fixture
def noted(days, run, config):
    """The player also has long notes and a yes, and the computer has a PIN."""
    for number in range(4):
        run("players", "note", "Tester", f"{number}: " + "王" * 1500)
    SafetyRecord(config.store, config.player).answer("no")
    SafetyRecord(config.store, config.player).answer("yes")
    set_pin(config.store, "1234")


def page_within_a_note(data):
    return data.index("王".encode() * 1000) // 4096 * 4096


@pytest.mark.slow
def test_no_zeroed_page_costs_a_name_a_note_or_a_good_copy(noted, run, ask, home, tmp_path):
    before = all_that_is_shown(ask)
    whole = shutil.copytree(home, tmp_path / "whole")
    data = (home / DATABASE).read_bytes()
    noticed = 0
    for start in range(0, len(data), 4096):
        shutil.rmtree(home)
        shutil.copytree(whole, home)
        running = Store(home)
        (home / DATABASE).write_bytes(data[:start] + bytes(4096) + data[start + 4096 :])
        for _change in range(3):
            running.keep_copy()
        try:
            open_store()
        except LostDatabaseError:
            noticed += 1
            assert "mindspell repair" in ask("backup", tmp_path / "a.zip", status=1)["error"]
            assert ask("repair")["remarks"] == []
        assert all_that_is_shown(ask) == before and has_pin(Store(home)), start
    assert noticed > 20 and not (tmp_path / "a.zip").exists()


def test_what_is_readable_is_salvaged_when_no_copy_is_left(noted, ask, home):
    before = all_that_is_shown(ask)
    data = (home / DATABASE).read_bytes()
    start = page_within_a_note(data)
    lose_database(home, copy_too=True)
    (home / DATABASE).write_bytes(data[:start] + bytes(4096) + data[start + 4096 :])
    assert ask("repair")["copy"] is None
    notes = ask("players", "note", "Tester")["notes"]
    assert len(notes) == 3 and all(note in before[3]["notes"] for note in notes)
    assert ask("players", "show", "Tester")["lanterns"] == before[4]["lanterns"]


def test_an_older_copy_stands_in_for_a_damaged_one_but_lets_nobody_play_unasked(noted, config, ask, home):
    SafetyRecord(config.store, config.player).clear("The doctor")
    notes = ask("players", "note", "Tester")
    SafetyRecord(config.store, config.player).answer("yes")
    lose_database(home)
    (home / f"{DATABASE}.copy").write_bytes(b"x" * 9000)
    done = ask("repair")
    assert done["copy"].endswith("copy-2") and "asked about seizures again" in done["remarks"][0]
    assert ask("players", "note", "Tester") == notes
    assert not SafetyRecord(config.store, config.player).status().may_play


def test_a_backup_whose_database_is_damaged_is_repaired_as_it_is_restored(noted, run, ask, tmp_path):
    run("backup", file := tmp_path / "a.zip")
    data = (members := members_of(file))[DATABASE]
    start = page_within_a_note(data)
    zip_up(file, members | {DATABASE: data[:start] + bytes(4096) + data[start + 4096 :]})
    with at(tmp_path / "other"):
        assert "has been repaired" in ask("restore", file)["remarks"][0]
        assert len(ask("sessions")["sessions"]) == 2 and ask("players", "note", "Tester")["notes"]


@pytest.mark.slow
def test_a_copy_that_was_made_during_a_session_costs_none_of_its_games(home, write, ask):
    profile = write("games.toml", games("hatchery", "pairs", "word-spells", more="daily_minutes = 3\n"))
    config = new_session(home, profile, demo=False, **HEADSET).config
    play_day(
        config,
        0,
        react=lambda session: len(session.runs) == 2 and config.store.database.copy_to(home / "early"),
    )
    before = config.store.records(config.player)
    lose_database(home, copy_too=True)
    (home / "early").rename(home / f"{DATABASE}.copy")
    ask("repair")
    assert config.store.records(config.player) == before
    assert len(next(iter(before.values())).runs) > 3


def test_the_folders_alone_hold_all_that_the_database_knew_of_the_sessions(days, config, run, ask, home):
    run("sessions", "remove", days[0].name, "--yes")
    before = config.store.records(config.player)
    lose_database(home, copy_too=True)
    ask("repair")
    assert config.store.records(config.player) == before and len(before) == 2


def test_after_a_kill_the_dose_counts_all_but_the_last_seconds(config, home):
    played_s = []

    def kill_within_a_run(session):
        if session.parts and not played_s and session.parts.dose.time.session_s > 20:
            assert not session.runs
            played_s.append(session.parts.dose.time.session_s)
            shutil.copytree(home, home.with_name("at-the-kill"))

    play_day(config, 0, react=kill_within_a_run)
    with at(home.with_name("at-the-kill")):
        counted_s = on_day(replace(config, store=open_store()), 0).dose().earlier_s
    assert played_s[0] - 6 < counted_s <= played_s[0]


def test_measures_of_a_newer_game_are_refused_untouched(days, ask, tmp_path):
    (days[0] / "measures.json").write_text(newer := '{"format": 2, "all": "new"}')
    assert (
        "newer Mindspell"
        in ask("report", "--session", days[0].name, "--out", tmp_path / "a.html", status=1)["error"]
    )
    assert "newer Mindspell" in ask("sessions", "remove", days[0].name, "--yes", status=1)["error"]
    assert (days[0] / "measures.json").read_text() == newer and (days[0] / "session_eeg.eeg").exists()


@pytest.mark.slow
def test_with_no_byte_free_the_players_and_sessions_are_listed(days):
    require(os.name == "posix", "a process cannot be forbidden to write here")
    no_file_grows = (
        "import resource; from mindspell.game.cli import main\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); main()"
    )
    for command, count in (("players", 1), ("sessions", 2)):
        listed = subprocess.run([sys.executable, "-c", no_file_grows, command, "--json"], capture_output=True)
        assert len(json.loads(listed.stdout)[command]) == count


def test_on_macos_files_and_the_database_get_the_full_flush(home, tmp_path, monkeypatch):
    fcntl = pytest.importorskip("fcntl")
    flushed = []
    with Store(home).connection() as db:
        assert db.execute("PRAGMA fullfsync").fetchone() == (1,)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        patch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
        patch.setattr(fcntl, "fcntl", lambda descriptor, command: flushed.append(command))
        with new_file(tmp_path / "a") as draft:
            draft.touch()
    assert flushed == [51, 51]


def test_a_session_that_is_newer_than_the_copy_is_rebuilt_from_its_folder(home, write, ask):
    profile = write("games.toml", games("hatchery", "pairs", "word-spells", more="daily_minutes = 2\n"))
    config = new_session(home, profile, demo=False, **HEADSET).config
    play_day(config, 0)
    copy = (home / "mindspell.sqlite.copy").read_bytes()
    play_day(config, 1)

    def standing():
        progress = config.progress()
        return ask("players", "show", "Tester"), progress.isle.things, progress.current.id

    before = standing()
    lose_database(home, copy_too=True)
    (home / "mindspell.sqlite.copy").write_bytes(copy)
    assert ask("repair")["sessions"] == 2
    assert standing() == before and before[1]


def test_the_folders_of_version_1_alone_give_back_the_players_progress(home, ask):
    with ZipFile(FIXTURES / "version-1-clinic.zip") as archive:
        archive.extractall(home)
    was = json.loads((FIXTURES / "version-1-clinic.json").read_text(encoding="utf-8"))["players"]
    players = {each["name"]: each for each in ask("players")["players"]}
    lose_database(home, copy_too=True)
    done = ask("repair")
    assert (done["sessions"], done["copy"]) == (8, None) and "Please rename" in done["remarks"][0]
    profiles = {each["id"]: each["profile"] for each in ask("players")["players"]}
    for name, player in was.items():
        shown = ask("players", "show", players[name]["id"])
        assert (shown["lanterns"], shown["stars"]) == (len(player["lit"]), player["stars"])
        assert len(shown["badges"]) == len(player["badges"])
        assert profiles[players[name]["id"]] == players[name]["profile"]


def test_a_damaged_session_that_was_cut_off_does_not_stay_running(config, ask):
    zeroed(crash(config, after_runs=1) / "log.jsonl")
    assert ask("sessions")["sessions"][0]["outcome"] == "interrupted"


def test_a_session_from_after_today_is_no_day_of_this_week(days, config):
    assert case_of(config.store, config.player, date(2025, 12, 3)).days == 0


def test_a_backup_holds_the_eeg_behind_a_link_to_another_disk(days, run, ask, home, tmp_path):
    require(os.name == "posix", "links need privileges here")
    disk = (home / "players").rename(tmp_path / "disk")
    (home / "players").symlink_to(disk)
    run("backup", tmp_path / "a.zip")
    assert sum(name.endswith(".eeg") for name in members_of(tmp_path / "a.zip")) == 2
    disk.rename(tmp_path / "unplugged")
    assert "Connect it first" in ask("backup", tmp_path / "b.zip", status=1)["error"]


def refusing(monkeypatch, is_refused):
    """Have renames fail, as they do on Windows while a file is open."""
    rename = Path.rename

    def maybe(path, new):
        if is_refused(path):
            raise PermissionError(13, "It is in use by another process")
        return rename(path, new)

    monkeypatch.setattr(Path, "rename", maybe)


def test_a_restore_that_cannot_finish_puts_the_players_back(run, ask, tmp_path, monkeypatch):
    run("backup", tmp_path / "a.zip")
    run("players", "add", "Later")
    refusing(monkeypatch, lambda path: ".draft-" in str(path))
    assert "in use" in ask("restore", tmp_path / "a.zip", "--replace", status=1)["error"]
    assert [each["name"] for each in ask("players")["players"]] == ["Later"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.zip", "home"]


def test_an_erase_that_meets_an_open_file_erases_nothing(days, ask, home, monkeypatch):
    before = everything_in(home / "players")
    refusing(monkeypatch, lambda path: True)
    assert "Nothing was erased" in ask("players", "erase", "Tester", "--yes", status=1)["error"]
    assert everything_in(home / "players") == before and len(Store(home).sessions()) == 2


@pytest.mark.parametrize("during", ["_get_compressor", "_ZipWriteFile.write"])
def test_an_export_that_is_terminated_leaves_no_draft(days, tmp_path, during):
    require(os.name == "posix", "there is no SIGTERM to catch here")
    (out := tmp_path / "out").mkdir()
    terminated = (
        f"import signal, zipfile; zipfile.{during} = lambda *given: signal.raise_signal(signal.SIGTERM)\n"
        "from mindspell.game.cli import main; main()"
    )
    command = [sys.executable, "-c", terminated, "players", "export", "Tester", "--out", out / "a.zip"]
    assert (subprocess.run(command, check=False).returncode, list(out.iterdir())) == (143, [])


def test_a_backup_goes_into_a_chosen_folder_and_restores_elsewhere(days, ask, tmp_path):
    (tmp_path / "stick").mkdir()
    file = Path(ask("backup", tmp_path / "stick")["file"])
    with at(tmp_path / "other"):
        ask("restore", file)
        assert file.parent.name == "stick" and len(ask("sessions")["sessions"]) == 2
