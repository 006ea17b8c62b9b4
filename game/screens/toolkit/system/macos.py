"""What pyglet leaves undone on macOS."""

from importlib import import_module
from typing import Any

_TERMINATE_CANCEL = 0
# So that a stream of events without an end still leaves time for the frames.
_MOST_EVENTS_A_FRAME = 100


def mend_event_loop(event_loop: Any, cocoa_loop: Any) -> None:
    """Make pyglet's two loops, the general one and Cocoa's, fit for a game whose frames fill all the time."""
    _quit_by_unwinding(event_loop, cocoa_loop)
    _take_every_event(event_loop, cocoa_loop)


def _quit_by_unwinding(event_loop: Any, cocoa_loop: Any) -> None:
    """Cmd-Q, the Dock and pyglet's signal handlers send `terminate:`, which ends the process on the spot.

    Cocoa first asks the application's delegate. That now declines, and ends the loop as a closed window does.
    """

    def should_terminate(delegate: Any, sender: Any) -> int:
        event_loop.exit()
        return _TERMINATE_CANCEL

    # pyglet makes the selector from the function's name.
    should_terminate.__name__ = "applicationShouldTerminate_"
    import_module("pyglet.app.cocoa")._AppDelegate_Implementation._AppDelegate.method("Q@")(should_terminate)
    # Cocoa may note what a delegate answers to when it is set.
    cocoa_loop.NSApp.setDelegate_(None)
    cocoa_loop.NSApp.setDelegate_(cocoa_loop.appdelegate)


def _take_every_event(event_loop: Any, cocoa_loop: Any) -> None:
    """pyglet takes one event between two frames. A trackpad sends more, and a key would wait behind them."""
    take_one = cocoa_loop.step

    def step(timeout: float | None = None) -> bool:
        timed_out = bool(take_one(timeout))
        if not timed_out:
            for _event in range(_MOST_EVENTS_A_FRAME):
                if event_loop.has_exit or take_one(0.0):
                    break
        return timed_out

    cocoa_loop.step = step


def display_hz(screen: Any) -> float | None:
    """A screen's rate, as macOS states it. A built-in panel's mode may give 0, and then Cocoa is asked."""
    fastest = getattr(screen.get_nsscreen(), "maximumFramesPerSecond", lambda: 0)
    return float(screen.get_mode().rate or fastest()) or None
