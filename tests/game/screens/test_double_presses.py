"""No page takes a press that was meant for the one before, and no other press is lost."""

import threading
from functools import partial

import pytest
from mindspell.game.records.database.store import Store
from mindspell.game.session.timeline import scenes
from profiles import CALIBRATION, LDA, TITLE, stage
from support import new_session
from tour import is_a, phase
from x11 import BUTTON

LEVEL = (
    '{ kind = "speller", title = "Nine", board = ["ABC", "DEF", "GHI"], flash_ms = 100, gap_ms = 100, '
    'scene = { act = "lights", cast = "🐰", ending = "The end." } }'
)
GAPS_S = [0, 0.15, 0.5, 0.85]
by_mouse_and_by_enter = pytest.mark.parametrize("how", ["click", "Enter"])


def press(offscreen, how, control):
    """At once, whatever page is up."""
    if how == "click":
        offscreen.screen.on_mouse_press(*offscreen.point(control.x, control.y), 1, 0)
    else:
        offscreen.screen.on_key_press(65293, 0)


def let_pass(offscreen, seconds):
    for _ in range(round(seconds / 0.05)):
        offscreen.frame(0.05)


def double(offscreen, how, name, gap_s):
    offscreen.wait(1)
    control = offscreen.control(name)
    press(offscreen, how, control)
    offscreen.settle()
    let_pass(offscreen, gap_s)
    press(offscreen, how, control)
    let_pass(offscreen, 0.2)
    offscreen.settle()


def pages(offscreen, between=lambda go_on: go_on()):
    """Pages 1, 2 and so on, which have the same two buttons in the same places."""
    from mindspell.game.screens.toolkit.page import Button
    from mindspell.game.screens.toolkit.screen import Notice

    def show(number):
        buttons = [
            Button("go-on", "Go on", partial(between, partial(show, number + 1))),
            Button("back", "Back", partial(show, number - 1)),
        ]
        offscreen.window.show_view(Notice(str(number), "", buttons))

    show(1)
    offscreen.wait(1)
    return show


def playing(offscreen, home, write, until):
    training = stage("training", ["AB"], 5, LEVEL, "pass_stars = 1\nworld.title = 'World'")
    profile = write("a.toml", TITLE + LDA + CALIBRATION + training + stage("training", ["A"], 2))
    offscreen.play(new_session(home, profile, demo=False, clock=offscreen.clock, noise=0.3))
    offscreen.hurry_until(until)


def is_the_result(scene):
    return isinstance(scene, scenes.RunOver) and scene.run.target == "AB"


@by_mouse_and_by_enter
@pytest.mark.parametrize("gap_s", GAPS_S)
def test_a_double_press_turns_one_page(offscreen, how, gap_s):
    pages(offscreen)
    double(offscreen, how, "go-on", gap_s)
    assert offscreen.title == "2"


@by_mouse_and_by_enter
def test_hammering_turns_a_page_only_every_two_seconds(offscreen, how):
    pages(offscreen)
    titles = []
    for _ in range(7):
        press(offscreen, how, offscreen.control("go-on"))
        titles.append(offscreen.title)
        let_pass(offscreen, 0.45)
    assert titles == ["2"] * 5 + ["3"] * 2


@by_mouse_and_by_enter
@pytest.mark.parametrize("presses_on_the_bar", [0, 1, 8])
def test_a_bar_between_two_pages_lets_no_press_through(offscreen, how, presses_on_the_bar):
    from mindspell.game.screens.toolkit.jobs import run_briefly

    done = threading.Event()
    pages(offscreen, lambda go_on: run_briefly(partial(done.wait, 60), lambda _: go_on(), print))
    button = offscreen.control("go-on")
    for _ in range(1 + presses_on_the_bar):
        press(offscreen, how, button)
        let_pass(offscreen, 0.3)
    assert offscreen.title == "One moment"
    done.set()
    offscreen.window.showing._result.result()
    let_pass(offscreen, 0.5)
    press(offscreen, how, button)
    offscreen.settle()
    assert offscreen.title == "2"


def test_a_second_enter_does_not_cancel_the_job_that_the_first_began(offscreen):
    from mindspell.game.screens.toolkit.jobs import JobScreen

    done, cancelled = threading.Event(), []

    def begin(go_on):
        JobScreen("Work", lambda _: done.wait(60), lambda _: go_on(), partial(cancelled.append, 1)).run()

    pages(offscreen, begin)
    for _ in range(2):
        press(offscreen, "Enter", None)
        let_pass(offscreen, 0.5)
    done.set()
    offscreen.settle()
    assert (offscreen.title, cancelled) == ("2", [])


@by_mouse_and_by_enter
def test_a_page_that_comes_by_itself_takes_a_press_only_once_it_can_have_been_seen(offscreen, how):
    pages(offscreen)(5)
    let_pass(offscreen, 0.15)
    press(offscreen, how, offscreen.control("go-on"))
    assert offscreen.title == "5"
    offscreen.wait(1)
    press(offscreen, how, offscreen.control("go-on"))
    assert offscreen.title == "6"


def test_a_quick_hand_is_not_held_up_by_another_button_or_after_another_key(offscreen):
    pages(offscreen)
    press(offscreen, "click", offscreen.control("go-on"))
    let_pass(offscreen, 0.4)
    press(offscreen, "click", offscreen.control("back"))
    assert offscreen.title == "1"
    offscreen.key("RIGHT")
    press(offscreen, "Enter", None)
    assert offscreen.title == "0"
    offscreen.key("ESCAPE", "ESCAPE")
    assert offscreen.title == "-2"


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_the_seizure_question_is_not_answered_unseen_wherever_its_buttons_lie(offscreen, home, answer):
    offscreen.start(home, noise=1)
    offscreen.click("I understand", "New player")
    offscreen.type("Patient")
    press(offscreen, "click", offscreen.control("ok"))
    offscreen.settle()
    let_pass(offscreen, 0.15)
    question = offscreen.screen
    press(offscreen, "click", offscreen.control(answer))
    offscreen.settle()
    assert (offscreen.screen, offscreen.title) == (question, "Before you play")
    offscreen.wait(1)
    offscreen.click(answer)
    assert offscreen.title != "Before you play"


@by_mouse_and_by_enter
def test_a_double_press_on_the_warning_stops_at_the_players(offscreen, home, how):
    Store(home).player_named("Patient")
    offscreen.start(home, noise=1)
    double(offscreen, how, "understood", 0.15)
    assert offscreen.title == "Who is playing?"


@by_mouse_and_by_enter
def test_a_double_press_on_a_result_stops_at_the_lanterns_scene(offscreen, home, write, how):
    playing(offscreen, home, write, is_the_result)
    double(offscreen, how, "go-on", 0.5)
    assert offscreen.title == "A lantern is lit"


@by_mouse_and_by_enter
def test_a_page_that_the_session_has_left_answers_nothing_in_its_last_frame(offscreen, home, write, how):
    playing(offscreen, home, write, is_the_result)
    offscreen.wait(1)
    button = offscreen.control("go-on")
    press(offscreen, how, button)
    while not isinstance(offscreen.scene, scenes.LanternLit):
        offscreen.frame()
    assert offscreen.title == "Result"
    press(offscreen, how, button)
    let_pass(offscreen, 0.5)
    assert offscreen.title == "A lantern is lit"


def test_a_double_click_on_start_does_not_pause_the_cue(offscreen, home, write):
    playing(offscreen, home, write, is_a(scenes.Briefing))
    double(offscreen, "click", "go-on", 0.5)
    assert offscreen.title == "Playing"


@pytest.mark.parametrize("how", ["escape", "button", "click"])
def test_pausing_works_on_a_pages_first_frame(offscreen, home, write, how):
    playing(offscreen, home, write, phase("cue"))
    offscreen.frame()
    {
        "escape": lambda: offscreen.screen.on_key_press(65307, 0),
        "button": lambda: press(offscreen, "click", offscreen.control("pause")),
        "click": lambda: offscreen.screen.on_mouse_press(9, 9, 1, 0),
    }[how]()
    offscreen.frame()
    assert offscreen.title == "Paused"


def test_of_a_stream_of_clicks_the_first_after_the_cue_pauses(offscreen, home, write):
    playing(offscreen, home, write, is_a(scenes.Briefing))
    start = offscreen.control("go-on")
    offscreen.click("go-on")
    while getattr(offscreen.scene, "phase", None) != "flashing":
        assert offscreen.title != "Paused"
        press(offscreen, "click", start)
        let_pass(offscreen, 0.1)
    press(offscreen, "click", start)
    offscreen.frame()
    assert offscreen.title == "Paused"


def test_a_double_click_turns_one_page_of_the_tutorial(offscreen):
    from mindspell.game.screens.play.tutorial import TutorialScreen

    offscreen.show(TutorialScreen(print))
    offscreen.click("Next")
    double(offscreen, "click", "Next", 0.15)
    assert "Your brain answers" in offscreen.texts


def test_each_quick_click_on_more_turns_the_list(offscreen):
    from mindspell.game.screens.toolkit.menus import ChoiceScreen
    from mindspell.game.screens.toolkit.page import Button

    offscreen.show(ChoiceScreen("List", [Button(f"row {n}", f"row {n}", print) for n in range(40)], print))
    double(offscreen, "click", "more", 0.15)
    assert "row 20" in offscreen.texts


def test_each_quick_click_cycles_a_setting_whose_page_is_made_anew(offscreen):
    from mindspell.game.screens.toolkit.menus import ChoiceScreen
    from mindspell.game.screens.toolkit.page import Button

    def setting(value):
        button = Button("value", f"value {value}", lambda: offscreen.window.show_view(setting(value + 1)))
        return ChoiceScreen("Settings", [button], print)

    offscreen.show(setting(0))
    double(offscreen, "click", "value", 0.15)
    assert "value 2" in offscreen.texts


def test_quick_clicks_on_the_screens_keyboard_all_type(offscreen):
    from mindspell.game.screens.toolkit.menus import TextScreen

    offscreen.show(TextScreen("Name", print, print))
    let_pass(offscreen, 0.4)
    for letter in "Assad":
        press(offscreen, "click", offscreen.control(letter))
        offscreen.frame()
    assert offscreen.screen.box.text == "Assad"


@pytest.mark.parametrize("gap_ms", [120, 500])
@pytest.mark.slow
def test_in_the_real_window_each_double_click_turns_one_page(desktop, home, gap_ms):
    def double_click_the_button_in_focus(on, leads_to):
        desktop.on(on)
        x, y = desktop.until(lambda: desktop.find(BUTTON, top=0.8), "the button")
        desktop.xdotool("mousemove", round(x), round(y), "click", "--repeat", 2, "--delay", gap_ms, 1)
        desktop.on(leads_to, shot=f"40-double-click-{gap_ms}-{leads_to.strip('?')}")
        assert desktop.title == leads_to

    with desktop.running("play"):
        double_click_the_button_in_focus("Warning", "Who is playing?")
        desktop.on("Who is playing?", "Return")
        desktop.on("What is your name?")
        desktop.xdotool("type", "Patient")
        double_click_the_button_in_focus("What is your name?", "Before you play")
