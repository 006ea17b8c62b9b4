"""Lowers an ActiveTwo's rate, as the amplifier itself samples at 2048 Hz or more."""

from functools import reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

_ORDER = 4


class Decimator:
    """Keeps one sample in `factor`, behind a sinc filter whose zeros lie on all that would alias to 0 Hz.

    The status word is not filtered. It is taken from the filter's middle, so a trigger keeps its place.
    """

    def __init__(self, factor: int) -> None:
        self._factor = factor
        self._weights = reduce(np.convolve, [np.full(factor, 1 / factor)] * _ORDER)
        self.delay_samples = len(self._weights) // 2
        self._held: NDArray[np.int32] | None = None

    def apply(self, counts: NDArray[np.int32]) -> NDArray[np.int32]:
        """The next counts at the lower rate. Both are shaped (channels, samples), with the status last."""
        if self._held is not None:
            counts = np.hstack([self._held, counts])
        if counts.shape[1] < len(self._weights):
            self._held = counts
            return counts[:, :0]
        windows = sliding_window_view(counts, len(self._weights), axis=1)[:, :: self._factor]
        self._held = counts[:, windows.shape[1] * self._factor :]
        signals = np.rint(windows[:-1] @ self._weights).astype(np.int32)
        return np.vstack([signals, windows[-1, :, self.delay_samples]])
