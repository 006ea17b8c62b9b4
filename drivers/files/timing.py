"""Decides a recording's rate, and puts its samples where its own times say that they belong."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..alignment import LONGEST_FILL_S, USUAL_RATES_HZ
from ..api import DriverError
from .signals import Signals

Places = NDArray[np.int64]

SLOWEST_HZ = 32
FASTEST_HZ = 100_000

_SMOOTHED_S = 2
_LEAST_SHIFT_S = 0.002
_NOTICEABLE_SLIDE_S = 0.01
_WRONG_RATE = 0.05


def measured_rate(stamps_s: NDArray[np.float64]) -> float:
    """Samples a second between the gaps. One that is close to a usual rate is taken as that."""
    if len(stamps_s) < 2 or not (span_s := stamps_s[-1] - stamps_s[0]) > 0:
        return 0
    # Stamps come in bursts and are rounded, so each step spans about a second.
    stride = max(min(round(len(stamps_s) / span_s), len(stamps_s) // 4), 1)
    if not (step_s := np.median(stamps_s[stride:] - stamps_s[:-stride]) / stride) > 0:
        return 0
    usual_hz = min(USUAL_RATES_HZ, key=lambda rate_hz: abs(rate_hz * step_s - 1))
    return float(usual_hz if abs(usual_hz * step_s - 1) < 0.012 else round(1 / step_s, 2))


@dataclass(frozen=True)
class Placing:
    """Each sample's place on a grid at `rate_hz`, and the places before which the signal `breaks`."""

    rate_hz: float
    places: Places
    breaks: Places

    @classmethod
    def by(cls, stamps_s: NDArray[np.float64], rate_hz: float, are_exact: bool) -> "Placing":
        """A clock that was set back breaks the signal, and takes no samples away."""
        measured_hz = rate_hz if are_exact else measured_rate(stamps_s)
        if not measured_hz:
            return cls(rate_hz, np.arange(len(stamps_s)), np.empty(0, np.int64))
        rate_hz = measured_hz if abs(measured_hz / rate_hz - 1) > _WRONG_RATE else rate_hz
        lags = (stamps_s - stamps_s[0]) * rate_hz - np.arange(len(stamps_s))
        steps = np.diff(np.rint(lags) if are_exact else _steadied(lags, rate_hz), prepend=0).astype(np.int64)
        steps[0] = 0
        is_break = np.abs(steps) > LONGEST_FILL_S * rate_hz
        places = np.arange(len(stamps_s)) + np.cumsum(np.where(is_break & (steps < 0), 0, steps))
        return cls(rate_hz, places, places[is_break])

    @property
    def length(self) -> int:
        """How many places the grid has."""
        return int(self.places.max()) + 1

    def apply(self, samples: NDArray[np.floating]) -> NDArray[np.floating]:
        """Short gaps are interpolated, and long ones have no values. A sample too many is dropped."""
        places = self.places
        if (np.diff(places) == 1).all():
            return samples
        kept = places > np.maximum.accumulate(np.append(-1, places[:-1]))
        known = places[kept]
        grid = np.arange(known[-1] + 1)
        placed = np.stack([np.interp(grid, known, row[kept]).astype(np.float32) for row in samples])
        for after in self.breaks:
            placed[:, known[np.searchsorted(known, after) - 1] + 1 : after] = np.nan
        return placed

    def remarks(self, path: object) -> list[str]:
        """Warnings of lost samples, drift and gaps."""
        remarks = []
        steps = np.diff(self.places) - 1
        slide_s = abs(steps[steps <= LONGEST_FILL_S * self.rate_hz].sum()) / self.rate_hz
        if slide_s > _NOTICEABLE_SLIDE_S:
            remark = _(
                "{path} lost samples, or its rate drifts, by {slide_s:.2f} s in all. Its own times are "
                "followed."
            )
            remarks.append(remark.format(path=path, slide_s=slide_s))
        if len(self.breaks):
            remark = _("{path} has gaps in its times ({count}). They are kept, and marked as breaks.")
            remarks.append(remark.format(path=path, count=len(self.breaks)))
        return remarks


def on_grid(path: Path, signals: Signals, given_hz: float | None) -> tuple[Signals, Placing]:
    """The signals and their places, at the user's rate, or else their times', or else the declared one."""
    declared_hz = signals.rate_hz or given_hz or 0
    placing = Placing(declared_hz, np.arange(signals.length), np.empty(0, np.int64))
    if signals.stamps_s is not None and declared_hz:
        nearest_hz = declared_hz if signals.are_exact else given_hz or declared_hz
        placing = Placing.by(signals.stamps_s, nearest_hz, signals.are_exact)
    rate_hz = given_hz or placing.rate_hz
    if not SLOWEST_HZ <= rate_hz <= FASTEST_HZ:
        raise DriverError(
            _("{path} gives no rate that EEG could have. Give one with --rate.").format(path=path)
        )
    warnings = list(signals.warnings)
    if not np.isclose(rate_hz, placing.rate_hz):
        warning = _("{path} has {own_hz:g} Hz by itself, but is read at {rate_hz:g} Hz, as --rate says.")
        warnings.append(warning.format(path=path, own_hz=placing.rate_hz, rate_hz=rate_hz))
        signals = _stretched(signals, placing.rate_hz / rate_hz)
    elif not given_hz and rate_hz != declared_hz:
        warning = _("{path} declares {declared_hz:g} Hz, but its times show {rate_hz:g} Hz, which is used.")
        warnings.append(warning.format(path=path, declared_hz=declared_hz, rate_hz=rate_hz))
    return replace(signals, rate_hz=rate_hz, warnings=warnings), replace(placing, rate_hz=rate_hz)


def _stretched(signals: Signals, factor: float) -> Signals:
    """The signals with their markers, flashes and breaks at the same samples, which last `factor` as long."""
    return replace(
        signals,
        markers=[replace(marker, onset_s=marker.onset_s * factor) for marker in signals.markers],
        flashes=[replace(flash, onset_s=flash.onset_s * factor) for flash in signals.flashes],
        breaks_s=[onset_s * factor for onset_s in signals.breaks_s],
    )


def _steadied(lags: NDArray[np.float64], rate_hz: float) -> NDArray[np.float64]:
    """Whole lags that change only where the stamps move by more than their jitter.

    A running median keeps a gap's edge where it is, and ignores bursts and stray stamps.
    """
    from scipy.ndimage import median_filter

    width = min(round(_SMOOTHED_S * rate_hz), len(lags) // 2) | 1
    smooth = median_filter(lags, width, mode="nearest")
    # At the ends the filter sees mostly one stamp, which may be a stray one.
    edge = width // 16
    smooth[:edge] = smooth[edge]
    smooth[len(smooth) - edge :] = smooth[-1 - edge]
    tolerance = max(0.75, _LEAST_SHIFT_S * rate_hz, float(np.median(np.abs(lags - smooth))))
    steps = np.zeros(len(lags))
    steps[0] = level = round(smooth[0])
    for at in np.flatnonzero(np.diff(np.rint(4 * smooth))) + 1:
        if abs(smooth[at] - level) > tolerance:
            steps[at] = round(smooth[at]) - level
            level += steps[at]
    return np.asarray(np.cumsum(steps))
