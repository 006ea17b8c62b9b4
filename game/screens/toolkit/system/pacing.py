"""Finds the display's frame time, and shows one frame in each."""

import time
from collections.abc import Callable
from itertools import pairwise
from statistics import median

from ....clock import Clock, real_clock

_UNSYNCED_FRAME_S = 1 / 60
_SYNCED_FRAMES_S = (1 / 400, 1 / 23)


class Pacer:
    """`swap` shows what was drawn, and returns once it is on the screen.

    `behind_s` is how long after its beat the last frame appeared. The next follows that much sooner.
    `stated_hz` gives the display's rate by the system's word, or None where that is not to be trusted.
    """

    def __init__(
        self,
        swap: Callable[[], None],
        clock: Clock = real_clock,
        sleep: Callable[[float], None] = time.sleep,
        stated_hz: Callable[[], float | None] = lambda: None,
    ) -> None:
        self.synced = False
        self.behind_s = 0.0
        self.frame_s = _UNSYNCED_FRAME_S
        self._swap = swap
        self._clock = clock
        self._sleep = sleep
        self._stated_hz = stated_hz
        self._due_s = self._shown_s = clock()

    def measure(self, draw: Callable[[], None]) -> None:
        """Where swaps do not wait for the display, the pacer keeps to 60 Hz by itself."""

        def show(after_s: float = 0) -> float:
            self._sleep(after_s)
            draw()
            self._swap()
            return self._clock()

        frames_s = [after - before for before, after in pairwise([show() for _ in range(24)][4:])]
        frame_s = median(frames_s)
        steady = median(abs(interval_s - frame_s) for interval_s in frames_s) < 0.05 * frame_s
        # Some Macs wait for a timer at twice the display's rate, so that half of the frames never appear.
        stated_hz = self._stated_hz()
        too_fast = stated_hz is not None and 1.1 * stated_hz * frame_s < 1
        self.synced = steady and not too_fast and _SYNCED_FRAMES_S[0] < frame_s < _SYNCED_FRAMES_S[1]
        if self.synced:
            # A slow renderer is steady too, but only a wait for the display absorbs a pause.
            paused_s = [after - before for before, after in pairwise(show(frame_s / 2) for _ in range(6))]
            self.synced = median(paused_s) < 1.25 * frame_s
        self.frame_s = frame_s if self.synced else _UNSYNCED_FRAME_S
        self._due_s = self._shown_s = self._clock()

    def show(self) -> tuple[float, int]:
        """Returns when the frame appeared, and by how many frames it was late."""
        self._sleep(max(self._due_s - self._clock(), 0))
        self._swap()
        before_s = self._shown_s
        self._shown_s = self._clock()
        if self.synced:
            # Swaps stop waiting while the window is hidden; this keeps the loop from spinning then.
            self._due_s = self._shown_s + self.frame_s / 4
        else:
            # Frames keep to one beat, as a display's do, so a late one does not move those after it.
            missed, self.behind_s = divmod(max(self._shown_s - self._due_s, 0), self.frame_s)
            self._due_s += self.frame_s * (1 + missed)
        return self._shown_s, max(round((self._shown_s - before_s) / self.frame_s) - 1, 0)
