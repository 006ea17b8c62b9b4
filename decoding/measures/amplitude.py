"""Gauges: fixed linear measures of how large a player's response is, whatever the noise around it.

A decoder gets better with practice, and its scores grow on a quiet day. A gauge's size does neither.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..channels import Channels
from ..contrast import Contrast, contrast_of
from ..filters import CausalFilter, Floats
from ..response import Averages, flatten, power
from ..settings import DecoderSettings
from ..validation import Flashes, folds

Part = Literal["p300", "whole"]
PARTS: tuple[Part, ...] = ("p300", "whole")
LATE_FROM_S = 0.25

_FEATURE_RATE_HZ = 32
_MODEL_RATE_HZ = 2000
_RIDGE = 1e-3
# An epoch counts fully up to this many times the usual power, so that a larger response is not discounted.
_FULL_WEIGHT_UP_TO = 1.5
# A response grows with the time since the last target, by about this power of it.
_INTERVAL_EXPONENT = 0.2
_LONGEST_INTERVAL_S = 10
_MEASURABLE_Z = {"p300": 4, "whole": 3.6}
# Some of a strong early response always leaks into the P300's gauge, but not this share of its focus.
_LEAST_SHARE_OF_WHOLE = 0.25


@dataclass(frozen=True)
class Gauge:
    """One part of the response: the `p300`, from 250 ms on, or the `whole`.

    `weights` apply to mended epochs. `overlap` is what a target adds to the value of a flash at each of
    `steps_s` from it. `held_out` is how the flashes that it was fitted on came out, by cross-validation.
    """

    channels: Channels
    weights: Floats
    steps_s: Floats
    overlap: Floats
    held_out: Contrast

    @property
    def id(self) -> str:
        return hashlib.sha256(self.weights.tobytes()).hexdigest()[:16]

    def measure(self, flashes: Flashes) -> Contrast | None:
        """The size of the response, allowing for pace and board. It is 1 in the flashes that were fitted."""
        mended, usable = self.channels.ready(flashes.epochs)
        values = np.tensordot(mended, self.weights, 2)
        found = contrast_of(values, _precisions(mended, usable), flashes.is_target)
        return found and _divided(found, self.allowance(flashes))

    def allowance(self, flashes: Flashes) -> float:
        """How large one and the same response would seem in this order and at this pace of flashes."""
        is_target = flashes.is_target
        targets_s = flashes.onsets_s[is_target]
        felt = np.interp(flashes.onsets_s[:, None] - targets_s, self.steps_s, self.overlap, 0, 0).sum(axis=1)
        intervals_s = np.diff(targets_s)[np.diff(flashes.selections[is_target]) == 0]
        interval_s = min(intervals_s.mean(), _LONGEST_INTERVAL_S) if intervals_s.size else _LONGEST_INTERVAL_S
        overlapping = np.clip(felt[is_target].mean() - felt[~is_target].mean(), 0.5, 2)
        return float(overlapping * max(interval_s, 0.1) ** _INTERVAL_EXPONENT)

    def to_arrays(self) -> dict[str, Floats]:
        held_out = self.held_out
        return vars(self.channels) | {
            "weights": self.weights,
            "steps_s": self.steps_s,
            "overlap": self.overlap,
            "held_out": np.array([held_out.difference, held_out.error, held_out.spread, held_out.targets]),
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "Gauge":
        difference, error, spread, targets = arrays["held_out"].tolist()
        held_out = Contrast(difference, error, spread, round(targets))
        channels = Channels.from_arrays(arrays)
        return cls(channels, arrays["weights"], arrays["steps_s"], arrays["overlap"], held_out)


def is_measurable(gauges: Mapping[Part, Gauge], part: Part) -> bool:
    """Whether this part of the response showed beyond doubt in the flashes that the gauges were fitted on."""
    if part not in gauges or "whole" not in gauges:
        return False
    held_out = gauges[part].held_out
    least_focus = _LEAST_SHARE_OF_WHOLE * gauges["whole"].held_out.focus
    return held_out.z >= _MEASURABLE_Z[part] and held_out.focus >= least_focus


def fit_gauges(flashes: Flashes, settings: DecoderSettings, channels: Channels) -> dict[Part, Gauge]:
    """A gauge for each part that the flashes allow. `channels` are a decoder's, fitted on the same ones."""
    mended, usable = channels.ready(flashes.epochs)
    flashes = replace(flashes, epochs=mended)[usable]
    is_target = flashes.is_target
    if min(is_target.sum(), (~is_target).sum()) < 2:
        return {}
    design = _Design(settings)
    filters, response = design.fit(flashes)
    held_out = {part: np.zeros(len(is_target)) for part in filters}
    precisions = _precisions(flashes.epochs, np.ones(len(is_target), bool))
    for fitted, tested in folds(flashes, settings.window_ms[1] / 1000):
        if min(is_target[fitted].sum(), (~is_target[fitted]).sum()) < 2:
            precisions[tested] = 0
            continue
        for part, weights in design.fit(flashes[fitted])[0].items():
            values = np.tensordot(flashes.epochs, weights, 2)
            others = values[fitted & ~is_target]
            held_out[part][tested] = (values[tested] - others.mean()) / max(others.std(), 1e-12)
    gauges = {}
    for part, weights in filters.items():
        found = contrast_of(held_out[part], precisions, is_target)
        fitted_on = contrast_of(np.tensordot(flashes.epochs, weights, 2), precisions, is_target)
        if found and fitted_on:
            gauge = Gauge(channels, weights, *_overlap(weights, response, settings.bin_s), found)
            usual = max(found.focus, 1e-3) * fitted_on.spread / gauge.allowance(flashes)
            gauges[part] = replace(gauge, weights=weights / usual)
    return gauges


class _Design:
    """Finds the gauges' weights for one decoder's epochs, on bins that are no finer than needed."""

    def __init__(self, settings: DecoderSettings) -> None:
        merged = max(round(settings.feature_rate_hz / _FEATURE_RATE_HZ), 1)
        self._spreading = np.equal.outer(
            np.arange(max(settings.bins // merged, 2)), np.arange(settings.bins) // merged
        ).astype(float)
        self._merging = self._spreading / np.maximum(self._spreading.sum(axis=1, keepdims=True), 1)
        self._times_s = self._merging @ settings.times_s
        self._bin_s = merged * settings.bin_s
        self._early = _early_part(settings, self._times_s, self._bin_s)

    def fit(self, flashes: Flashes) -> tuple[dict[Part, Floats], Floats]:
        """Each part's weights, and the whole response, all shaped (channels, bins)."""
        averages = Averages.of(replace(flashes, epochs=flashes.epochs @ self._merging.T), self._bin_s)
        noise = averages.noise()
        precision = np.asarray(np.linalg.inv(noise), np.float64)
        response = averages.response(precision, self._times_s)
        flat: dict[Part, Floats] = {"whole": precision @ flatten(response)}
        if self._times_s[-1] > LATE_FROM_S:
            flat["p300"] = self._late_weights(noise, response)
        weights = {
            part: averages.whitening.T @ row.reshape(len(self._times_s), -1).T @ self._merging
            for part, row in flat.items()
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


def _early_part(settings: DecoderSettings, times_s: Floats, bin_s: float) -> Floats:
    """A matrix that keeps, of a filtered response, what came into the filter before the P300's time."""
    steps = round(bin_s * _MODEL_RATE_HZ)
    pulses = np.repeat(np.eye(len(times_s)), steps, axis=1)
    band_pass = CausalFilter(settings.band_hz, settings.filter_order, _MODEL_RATE_HZ)
    band_pass.apply(np.zeros((len(times_s), 1)))
    filtering = pulses @ band_pass.apply(pulses).T / steps
    unfiltering = np.linalg.solve(filtering.T @ filtering + _RIDGE * np.eye(len(times_s)), filtering.T)
    return np.asarray((filtering * (times_s < LATE_FROM_S)) @ unfiltering)


def _overlap(weights: Floats, response: Floats, bin_s: float) -> tuple[Floats, Floats]:
    bins = response.shape[1]
    steps = np.arange(1 - bins, bins)
    products = weights.T @ response
    added = np.array([np.trace(products, step) for step in steps])
    return steps * bin_s, added / max(added[bins - 1], 1e-24)


def _precisions(mended: Floats, usable: np.ndarray) -> Floats:
    powers = np.maximum(power(mended), 1e-12)
    return np.asarray(usable * np.minimum(_FULL_WEIGHT_UP_TO * np.median(powers) / powers, 1))


def _divided(found: Contrast, by: float) -> Contrast:
    return replace(found, difference=found.difference / by, error=found.error / by, spread=found.spread / by)
