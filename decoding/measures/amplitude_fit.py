"""Fits amplitude filters to a player's flashes."""

from dataclasses import replace

import numpy as np

from ..arrays import Flashes, Floats
from ..blinks import exposed_to_blinks, widened_for_response
from ..channels import ChannelModel
from ..contrast import contrast_of
from ..decoders import plain_blink_view
from ..filters import CausalFilter
from ..response import Averages, flatten
from ..settings import DecoderSettings
from ..validation import folds
from .amplitude import LATE_FROM_S, AmplitudeFilter, Component, robust_precisions

_FEATURE_RATE_HZ = 32
_MODEL_RATE_HZ = 2000
_RIDGE = 1e-3


def fit_amplitude_filters(flashes: Flashes, settings: DecoderSettings) -> dict[Component, AmplitudeFilter]:
    """Fit a filter for each component that the flashes allow. Their epochs were cut by these settings.

    Electrodes that an unseen blink would reach are left out.
    """
    channels = ChannelModel.fit(flashes.epochs, flashes.is_target, settings.channels)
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
    precisions = robust_precisions(flashes.epochs, np.ones(len(is_target), bool))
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


def _overlap(weights: Floats, response: Floats, bin_s: float) -> tuple[Floats, Floats]:
    bins = response.shape[1]
    steps = np.arange(1 - bins, bins)
    products = weights.T @ response
    added = np.array([np.trace(products, step) for step in steps])
    return steps * bin_s, added / max(added[bins - 1], 1e-24)
