"""Amplitude filters: fixed linear measures of how large a player's response is, whatever the noise around it.

A decoder gets better with practice, and its scores grow on a quiet day. A filter's amplitude does neither.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from typing import Literal

import numpy as np

from ..arrays import Arrays, Flashes, Floats, Mask
from ..blinks import exposed_to_blinks, widened_for_response
from ..channels import ChannelModel
from ..contrast import Contrast, contrast_of
from ..decoders import plain_blink_view
from ..filters import CausalFilter
from ..response import Averages, flatten, power
from ..settings import DecoderSettings
from ..thresholds import LIKELY_Z, MEASURABLE_Z
from ..validation import folds

# On a board, the `p300` is the late part of the `whole` response. In the `spot`, all of it is attention.
Component = Literal["p300", "whole", "spot"]

# The early response is over by then, also on a signal that comes 60 ms late.
LATE_FROM_S = 0.32
# The changes of latency that each run is re-aligned over, and the folds that choose among them.
_SHIFTS_S = np.arange(-3, 4) * 0.016
_ALIGNING_FOLDS = 5
# A real response drifts, so amplitudes scatter this many times as much as independent flashes give.
_REAL_ERROR = 1.35
_FEATURE_RATE_HZ = 32
_MODEL_RATE_HZ = 2000
_RIDGE = 1e-3
# An epoch counts fully up to this many times the usual power, so that a larger response is not discounted.
_FULL_WEIGHT_UP_TO = 1.5
# The share of a value's variance that grows with its epoch's power.
_FOLLOWS_POWER = 0.85
# A response grows with the time since the last target, by about this power of it.
_INTERVAL_EXPONENT = 0.2
_LONGEST_INTERVAL_S = 10
# Up to about this share of the early response's d-prime leaks into the P300's filter.
_LEAK = 0.2
# As shares of the whole response's d-prime: a P300 that is more than that leak, and one that is so much more
# that a run on a board can show it.
_LEAST_SHARE = 0.25
_SHARE_FOR_A_BOARD = 0.33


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
        whitening = np.linalg.cholesky(self.channels.precision).T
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
        precisions = _precisions(preprocessed, usable)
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


def beyond_looking_z(p300: Contrast, whole: Contrast | None) -> float:
    """By how many standard errors a P300 exceeds what the early response could leak into its filter.

    `whole` is the decoder's contrast in the same flashes, or None where all of them were looked at.
    """
    early_d_prime = sqrt(max(max(whole.d_prime, 0) ** 2 - p300.d_prime**2, 0)) if whole else 0
    return (p300.difference - _LEAK * early_d_prime * p300.spread) / p300.error


def is_measurable(filters: Mapping[Component, AmplitudeFilter], component: Component) -> bool:
    """Whether a component stood out beyond chance in the flashes that the filters were fitted on."""
    return _stands_out(filters, component, MEASURABLE_Z)


def suits_a_board(filters: Mapping[Component, AmplitudeFilter]) -> bool:
    """Whether the P300 is measurable, and can be told from looking within a run."""
    if not is_measurable(filters, "p300"):
        return False
    return filters["p300"].cautious_d_prime >= _SHARE_FOR_A_BOARD * filters["whole"].held_out.d_prime


def likely_d_prime(
    filters: Mapping[Component, AmplitudeFilter], component: Component = "p300"
) -> float | None:
    """The d′ to expect of a component, or None unless it is at least likely that the player has it."""
    is_likely = _stands_out(filters, component, LIKELY_Z)
    return filters[component].cautious_d_prime if is_likely else None


def _stands_out(filters: Mapping[Component, AmplitudeFilter], component: Component, least_z: float) -> bool:
    if component not in filters:
        return False
    held_out = filters[component].held_out
    whole = filters.get("whole", filters[component]).held_out
    return held_out.z >= least_z and held_out.d_prime >= _LEAST_SHARE * whole.d_prime


def fit_amplitude_filters(
    flashes: Flashes, settings: DecoderSettings, channels: ChannelModel
) -> dict[Component, AmplitudeFilter]:
    """Fit a filter for each component that the flashes allow. `channels` were fitted on the same flashes.

    Electrodes that an unseen blink would reach are left out.
    """
    if (exposed := exposed_to_blinks(settings.channels)).any() and (channels.kept & ~exposed).any():
        sheltered = np.where(exposed[:, None], 0, flashes.epochs)
        channels = ChannelModel.fit(sheltered, flashes.is_target, settings.channels)
    preprocessed, usable = channels.preprocess(flashes.epochs)
    scaled = channels.uninterpolated(flashes.epochs[usable])
    flashes = replace(flashes, epochs=preprocessed)[usable]
    is_target = flashes.is_target
    if min(is_target.sum(), (~is_target).sum()) < 2:
        return {}
    view = widened_for_response(plain_blink_view(settings, channels), scaled, is_target)
    design = _Design(settings)
    all_weights, response = design.fit(flashes)
    held_out = {component: np.zeros(len(is_target)) for component in all_weights}
    precisions = _precisions(flashes.epochs, np.ones(len(is_target), bool))
    for fitted, tested in folds(flashes, settings.window_ms[1] / 1000):
        if min(is_target[fitted].sum(), (~is_target[fitted]).sum()) < 2:
            precisions[tested] = 0
            continue
        for component, weights in design.fit(flashes[fitted])[0].items():
            values = np.tensordot(flashes.epochs, weights, 2)
            others = values[fitted & ~is_target]
            held_out[component][tested] = (values[tested] - others.mean()) / max(others.std(), 1e-12)
    filters = {}
    for component, weights in all_weights.items():
        found = contrast_of(held_out[component], precisions, is_target)
        fitted_on = contrast_of(np.tensordot(flashes.epochs, weights, 2), precisions, is_target)
        if found and fitted_on:
            steps_s, overlap = _overlap(weights, response, settings.bin_s)
            unscaled = AmplitudeFilter(channels, weights, steps_s, overlap, found, response, view)
            calibrated = max(found.d_prime, 1e-3) * fitted_on.spread / unscaled.pace_factor(flashes)
            filters[component] = replace(unscaled, weights=weights / calibrated)
    return filters


class _Design:
    """Finds the filters' weights for one decoder's epochs, on bins that are no finer than needed."""

    def __init__(self, settings: DecoderSettings) -> None:
        merged = max(round(settings.feature_rate_hz / _FEATURE_RATE_HZ), 1)
        self._spreading = np.equal.outer(
            np.arange(max(settings.bins // merged, 2)), np.arange(settings.bins) // merged
        ).astype(float)
        self._merging = self._spreading / np.maximum(self._spreading.sum(axis=1, keepdims=True), 1)
        self._times_s = self._merging @ settings.times_s
        self._bin_s = merged * settings.bin_s
        self._early = _early_response_matrix(settings, self._times_s, self._bin_s)

    def fit(self, flashes: Flashes) -> tuple[dict[Component, Floats], Floats]:
        """Each component's weights, and the whole response, all shaped (channels, bins)."""
        averages = Averages.of(replace(flashes, epochs=flashes.epochs @ self._merging.T), self._bin_s)
        noise = averages.noise()
        precision = np.asarray(np.linalg.inv(noise), np.float64)
        response = averages.response(precision, self._times_s)
        flat: dict[Component, Floats] = {"whole": precision @ flatten(response)}
        if self._times_s[-1] > LATE_FROM_S:
            flat["p300"] = self._late_weights(noise, response)
        weights = {
            component: averages.whitening.T @ row.reshape(len(self._times_s), -1).T @ self._merging
            for component, row in flat.items()
        }
        return weights, np.linalg.pinv(averages.whitening) @ response @ self._spreading

    def _late_weights(self, noise: Floats, response: Floats) -> Floats:
        """The best weights on the late bins that are blind to the early response.

        A causal filter smears that into the late bins, where a plain window would take it for a P300.
        """
        late = np.repeat(self._times_s >= LATE_FROM_S, len(response))
        wanted = flatten(response)[late]
        smear = flatten(response @ self._early.T)[late]
        matched, against_smear = np.linalg.solve(
            noise[np.ix_(late, late)], np.column_stack([wanted, smear])
        ).T
        weights = np.zeros(len(late))
        weights[late] = matched - against_smear * (smear @ matched) / max(smear @ against_smear, 1e-24)
        return weights


def _early_response_matrix(settings: DecoderSettings, times_s: Floats, bin_s: float) -> Floats:
    """A matrix that keeps, of a filtered response, what came into the filter before the P300's time."""
    steps = round(bin_s * _MODEL_RATE_HZ)
    pulses = np.repeat(np.eye(len(times_s)), steps, axis=1)
    band_pass = CausalFilter(settings.band_hz, settings.filter_order, _MODEL_RATE_HZ)
    band_pass.apply(np.zeros((len(times_s), 1)))
    filtering = pulses @ band_pass.apply(pulses).T / steps
    unfiltering = np.linalg.solve(filtering.T @ filtering + _RIDGE * np.eye(len(times_s)), filtering.T)
    return np.asarray((filtering * (times_s < LATE_FROM_S)) @ unfiltering)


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
    variances = np.maximum(np.average(centred**2, 0, others), 1e-24)
    fold_of = (np.cumsum(is_target) - is_target) * _ALIGNING_FOLDS // (is_target.sum() + 1)
    aligned = np.zeros(len(values))
    latencies_s = []
    for fold in range(_ALIGNING_FOLDS):
        weights = precisions * (is_target & (fold_of != fold))
        log_likelihoods = np.maximum(weights @ centred, 0) ** 2 / (2 * variances * max(weights.sum(), 1e-12))
        likelihoods = np.exp(log_likelihoods - log_likelihoods.max())
        aligned[fold_of == fold] = centred[fold_of == fold] @ likelihoods / likelihoods.sum()
        latencies_s.append(np.average(_SHIFTS_S, weights=likelihoods))
    return aligned, float(np.mean(latencies_s))


def _overlap(weights: Floats, response: Floats, bin_s: float) -> tuple[Floats, Floats]:
    bins = response.shape[1]
    steps = np.arange(1 - bins, bins)
    products = weights.T @ response
    added = np.array([np.trace(products, step) for step in steps])
    return steps * bin_s, added / max(added[bins - 1], 1e-24)


def _precisions(preprocessed: Floats, usable: Mask) -> Floats:
    powers = np.maximum(power(preprocessed), 1e-12)
    return np.asarray(usable * np.minimum(_FULL_WEIGHT_UP_TO * np.median(powers) / powers, 1))
