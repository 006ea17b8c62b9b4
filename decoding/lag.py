"""Finds a response that comes late, as it does through a wireless link or a slow screen.

An extended epoch has further bins on both sides, so that the epoch at any lag can be taken from it.
"""

from dataclasses import replace

import numpy as np

from .arrays import Flashes, Floats
from .channels import ChannelModel
from .response import Averages, prior_waveforms
from .settings import DecoderSettings
from .thresholds import LAG_LOG_RATIO

_EARLIEST_S = -0.125
_LATEST_S = 0.5
# A decoder copes with a smaller change by itself, and people's responses differ by as much.
_SMALLEST_CHANGE_S = 0.11
_COMPONENTS = 2
_RIDGE = 0.02
_STRENGTHS = np.logspace(-3, 1, 17)


def lags_s(settings: DecoderSettings) -> Floats:
    """The lags that an extended epoch holds, one bin apart, shaped (lags,)."""
    bin_s = settings.bin_s
    return np.asarray(np.arange(round(_EARLIEST_S / bin_s), round(_LATEST_S / bin_s) + 1) * bin_s, float)


def epochs_at(extended: Floats, settings: DecoderSettings, lag_s: float) -> Floats:
    """Cut epochs shaped (..., channels, bins) out of extended ones, for a signal that comes this late."""
    first = int(np.abs(lags_s(settings) - lag_s).argmin())
    return extended[..., first : first + settings.bins]


def likelier_lag_s(extended: Flashes, settings: DecoderSettings, assumed_s: float) -> float | None:
    """The lag at which the targets' mean looks most like a response, or None if near the assumed one."""
    channels = ChannelModel.fit(extended.epochs, extended.is_target, settings.channels)
    preprocessed, usable = channels.preprocess(extended.epochs)
    clean = replace(extended, epochs=preprocessed)[usable]
    if clean.is_target.all() or not clean.is_target.any():
        return None
    lags = lags_s(settings)
    likelihoods = _log_likelihoods(Averages.of(clean, settings.bin_s), settings)
    best = int(np.where(lags >= 0, likelihoods, -np.inf).argmax())
    gain = likelihoods[best] - likelihoods[np.abs(lags - assumed_s).argmin()]
    is_elsewhere = abs(lags[best] - assumed_s) > _SMALLEST_CHANGE_S
    return float(lags[best]) if is_elsewhere and gain > LAG_LOG_RATIO else None


def _log_likelihoods(averages: Averages, settings: DecoderSettings) -> Floats:
    """For each lag, the marginal likelihood of the strongest components under the prior of a response."""
    from scipy.linalg import toeplitz

    bins = averages.difference.shape[1]
    rows = averages.weighted_residuals.reshape(-1, bins)
    products = rows.T @ rows / len(rows)
    noise = toeplitz([np.trace(products, step) / bins for step in range(bins)]) + _RIDGE * np.eye(bins)
    whitening = np.linalg.inv(np.linalg.cholesky(noise / averages.effective_count))
    courses, sizes, _patterns = np.linalg.svd(whitening @ averages.difference.T, full_matrices=False)
    components = (courses * sizes)[:, :_COMPONENTS]
    waveforms = prior_waveforms(settings.times_s)
    likelihoods = []
    for first in range(bins - settings.bins + 1):
        placed = whitening[:, first : first + settings.bins] @ waveforms
        directions, spreads, _mixtures = np.linalg.svd(placed, full_matrices=False)
        variances = _STRENGTHS[:, None, None] * spreads[:, None] ** 2
        terms = (directions.T @ components) ** 2 * variances / (1 + variances) - np.log1p(variances)
        likelihoods.append(terms.sum(axis=1).max(axis=0).sum() / 2)
    return np.array(likelihoods)
