"""pyglet's own Cocoa loop, on a stand-in for Cocoa."""

import signal
import sys
from collections import deque
from contextlib import nullcontext
from importlib import import_module
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest


class EndedOnTheSpotError(Exception):
    """Cocoa would have ended the process here, and no `finally` would have run."""


class Application(MagicMock):
    """NSApplication: a queue of events, and `terminate:`, which asks the delegate first."""

    def _get_child_mock(self, **options):
        return MagicMock(**options)

    def nextEventMatchingMask_untilDate_inMode_dequeue_(self, *_):  # noqa: N802
        return self.queue.popleft() if self.queue else None

    def sendEvent_(self, event):  # noqa: N802
        event.happen()

    def terminate_(self, sender):
        if self.methods.get("applicationShouldTerminate_", lambda *_: 1)(None, sender):
            raise EndedOnTheSpotError


@pytest.fixture
def mac(offscreen, monkeypatch):
    """`play` runs the window's loop, with these events waiting. `frames` counts the loop's frames."""
    import pyglet
    from mindspell.game.screens.toolkit.screen import Notice, back_button
    from pyglet.app.base import EventLoop

    application = Application(queue=deque(), methods={})
    application.isRunning.return_value = False
    darwin = MagicMock(AutoReleasePool=nullcontext, PyObjectEncoding=b"")
    darwin.cocoapy.ObjCClass().sharedApplication.return_value = application
    darwin.ObjCSubclass().method = lambda encoding: lambda f: application.methods.setdefault(f.__name__, f)
    monkeypatch.setitem(sys.modules, "pyglet.libs.darwin", darwin)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(sys, "setswitchinterval", lambda seconds: None)
    monkeypatch.setattr("wakepy.keep.presenting", lambda on_fail: nullcontext())
    monkeypatch.setattr(pyglet.window.Window, "_enable_event_queue", True)
    cocoa = import_module("pyglet.app.cocoa")
    loop = EventLoop()
    monkeypatch.setattr(pyglet.app, "platform_event_loop", cocoa.CocoaPlatformEventLoop())
    monkeypatch.setattr(pyglet.app, "event_loop", loop)
    monkeypatch.setattr("arcade.run", lambda: loop.run(None))
    offscreen.window._on_mac = True
    offscreen.window.pacer.measure = lambda draw: None

    def frame():
        mac.frames += 1
        assert mac.frames < 200, "The game does not end."
        return 0.0

    def play(*happenings):
        application.queue.extend(MagicMock(happen=happen) for happen in happenings)
        offscreen.window.play(Notice("A screen", "", [back_button(print)]))

    loop.idle = frame
    mac = SimpleNamespace(application=application, frames=0, play=play, loop=loop)
    yield mac
    del sys.modules["pyglet.app.cocoa"], pyglet.app.cocoa


def test_command_q_ends_the_game_as_closing_its_window_does(mac, offscreen):
    mac.play(lambda: mac.application.terminate_(None))
    assert offscreen.window.current_view is None


def test_escape_does_not_wait_behind_the_trackpad(mac):
    mac.play(*[lambda: None] * 60, mac.loop.exit)
    assert mac.frames == 1


def test_a_flood_of_events_leaves_time_for_frames(mac):
    mac.play(*[lambda: None] * 350, mac.loop.exit)
    assert mac.frames == 4


@pytest.mark.parametrize(("mode_hz", "panel_hz", "stated_hz"), [(59.9, 60, 59.9), (0, 60, 60), (0, 0, None)])
def test_the_window_asks_macos_for_the_displays_rate(offscreen, monkeypatch, mode_hz, panel_hz, stated_hz):
    panel = SimpleNamespace(maximumFramesPerSecond=lambda: panel_hz) if panel_hz else None
    screen = SimpleNamespace(get_mode=lambda: SimpleNamespace(rate=mode_hz), get_nsscreen=lambda: panel)
    monkeypatch.setattr(type(offscreen.window), "screen", screen)
    offscreen.window._on_mac = True
    assert offscreen.window.pacer._stated_hz() == stated_hz
