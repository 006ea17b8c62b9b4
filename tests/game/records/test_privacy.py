"""What a pseudonymous export, an erase and the terminal give away."""

import pytest
from data_folders import everything_in, rows_of
from mindspell.game.session.simulation import play_day
from profiles import CALIBRATION, LDA, SPELLER, TITLE, stage
from support import new_session, read_table, simulate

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


def test_a_profile_or_level_named_after_its_patient_does_not_name_them(run, home, write, tmp_path):
    level = SPELLER.replace("Small", "Tester's board")
    simulate(
        home, write("quux.toml", TITLE + LDA + CALIBRATION + stage("training", ["DOG"], 4, level)), **HEADSET
    )
    run("export", "--csv", tmp_path / "out/csv", "--bids", tmp_path / "out/bids", "--include-simulated")
    exported = b"".join(everything_in(tmp_path / "out").values()).lower()
    assert b"quux" not in exported and b"tester" not in exported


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
