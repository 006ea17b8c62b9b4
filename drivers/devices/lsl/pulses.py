"""Finds a trigger box's pulses in a trigger channel that was low-pass filtered along with the EEG."""

import numpy as np
from numpy.typing import NDArray

# A pulse lasts about 8 ms, and the filter rings for 10 ms on either side of it.
_REACH_S = 0.018
_RESTING_OVER_S = 0.2
_LOWEST_HEIGHT = 0.7


class FilteredPulses:
    """Turns each smoothed pulse into one sample at its rising edge, which holds its height.

    The filter overshoots, so the height is only near the code. A pulse is known only after its end, so the
    results lag behind the values by a few hundredths of a second.
    """

    def __init__(self, rate_hz: float) -> None:
        self._reach = max(round(_REACH_S * rate_hz), 2)
        self._kept = round(_RESTING_OVER_S * rate_hz) + 2 * self._reach
        self._values: NDArray[np.float64] = np.empty(0)
        self._waiting: NDArray[np.int64] = np.empty(0, np.int64)

    def add(self, values: NDArray[np.float64]) -> NDArray[np.int64]:
        """Take the next values, and return the results for the oldest samples that have had none."""
        searched = max(len(self._values) - self._reach, 0)
        self._values = np.append(self._values, np.nan_to_num(values))
        heights = np.append(self._waiting, np.zeros(len(values), np.int64))
        above = self._values - np.median(self._values)
        raised = searched + np.flatnonzero(above[searched : -self._reach] > _LOWEST_HEIGHT)
        for peak in raised.tolist():
            first = max(peak - self._reach, 0)
            if first + above[first : peak + self._reach + 1].argmax() == peak:
                edge = first + np.argmax(above[first : peak + 1] >= above[peak] / 2)
                heights[edge - len(above)] = round(above[peak])
        self._values = self._values[-self._kept :]
        self._waiting = heights[-2 * self._reach :]
        return heights[: -2 * self._reach]
