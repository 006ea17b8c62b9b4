"""What a pseudonymous export, an erase and the terminal give away."""

import json
import shutil
import subprocess
import sys
from types import SimpleNamespace
from zipfile import ZipFile

import pytest
from computers import patient_at
from data_folders import at, everything_in, members_of, rows_of
from mindspell.assets.language import languages, use_language
from mindspell.drivers.events import Event
from mindspell.game.cli import build_app
from mindspell.game.profiles.loading import load_profile
from mindspell.game.profiles.lookup import built_in
from mindspell.game.records.exchange.pseudonyms import Pseudonyms, StandIns
from mindspell.game.rules.schema.translated import translated
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, SPELLER, TITLE, stage
from support import new_session, read_table, simulate, text_of
from typer.testing import CliRunner

FREE = SPELLER.replace(" }", ", free_spelling = 3 }").replace("CUT", "CU✓")
HEADSET = {"channels": "Pz,Oz", "rate": 64, "noise": 0.3}


def test_free_spelling_cannot_be_added_up_from_a_pseudonymous_export(run, home, write, tmp_path):
    free = f'[[stages]]\nkind = "training"\nlevel = {FREE}\nrepetitions = 4\n'
    config = new_session(home, write("free.toml", TITLE + LDA + CALIBRATION + free), **HEADSET).config
    session = play_day(config, 0, look=lambda scene: scene.target or "FAX"[min(len(scene.marks), 2)])
    assert session.runs[-1].spelled == "FAX"
    run("export", "--csv", tmp_path / "csv", "--bids", tmp_path / "bids", "--include-simulated")
    run("export", "--csv", tmp_path / "named", "--with-names", "--include-simulated")

    def scored_cells(flashes):
        free = [row for row in flashes if row["cue"] in ("", "n/a")]
        assert len(free) == 72
        return {row[key] for row in free for key in ("cells", "score")} - {"", "n/a"}

    assert not scored_cells(rows_of(tmp_path / "csv/flashes.csv"))
    assert not scored_cells(read_table(next((tmp_path / "bids").rglob("*events.tsv"))))
    assert scored_cells(rows_of(tmp_path / "named/flashes.csv"))


@pytest.mark.parametrize("title", ["Words for Li", "words_anna", "王明的词"])
def test_no_title_word_board_or_question_that_a_user_wrote_is_in_a_pseudonymous_export(
    run, home, write, tmp_path, title
):
    level = SPELLER.replace("Small", title).replace('"DOG", "FAX", "CUT"', '"ЖЮЛ", "ЯФЦ", "ШЩЭ"')
    asked = (
        f'{{ kind = "questionnaire", title = "{title}", questions = [{{ key = "quux", text = "Well?" }}] }}'
    )
    stages = stage("calibration", ["ЖЮЛЯ"], 5, level) + stage("training", ["ЖЮЛЯ"], 4, level)
    simulate(
        home,
        write(f"{title}.toml", f'title = "{title}"\nstudy = true\nbefore = [{asked}]\n{LDA}{stages}'),
        **HEADSET,
    )
    run("export", "--csv", tmp_path / "out/csv", "--bids", tmp_path / "out/bids", "--include-simulated")
    exported = b"".join(data for name, data in everything_in(tmp_path / "out").items() if ".eeg" not in name)
    assert [text for text in (title, "quux", *"ЖЮЛЯФЦШЩЭ") if text in exported.decode()] == []
    assert {row["question"] for row in rows_of(tmp_path / "out/csv/answers.csv")} == {"own-1"}
    flashes = rows_of(tmp_path / "out/csv/flashes.csv")
    assert all((row["cue"] in row["cells"].split()) == (row["trial_type"] == "target") for row in flashes)
    turns = rows_of(tmp_path / "out/csv/selections.csv")[4:]
    trained = rows_of(tmp_path / "out/csv/runs.csv")[1]
    assert trained["target"] == trained["spelled"] == "".join(turn["chosen"] for turn in turns)


@pytest.mark.parametrize("code", languages())
@pytest.mark.parametrize("name", [*built_in("profile")])
def test_the_games_own_titles_and_words_stay_in_a_pseudonymous_export(name, code):
    use_language(code)
    loaded = load_profile(name)
    for profile in map(translated, loaded.arms.values() or [loaded.profile]):
        titles = [*profile.stage_names, *(task.title for task in (*profile.before, *profile.after))]
        rows = [{"profile": name, "name": title} for title in titles]
        assert list(map(Pseudonyms().without_own_titles, rows)) == rows
        files = SimpleNamespace(facts={"profile": profile.model_dump(mode="json")}, events=[])
        flash = Event(onset_s=0, duration_s=0.1, trial_type="target", selection=1, cells=("X", "Y"), cue="Y")
        assert StandIns(files).for_flash(flash) == {"cells": "X Y", "cue": "Y"}


@pytest.mark.slow
def test_a_report_has_the_notes_only_if_they_are_asked_for(clinic, run, tmp_path):
    run("report", "--player", "Tester", "--out", tmp_path / "a.html")
    assert "Slept badly" not in text_of(tmp_path / "a.html")
    run("report", "--player", "Tester", "--with-notes", "--out", tmp_path / "a.html")
    assert "Slept badly" in text_of(tmp_path / "a.html")


@pytest.mark.parametrize("options", [[], ["--no-notes"]])
def test_a_removed_note_is_in_no_export_and_goes_from_the_other_computer(
    clinic, laptop, send, run, tmp_path, options
):
    send(clinic, laptop)
    for folder in (clinic, laptop):
        store, player = patient_at(folder)
        (store.player_folder(player) / "report.html").write_text("Slept badly")
        (store.sessions()[0].folder / "report.html").write_text("Waveforms")
    run("players", "note", "Tester", "", "--edit", 1)
    assert send(clinic, laptop, *options)["changes"] == ["1 note was edited or removed."]
    assert b"Slept" not in b"".join(members_of(tmp_path / "sent.zip").values())
    for folder in (clinic, laptop):
        assert [report.read_text() for report in folder.rglob("report.html")] == ["Waveforms"]
        assert b"Slept" not in b"".join(
            data for name, data in everything_in(folder).items() if ".copy-" not in name
        )


def test_a_protected_export_opens_with_its_passphrase_alone(clinic, laptop, tmp_path):
    file = tmp_path / "a.zip"

    def command(*arguments, typed):
        done = CliRunner().invoke(build_app(), ["players", *map(str, arguments), "--json"], input=typed)
        return json.loads(done.stdout.splitlines()[-1])

    export = ("export", "Tester", "--out", file, "--passphrase")
    assert "at least 12" in command(*export, typed="short\nshort\n")["error"] and not file.exists()
    command(*export, typed="café au lait 7\ncafé au lait 7\n")
    with ZipFile(file) as archive:
        aes_256 = b"\x01\x99\x07\x00\x02\x00AE\x03"
        assert all(member.compress_type == 99 and aes_256 in member.extra for member in archive.infolist())
        assert "Tester" not in " ".join(archive.namelist())
    with at(laptop):
        assert "is encrypted" in command("import", file, typed="")["error"]
        assert (
            "not the file's passphrase"
            in command("import", file, "--passphrase", typed="another one\n")["error"]
        )
        assert command("import", file, "--passphrase", typed="cafe\u0301 au lait 7\n")["sessions"] == 1


@pytest.mark.parametrize(
    "command", [("restore", "backup.zip", "--replace"), ("players", "import", "player.zip")]
)
@pytest.mark.slow
def test_an_erase_removes_what_a_killed_restore_or_import_left(clinic, run, ask, tmp_path, command):
    run("backup", tmp_path / "backup.zip")
    run("players", "export", "Tester", "--out", tmp_path / "player.zip")
    player_id = ask("players", "show", "Tester")["id"]
    shutil.rmtree(clinic / "players" / player_id)
    killed = (
        "import os; from mindspell.game.records.exchange import archives\n"
        "archives.sync_all = lambda folder: os._exit(9)\nfrom mindspell.game.cli import main; main()"
    )
    assert subprocess.run([sys.executable, "-c", killed, *command], cwd=tmp_path).returncode == 9
    assert list(tmp_path.rglob("*.eeg"))
    run("players", "assign", "Tester", "child")
    assert ask("players", "erase", "Tester", "--yes")["still_in"] == []
    assert not list(tmp_path.rglob(player_id)) and not list(tmp_path.rglob("*.draft-*"))


@pytest.mark.parametrize(
    ("name", "title"), [("Li Wei", "Words for Li"), ("Anna", "words_anna"), ("王明", "王明的词")]
)
def test_an_erase_names_a_profile_that_is_called_after_the_player(run, ask, name, title):
    run("players", "add", name)
    run("profile", "new", "Calibration with a banner")
    file = ask("profile", "new", title)["file"]
    assert ask("players", "erase", name, "--yes")["still_in"] == [file]


def test_an_erase_names_the_folder_that_a_restore_moved_aside(run, ask, home, tmp_path):
    run("players", "add", "Quux")
    run("backup", tmp_path / "a.zip")
    aside = ask("restore", tmp_path / "a.zip", "--replace")["moved_aside"]
    run("players", "add", "Later")
    assert ask("players", "erase", "Later", "--yes")["still_in"] == []
    assert aside in run("players", "erase", "Quux", "--yes").stdout
    assert b"Quux" not in b"".join(everything_in(home).values())
    assert ask("players")["players"] == []


@pytest.mark.parametrize("name", ["نیک\u200cپی", "क्\u200dष"])
def test_a_name_may_hold_a_zero_width_joiner(run, ask, name):
    run("players", "add", name)
    assert ask("players", "show", name)["name"] == name


def test_escape_codes_in_a_note_do_not_reach_the_terminal(run, ask):
    run("players", "add", "Tester")
    shown = run("players", "note", "Tester", note := "Tired\x1b]0;title\x07\x9b2J").stdout
    assert "Tired" in shown and not {"\x1b", "\x07", "\x9b"} & set(shown)
    assert ask("players", "note", "Tester")["notes"][0]["text"] == note
