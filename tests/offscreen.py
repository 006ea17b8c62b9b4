"""The real window and its screens, off screen and on a virtual clock, so that play takes no real time."""

import ctypes.util
import os
import time
from concurrent.futures import wait
from contextlib import contextmanager
from unittest.mock import patch

import pyglet
from mindspell.assets.language import _ as translate
from mindspell.drivers.plugins.installed import find_drivers
from mindspell.game.clock import VirtualClock
from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.database.store import Store
from mindspell.game.session.timeline.scenes import Playing
from PIL import Image

HAS_EGL = ctypes.util.find_library("EGL") is not None
FRAME_S = 1 / 60
MOTIONS = {
    "LEFT": "MOTION_LEFT",
    "RIGHT": "MOTION_RIGHT",
    "HOME": "MOTION_BEGINNING_OF_LINE",
    "END": "MOTION_END_OF_LINE",
    "BACKSPACE": "MOTION_BACKSPACE",
    "DELETE": "MOTION_DELETE",
}


def _noting(write):
    """Makes a canvas keep what it writes, and where, as `written`."""

    def noted(canvas, text, x, y, *args, **kwargs):
        within_paragraph = vars(canvas).get("is_writing")
        if text and not within_paragraph:
            vars(canvas).setdefault("written", []).append((text, x, y))
        canvas.is_writing = True
        try:
            return write(canvas, text, x, y, *args, **kwargs)
        finally:
            canvas.is_writing = within_paragraph

    return noted


@contextmanager
def open_offscreen(size):
    # Only for the import, as other tests start the game on a display.
    with patch.dict(os.environ, ARCADE_HEADLESS="True"):
        from mindspell.game.screens.toolkit.window import GameWindow

    from mindspell.game.screens.toolkit.canvas import Canvas

    window = GameWindow(False, size)
    window.pacer.synced = True
    try:
        with (
            patch.object(Canvas, "text", _noting(Canvas.text)),
            patch.object(Canvas, "label", _noting(Canvas.label)),
            patch.object(Canvas, "paragraph", _noting(Canvas.paragraph)),
        ):
            yield OffscreenGame(window)
    finally:
        window.hide_view()
        window.close()


class OffscreenGame:
    """The game, worked as a person would.

    `on_frame` is called after each frame is drawn. `sounds` lists what was played, and each hush. A test
    names buttons and screens in English, whatever the language in use.
    """

    def __init__(self, window):
        self.window = window
        self.clock = VirtualClock()
        self.on_frame = lambda: None
        self.sounds = []
        self.impatient = False
        window.speaker.play, window.speaker.hush = self.sounds.append, self._hush
        window.speaker.voice.play = lambda speech: None

    def _hush(self):
        self.sounds.append("hush")
        self.window.speaker.voice.hush()

    @property
    def screen(self):
        return self.window.showing

    @property
    def scene(self):
        return self.screen.timeline.scene

    @property
    def title(self):
        return self.screen.title

    def show(self, screen):
        self.window.show_view(screen)
        self.frame()
        self.settle()

    def settle(self):
        """Wait for the jobs that are running, unless the test has said that it is `impatient`."""
        from mindspell.game.screens.toolkit.jobs import JobScreen

        deadline_s = time.monotonic() + 120
        while isinstance(self.screen, JobScreen) and not self.impatient:
            assert time.monotonic() < deadline_s, f"{self.title} does not end."
            time.sleep(0.02)
            self.frame(draw=False)
            if not isinstance(self.screen, JobScreen):
                self.frame()

    def start(self, home, player=None, profile=None, **settings):
        """As `mindspell play` does, with the simulated headset if it is given settings."""
        from mindspell.game.screens.player_flow import PlayerFlow
        from mindspell.game.screens.start import StartFlow

        store, drivers = Store(home), find_drivers()
        driver = drivers.named("simulated") if settings else None
        loaded = profile and load_profile(str(profile))
        player_flow = PlayerFlow(self.window, store, drivers, driver, settings, loaded, self.clock)
        start_flow = StartFlow(self.window, store, loaded, lambda: player_flow)
        self.show(start_flow.first_screen(player and store.player_named(player)))

    def play(self, session):
        from mindspell.game.screens.setup.settings import apply_settings
        from mindspell.game.screens.timeline import TimelineScreen

        apply_settings(self.window, session.config)
        self.show(TimelineScreen(session, "simulation", lambda: None))

    def frame(self, seconds=FRAME_S, draw=True):
        screen = self.screen
        screen.on_update(seconds)
        if draw:
            screen.on_draw()
            self.on_frame()
            self.window.ctx.gc()
        self.window.shown_s = self.clock.now_s = self.clock.now_s + seconds
        # The real time that speech takes to make must not pass on the virtual clock.
        if utterance := self.window.speaker.voice._utterance:
            wait([utterance.speech])
        screen.on_shown(self.clock.now_s, 0)

    def wait(self, seconds):
        """At ten frames a second."""
        for _ in range(round(10 * seconds)):
            self.frame(0.1)
        self.frame()

    def hurry_until(self, reached, look=lambda scene: scene.suggested):
        """Play on without drawing, and answer whatever asks."""
        timeline = self.screen.timeline
        while not reached(timeline.scene):
            assert not timeline.outcome, f"The session ended first: {timeline.outcome}, {timeline.error}"
            if isinstance(timeline.scene, Playing) and timeline.scene.phase != "choose":
                timeline.gaze = look(timeline.scene)
            else:
                timeline.proceed()
            self.frame(FRAME_S * max(round((timeline.wake_s - self.clock()) / FRAME_S), 1), draw=False)
        self.screen.on_draw()

    def until(self, title, seconds=600):
        for _ in range(round(seconds / FRAME_S)):
            if self.title == translate(title):
                return
            self.frame()
            self.settle()
        raise AssertionError(f"No {title!r} within {seconds} s, but {self.title!r}.")

    def look(self):
        """Give a new page a second before working on it, as a person does. It is not drawn meanwhile."""
        for _ in range(10):
            if self.screen.age_s < 1:
                self.frame(0.1, draw=False)

    def type(self, text):
        self.look()
        for letter in text:
            self.screen.on_text(letter)
        self.frame()

    def key(self, *names, held=None):
        """As pyglet does, a key that moves a caret sends its motion too."""
        keys = pyglet.window.key
        modifiers = getattr(keys, f"MOD_{held}") if held else 0
        for name in names:
            if name == "ENTER":
                self.look()
            screen = self.screen
            screen.on_key_press(getattr(keys, name), modifiers)
            if (motion := MOTIONS.get(name)) and hasattr(screen, "box"):
                move = screen.on_text_motion_select if held == "SHIFT" else screen.on_text_motion
                move(getattr(keys, motion))
            self.frame()
            self.frame()
            self.settle()

    def shortcut(self, letter):
        self.key(letter, held="ACCEL")

    def point(self, x, y):
        """At a place on the 1280×720 canvas."""
        at = self.screen.page.at(x, y)
        self.window.on_mouse_motion(*at, 0, 0)
        self.screen.on_mouse_motion(*at, 0, 0)
        return at

    @property
    def texts(self):
        """All that is written on the page."""
        return [text for text, _x, _y in self.screen.page.written]

    def control(self, name):
        """The control with this id, or else the one on which this is written."""
        page = self.screen.page
        for control in (*page.hotspots, *page.buttons):
            if control.id == name:
                return control
        for text, x, y in reversed(page.written):
            if text in (name, translate(name)) and (control := page.control_at(page.at(x, y))):
                return control
        ids = [control.id for control in (*page.hotspots, *page.buttons)]
        raise AssertionError(f"{self.title!r} has no {name!r}, but {ids}.")

    def click(self, *names):
        for name in names:
            self.look()
            control = self.control(name)
            self.screen.on_mouse_press(*self.point(control.x, control.y), 1, 0)
            self.frame()
            self.frame()
            self.settle()

    def picture(self):
        size, screen = self.window.get_framebuffer_size(), self.window.ctx.screen
        pixels = screen.read(viewport=(0, 0, *size), components=4)
        return Image.frombytes("RGB", size, pixels, "raw", "RGBX", 0, -1)
