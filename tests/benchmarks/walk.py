"""Works the real window, and times how long it stands still.

The game starts as `mindspell` does, and this module imports nothing that it would not have by then. So each
late import, and each collection of garbage, falls where it does for a user.
"""

import sys
import time
from functools import partial

import pyglet
from mindspell.game.cli import main

# A person's pause, in which a page fades in.
_GLANCE_S = 0.3
# The pause before a click, which must not pass for half of a double click.
_AIM_S = 1
_PATIENCE_S = 300


class Walker:
    """A person at the window, whose steps are generators that yield once for each frame.

    `waits_s` has the longest time from one frame to the next during each step, and `bar_waits_s` the same
    while a progress bar was up.
    """

    def __init__(self, ids):
        """`ids` are the players', by their names."""
        self.ids = ids
        self.waits_s = {}
        self.bar_waits_s = {}
        self.window = None
        self._doing = "The start"
        self._shown_s = None
        self._has_bar = False

    def run(self, steps):
        """Play `mindspell`, on the full screen, until the steps are done."""

        def tick(_seconds):
            if not self.window:
                self._watch(next(iter(pyglet.app.windows)))
            if next(steps, "done") == "done":
                self.window.on_close()

        pyglet.clock.schedule_interval(tick, 0.01)
        sys.argv[1:] = []
        try:
            main()
        except SystemExit as end:
            assert not end.code, "The game failed."
        assert steps.gi_frame is None, "The game ended first."

    def _watch(self, window):
        from mindspell.game.screens.play.calibration import FittingView
        from mindspell.game.screens.play.pauses import ClosingView
        from mindspell.game.screens.toolkit.jobs import JobScreen

        self.window = window
        show = window.pacer.show

        def timed():
            shown_s, late_frames = show()
            waits_s = self.bar_waits_s if self._has_bar else self.waits_s
            wait_s = shown_s - (self._shown_s or shown_s)
            waits_s[self._doing] = max(waits_s.get(self._doing, 0), wait_s)
            self._shown_s = shown_s
            screen = self.screen
            self._has_bar = isinstance(screen, JobScreen) or isinstance(
                getattr(screen, "view", 0), FittingView | ClosingView
            )
            return shown_s, late_frames

        window.pacer.show = timed

    @property
    def screen(self):
        return self.window.showing

    def until(self, reached, what):
        deadline_s = time.monotonic() + _PATIENCE_S
        while not reached():
            assert time.monotonic() < deadline_s, f"No {what} on {self.screen.title!r} after {self._doing!r}."
            yield

    def wait(self, seconds):
        end_s = time.monotonic() + seconds
        while time.monotonic() < end_s:
            yield

    def control(self, name):
        """The control with this label, or else the first whose id begins so."""
        page = self.screen.page
        controls = (*page.buttons, *page.hotspots)
        named = [control for control in controls if name in (control.id, control.label)]
        begun = [control for control in controls if name.endswith(":") and control.id.startswith(name)]
        return next(iter(named + begun), None)

    def click(self, *names):
        for name in names:
            found = partial(self.control, name)
            yield from self.until(found, repr(name))
            yield from self.wait(_AIM_S)
            yield from self.until(found, repr(name))
            control = self.control(name)
            self._send(name, "on_mouse_press", *self.screen.page.at(control.x, control.y), 1, 0)
            yield from self.wait(0.1)

    def find(self, name):
        """Turn a list's pages until this is on it, and click it."""
        yield from self.until(lambda: self.control(name) or self.control("more"), repr(name))
        while not self.control(name):
            yield from self.click("more")
        yield from self.click(name)

    def type(self, text):
        """Paste all but the last letter, and type that."""
        yield from self.until(lambda: getattr(self.screen, "box", None), "field")
        for part in filter(None, (text[:-1], text[-1])):
            yield from self.wait(_GLANCE_S)
            self._send("typing", "on_text", part)

    def answer(self, text):
        yield from self.type(text)
        yield from self.click("ok")

    def _send(self, doing, *event):
        self._doing = f"{self.screen.title}: {doing}"
        self.window.dispatch_event(*event)

    def play_until(self, title, seconds=600):
        """Attend to each target, and take what is suggested, until a screen of this title is up."""
        deadline_s = time.monotonic() + seconds
        seen, seen_s = None, 0
        while self.screen.title != title:
            assert time.monotonic() < deadline_s, f"No {title!r}, but {self.screen.title!r}."
            self._doing = f"{self.screen.title}: playing"
            timeline = getattr(self.screen, "timeline", None)
            scene = timeline and timeline.scene
            if type(scene) is not seen:
                seen, seen_s = type(scene), time.monotonic()
            if getattr(scene, "phase", "choose") != "choose":
                timeline.gaze = scene.suggested
            elif timeline and min(self.screen.age_s, time.monotonic() - seen_s) > 2 * _GLANCE_S:
                timeline.proceed()
            yield
