"""Forecasts the accuracy of play from a decoder's calibration."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist

import numpy as np

from ....decoding.thresholds import TURN_Z
from ....decoding.validation import Calibration
from .board import Cells
from .evidence import evidence_to_choose

_TRIALS = 4000
_AMPLE_AUC = 0.8
_CHECK_SLACK = 0.15


@dataclass(frozen=True)
class Forecast:
    """The expected share of right selections, with this many repetitions and symbols."""

    accuracy: float
    repetitions: int
    symbols: int


def forecast(
    calibration: Calibration, groups: Sequence[Cells], repetitions: int, abstain: bool, margin: float = 0
) -> Forecast:
    """Forecast the accuracy of choosing among all cells, with the d′ expected in play lowered by `margin`.

    It takes flashes to be independent and normal, and draws the same trials every time.
    """
    symbols = sorted({cell for group in groups for cell in group})
    lit = np.array([[symbol in group for symbol in symbols] for group in groups])
    noise = np.random.default_rng(0).standard_normal((_TRIALS, len(groups))) / np.sqrt(repetitions)
    means = calibration.mean + calibration.spread * (
        noise + (calibration.expected_d_prime - margin) * lit[:, 0]
    )
    totals = repetitions * calibration.evidence(means, np.ones(1)) @ lit
    right = totals.argmax(axis=1) == 0
    if abstain:
        right &= totals[:, 0] >= evidence_to_choose(len(symbols))
    return Forecast(float(right.mean()), repetitions, len(symbols))


def forecast_for_known_target(
    calibration: Calibration, groups: Sequence[Cells], repetitions: int, tries: int, margin: float = 0
) -> Forecast:
    """Forecast the accuracy of turns that only test their target, and add up evidence over `tries`."""
    symbols = {cell for group in groups for cell in group}
    lit = sum(map(len, groups)) / len(symbols)
    flashes = repetitions * tries * lit * (1 - lit / len(groups))
    z = (calibration.expected_d_prime - margin) * sqrt(flashes)
    return Forecast(NormalDist().cdf(z - TURN_Z), repetitions, len(symbols))


def still_fits(check_auc: float, calibration_auc: float) -> bool:
    """Whether a saved decoder's check, whose AUC is known to ±0.06, is about as good as its calibration."""
    return check_auc >= min(calibration_auc - _CHECK_SLACK, _AMPLE_AUC)
