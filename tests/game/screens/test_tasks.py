"""The dot-motion task and the questionnaires, as they are drawn and answered."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from mindspell.game.profiles.loading import load_file
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.rules.dots import Viewing
from mindspell.game.session.timeline import scenes
from PIL import ImageColor
from profiles import TITLE, dots
from support import new_session, read_log
from tour import is_a

SMALL = {"channels": "Cz", "rate": 128}


def begin(offscreen, home, write, task, viewing=None):
    session = new_session(
        home, write("a.toml", f"{TITLE}before = [{task}]"), demo=False, clock=offscreen.clock, **SMALL
    )
    session.config.preferences.change(has_practised=True)
    session.config.preferences.set_viewing(viewing or Viewing())
    offscreen.play(session)
    return session


def drawn_dots(offscreen, level, side):
    """Each dot's corner, once it is sure that the frame holds those squares and nothing else."""
    pixels = np.asarray(offscreen.picture())[::-1]
    corners = np.array([(dot.left, dot.bottom) for dot in offscreen.screen.view.dots]).round().astype(int)
    expected = np.zeros(pixels.shape[:2], bool)
    for x, y in corners:
        expected[y : y + side, x : x + side] = True
    colours = np.array([ImageColor.getrgb(each) for each in (level.background, level.dot_colour)])
    middle = np.s_[50:-30, 160:-160]
    assert np.array_equal(pixels[middle], colours[expected[middle].astype(int)])
    return corners


@pytest.mark.parametrize("name", ["dots-noble", "dots-arvaneh"])
def test_the_frames_hold_the_studys_coherence_speed_and_sizes(offscreen, home, write, name, monkeypatch):
    monkeypatch.setattr(type(offscreen.window), "screen_pixels", 1920)
    begin(offscreen, home, write, f'"{name}"', Viewing(width_cm=52.7, distance_cm=70))
    level, pixels_a_degree = load_file(name), 44.5
    offscreen.hurry_until(is_a(scenes.MovingDots))
    offscreen.wait(0.5)

    def velocities_deg_s():
        """From frame to frame for 1.5 s, without the dots that came back at the other edge."""
        frames = []
        for _ in range(91):
            offscreen.frame()
            frames.append(drawn_dots(offscreen, level, side=6))
        steps = np.diff(frames, axis=0) / pixels_a_degree * 60
        assert np.linalg.norm(np.array(frames) + 3 - (320, 180), axis=2).max() == pytest.approx(
            2.5 * pixels_a_degree, abs=1.5
        )
        return np.where(np.linalg.norm(steps, axis=2, keepdims=True) < 15, steps, np.nan)

    random = velocities_deg_s()
    offscreen.hurry_until(lambda scene: scene.coherence)
    scene, coherent = offscreen.scene, velocities_deg_s()
    assert random.shape[1] == 118 and scene.coherence in (0.19, 0.25)
    for steps, share in ((random, 0), (coherent, scene.coherence * (1 if scene.side == "right" else -1))):
        assert np.nanmean(np.linalg.norm(steps, axis=2)) == pytest.approx(3.33, rel=0.04)
        assert np.nanmean(steps, axis=(0, 1)) / 3.33 == pytest.approx((share, 0), abs=0.035)


def test_keys_and_buttons_answer_at_their_events_time(offscreen, home, write, monkeypatch):
    session = begin(offscreen, home, write, dots())
    answers = {"left": ("LEFT", "F", 1), "right": ("RIGHT", "J", 4)}
    for number, age_s in enumerate((0.012, None, 0.005)):
        monkeypatch.setattr(type(offscreen.window), "event_age_s", age_s)
        offscreen.hurry_until(lambda scene: getattr(scene, "coherence", 0))
        for _ in range(31):
            offscreen.frame(draw=False)
        if isinstance(answer := answers[offscreen.scene.side][number], str):
            offscreen.key(answer)
        else:
            offscreen.screen.on_mouse_press(320, 180, answer, 0)
        offscreen.hurry_until(lambda scene: not scene.coherence)
    offscreen.hurry_until(is_a(scenes.Finished))
    assert [(t["result"], t["response_s"], t["exact"]) for t in read_log(session.folder, "trial")] == [
        ("hit", 0.488, True),
        ("hit", 0.5, False),
        ("hit", 0.495, True),
    ]


def test_under_x11_a_key_has_the_time_at_which_it_went_down(display):
    script = Path(__file__).with_name("late_key.py")
    done = subprocess.run(
        [sys.executable, script], env=os.environ | {"DISPLAY": display}, capture_output=True, timeout=60
    )
    sent_s, stamped_s, arrived_s, seen_s = map(float, done.stdout.split())
    assert sent_s - 0.005 <= stamped_s <= arrived_s + 0.005 < seen_s - 0.05


def test_questions_are_answered_corrected_and_skipped_by_keyboard_or_mouse(offscreen, home, write):
    session = begin(offscreen, home, write, '"ratings"')
    offscreen.until("Question")
    offscreen.key("ENTER")
    assert offscreen.scene.number == 0, "Next must wait for an answer."
    offscreen.key("RIGHT", "RIGHT", "ENTER")
    offscreen.click("2", "Next", "Back")
    assert (offscreen.scene.number, offscreen.scene.given) == (1, 2)
    offscreen.click("10", "Next", "Skip")
    offscreen.key(*["LEFT"] * 7, "ENTER")
    offscreen.hurry_until(is_a(scenes.Finished))
    assert SessionFiles(session.folder).tasks[0].answers == {
        "tiredness": 7,
        "alertness": 10,
        "boredom": None,
        "tired_eyes": 1,
    }
