"""Finds a flash's place in the recording, by its trigger or else by the clock."""

from collections import deque
from statistics import median

import numpy as np

from ...decoding.arrays import Floats
from ...drivers import Chunk

_OFFSETS_KEPT = 25


class Onsets:
    """Turns flashes' clock times into times in the recording.

    Those are counted in samples, so an amplifier that drifts does not shift the stored onsets.
    """

    def __init__(self, rate_hz: float, delay_s: float) -> None:
        """`delay_s` is the time from a flash's timestamp to its light on the screen."""
        self.received = 0
        self._delay_s = delay_s
        self._rate_hz = rate_hz
        self._times: deque[tuple[int, Floats]] = deque()
        self._triggered: dict[float, float] = {}
        self._offsets_s: deque[float] = deque(maxlen=_OFFSETS_KEPT)
        self._offset_s = 0.0

    def add(self, chunk: Chunk) -> None:
        """Take in the next chunk's sample times and triggers."""
        for trigger in chunk.triggers:
            if flash := trigger.flash:
                at = self.received + trigger.sample
                self._triggered[flash.onset_s] = at / self._rate_hz - trigger.delay_s
                self._offsets_s.append(float(chunk.times_s[trigger.sample]) - trigger.delay_s - flash.onset_s)
                self._offset_s = median(self._offsets_s)
        self._times.append((self.received, chunk.times_s))
        self.received += len(chunk.times_s)

    def was_triggered(self, onset_s: float) -> bool:
        """Whether the trigger of the flash with this clock time has arrived."""
        return onset_s in self._triggered

    def seconds_into_recording(self, onset_s: float) -> float:
        """A flash's time in the recording. Without a trigger, it gets the triggers' median offset."""
        seconds = self._triggered.get(onset_s)
        seconds = self._by_clock(onset_s + self._offset_s) if seconds is None else seconds
        return max(round(seconds + self._delay_s, 6), 0)

    def _by_clock(self, clock_s: float) -> float:
        chunks = self._times
        place = next((place for place in range(-1, -len(chunks), -1) if chunks[place][1][0] <= clock_s), 0)
        start, times_s = chunks[place]
        gap_s = 0 if chunks[place] is chunks[-1] else chunks[place + 1][1][0] - times_s[-1]
        before = max(int(np.searchsorted(times_s, clock_s, side="right")) - 1, 0)
        past_s = float(clock_s - times_s[before])
        if clock_s > times_s[-1] and gap_s > 1.5 / self._rate_hz:
            # A flash in a gap stays on the last sample before it, so that its epoch spans the boundary.
            past_s = 0
        return (start + before) / self._rate_hz + past_s

    def forget_before(self, index: int) -> None:
        """Drop the times and triggers from before the sample with this index."""
        while len(self._times) > 1 and self._times[1][0] <= index:
            self._times.popleft()
        while (
            self._triggered and self._triggered[oldest := next(iter(self._triggered))] * self._rate_hz < index
        ):
            del self._triggered[oldest]
