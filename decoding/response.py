"""Estimates the noise and the response to a target from few flashes, by leaning on what EEG is like.

Sources are shaped (flashes, sources, bins), and are spatially white.
"""

from dataclasses import dataclass

import numpy as np

from .arrays import Flashes, Floats, Mask
from .channels import spatial_covariance

_RIDGE = 0.01
_MOST_SOURCES = 40

# The prior's time scale at 250 ms, and where it puts most of the response.
_SMOOTHNESS_S = 0.03
_CENTRE_S = 0.33
_WIDTH_S = 0.22
_CROSS_SHRINKAGE = 0.5
_UNMIXED_SHARE = 0.5
_ROUNDS = 6


@dataclass(frozen=True)
class Averages:
    """Preprocessed flashes as spatially white sources, with their class means.

    `whitening` is shaped (sources, channels), and `weights`, which are lower for noisy epochs, (flashes,).
    `difference` is the targets' mean less the `nontarget_mean`, both shaped (sources, bins). It is as exact
    as a mean of `effective_count` flashes. `residuals` are the sources less their class's mean.
    """

    whitening: Floats
    sources: Floats
    weights: Floats
    nontarget_mean: Floats
    difference: Floats
    residuals: Floats
    effective_count: float

    @classmethod
    def of(cls, flashes: Flashes, bin_s: float) -> "Averages":
        """Whiten and average flashes whose bins are `bin_s` wide."""
        is_target = flashes.is_target
        whitening = _whitening(flashes.epochs)
        sources = whitening @ flashes.epochs
        weights = _weights(sources)
        target, nontarget = (np.average(sources[rows], 0, weights[rows]) for rows in (is_target, ~is_target))
        return cls(
            whitening=whitening,
            sources=sources,
            weights=weights,
            nontarget_mean=nontarget,
            difference=unmix_neighbours(target - nontarget, flashes.onsets_s, is_target, bin_s),
            residuals=sources - np.where(is_target[:, None, None], target, nontarget),
            effective_count=1 / (1 / is_target.sum() + 1 / (~is_target).sum()),
        )

    @property
    def weighted_residuals(self) -> Floats:
        """The residuals with noisy epochs scaled down, shaped (flashes, sources, bins)."""
        return np.asarray(self.residuals * np.sqrt(self.weights / self.weights.mean())[:, None, None])

    def noise(self) -> Floats:
        """The noise covariance of a flattened epoch, shaped (bins × sources, bins × sources)."""
        ridge = np.kron(np.eye(self.sources.shape[2]), _RIDGE * self.whitening @ self.whitening.T)
        return np.asarray(noise_covariance(self.weighted_residuals) + ridge)

    def response(self, noise_precision: Floats, times_s: Floats) -> Floats:
        """The denoised response to a target, shaped (sources, bins)."""
        return denoise(self.difference, noise_precision, self.effective_count, prior_waveforms(times_s))


def power(sources: Floats) -> Floats:
    """Each epoch's mean square, shaped (flashes,)."""
    return np.asarray(np.square(sources).mean(axis=(1, 2)))


def _weights(epochs: Floats) -> Floats:
    powers = power(epochs)
    return np.asarray(2 / (1 + powers / max(np.median(powers), 1e-12)))


def _whitening(epochs: Floats) -> Floats:
    """The whitening matrix, shaped (sources, channels). It keeps the loudest sources."""
    variances, directions = np.linalg.eigh(spatial_covariance(epochs, _weights(epochs)))
    return np.asarray((directions / np.sqrt(variances + _RIDGE)).T[::-1][:_MOST_SOURCES])


def prior_waveforms(times_s: Floats) -> Floats:
    """A Gaussian prior over responses, as basis waveforms shaped (bins, waveforms).

    Its responses start after the flash, are largest around the P300, and are the smoother the later.
    """
    envelope = np.exp(-0.5 * ((times_s - _CENTRE_S) / _WIDTH_S) ** 2) * np.clip((times_s - 0.02) / 0.1, 0, 1)
    envelope = envelope / max(envelope.max(), 1e-12) + 1e-3
    warped_s = 0.45 * np.log(times_s + 0.2)
    kernel = np.exp(-0.5 * ((warped_s[:, None] - warped_s) / _SMOOTHNESS_S) ** 2)
    variances, waveforms = np.linalg.eigh(kernel * np.outer(envelope, envelope))
    kept = variances > 0.01 * variances[-1]
    return np.asarray(waveforms[:, kept] * np.sqrt(variances[kept]))


def unmix_neighbours(difference: Floats, onsets_s: Floats, is_target: Mask, bin_s: float) -> Floats:
    """Correct a class difference, shaped (sources, bins), for the overlap of neighbouring targets' responses.

    Only half of the overlap is regressed out, as flashes in play have such neighbours too.
    """
    bins = difference.shape[1]
    edges_s = (np.arange(1 - bins, bins + 1) - 0.5) * bin_s
    targets_s = np.sort(onsets_s[is_target])
    targets_at = np.diff(np.searchsorted(targets_s, onsets_s[:, None] + edges_s), axis=1)
    surplus = targets_at[is_target].mean(axis=0) - targets_at[~is_target].mean(axis=0)
    at = np.arange(bins)
    mixing = _UNMIXED_SHARE * surplus[at[:, None] - at + bins - 1] + (1 - _UNMIXED_SHARE) * np.eye(bins)
    return np.asarray(
        1.05 * np.linalg.solve(mixing.T @ mixing + 0.05 * np.eye(bins), mixing.T @ difference.T).T
    )


def flatten(epochs: Floats) -> Floats:
    """Reshape (..., sources, bins) to (..., bins × sources), with the sources of one bin side by side."""
    return epochs.swapaxes(-1, -2).reshape(*epochs.shape[:-2], -1)


def noise_covariance(residuals: Floats) -> Floats:
    """The tapered block-Toeplitz covariance of flattened epochs (Sosulski and Tangermann 2022).

    Noise is stationary, so every pair of bins at one lag, anywhere in the signal, informs one block.
    Lagged terms between two sources are the least certain, and are shrunk.
    """
    count, sources, bins = residuals.shape
    rows = flatten(residuals)
    full = (rows.T @ rows / count).reshape(bins, sources, bins, sources)
    # Dividing by all bins, and not by the pairs at each lag, is the linear taper.
    lags = np.array([np.trace(full, lag, 0, 2) / bins for lag in range(bins)])
    lags *= 1 - _CROSS_SHRINKAGE * (1 - np.eye(sources))
    blocks = np.concatenate([lags[:0:-1].swapaxes(1, 2), lags])
    at = np.arange(bins)
    return np.asarray(blocks[at - at[:, None] + bins - 1].swapaxes(1, 2).reshape(bins * sources, -1))


def denoise(difference: Floats, noise_precision: Floats, flashes: float, basis: Floats) -> Floats:
    """The posterior mean of the response, shaped (sources, bins) like the class `difference`.

    That difference is as exact as a mean of so many `flashes`. The response's spatial covariance is learned
    by expectation maximisation, which leaves only the few scalp patterns that stand out of the noise.
    """
    sources = len(difference)
    waveforms = basis.shape[1]
    design = np.kron(basis, np.eye(sources))
    weighted = flashes * design.T @ noise_precision
    information = weighted @ design
    observed = weighted @ flatten(difference)
    spatial = np.eye(sources) / sources
    for _ in range(_ROUNDS):
        posterior_covariance = np.linalg.inv(information + np.kron(np.eye(waveforms), np.linalg.inv(spatial)))
        mixture = (posterior_covariance @ observed).reshape(waveforms, sources)
        uncertainty = np.trace(posterior_covariance.reshape(waveforms, sources, waveforms, sources), 0, 0, 2)
        spatial = (mixture.T @ mixture + uncertainty) / waveforms + 1e-6 * np.eye(sources)
    return np.asarray((basis @ mixture).T)
