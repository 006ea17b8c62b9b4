"""Estimates with their 95% intervals, and the few measures that reports and the caseload share."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, log2, sqrt
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Trend = Literal["improving", "declining", "no clear change", "too few sessions"]
Z = 1.96
FEWEST_FOR_A_TREND = 4


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float


def share(hits: int, count: int) -> Estimate | None:
    """Wilson's interval."""
    if not count:
        return None
    middle = (hits + Z**2 / 2) / (count + Z**2)
    reach = Z * sqrt(hits * (count - hits) / count + Z**2 / 4) / (count + Z**2)
    return Estimate(hits / count, max(middle - reach, 0), min(middle + reach, 1))


def mean(values: ArrayLike) -> Estimate | None:
    """With Student's interval, which takes two values."""
    from scipy.special import stdtrit

    if (count := np.size(values)) < 2:
        return None
    value = float(np.asarray(values).mean())
    spread = float(np.asarray(values).std(ddof=1))
    reach = float(stdtrit(count - 1, 0.975)) * spread / sqrt(count)
    return Estimate(value, value - reach, value + reach)


def difference(first: Estimate, second: Estimate) -> Estimate:
    """Of two independent estimates, after Newcombe."""
    value = first.value - second.value
    below = np.hypot(first.value - first.low, second.high - second.value)
    above = np.hypot(first.high - first.value, second.value - second.low)
    return Estimate(value, value - below, value + above)


def ratio(above: ArrayLike, below: ArrayLike) -> Estimate:
    """Of two means of positive values, with the interval taken on its logarithm."""
    samples = np.asarray(above), np.asarray(below)
    value = float(samples[0].mean() / samples[1].mean())
    spread = exp(Z * sqrt(sum(sample.var(ddof=1) / len(sample) / sample.mean() ** 2 for sample in samples)))
    return Estimate(value, value / spread, value * spread)


def bits(symbols: int, accuracy: float) -> float:
    """Wolpaw's, for one selection. Chance, or less, carries none."""
    if accuracy <= 1 / symbols:
        return 0
    missed = (1 - accuracy) * log2((1 - accuracy) / (symbols - 1)) if accuracy < 1 else 0
    return log2(symbols) + accuracy * log2(accuracy) + missed


def trend(values: Sequence[float], least_change: float = 0) -> Trend:
    """Whether the 95% interval of a straight line's slope leaves out zero.

    From end to end, the line must also change by this share of the mean.
    """
    if len(values) < FEWEST_FOR_A_TREND:
        return "too few sessions"
    from scipy.special import stdtrit

    steps = np.arange(len(values)) - (len(values) - 1) / 2
    slope = steps @ values / (steps @ steps)
    residuals = np.subtract(values, np.mean(values)) - slope * steps
    error = sqrt(residuals @ residuals / (len(values) - 2) / (steps @ steps))
    least_slope = least_change * abs(np.mean(values)) / (len(values) - 1)
    if abs(slope) <= max(stdtrit(len(values) - 2, 0.975) * error, least_slope) + 1e-12:
        return "no clear change"
    return "improving" if slope > 0 else "declining"
