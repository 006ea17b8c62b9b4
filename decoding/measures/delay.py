"""Finds a photodiode in a signal, and how long after each flash's stamp it saw the light."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats

_BEFORE_S = 0.15
_AFTER_S = 0.35
_SEEN_SHARE = 0.8
_STRAY_S = 0.04
# A photodiode's step dwarfs its noise, which a brain's response to the square never does.
_STEP_OVER_NOISE = 10


@dataclass(frozen=True)
class Delay:
    """A screen's median delay and its standard deviation, over the flashes that were `seen`.

    The light was seen on this `channel`, or on the trigger input if that is None.
    """

    channel: str | None
    delay_s: float
    jitter_s: float
    seen: int
    flashes: int


def measure_delay(
    samples_uv: NDArray[np.floating],
    channels: Sequence[str],
    rate_hz: float,
    onsets_s: Sequence[float],
    triggers: Sequence[int],
) -> Delay | None:
    """The delay on the steadiest channel or trigger input, or None if none follows most of the flashes.

    Samples are shaped (channels, samples). Onsets and the triggers' indices count from the first sample.
    """
    length = round((_BEFORE_S + _AFTER_S) * rate_hz)
    starts = np.round((np.array(onsets_s) - _BEFORE_S) * rate_hz).astype(int)
    whole = (starts >= 0) & (starts + length <= samples_uv.shape[1])
    windows = starts[whole, None] + np.arange(length)
    marked = np.isin(windows, triggers)
    # A trigger is noticed at the first sample after its edge.
    edges: dict[str | None, Floats] = {
        None: np.where(marked.any(axis=1), marked.argmax(axis=1) - 0.5, np.nan)
    }
    for name, row in zip(channels, samples_uv, strict=True) if whole.any() else ():
        edges[name] = _edges(row[windows].astype(float))
    found = []
    for source, samples in edges.items():
        delays_s = (starts[whole] + samples) / rate_hz - np.array(onsets_s)[whole]
        delays_s = delays_s[np.isfinite(delays_s)]
        if delays_s.size:
            kept_s = delays_s[np.abs(delays_s - np.median(delays_s)) <= _STRAY_S]
            if len(kept_s) >= _SEEN_SHARE * len(onsets_s):
                found.append(
                    Delay(source, float(np.median(kept_s)), float(kept_s.std()), len(kept_s), len(onsets_s))
                )
    return min(found, key=lambda delay: delay.jitter_s, default=None)


def _edges(epochs_uv: Floats) -> Floats:
    """Where each epoch is first half-way to the light's level, which may lie in either direction."""
    resting_uv = epochs_uv[:, : max(epochs_uv.shape[1] // 6, 2)]
    changes_uv = epochs_uv - np.median(resting_uv, axis=1, keepdims=True)
    half_uv = np.median(np.abs(changes_uv).max(axis=1)) / 2
    if not 2 * half_uv > _STEP_OVER_NOISE * np.median(resting_uv.std(axis=1)):
        return np.full(len(epochs_uv), np.nan)
    sizes_uv = np.abs(changes_uv)
    rows = np.arange(len(epochs_uv))
    after = (sizes_uv > half_uv).argmax(axis=1)
    rise_uv = np.maximum(sizes_uv[rows, after] - sizes_uv[rows, after - 1], 1e-12)
    return np.where(after > 0, after - (sizes_uv[rows, after] - half_uv) / rise_uv, np.nan)
