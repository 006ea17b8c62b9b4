"""The one clock that flashes and samples share."""

import time
from collections.abc import Callable

Clock = Callable[[], float]

# Monotonic everywhere, and unlike time.monotonic it is fine-grained on Windows.
real_clock: Clock = time.perf_counter


class VirtualClock:
    """Moves only when it is set, so an hour of play takes seconds and a seed fixes the outcome."""

    def __init__(self) -> None:
        self.now_s = 0.0

    def __call__(self) -> float:
        return self.now_s
