"""A patient's details, goals, ratings and scores: kept, sent between computers, and never in research."""

from datetime import date, timedelta

import pytest
from computers import config_at, dose_at, patient_at, write_profile
from data_folders import at, everything_in
from mindspell.game.errors import GameError
from mindspell.game.records.course.course import Course, typed_date
from mindspell.game.records.database.facts import Goal, Rating, Score
from patients import take_check_up
from profiles import CALIBRATION, LDA, TITLE
from support import simulate

MAY = date(2026, 5, 4)


def course_at(folder):
    return Course(*patient_at(folder))


def bytes_in(folder):
    return b"".join(everything_in(folder).values())


def fill(course):
    details = {"born": "7.3.1958", "record_number": "QX-4711", "referrer": "Zirconia Clinic"}
    course.set_details(details | {"reason": "Quagga", "medicines": "Xylophen 5 mg"}, MAY)
    course.add(Goal(text="Read the Wombat Gazette", day=MAY))
    course.rate_goal(*course.facts(Goal), 1, MAY)
    course.add(Rating(rater="parent", question="Was the ocelot fed?", value=7, day=MAY))
    course.add(Score(test="Narwhal span", result="5", day=MAY))


@pytest.mark.parametrize("text", ["2026-03-07", "2026-3-7", "7.3.2026", " 07. 03. 2026 "])
def test_a_date_is_read_as_people_type_it(text):
    assert typed_date(text) == date(2026, 3, 7)


@pytest.mark.parametrize("text", ["03/07/2026", "7.3.26", "2026-02-30", "0026-03-07", "soon", ""])
def test_an_ambiguous_or_impossible_date_is_refused_with_an_example(text):
    with pytest.raises(GameError, match="2026-03-31"):
        typed_date(text)


def test_a_change_of_medicines_keeps_its_date(clinic, run, ask):
    run("players", "course", "Tester", "--set", "medicines=A, 5 mg", "--since", "2026-01-01")
    run("players", "course", "Tester", "--set", "medicines=A, 10 mg", "--since", "2026-02-01")
    assert ask("players", "course", "Tester")["details"] == {"medicines": "A, 10 mg"}
    assert course_at(clinic).details(date(2026, 1, 31)) == {"medicines": "A, 5 mg"}


def test_if_one_detail_is_refused_none_is_stored(clinic, run, ask):
    pairs = [f"--set={each}" for each in ("reason=Stroke", "start=2026-05-01", "end=2026-04-01")]
    assert "before the start" in run("players", "course", "Tester", *pairs, status=1).output
    assert ask("players", "course", "Tester")["details"] == {}


def test_the_course_travels_home_and_ratings_and_check_ups_travel_back(clinic, laptop, send, ask):
    fill(course_at(clinic))
    at_the_clinic = ask("players", "course", "Tester")
    send(clinic, laptop)
    with at(laptop):
        assert ask("players", "course", "Tester") == at_the_clinic
        course_at(laptop).add(Rating(rater="patient", question="Well?", value=4, day=MAY + timedelta(7)))
        take_check_up(config_at(laptop), 3)
    assert "Weekly ratings have arrived." in send(laptop, clinic)["changes"]
    assert [each["value"] for each in ask("players", "course", "Tester")["ratings"]] == [7, 4]
    assert len(ask("players", "show", "Tester")["check_ups"]) == 1
    assert send(laptop, clinic)["changes"] == []


def test_what_is_removed_goes_on_the_other_computer_too_and_does_not_come_back(clinic, laptop, send):
    fill(course_at(clinic))
    send(clinic, laptop)
    course_at(clinic).change(*course_at(clinic).facts(Score), None)
    send(laptop, clinic)
    send(clinic, laptop)
    for folder in (clinic, laptop):
        assert not course_at(folder).facts(Score) and course_at(folder).facts(Goal)


def test_an_order_reaches_home_and_is_met_there(clinic, laptop, send, ask):
    assert ask("players", "check-up", "Tester", "--order")["due"] == "ordered"
    send(clinic, laptop)
    with at(laptop):
        assert ask("players", "check-up", "Tester")["due"] == "ordered"
        take_check_up(config_at(laptop), 3)
    send(laptop, clinic)
    assert ask("players", "check-up", "Tester")["due"] is None


def test_none_of_it_enters_a_pseudonymous_export(run, home, write, tmp_path):
    asked = 'weekly_ratings.parent = ["Was the ocelot fed?"]\n'
    simulate(home, write("a.toml", TITLE + LDA + asked + CALIBRATION), channels="Pz,Oz", rate=64)
    fill(course_at(home))
    run("export", "--csv", tmp_path / "out/csv", "--bids", tmp_path / "out/bids", "--include-simulated")
    exported = bytes_in(tmp_path / "out")
    assert b"Pz" in exported
    words = ("1958-03-07", "QX-4711", "Zirconia", "Quagga", "Xylophen", "Wombat", "ocelot", "Narwhal")
    assert [word for word in words if word.encode() in exported] == []


def test_an_erased_player_leaves_no_word_of_their_course(clinic, run):
    fill(course_at(clinic))
    assert b"Xylophen" in bytes_in(clinic)
    run("players", "erase", "Tester", "--yes")
    assert b"Xylophen" not in bytes_in(clinic)


def test_a_locked_prescription_cannot_be_changed_at_home_until_the_clinic_unlocks_it(
    clinic, laptop, send, run
):
    run("players", "prescription", "Tester", "--lock")
    assert "The profile is now locked." in send(clinic, laptop)["changes"]
    with at(laptop):
        assert "locked" in run("players", "assign", "Tester", "standard", status=1).output
        run("players", "prescription", "Tester", "--unlock", status=1)
    write_profile(laptop, minutes=25)
    assert dose_at(laptop) == 15
    run("players", "prescription", "Tester", "--unlock")
    send(clinic, laptop)
    with at(laptop):
        run("players", "assign", "Tester", "standard")
    assert dose_at(laptop) == 25
