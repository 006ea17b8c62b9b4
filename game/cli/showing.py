"""Runs a timeline that needs no player: in the window if there can be one, else headless."""

from collections.abc import Callable
from typing import TypeVar

from ..clock import Clock, VirtualClock, real_clock
from ..screens.launch import NoWindowError, open_window
from ..session.timeline.headless import FRAME_S, run_headless
from ..session.timeline.scenes import Fitting, Playing
from ..session.timeline.timeline import Timeline
from .output import note, progress_bar

T = TypeVar("T", bound=Timeline)


def show(
    start: Callable[[Clock, float, bool | None], T], origin: str, headless: bool, realtime: bool = False
) -> T | None:
    """`start` takes a clock, a frame time, and whether the window is synced, or None without a window.

    Returns None if the viewer declines the warning.
    """
    if not headless:
        try:
            with open_window(fullscreen=False) as window:
                from ..screens.timeline import watch

                return watch(
                    window, lambda: start(real_clock, window.pacer.frame_s, window.pacer.synced), origin
                )
        except NoWindowError as error:
            note(f"{str(error).removesuffix('.')}, so this runs headless.")
    timeline = start(real_clock if realtime else VirtualClock(), FRAME_S, None)
    with progress_bar() as progress:

        def tell() -> None:
            match scene := timeline.scene:
                case Playing():
                    progress(scene.look.title, len(scene.marks) / max(len(scene.targets), 1))
                case Fitting():
                    progress("Fitting", scene.done)

        run_headless(timeline, tell)
    return timeline
