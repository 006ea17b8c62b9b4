"""Judges each channel of a few seconds of raw EEG."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

State = Literal["good", "flat", "noisy", "railed", "mains"]

WINDOW_S = 4
_BAND_HZ = (2, 40)
# Scalp EEG has 2 to 50 µV in that band. The limits are wide, as gains are often off by a few times.
_FLAT_UV = 0.3
_NOISY_UV = 100
_HUM_UV = 30
_RAIL_UV = 100_000
_RAILED_SHARE = 0.1


@dataclass(frozen=True)
class Quality:
    """`amplitude_uv` is the RMS from 2 to 40 Hz, and `hum_uv` that at 50 or 60 Hz."""

    state: State
    amplitude_uv: float
    hum_uv: float


def assess(samples_uv: NDArray[np.floating], rate_hz: float) -> list[Quality]:
    """For at least one second, shaped (channels, samples). The median second counts, so a blink does not."""
    from scipy import signal

    size = round(rate_hz)
    raw = samples_uv[:, -(samples_uv.shape[1] // size * size) :].astype(float)
    finite = np.isfinite(raw).all(axis=1)
    raw[~finite] = 0
    hz, power = signal.periodogram(raw.reshape(len(raw), -1, size), rate_hz, "hann", detrend="linear")

    def rms(low_hz: float, high_hz: float) -> NDArray[np.float64]:
        within = (hz > low_hz - 0.5) & (hz < high_hz + 0.5)
        return np.asarray(np.sqrt(np.median(power[..., within].sum(axis=2), axis=1) * hz[1]))

    amplitudes_uv = rms(*_BAND_HZ)
    hums_uv = np.maximum(rms(49, 51), rms(59, 61))
    return [
        Quality(_state(channel, amplitude_uv, hum_uv), float(amplitude_uv), float(hum_uv))
        for channel, amplitude_uv, hum_uv in zip(raw, amplitudes_uv, hums_uv, strict=True)
    ]


def _state(channel_uv: NDArray[np.float64], amplitude_uv: float, hum_uv: float) -> State:
    low_uv = channel_uv.min()
    high_uv = channel_uv.max()
    at_limits = np.mean((channel_uv == low_uv) | (channel_uv == high_uv))
    if at_limits >= _RAILED_SHARE and (high_uv - low_uv > _NOISY_UV or abs(high_uv) > _RAIL_UV):
        return "railed"
    if hum_uv > max(_HUM_UV, amplitude_uv):
        return "mains"
    if amplitude_uv < _FLAT_UV:
        return "flat"
    return "noisy" if amplitude_uv > _NOISY_UV else "good"
