"""The ongoing EEG that responses are buried in: 1/f activity, alpha and mains hum."""

import math

import numpy as np

from .scalp import Floats, Scalp, spread_over_scalp

_SOURCES = 24
# Amplitude densities at 10 Hz, in µV/√Hz.
_SPREAD_SOURCE = 0.5
_P300_SOURCE = 0.8
_N1_SOURCE = 0.6
_ELECTRODE = 0.15
_HUM_UV = 4.0
_DRAW_S = 0.25
# Filtering costs little more for this many samples than for a few.
_BLOCK_SAMPLES = 1024


class _ShapedNoise:
    """Independent noise streams through one filter, with a density of 1 per √Hz at `at_hz`."""

    def __init__(self, sos: Floats, streams: int, at_hz: float, rate_hz: float) -> None:
        from scipy import signal

        self._sos = sos
        self._gain = np.sqrt(rate_hz / 2) / abs(signal.sosfreqz(sos, [at_hz], fs=rate_hz)[1][0])
        self._state = np.zeros((len(sos), streams, 2))

    def shape(self, white: Floats) -> Floats:
        """Filter the next stretch of white noise, shaped (streams, samples)."""
        from scipy import signal

        shaped, self._state = signal.sosfilt(self._sos, white, zi=self._state)
        return np.asarray(shaped * self._gain)


class Background:
    """The sources of the P300 and the N1 are active between flashes too.

    No spatial filter can remove that part, so more electrodes do not make a simulated player infallible.
    """

    def __init__(
        self, scalp: Scalp, rate_hz: float, attention: float, mains_hz: float, rng: np.random.Generator
    ) -> None:
        from scipy import signal

        channels = len(scalp.p300)
        spread = np.column_stack([scalp.pattern(centre, 0.55) for centre in spread_over_scalp(_SOURCES)])
        self._mixing = np.column_stack(
            [
                _SPREAD_SOURCE * spread,
                _P300_SOURCE * scalp.p300,
                _N1_SOURCE * scalp.n1,
                _ELECTRODE * np.eye(channels),
            ]
        )
        # A pole and a zero in every two octaves make the power fall as 1/f.
        poles_hz = 0.3 * 4.0 ** np.arange(6)
        poles, zeros = (np.exp(-2 * np.pi * hz / rate_hz) for hz in (poles_hz, 2 * poles_hz))
        self._pink = _ShapedNoise(signal.zpk2sos(zeros, poles, 1), self._mixing.shape[1], 10, rate_hz)

        alpha_hz = rng.uniform(9.5, 10.5)
        band = signal.butter(2, [alpha_hz - 1, alpha_hz + 1], "bandpass", fs=rate_hz, output="sos")
        self._alpha = _ShapedNoise(band, 1, alpha_hz, rate_hz)
        self._alpha_pattern = scalp.alpha * (5 - 2 * attention)

        # An amplifier's anti-aliasing filter removes hum above half the sampling rate.
        self._hum_uv = rng.uniform(0.5, 1.5, channels) * _HUM_UV * (mains_hz < rate_hz / 2)
        self._hum_step = 2 * np.pi * mains_hz / rate_hz
        self._draw = math.ceil(_DRAW_S * rate_hz)
        self._rng = rng

    def block(self, start: int) -> Floats:
        """The next samples in µV, shaped (channels, samples)."""
        draws = max(_BLOCK_SAMPLES // self._draw, 1)
        white = np.hstack(list(self._rng.standard_normal((draws, self._mixing.shape[1] + 1, self._draw))))
        hum = np.sin(self._hum_step * np.arange(start, start + white.shape[1]))
        return np.asarray(
            self._mixing @ self._pink.shape(white[:-1])
            + np.outer(self._alpha_pattern, self._alpha.shape(white[-1:]))
            + np.outer(self._hum_uv, hum)
        )
