"""The default method: LDA and a Riemannian member, both built on one denoised estimate of the response."""

import numpy as np

from ..arrays import Arrays, Flashes, Floats
from ..response import Averages, flatten, power
from .method import Method

# The chance that a response comes 30 ms early, and the same that it comes that late.
_JITTER = 0.13
_JITTER_S = 0.03
_LOUDER = 1.25
_PROTOTYPES = 3
_COVARIANCE_RIDGE = 0.1
_RIEMANN_SHARE = 0.25
_FOLLOWS_POWER = 0.8


class Blend(Method):
    """An ensemble of a block-Toeplitz LDA and a tangent-space classifier.

    Both members look for a waveform and not for power, so muscle noise favours no flash.
    """

    def fit(self, flashes: Flashes) -> Arrays:
        is_target = flashes.is_target
        times_s = self.times_s
        averages = Averages.of(flashes, times_s[1] - times_s[0])
        sources = averages.sources
        nontarget_mean = averages.nontarget_mean
        residuals = averages.residuals
        precision = np.asarray(np.linalg.inv(averages.noise()), np.float64)
        response = averages.response(precision, times_s)
        template = (precision @ flatten(response)).reshape(len(times_s), -1).T
        # The best of three latencies is higher in louder noise, which a player who clenches at targets makes.
        louder = np.median(power(residuals[is_target])) > _LOUDER * np.median(power(residuals[~is_target]))
        shifted = [
            [np.interp(times_s + shift_s, times_s, row, 0, 0) for row in template]
            for shift_s in ((0, 0, 0) if louder else (-_JITTER_S, 0, _JITTER_S))
        ]
        patterns, _, waveforms = np.linalg.svd(response, full_matrices=False)
        arrays = {
            "whitening": averages.whitening,
            "usual": nontarget_mean,
            "usual_power": np.median(power(sources)) + np.array(1e-12),
            "templates": np.array(shifted).reshape(3, -1).T,
            "filters": patterns[:, : self.components].T,
            "prototypes": waveforms[:_PROTOTYPES] * np.sqrt(len(times_s)),
        }
        covariances = _covariances(arrays, sources - nontarget_mean)
        arrays["centring"] = _centring(covariances, len(arrays["prototypes"]))
        tangents = _tangents(arrays, covariances)
        arrays["direction"] = tangents[is_target].mean(axis=0) - tangents[~is_target].mean(axis=0)
        members, precisions = _members(arrays, sources[~is_target], tangents[~is_target])
        spreads = np.sqrt(np.average(members**2, 0, precisions))
        arrays["shares"] = np.array([1 - _RIEMANN_SHARE, _RIEMANN_SHARE]) / np.maximum(spreads, 1e-12)
        return arrays

    def measure(self, arrays: Arrays, epochs: Floats) -> tuple[Floats, Floats]:
        sources = arrays["whitening"] @ epochs
        tangents = _tangents(arrays, _covariances(arrays, sources - arrays["usual"]))
        members, precisions = _members(arrays, sources, tangents)
        return members @ arrays["shares"], precisions


def _members(arrays: Arrays, sources: Floats, tangents: Floats) -> tuple[Floats, Floats]:
    """The two members' values, shaped (flashes, 2), and each flash's precision."""
    precisions = 1 / (1 - _FOLLOWS_POWER + _FOLLOWS_POWER * power(sources) / arrays["usual_power"])
    lda = _lda(arrays, sources - arrays["usual"], precisions)
    return np.column_stack([lda, tangents @ arrays["direction"]]), precisions


def _lda(arrays: Arrays, sources: Floats, precisions: Floats) -> Floats:
    """The LDA member's values, shaped (flashes,): the likelihood summed over three latencies.

    The sum is taken at each epoch's own noise level, or else noise would raise it.
    """
    matches = sources.reshape(len(sources), -1) @ arrays["templates"] * precisions[:, None]
    priors = np.log([_JITTER, 1 - 2 * _JITTER, _JITTER])
    return np.asarray(np.logaddexp.reduce(matches + priors, axis=1) / precisions)


def _covariances(arrays: Arrays, sources: Floats) -> Floats:
    """Covariances of the prototypes stacked on each epoch's components (Barachant and Congedo 2014)."""
    prototypes = np.broadcast_to(arrays["prototypes"], (len(sources), *arrays["prototypes"].shape))
    stacked = np.concatenate([prototypes, arrays["filters"] @ sources], axis=1)
    covariances = stacked @ stacked.swapaxes(1, 2) / sources.shape[2]
    return np.asarray(covariances + _COVARIANCE_RIDGE * np.eye(stacked.shape[1]))


def _centring(covariances: Floats, prototypes: int) -> Floats:
    """The inverse root of the log-Euclidean mean, without its terms between prototypes and signal."""
    from pyriemann.geometry.base import expm, logm

    mean_log = logm(covariances).mean(axis=0)
    mean_log[:prototypes, prototypes:] = mean_log[prototypes:, :prototypes] = 0
    return np.asarray(expm(-mean_log / 2))


def _tangents(arrays: Arrays, covariances: Floats) -> Floats:
    """Each epoch's tangent vector, shaped (flashes, terms).

    Only the terms between prototypes and signal are kept, as the others measure power.
    """
    from pyriemann.geometry.base import logm

    centring = arrays["centring"]
    prototypes = len(arrays["prototypes"])
    logs = np.asarray(logm(centring @ covariances @ centring))
    return logs[:, :prototypes, prototypes:].reshape(len(covariances), -1)
