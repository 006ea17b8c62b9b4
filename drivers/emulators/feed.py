"""What an emulated amplifier measures, and what happens to its samples on the way."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..api import DriverError, StreamInfo
from ..recording import Recording
from ..simulated.head import Head, Traits

Floats = NDArray[np.float64]
# Gives the next samples in µV, shaped (channels, count).
Source = Callable[[int], Floats]


@dataclass(frozen=True, kw_only=True)
class Faults:
    """Times count from the start of each stream, so a stall or a cut comes again after reconnecting."""

    split_writes: bool = False
    burst_ms: float = 0
    delay_ms: float = 0
    loss: float = 0
    loose_after_s: float = math.inf
    drift_ppm: float = 0
    stall_after_s: float = math.inf
    stall_for_s: float = math.inf
    disconnect_after_s: float = math.inf


def make_source(info: StreamInfo, recording: Recording | None, seed: int) -> Source:
    """A simulated head at rest, or a recording that is resampled and repeats.

    A recording's channels go to those of their names if it has just the device's, and otherwise in order.
    """
    if recording is None:
        return Head(info, Traits(), seed).produce
    from scipy.signal import resample_poly

    names = recording.info.channels
    if len(names) < len(info.channels):
        raise DriverError(
            f"{recording.path} has {len(names)} channels, and this device {len(info.channels)}."
        )
    rows = (
        list(map(names.index, info.channels))
        if set(names) == set(info.channels)
        else slice(len(info.channels))
    )
    samples_uv = resample_poly(
        recording.samples_uv[rows].astype(float),
        round(info.rate_hz),
        round(recording.info.rate_hz),
        axis=1,
        padtype="line",
    )
    sent = 0

    def source(count: int) -> Floats:
        nonlocal sent
        sent += count
        return np.asarray(samples_uv.take(np.arange(sent - count, sent), axis=1, mode="wrap"))

    return source


class Feed:
    """One stream of an amplifier whose crystal is `drift_ppm` fast."""

    def __init__(self, source: Source, rate_hz: float, faults: Faults, started_s: float, seed: int) -> None:
        self.started_s = started_s
        self._source = source
        self._rate_hz = rate_hz * (1 + faults.drift_ppm / 1e6)
        self._faults = faults
        self._rng = np.random.default_rng(seed)
        self._taken = 0

    def time_of(self, indices: NDArray[np.int64]) -> Floats:
        return self.started_s + indices / self._rate_hz

    def is_cut(self, now_s: float) -> bool:
        return now_s - self.started_s >= self._faults.disconnect_after_s

    def take(self, now_s: float, packet_s: float = 0, held_s: float = 0) -> tuple[NDArray[np.int64], Floats]:
        """The indices and µV of the samples that are due and not lost, by the device's own pace too."""
        faults = self._faults
        elapsed_s = now_s - self.started_s - held_s - faults.delay_ms / 1000
        if burst_s := max(faults.burst_ms / 1000, packet_s):
            elapsed_s -= elapsed_s % burst_s
        indices = np.arange(self._taken, math.floor(elapsed_s * self._rate_hz) + 1)
        if not indices.size:
            return indices, np.empty((0, 0))
        self._taken += len(indices)
        into_stall_s = indices / self._rate_hz - faults.stall_after_s
        lost = (into_stall_s >= 0) & (into_stall_s < faults.stall_for_s)
        lost |= (self._rng.random(len(indices)) < faults.loss) & (indices > 0)
        samples_uv = self._source(len(indices))
        loose_s = indices / self._rate_hz - faults.loose_after_s
        if (is_loose := loose_s >= 0).any():
            samples_uv[0, is_loose] += _loose_uv(loose_s[is_loose])
        return indices[~lost], samples_uv[:, ~lost]


def _loose_uv(seconds: Floats) -> Floats:
    """What an electrode out of its gel picks up: it jumps, sways and hums."""
    sway_uv = 6000 * np.sin(2 * np.pi * 0.7 * seconds)
    return np.asarray(30_000 + sway_uv + 4000 * np.sin(2 * np.pi * 50 * seconds))
