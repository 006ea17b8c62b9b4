"""One patient between the clinic's computer and their own."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from zipfile import ZipFile

import pytest
from computers import HEADSET, LEVELS, clear_a_level, config_at, patient_at
from data_folders import at, everything_in, members_of, zip_up
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.records.database.store import Store
from mindspell.game.records.exchange import archives
from mindspell.game.records.players.learning import Learning
from mindspell.game.rules.progress.awards import Award
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION
from support import CHECKOUT, text_of

FIXTURES = CHECKOUT / "tests" / "fixtures"


def contents(folder):
    """Every row and file. The database's own bytes change with any transaction."""
    with closing(sqlite3.connect(folder / "mindspell.sqlite")) as db:
        rows = list(db.iterdump())
    return rows, {name: data for name, data in everything_in(folder).items() if ".sqlite" not in name}


def test_a_player_goes_on_at_home_with_their_profile_progress_and_decoder(clinic, laptop, send, ask):
    shown = ask("players", "show", "Tester")
    assert send(clinic, laptop).items() >= {"new": True, "sessions": 1, "notes": 1, "remarks": []}.items()
    with at(laptop):
        assert ask("players", "show", "Tester") == shown and shown["lanterns"] == 1
        assert ask("players", "note", "Tester")["notes"][0]["text"] == "Slept badly"
    assert clear_a_level(laptop, 1).runs[0].stage_name == "Welcome back"
    with at(laptop):
        assert config_at(laptop).progress().current.id == "level-2"


def test_days_on_both_computers_merge_both_ways_in_their_order(clinic, laptop, send, run, ask):
    send(clinic, laptop)
    clear_a_level(laptop, 1)
    clear_a_level(laptop, 2)
    clear_a_level(clinic, 3)
    with at(laptop):
        run("players", "note", "Tester", "At home")
    assert (send(laptop, clinic)["sessions"], send(clinic, laptop)["sessions"]) == (2, 1)
    for folder in (clinic, laptop):
        with at(folder):
            assert [each["started"][8:10] for each in ask("sessions")["sessions"]] == ["04", "03", "02", "01"]
            assert ask("players", "show", "Tester")["lanterns"] == 3
            assert config_at(folder).progress().current.id == "level-3"
            assert len(ask("players", "note", "Tester")["notes"]) == 2


def test_a_second_import_changes_nothing(clinic, laptop, send):
    send(clinic, laptop)
    before = contents(clinic), contents(laptop)
    for done in (send(clinic, laptop), send(laptop, clinic)):
        assert (done["new"], done["sessions"], done["notes"]) == (False, 0, 0)
    assert (contents(clinic), contents(laptop)) == before


def test_an_edited_note_and_an_edited_profile_travel_and_are_not_undone(clinic, laptop, send, run, ask):
    send(clinic, laptop)
    run("players", "note", "Tester", "Slept well", "--edit", 1)
    profile = clinic / "profiles/mornings.toml"
    profile.write_text(profile.read_text().replace("Mornings", "Evenings"))
    send(laptop, clinic)
    send(clinic, laptop)
    for folder in (clinic, laptop):
        with at(folder):
            assert [note["text"] for note in ask("players", "note", "Tester")["notes"]] == ["Slept well"]
            assert config_at(folder).loaded.profile.title == "Evenings"


def test_two_people_of_one_name_stay_apart_and_so_do_their_profiles(clinic, laptop, send, run, ask):
    (laptop / "profiles").mkdir(parents=True)
    (laptop / "profiles/mornings.toml").write_text(theirs := f'title = "Theirs"\n{CALIBRATION}{LEVELS}')
    with at(laptop):
        run("players", "add", "tester")
        run("players", "assign", "tester", "mornings")
    done = send(clinic, laptop)
    assert done["name"] == "Tester (2)" and "Somebody else here" in done["remarks"][0]
    with at(laptop):
        players = [(each["name"], each["profile"], each["sessions"]) for each in ask("players")["players"]]
    assert players == [("tester", "mornings", 0), ("Tester (2)", "mornings-2", 1)]
    assert (laptop / "profiles/mornings.toml").read_text() == theirs


def test_an_export_holds_nobody_else_and_none_of_this_computers_settings(clinic, laptop, send, run, tmp_path):
    run("players", "add", "Somebody else")
    Store(clinic).set_preferences("computer", width_cm=53, screen=2)
    Store(laptop).set_preferences("computer", width_cm=30)
    with Store(clinic).connection() as db:
        db.execute("UPDATE players SET driver = 'biosemi'")
    send(clinic, laptop)
    assert b"Somebody" not in b"".join(members_of(tmp_path / "sent.zip").values())
    assert Store(laptop).preferences("computer") == {"width_cm": 30}
    assert Store(laptop).players()[0].driver is None


@pytest.mark.slow
def test_a_light_export_is_reported_on_and_its_eeg_can_follow(clinic, laptop, send, run, ask, tmp_path):
    run(
        "report",
        "--player",
        "Tester",
        "--out",
        clinic / "players" / config_at(clinic).player.id / "report.html",
    )
    send(clinic, laptop, "--no-eeg", "--no-notes")
    members = members_of(tmp_path / "sent.zip")
    assert not [name for name in members if "session_eeg" in name] and b"Slept" not in b"".join(
        members.values()
    )
    with at(laptop):
        assert ask("report", "--player", "Tester", "--out", tmp_path / "a.html")["remarks"] == []
        assert "3 of 3 turns succeeded" in text_of(tmp_path / "a.html")
        assert ask("sessions")["sessions"][0]["removed"] == "left-out"
    send(laptop, clinic)
    send(clinic, laptop)
    for folder in (clinic, laptop):
        with at(folder):
            assert (
                ask("export", "--bids", folder.with_suffix(".bids"), "--include-simulated")["sessions"] == 1
            )


def test_eeg_that_was_removed_on_purpose_does_not_come_back(clinic, laptop, send, run, ask):
    send(clinic, laptop)
    run("sessions", "remove", ask("sessions")["sessions"][0]["id"], "--eeg-only", "--yes")
    assert "was removed on this computer" in send(laptop, clinic)["remarks"][0]
    assert not list(clinic.rglob("*.eeg"))


@pytest.mark.parametrize("options", [["--eeg-only"], []])
def test_eeg_that_only_another_computer_removed_is_taken_in(
    clinic, laptop, send, run, ask, tmp_path, options
):
    run("players", "export", "Tester", "--out", whole := tmp_path / "whole.zip")
    run("sessions", "remove", ask("sessions")["sessions"][0]["id"], *options, "--yes")
    send(clinic, laptop)
    with at(laptop):
        assert ask("players", "import", whole)["changes"] == ["The EEG of 1 earlier session has arrived."]
        assert ask("sessions")["sessions"][0]["removed"] is None
        assert ask("export", "--bids", tmp_path / "bids", "--include-simulated")["sessions"] == 1


def test_paths_and_things_that_were_won_on_two_computers_add_up(clinic, laptop, send):
    send(clinic, laptop)
    for folder in (clinic, laptop):
        store, player = patient_at(folder)
        (played,) = store.records(player).values()
        won = (Award("path", "1"), Award("path", "2"), Award("thing", "fox", 1))
        store.put_session(player.id, played.model_copy(update={"id": folder.name, "awards": won}))
    send(clinic, laptop)
    send(laptop, clinic)
    for folder in (clinic, laptop):
        isle = config_at(folder).progress().isle
        assert (isle.paths, isle.things) == (4, {"🦊": 2})


def test_a_clock_that_was_once_a_year_ahead_pins_neither_the_difficulty_nor_the_signal(
    clinic, laptop, send, ask
):
    send(clinic, laptop)
    clear_a_level(laptop, 365)
    with at(laptop):
        noisy = configure(SimulatedDriver, HEADSET | {"noise": 10})
        play_day(replace(config_at(laptop), headset=noisy), 366, react=lambda each: each.runs and each.stop())
    send(laptop, clinic)
    assert ask("players")["players"][0]["poor_signal"]
    latest = clear_a_level(clinic, 2)
    send(clinic, laptop)
    for folder in (clinic, laptop):
        with at(folder):
            (case,) = ask("players")["players"]
        assert (case["poor_signal"], case["last"][:10]) == (False, "2026-01-03")
        assert config_at(folder).progress().history.runs[-1].day == latest.config.now().date()


def test_a_restore_does_not_let_an_old_decoder_or_usual_beat_a_newer_one(clinic, laptop, send, run, tmp_path):
    send(clinic, laptop)
    with at(laptop):
        run("backup", tmp_path / "old.zip")
    newest = clear_a_level(clinic, 1).folder.name
    with at(laptop):
        run("restore", tmp_path / "old.zip", "--replace")
    send(laptop, clinic)
    send(clinic, laptop)
    for folder in (clinic, laptop):
        learning = Learning(*patient_at(folder))
        in_use = [*learning.all_in_use("decoders"), *learning.all_in_use("baselines")]
        assert len(in_use) == 2 and all(newest in path.name for path in in_use)


@pytest.mark.slow
def test_a_session_that_a_backup_caught_in_play_is_completed_by_an_import(
    clinic, laptop, send, run, ask, tmp_path
):
    def back_up_once(session):
        if len(session.runs) == 2 and not (tmp_path / "a.zip").exists():
            run("backup", tmp_path / "a.zip")
        if len(session.runs) == 4:
            session.stop()

    played = play_day(config_at(clinic), 1, react=back_up_once).folder
    with at(laptop):
        run("restore", tmp_path / "a.zip")
        assert ask("sessions")["sessions"][0]["outcome"] == "interrupted"
    assert any("The rest of the session" in change for change in send(clinic, laptop)["changes"])
    assert everything_in(laptop / played.relative_to(clinic)) == everything_in(played)
    with at(laptop):
        assert ask("players", "show", "Tester")["lanterns"] == 4


def test_an_export_of_version_1_imports_with_all_that_it_holds(ask, home):
    name = "Own profile é"
    was = json.loads((FIXTURES / "version-1-clinic.json").read_text(encoding="utf-8"))["players"][name]
    done = ask("players", "import", FIXTURES / "version-1-player.zip")
    assert (done["name"], done["sessions"], done["remarks"]) == (name, 2, [])
    assert ask("players", "note", name)["notes"][0]["text"] == "=Tired, é"
    shown = ask("players", "show", name)
    assert (shown["lanterns"], shown["stars"]) == (len(was["lit"]), was["stars"])
    assert len(shown["badges"]) == len(was["badges"])
    config = config_at(home, name)
    current = config.progress().current
    assert (current.name, current.wins, current.repetitions) == (
        was["current"],
        was["wins"],
        was["repetitions"],
    )
    before = contents(home)
    ask("players", "import", FIXTURES / "version-1-player.zip")
    assert contents(home) == before
    assert clear_a_level(home, 3, name).runs[0].stage_name == "Welcome back"


def test_an_export_of_version_1_adds_only_its_new_note_to_the_clinic_that_wrote_it(ask, home):
    with ZipFile(FIXTURES / "version-1-clinic.zip") as archive:
        archive.extractall(home)
    shown = ask("players", "show", "Own profile é")
    done = ask("players", "import", FIXTURES / "version-1-player.zip")
    assert (done["new"], done["sessions"], done["notes"]) == (False, 0, 1)
    assert ask("players", "show", "Own profile é") == shown
    assert [path.name for path in (home / "profiles").glob("mornings*")] == ["mornings.toml"]


def test_an_export_of_version_2_imports_whole(ask):
    was = json.loads((FIXTURES / "version-5-clinic.json").read_text(encoding="utf-8"))["players"][
        "Own profile é"
    ]
    assert ask("players", "import", FIXTURES / "version-2-player.zip")["remarks"] == []
    assert ask("players", "show", "Own profile é").items() >= was["shown"].items()
    assert ask("players", "note", "Own profile é")["notes"][0]["text"] == "A note"


@pytest.fixture(params=["import", "restore"])
def archive(request, run, ask, home, tmp_path):
    """The members of an export or of a backup, and a function that has them refused, and gives the reason."""
    run("players", "add", "Tester")
    file = tmp_path / "a.zip"
    run("players", "export", "Tester", "--out", file) if request.param == "import" else run("backup", file)
    command = ("players", "import", file) if request.param == "import" else ("restore", file, "--replace")

    def refusal(members, alter=lambda data: data):
        file.write_bytes(alter(zip_up(file, members).read_bytes()))
        before = everything_in(tmp_path)
        error = ask(*command, status=1)["error"]
        assert everything_in(tmp_path) == before
        return error

    return members_of(file), refusal


@pytest.mark.parametrize("name", ["../beside.txt", "a/../../beside.txt", "..\\beside.txt", "C:beside.txt"])
def test_a_path_outside_the_folder_is_refused(archive, name):
    members, refusal = archive
    assert "outside its folder" in refusal(members | {name: "text"})


def test_a_size_past_a_limit_is_refused(archive, monkeypatch):
    members, refusal = archive
    monkeypatch.setattr(archives, "MOST_MB_A_FILE", 1)
    assert "too large" in refusal(members | {"log.jsonl": bytes(1_000_001)})


@pytest.mark.parametrize(("offset", "value", "told"), [(8, 1, "is encrypted"), (10, 9, "Deflate64")])
def test_a_zip_that_cannot_be_read_is_told_why(archive, offset, value, told):
    def alter(data):
        """The flags, or the method, of the first entry in the zip's directory."""
        place = data.index(b"PK\x01\x02") + offset
        return data[:place] + bytes([value]) + data[place + 1 :]

    members, refusal = archive
    assert told in refusal(members, alter)


def test_a_backup_and_an_export_that_were_zipped_again_under_a_folder_open(
    clinic, laptop, run, ask, tmp_path
):
    run("backup", tmp_path / "backup.zip")
    run("players", "export", "Tester", "--out", tmp_path / "export.zip")
    for name, command in {"backup": ["restore"], "export": ["players", "import"]}.items():
        members = {f"My copy/{path}": data for path, data in members_of(tmp_path / f"{name}.zip").items()}
        file = zip_up(tmp_path / "again.zip", {"My copy/": b"", "__MACOSX/._My copy": b"x", **members})
        with at(laptop / name):
            run(*command, file)
            assert ask("players", "show", "Tester")["lanterns"] == 1
