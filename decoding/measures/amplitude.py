"""Amplitude filters: fixed linear measures of how large a player's response is, whatever the noise around it.

A decoder gets better with practice, and its scores grow on a quiet day. A filter's amplitude does neither.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..arrays import Arrays, Flashes, Floats, Mask
from ..channels import ChannelModel
from ..contrast import Contrast, contrast_of
from ..response import power

# On a board, the `p300` is the late part of the `whole` response. In the `spot`, all of it is attention.
Component = Literal["p300", "whole", "spot"]

# The early response is over by then, also on a signal that comes 60 ms late.
LATE_FROM_S = 0.32
# The changes of latency that each run is re-aligned over, and the folds that choose among them.
_SHIFTS_S = np.arange(-3, 4) * 0.016
_ALIGNING_FOLDS = 5
# A real response drifts, so amplitudes scatter this many times as much as independent flashes give.
_REAL_ERROR = 1.35
# An epoch counts fully up to this many times the usual power, so that a larger response is not discounted.
_FULL_WEIGHT_UP_TO = 1.5
# The share of a value's variance that grows with its epoch's power.
_FOLLOWS_POWER = 0.85
# A response grows with the time since the last target, by about this power of it.
_INTERVAL_EXPONENT = 0.2
_LONGEST_INTERVAL_S = 10


@dataclass(frozen=True)
class Amplitude(Contrast):
    """A response's amplitude in some flashes, in which it came `latency_s` later than its filter expects."""

    latency_s: float


@dataclass(frozen=True)
class AmplitudeFilter:
    """A spatio-temporal filter that measures one component of the response, such as the P300 from 320 ms on.

    `weights` apply to preprocessed epochs, and are shaped (channels, bins). `overlap` is what a target adds
    to the value of a flash at each of `steps_s` from it. `held_out` is the filter's cross-validated contrast.
    `response` is the whole response, shaped like the weights, and `blink_view` is as a decoder's.
    Single flashes cannot be re-aligned, and are scored `latency_s` later instead.
    """

    channels: ChannelModel
    weights: Floats
    steps_s: Floats
    overlap: Floats
    held_out: Contrast
    response: Floats
    blink_view: Floats
    latency_s: float = 0

    @property
    def id(self) -> str:
        """A digest of the weights. Amplitudes can be compared only if their filters have one id."""
        return hashlib.sha256(self.weights.tobytes()).hexdigest()[:16]

    @property
    def cautious_d_prime(self) -> float:
        """The held-out d′ less its standard error, as luck helps to make a filter measurable."""
        return (self.held_out.difference - self.held_out.error) / self.held_out.spread

    @cached_property
    def _usual_weights(self) -> Floats:
        return self._delayed(self.latency_s)

    @cached_property
    def _whitened_response(self) -> tuple[Floats, Floats]:
        """The channels' whitening, under which a clenched jaw is loud, and the response's shape after it."""
        whitening = np.asarray(np.linalg.cholesky(self.channels.precision).T, float)
        shape = whitening @ self.response
        return whitening, shape / max(np.linalg.norm(shape), 1e-12)

    def _delayed(self, delay_s: float) -> Floats:
        """The weights for a response that comes this much later."""
        bin_s = self.steps_s[1] - self.steps_s[0]
        return np.asarray(self.weights @ _delay_matrix(self.weights.shape[1], delay_s / bin_s).T)

    def score(self, epochs: Floats) -> tuple[Floats, Floats]:
        """Each epoch's value and precision, both shaped (flashes,).

        A precision is about 1 in the usual noise. A large response is no noise, and does not lower it.
        """
        preprocessed, usable = self.channels.preprocess(epochs)
        whitening, shape = self._whitened_response
        sources = whitening @ preprocessed
        noise = power(sources) - np.tensordot(sources, shape, 2) ** 2 / shape.size
        precisions = usable / (1 - _FOLLOWS_POWER + _FOLLOWS_POWER * noise)
        return np.tensordot(preprocessed, self._usual_weights, 2), precisions

    def traces(self, epochs: Floats) -> Floats:
        """The blink traces as this filter sees them. A later decoder may have learned to ignore those."""
        return self.blink_view @ self.channels.uninterpolated(epochs)

    def measure(self, flashes: Flashes) -> Amplitude | None:
        """The response's amplitude in these flashes, corrected for its latency and their pace and board.

        Amplitudes are scaled so that the player's calibration reads 1.0.
        """
        preprocessed, usable = self.channels.preprocess(flashes.epochs)
        precisions = robust_precisions(preprocessed, usable)
        shifted = np.array([self._delayed(shift_s) for shift_s in _SHIFTS_S])
        by_shift = np.tensordot(preprocessed, shifted, ((1, 2), (1, 2)))
        values, latency_s = _realigned(by_shift, precisions, flashes.is_target)
        found = contrast_of(values, precisions, flashes.is_target)
        if not found:
            return None
        factor = self.pace_factor(flashes)
        error = _REAL_ERROR * found.error / factor
        return Amplitude(found.difference / factor, error, found.spread / factor, found.targets, latency_s)

    def pace_factor(self, flashes: Flashes) -> float:
        """The factor by which this order and pace of flashes enlarge one and the same response."""
        is_target = flashes.is_target
        targets_s = flashes.onsets_s[is_target]
        overlaps = np.interp(flashes.onsets_s[:, None] - targets_s, self.steps_s, self.overlap, 0, 0).sum(
            axis=1
        )
        intervals_s = np.diff(targets_s)[np.diff(flashes.selections[is_target]) == 0]
        interval_s = min(intervals_s.mean(), _LONGEST_INTERVAL_S) if intervals_s.size else _LONGEST_INTERVAL_S
        overlapping = np.clip(overlaps[is_target].mean() - overlaps[~is_target].mean(), 0.5, 2)
        return float(overlapping * max(interval_s, 0.1) ** _INTERVAL_EXPONENT)

    def to_arrays(self) -> Arrays:
        """The filter's arrays, under the names that they are stored by."""
        held_out = self.held_out
        return self.channels.to_arrays() | {
            "weights": self.weights,
            "steps_s": self.steps_s,
            "overlap": self.overlap,
            "response": self.response,
            "blink_view": self.blink_view,
            "latency_s": np.array(self.latency_s, float),
            "held_out": np.array([held_out.difference, held_out.error, held_out.spread, held_out.targets]),
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "AmplitudeFilter":
        """Read a filter from its stored arrays."""
        difference, error, spread, targets = arrays["held_out"].tolist()
        held_out = Contrast(difference, error, spread, round(targets))
        channels = ChannelModel.from_arrays(arrays)
        weights = arrays["weights"]
        return cls(
            channels,
            weights,
            arrays["steps_s"],
            arrays["overlap"],
            held_out,
            response=arrays.get("response", np.zeros_like(weights)),
            blink_view=arrays.get("blink_view", np.zeros_like(channels.precision)),
            latency_s=float(arrays.get("latency_s", 0)),
        )


def _delay_matrix(bins: int, delay_bins: float) -> Floats:
    """A matrix that delays a waveform by Lanczos interpolation, shaped (bins, bins)."""
    distances = np.subtract.outer(np.arange(bins), np.arange(bins)) - delay_bins
    return np.asarray(np.sinc(distances) * np.sinc(distances / 4) * (np.abs(distances) < 4))


def _realigned(values: Floats, precisions: Floats, is_target: Mask) -> tuple[Floats, float]:
    """Each flash's value at the likely latency, and that latency, from `values` shaped (flashes, shifts).

    Each shift counts by its likelihood among the other folds' targets. So no flash helps to choose its own
    shift, and an idle run gains nothing.
    """
    others = precisions * ~is_target
    if not others.any():
        return np.zeros(len(values)), 0
    centred = values - np.average(values, 0, others)
    # One for all shifts. On a quiet day, the shift with the least overlap would otherwise beat the right one.
    variance = max(np.average(centred**2, 0, others).mean(), 1e-24)
    fold_of = (np.cumsum(is_target) - is_target) * _ALIGNING_FOLDS // (is_target.sum() + 1)
    aligned = np.zeros(len(values))
    latencies_s = []
    for fold in range(_ALIGNING_FOLDS):
        weights = precisions * (is_target & (fold_of != fold))
        log_likelihoods = np.maximum(weights @ centred, 0) ** 2 / (2 * variance * max(weights.sum(), 1e-12))
        likelihoods = np.exp(log_likelihoods - log_likelihoods.max())
        aligned[fold_of == fold] = centred[fold_of == fold] @ likelihoods / likelihoods.sum()
        latencies_s.append(np.average(_SHIFTS_S, weights=likelihoods))
    return aligned, float(np.mean(latencies_s))


def robust_precisions(preprocessed: Floats, usable: Mask) -> Floats:
    """Each epoch's precision: 1, or less where it is much louder than the median one."""
    powers = np.maximum(power(preprocessed), 1e-12)
    return np.asarray(usable * np.minimum(_FULL_WEIGHT_UP_TO * np.median(powers) / powers, 1))
