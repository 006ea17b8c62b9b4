"""Causal filtering whose output does not depend on how the stream is chunked."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats
from .errors import DecodingError


class CausalFilter:
    """A Butterworth band-pass that starts from its first sample, so a DC offset leaves no transient.

    Through a NaN or an infinity it holds the channel's last good value, and puts out NaN there.
    """

    def __init__(self, band_hz: tuple[float, float], order: int, rate_hz: float) -> None:
        from scipy import signal

        if band_hz[1] >= rate_hz / 2:
            raise DecodingError(
                "band-too-high", band_hz=band_hz[1], rate_hz=rate_hz, half_rate_hz=rate_hz / 2
            )
        self._sos = signal.butter(order, band_hz, "bandpass", fs=rate_hz, output="sos")
        self._state: Floats | None = None

    def reset(self) -> None:
        """Forget the past, after a break in the signal."""
        self._state = None

    def apply(self, samples: NDArray[np.floating]) -> Floats:
        """Filter the next samples. Input and output are shaped (channels, samples), in one unit."""
        from scipy import signal

        channels, count = samples.shape
        if self._state is None:
            self._state = np.zeros((len(self._sos), channels, 2))
            self._offset = np.full(channels, np.nan)
            self._held = np.zeros(channels)
        good = np.isfinite(samples)
        starting = np.isnan(self._offset) & good.any(axis=1)
        self._offset[starting] = samples[starting, good[starting].argmax(axis=1)]
        centred = samples - self._offset[:, None]
        if not good.all():
            last_good = np.maximum.accumulate(np.where(good, np.arange(1, count + 1), 0), axis=1)
            centred = np.take_along_axis(np.column_stack([self._held, centred]), last_good, axis=1)
        self._held = centred[:, -1]
        filtered, self._state = signal.sosfilt(self._sos, centred, zi=self._state)
        return np.where(good, filtered, np.nan)
