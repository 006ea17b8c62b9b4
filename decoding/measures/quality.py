"""Judges each channel of a few seconds of raw EEG."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats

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
    """A channel's quality. `amplitude_uv` is its RMS from 2 to 40 Hz, and `hum_uv` at 50 or 60 Hz."""

    state: State
    amplitude_uv: float
    hum_uv: float


def assess(samples_uv: NDArray[np.floating], rate_hz: float) -> list[Quality]:
    """Each channel's quality, from at least one second of samples shaped (channels, samples).

    The median second counts, so a blink does not.
    """
    size = round(rate_hz)
    raw = samples_uv[:, -(samples_uv.shape[1] // size * size) :].astype(float)
    finite = np.isfinite(raw).all(axis=1)
    raw[~finite] = 0
    hz, power = _periodogram(raw.reshape(len(raw), -1, size), rate_hz)

    def rms(low_hz: float, high_hz: float) -> NDArray[np.float64]:
        within = (hz > low_hz - 0.5) & (hz < high_hz + 0.5)
        return np.asarray(np.sqrt(np.median(power[..., within].sum(axis=2), axis=1) * hz[1]))

    amplitudes_uv = rms(*_BAND_HZ)
    hums_uv = np.maximum(rms(49, 51), rms(59, 61))
    return [
        Quality(_state(is_railed, amplitude_uv, hum_uv), amplitude_uv, hum_uv)
        for is_railed, amplitude_uv, hum_uv in zip(
            _are_railed(raw), amplitudes_uv.tolist(), hums_uv.tolist(), strict=True
        )
    ]


def _periodogram(seconds_uv: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """Frequencies, and the power in µV²/Hz of each detrended second under a Hann window.

    SciPy's own periodogram takes long enough to cost a frame beside the live view.
    """
    size = seconds_uv.shape[-1]
    ramp = np.linspace(-1, 1, size)
    level_uv = seconds_uv - seconds_uv.mean(axis=-1, keepdims=True)
    level_uv -= (level_uv @ ramp / (ramp @ ramp))[..., None] * ramp
    window = np.hanning(size + 1)[:-1]
    spectrum = np.fft.rfft(level_uv * window)
    power = (spectrum.real**2 + spectrum.imag**2) / (rate_hz * (window @ window))
    power[..., 1 : (size + 1) // 2] *= 2
    return np.fft.rfftfreq(size, 1 / rate_hz).astype(np.float64), power


def _are_railed(raw_uv: Floats) -> NDArray[np.bool_]:
    low_uv = raw_uv.min(axis=1)
    high_uv = raw_uv.max(axis=1)
    at_limits = ((raw_uv == low_uv[:, None]) | (raw_uv == high_uv[:, None])).mean(axis=1)
    is_far_out = (high_uv - low_uv > _NOISY_UV) | (np.abs(high_uv) > _RAIL_UV)
    return np.asarray((at_limits >= _RAILED_SHARE) & is_far_out)


def _state(is_railed: bool, amplitude_uv: float, hum_uv: float) -> State:
    if is_railed:
        return "railed"
    if hum_uv > max(_HUM_UV, amplitude_uv):
        return "mains"
    if amplitude_uv < _FLAT_UV:
        return "flat"
    return "noisy" if amplitude_uv > _NOISY_UV else "good"
