"""A session that was played under somebody else's name is excluded, or moved to them."""

from datetime import timedelta

import pytest
from computers import clear_a_level, config_at, patient_at
from data_folders import at, members_of, rows_of
from mindspell.game.records.players.learning import Learning
from mindspell.game.records.players.notes import add_note
from mindspell.game.records.players.safety import SafetyRecord
from mindspell.game.rules.progress.quests import quest_on
from support import read_log, text_of


def learned_from(folder):
    """The sessions whose decoder and baseline Tester's next session would start from."""
    learning = Learning(*patient_at(folder))
    return [
        path.stem.split(".")[1] for kind in ("decoders", "baselines") for path in learning.all_in_use(kind)
    ]


@pytest.fixture
def wrong(clinic):
    """The id of Tester's second session, which somebody else played."""
    return clear_a_level(clinic, 1).folder.name


def test_excluding_one_session_gives_the_trend_and_the_difficulty_back(clinic, run, ask):
    store, player = patient_at(clinic)
    (played,) = store.records(player).values()
    for day, size in enumerate([1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 0.3], 1):
        measured = {
            "component": "p300",
            "filter_id": "one",
            "amplitude": size,
            "target_flashes": 30,
            "next_challenge": day,
        }
        run_played = played.runs[-1].model_copy(update=measured)
        later = {"id": f"day-{day}", "started": played.started + timedelta(days=day), "runs": (run_played,)}
        store.put_session(player.id, played.model_copy(update=later))

    def standing():
        return ask("players")["players"][0]["trend"], config_at(clinic).progress().history.challenge

    assert standing() == ("no clear change", 7)
    assert "--reason" in ask("sessions", "exclude", "day-7", status=1)["error"]
    run("sessions", "exclude", "day-7", "--reason", "A sibling played")
    assert standing() == ("improving", 6)
    assert ask("sessions")["sessions"][0].items() >= {"excluded": True, "reason": "A sibling played"}.items()
    run("sessions", "exclude", "day-7", "--undo")
    assert standing() == ("no clear change", 7)


def test_the_decoder_and_the_usual_go_back_to_before_an_excluded_session(clinic, wrong, run, ask):
    first = ask("sessions")["sessions"][-1]["id"]
    after = clear_a_level(clinic, 2).folder.name
    run("sessions", "exclude", wrong, "--reason", "A sibling played")
    assert learned_from(clinic) == [first, first]
    run("sessions", "exclude", wrong, "--undo")
    assert learned_from(clinic) == [after, after]
    run("sessions", "exclude", wrong, "--reason", "A sibling played after all")
    next_day = clear_a_level(clinic, 3).folder
    assert read_log(next_day, "check")[0]["passed"] and learned_from(clinic) == [next_day.name] * 2
    assert ask("players", "show", "Tester")["lanterns"] == 4


@pytest.mark.slow
def test_only_a_few_decoders_are_kept_and_the_first_is_among_them(clinic, ask):
    for day in range(1, 6):
        clear_a_level(clinic, day)
    ids = [session["id"] for session in ask("sessions")["sessions"]]
    assert {path.stem.split(".")[1] for path in clinic.rglob("decoders/*")} == {*ids[:3], ids[-1]}


@pytest.mark.slow
def test_an_excluded_session_is_in_no_report_or_research_export(clinic, wrong, run, ask, tmp_path):
    run("sessions", "exclude", wrong, "--reason", "Quux played")
    done = ask("export", "--csv", tmp_path / "csv", "--bids", tmp_path / "bids", "--include-simulated")
    assert (done["sessions"], done["left_out"]) == (1, 1) and wrong in done["remarks"][0]
    assert wrong not in {row["session"] for row in rows_of(tmp_path / "csv/flashes.csv")}
    run("report", "--player", "Tester", "--out", tmp_path / "a.html")
    text = text_of(tmp_path / "a.html")
    assert "3 of 3 turns" in text and "has excluded 1 session" in text and "Quux" not in text


def test_an_exclusion_travels_and_its_reason_only_with_the_notes(
    clinic, wrong, laptop, send, run, ask, tmp_path
):
    send(clinic, laptop)
    run("sessions", "exclude", wrong, "--reason", "Quux played")
    assert "The session of 2 Jan 2026, 10:00 is excluded." in send(clinic, laptop, "--no-notes")["changes"]
    assert b"Quux" not in b"".join(members_of(tmp_path / "sent.zip").values())
    assert learned_from(laptop) == learned_from(clinic) and wrong not in learned_from(laptop)


def test_a_moved_session_takes_its_awards_notes_and_events_along(clinic, wrong, run, ask):
    store, tester = patient_at(clinic)
    add_note(store, tester, "Yawned", wrong)
    SafetyRecord(store, tester).log_early_stop(wrong, "unwell")
    run("players", "add", "Quux")
    run("sessions", "move", wrong, "--to", "Quux")
    assert [each["player"] for each in ask("sessions")["sessions"]] == ["Quux", "Tester"]
    for name, note, unwell in (("Quux", "Yawned", True), ("Tester", "Slept badly", False)):
        assert ask("players", "show", name).items() >= {"lanterns": 1, "unwell": unwell}.items()
        assert [each["text"] for each in ask("players", "note", name)["notes"]] == [note]
    assert not list(store.player_folder(tester).rglob(f"*{wrong}*"))
    assert config_at(clinic).progress().current.id == "level-1"
    run("sessions", "move", wrong, "--to", "Tester")
    assert ask("players", "show", "Tester")["lanterns"] == 2 and ask("players")["players"][0]["sessions"] == 0


def test_a_moved_session_neither_comes_back_nor_counts_at_home(
    clinic, wrong, laptop, send, run, ask, tmp_path
):
    send(clinic, laptop)
    run("players", "add", "Quux")
    run("sessions", "move", wrong, "--to", "Quux")
    assert send(laptop, clinic)["sessions"] == 0 and len(list(clinic.rglob("*.eeg"))) == 2
    assert any("belongs to another player" in change for change in send(clinic, laptop)["changes"])
    members = members_of(tmp_path / "sent.zip")
    assert b"Quux" not in b"".join(members.values()) and not any(wrong in name for name in members)
    with at(laptop):
        assert ask("players", "show", "Tester")["lanterns"] == 1 and wrong not in learned_from(laptop)


def test_games_that_are_dated_in_the_future_do_no_quest(clinic):
    (played,) = config_at(clinic).results.runs()
    next_year = played.changed(game="pairs", day=played.day + timedelta(days=365))
    yesterday = played.changed(day=played.day - timedelta(days=1))
    assert quest_on(played.day, ["pairs"], "🦊", [yesterday, next_year], []).done == 0
