"""Runs a timeline with no window, as if on a 60 Hz display."""

import math
import time
from collections.abc import Callable

from ...clock import VirtualClock
from .timeline import Timeline

FRAME_S = 1 / 60


def run_headless(timeline: Timeline, watch: Callable[[], None] = lambda: None) -> None:
    """`watch` is called after every step, as a window would draw."""
    clock = timeline.clock
    first_s = clock()
    frame = 0
    try:
        while not timeline.outcome:
            late = 0
            if isinstance(clock, VirtualClock):
                frame = max(frame + 1, round((timeline.wake_s - first_s) / timeline.frame_s))
                clock.now_s = first_s + frame * timeline.frame_s
            else:
                late = max(math.ceil((clock() - first_s) / timeline.frame_s) - frame - 1, 0)
                frame += 1 + late
                time.sleep(max(first_s + frame * timeline.frame_s - clock(), 0))
            timeline.advance(clock(), late)
            watch()
    finally:
        timeline.stop()
