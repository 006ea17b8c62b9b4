"""Nobody is flashed unasked: the question about photosensitivity, as a new user meets it."""

import pytest
from mindspell.game.records.database.store import Store
from mindspell.game.records.players.preferences import Preferences
from mindspell.game.records.players.roster import Roster

QUESTION = "Before you play"


def answers(home):
    store = Store(home)
    return {player.name: Preferences(store, player).photosensitive for player in store.players()}


def enter(offscreen, text):
    offscreen.type(text)
    offscreen.key("ENTER")


def test_a_patient_whom_the_therapist_adds_is_asked_whatever_others_answered(offscreen, home):
    offscreen.start(home, noise=1)
    offscreen.click("I understand", "New player")
    enter(offscreen, "First")
    offscreen.click("No, never")
    offscreen.key("ESCAPE")
    offscreen.click("Therapist", "Add a player")
    enter(offscreen, "Patient")
    offscreen.click("Back", "Back", "Patient")
    assert offscreen.title == QUESTION
    assert "Before Patient plays: flashing lights" in offscreen.texts
    assert answers(home) == {"First": "no", "Patient": None}


def test_a_therapist_gets_in_without_answering_for_anyone(offscreen, home):
    offscreen.start(home)
    offscreen.click("I understand", "Therapist", "Add a player")
    enter(offscreen, "Patient")
    assert "not asked yet" in offscreen.texts
    assert answers(home) == {"Patient": None}


def test_enter_answers_nothing_even_after_the_window_is_redrawn(offscreen, home):
    offscreen.start(home, "Patient", noise=1)
    offscreen.key("ENTER", "ENTER")
    offscreen.screen.refresh()
    offscreen.key("ENTER", "NUM_ENTER")
    assert offscreen.title == QUESTION
    assert answers(home) == {"Patient": None}
    offscreen.click("Yes, or not sure")
    offscreen.key("ENTER", "ENTER")
    assert answers(home) == {"Patient": "yes"}


@pytest.mark.parametrize("clicks", [["I understand"], ["I understand", "Yes, or not sure"]])
def test_a_double_click_lets_nobody_play(offscreen, home, clicks):
    offscreen.start(home, "Patient", noise=1)
    offscreen.click(*clicks[:-1])
    button = offscreen.control(clicks[-1])
    for x in (button.x - button.width / 2 + 1, button.x, button.x + button.width / 2 - 1):
        offscreen.start(home, "Patient", noise=1)
        Preferences(Store(home), Store(home).player_named("Patient")).ask_again()
        offscreen.click(*clicks[:-1])
        for _click in range(2):
            offscreen.screen.on_mouse_press(*offscreen.point(x, button.y), 1, 0)
            offscreen.frame()
        assert answers(home)["Patient"] in (None, "yes")


def test_after_a_yes_only_a_doctors_agreement_leads_on(offscreen, home):
    for expected, clicks in (
        (QUESTION, ["Yes, or not sure"]),
        ("Please ask a doctor", ["A doctor has agreed"]),
        ("Your isle", []),
    ):
        offscreen.start(home, "Patient", noise=1)
        offscreen.click("I understand")
        assert offscreen.title == expected
        offscreen.click(*clicks)
    assert answers(home) == {"Patient": "cleared"}


def test_a_therapist_sees_an_answer_and_has_it_asked_again(offscreen, home):
    store = Store(home)
    Preferences(store, store.player_named("Patient")).change(photosensitive="cleared", sound=False)
    offscreen.start(home, noise=1)
    offscreen.click("I understand", "Therapist", "Patient")
    assert "yes, and a doctor has agreed" in offscreen.texts
    offscreen.click("Seizure question", "Reset the answer", "Back", "Back", "Patient")
    assert offscreen.title == QUESTION
    assert not Preferences(store, store.player_named("Patient")).sound


@pytest.mark.parametrize("archived", [False, True])
def test_a_new_player_cannot_take_a_patients_name(offscreen, home, archived):
    store = Store(home)
    patient = store.player_named("Patient")
    Preferences(store, patient).change(photosensitive="no")
    Roster(store).archive(patient, archived)
    offscreen.start(home, noise=1)
    offscreen.click("I understand", "New player")
    enter(offscreen, " patient")
    assert offscreen.title == "What is your name?"
    assert any(text.startswith("That name is taken") for text in offscreen.texts)
