"""Puts samples where a file's own times say that they belong."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..alignment import LONGEST_FILL_S, USUAL_RATES_HZ

Places = NDArray[np.int64]

_SMOOTHED_S = 2
_LEAST_SHIFT_S = 0.002
_NOTICEABLE_SLIDE_S = 0.01
_WRONG_RATE = 0.05
_MOST_EMPTY_VALUES = 2**28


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

    def apply(self, samples: NDArray[np.floating]) -> NDArray[np.floating]:
        """Short gaps are interpolated, and long ones have no values. A sample too many is dropped."""
        places = self.places
        if (np.diff(places) == 1).all():
            return samples
        if (places.max() - len(places)) * len(samples) > _MOST_EMPTY_VALUES:
            hours = (places.max() - len(places)) / self.rate_hz / 3600
            raise ValueError(_("its times have gaps of {hours:,.1f} hours in all").format(hours=hours))
        kept = places > np.maximum.accumulate(np.append(-1, places[:-1]))
        known = places[kept]
        grid = np.arange(known[-1] + 1)
        placed = np.stack([np.interp(grid, known, row[kept]).astype(np.float32) for row in samples])
        for after in self.breaks:
            placed[:, known[np.searchsorted(known, after) - 1] + 1 : after] = np.nan
        return placed

    def remarks(self, path: object, declared_hz: float) -> list[str]:
        remarks = []
        if self.rate_hz != declared_hz:
            remark = _(
                "{path} declares {declared_hz:g} Hz, but its times show {rate_hz:g} Hz, which is used."
            )
            remarks.append(remark.format(path=path, declared_hz=declared_hz, rate_hz=self.rate_hz))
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
