"""What is really drawn, frame by frame."""

from dataclasses import replace

import numpy as np
import pytest
from flashes import MOST_CM2, FlashMeter
from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers.recording import read_recording
from mindspell.game.replay.replay import Replay
from mindspell.game.rules.flashing.board import LARGE
from mindspell.game.session.timeline import scenes
from offscreen import FRAME_S
from PIL import Image
from profiles import CALIBRATION, LDA, TITLE, stage
from support import new_session, simulate
from tour import is_a, phase

pytestmark = pytest.mark.parametrize("offscreen", [(384, 216)], indirect=True, ids=[""])

BUSY = 'cue_s = 1, result_s = 0.5, distractors = "🐰🐰🐰🐰🐰🐰", distractor_speed = 1.6, title = "Busy"'
# The fastest that each kind may be, with the largest cells.
LEVELS = {
    "cells": 'kind = "speller", board = ["AB", "CD"], flash_by = "cells", flash_ms = 42, gap_ms = 42',
    "rows": 'kind = "speller", board = ["🐰🌼☁", "🌙🐧🐚", "⭐🐱🐝"], flash_ms = 56, gap_ms = 56',
    "checkerboard": 'kind = "speller", board = ["ABCD", "EFGH", "IJKL"], flash_by = "checkerboard", '
    'flash_style = "dim", flash_ms = 34, gap_ms = 33',
    "steps": 'kind = "size", characters = "AB", flash_ms = 84, gap_ms = 83, '
    'colours = { background = "#000000", symbol = "#b0b0b0", flash_background = "#ff0000" }',
    "smooth": 'kind = "size", characters = "🐰🌼☁🐧", sizing = "smooth", flash_ms = 63, gap_ms = 62',
}


def session_of(offscreen, home, write, level, word, theme="lantern"):
    training = stage("training", [word], 7, level, "pass_stars = 1\nworld.title = 'World'")
    text = TITLE + LDA + f'theme = "{theme}"\n' + CALIBRATION + training + stage("training", ["A"], 2)
    session = new_session(home, write("a.toml", text), demo=False, clock=offscreen.clock, noise=0.3)
    session.config.preferences.set_patch(True)
    offscreen.play(session)
    offscreen.hurry_until(lambda scene: isinstance(scene, scenes.Briefing) and scene.stage.kind == "training")
    return session


def metered(offscreen):
    meter = FlashMeter()
    offscreen.on_frame = lambda: meter.add(offscreen.picture())
    return meter


@pytest.mark.parametrize(
    ("hz", "colour", "unsafe"), [(3, "white", False), (3.75, "white", True), (5, "#500000", True)]
)
def test_the_meter_tells_an_unsafe_flicker(offscreen, hz, colour, unsafe):
    meter = FlashMeter()
    for frame in range(120):
        meter.add(Image.new("RGB", (64, 36), colour if frame % (60 / hz) < 30 / hz else "black"))
    assert (meter.worst_cm2 > MOST_CM2) == unsafe


@pytest.mark.parametrize(
    ("kind", "theme"), [*((kind, "lantern") for kind in LEVELS), ("smooth", "high-contrast")]
)
@pytest.mark.slow
def test_the_fastest_level_of_each_kind_keeps_the_limits_with_its_celebrations(
    offscreen, home, write, kind, theme
):
    level = f"{{ {LEVELS[kind]}, {BUSY} }}"
    # A lantern needs more evidence than two turns give at this pace.
    word = ("A" if '"AB' in level else "🐰") * (6 if kind == "cells" else 2)
    session = session_of(offscreen, home, write, level, word, theme)
    meter, largest = metered(offscreen), 0
    offscreen.click("Start")
    while offscreen.title != "Result":
        session.gaze = getattr(session.scene, "target", None)
        largest = max(largest, *getattr(session.scene, "sizes", {}).values(), 0)
        offscreen.frame()
    if kind == "cells":
        for title in ("Result", "Map"):
            offscreen.until(title)
            for _ in range(170):
                offscreen.frame()
            session.proceed()
    assert session.runs[-1].right == len(word)
    assert largest > LARGE - 0.2 or kind not in ("steps", "smooth")
    assert meter.most_flashes >= 2.5
    assert meter.worst_cm2 <= MOST_CM2


def test_a_recording_that_flashes_too_fast_is_slowed_in_the_window(offscreen, home, write):
    from mindspell.game.screens.timeline import TimelineScreen

    folder = simulate(home, write("a.toml", TITLE + LDA + stage("calibration", ["CA"], 5))).folder
    recording = read_recording(folder / "session_eeg.vhdr")
    fast = [replace(each, onset_s=each.onset_s / 4, duration_s=1 / 40) for each in recording.events[:30]]
    recording, settings = replace(recording, events=fast), DecoderSettings(name="lda", channels=("Cz",))
    meter, shown = metered(offscreen), []
    offscreen.show(
        TimelineScreen(
            Replay(recording, settings, None, offscreen.clock, FRAME_S, watched=True), "recording", print
        )
    )
    while offscreen.title != "Finished":
        offscreen.frame()
        if (lit := getattr(offscreen.scene, "lit", ())) and shown[-1:] != [lit]:
            shown.append(lit)
            assert "slowed" in offscreen.scene.notice
    assert shown == [each.cells for each in fast]
    assert (meter.most_flashes, meter.worst_cm2) == (3, 0)


def test_while_cells_flash_nothing_else_moves_or_sounds(offscreen, home, write):
    session = session_of(offscreen, home, write, '"speller-3x3"', "AE")
    offscreen.hurry_until(phase("cue", 0))
    while not phase("flashing", 1)(session.scene):
        session.gaze = session.scene.target
        offscreen.frame(0.05)
    assert {"cue", "right"} <= set(offscreen.sounds)
    offscreen.sounds.clear()
    dark, lit = set(), []
    while session.scene.phase == "flashing":
        is_lit = session.scene.lit
        offscreen.frame(0.05)
        lit.append(np.asarray(offscreen.picture())) if is_lit else dark.add(offscreen.picture().tobytes())
    assert (len(dark), set(offscreen.sounds)) == (1, {"hush"})
    moved = np.flatnonzero(np.ptp(lit, axis=0).any(axis=(0, 2))) / offscreen.screen.page.scale
    assert ((moved < 60) | (np.abs(moved - 640) < 260)).all()


@pytest.mark.parametrize("how", ["escape", "click", "focus"])
def test_the_very_next_frame_has_no_board_and_the_selection_is_repeated(offscreen, home, write, how):
    session = session_of(offscreen, home, write, '"speller-3x3"', "AE")
    offscreen.hurry_until(phase("flashing"))
    flash = offscreen.screen.view.board.flash.tile.rgb
    assert flash in set(offscreen.picture().getdata())
    {
        "escape": lambda: offscreen.screen.on_key_press(65307, 0),
        "click": lambda: offscreen.screen.on_mouse_press(9, 9, 1, 0),
        "focus": offscreen.window.on_deactivate,
    }[how]()
    offscreen.frame()
    assert flash not in set(offscreen.picture().getdata())
    offscreen.wait(2)
    assert offscreen.title == "Paused"
    offscreen.window.on_activate()
    offscreen.hurry_until(is_a(scenes.RunOver))
    assert session.runs[-1].spelled == "AE"
