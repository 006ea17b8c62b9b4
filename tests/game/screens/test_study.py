"""Leaving a study in the window, and coming back to it."""

import pytest
from mindspell.game.records.database.store import Store
from mindspell.game.session.timeline.scenes import Briefing, RunOver
from mindspell.game.study.cohort import gather
from profiles import CALIBRATION, LDA, TITLE, stage

SETTINGS = {"noise": 0.3, "rate": 64, "channels": "Cz,Pz,Oz"}


@pytest.fixture
def first_result(offscreen, home, write):
    """A participant on the result of the first of two training runs."""
    profile = write(
        "a.toml", TITLE + LDA + "study = true\n" + CALIBRATION + stage("training", ["DO", "CA"], 3)
    )
    offscreen.start(home, "Participant", profile, **SETTINGS)
    offscreen.click("I understand", "No, never", "Play")
    offscreen.hurry_until(lambda scene: isinstance(scene, RunOver))
    return offscreen


def to_the_last_result(offscreen):
    offscreen.hurry_until(lambda scene: isinstance(scene, RunOver) and scene.run.target == "CA")


@pytest.mark.parametrize("slip", ["Enter", "Escape", "double click"])
def test_leaving_is_confirmed_and_a_slip_stays(first_result, slip):
    offscreen = first_result
    finish = offscreen.control("finish")
    offscreen.click("Finish for today")
    assert offscreen.title == "Leave the study?"
    if slip == "double click":
        offscreen.screen.on_mouse_press(*offscreen.point(finish.x, finish.y), 1, 0)
        offscreen.frame()
    else:
        offscreen.key(slip.upper())
    title = "Leave the study?" if slip == "double click" else "Result"
    assert (offscreen.title, offscreen.screen.timeline.outcome) == (title, None)


def test_finishing_on_the_last_result_asks_nothing_and_the_participant_counts(first_result, home):
    to_the_last_result(first_result)
    first_result.click("Finish for today")
    assert "All done" in first_result.texts
    assert len(gather(Store(home), None).sittings) == 1


@pytest.mark.parametrize(("answer", "target"), [("Resume", "CA"), ("Start again", "CAT")])
def test_a_study_that_was_left_can_be_resumed_or_started_again(first_result, home, answer, target):
    offscreen = first_result
    offscreen.click("Finish for today", "Leave the study", "Done", "Play", answer)
    offscreen.hurry_until(lambda scene: isinstance(scene, Briefing))
    assert offscreen.scene.target == target
    to_the_last_result(offscreen)
    offscreen.click("Continue")
    cohort = gather(Store(home), None)
    assert (len(cohort.sittings), cohort.excluded) == (1, {})
    assert any("began again" in remark for remark in cohort.remarks) == (answer == "Start again")
