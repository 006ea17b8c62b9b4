"""Keeps blinks that follow the target's flashes from being learned, and from passing for a response."""

import re
from collections.abc import Sequence

import numpy as np

from .arrays import Flashes, Floats, Mask
from .bundles import sites_of
from .thresholds import CALIBRATION_BLINK_Z, TURN_BLINK_Z

_FRONT = re.compile(r"fp|af|f[\dz]|[hv]?eog", re.IGNORECASE)
_BACK = re.compile(r"(po?|o|cp)[\dz]", re.IGNORECASE)
_MIDDLE = re.compile(r"(f[ct]|cp?|tp?)[\dz]", re.IGNORECASE)
_PARIETAL_OR_BEHIND = re.compile(r"(po?|o)[\dz]", re.IGNORECASE)
# A blink is at least this large as far back as Cz, and keeps under this share at Pz. A P300 keeps more.
_LEAST_BLINK_UV = 7
_SHARE_AT_THE_BACK = 0.7
_EARLIEST_BLINK_S = 0.28
# An epoch holds a blink, or another artefact, if a channel passes this many of its standard deviations.
_LARGEST_EEG_SDS = 5
# A mean response is no P300 if it passes both limits, in µV and in the channel's SDs. At the front they are
# lower, provided that it is twice as large there as at the back.
_ANYWHERE = (22, 1.9)
_AT_THE_FRONT = (12, 0.6)
# A channel that passes them all alone, and is this many times as large as the others, has a bad contact.
_BAD_CONTACT = 5
_MOST_PATTERNS = 3
# Among fewer, one chance blink passes for a habit.
_FEWEST_TARGETS = 8
# In play a mean response must also be this many times as large as in calibration, on that channel.
_TIMES_THE_CALIBRATED = 2.5
_FRONTAL_RESIDUAL_UV = 10
# A median's standard error, over a mean's.
_MEDIANS_ERROR = 1.25


def blink_projector(
    scaled: Floats, is_target: Mask, sizes_uv: Floats, names: Sequence[str], precision: Floats
) -> Floats:
    """A matrix that projects target-locked blinks out of scaled epochs, shaped (channels, channels).

    `sizes_uv` is each channel's RMS before scaling, and `precision` the channels' inverse covariance.
    A channel with a bad contact gets a row of zeros.
    """
    power = np.square(scaled).mean(axis=(1, 2))
    weights = 1 / np.maximum(power / max(np.median(power), 1e-12), 4)
    target, other = (np.average(scaled[rows], 0, weights[rows]) for rows in (is_target, ~is_target))
    errors = _standard_errors(scaled, is_target, weights)
    residual_matrix = _frontal_residual_matrix(precision, names)
    residual_errors = _standard_errors(residual_matrix @ scaled, is_target, weights)
    spreads = _robust_sd(scaled, axis=(0, 2))[:, None]
    front = _within(_FRONT, names)
    back = _within(_BACK, names)
    projector = np.eye(len(target))
    for _ in range(_MOST_PATTERNS if is_target.sum() >= _FEWEST_TARGETS else 0):
        response = projector @ (target - other)
        sizes = np.abs(response)
        response_uv = sizes * sizes_uv[:, None]
        at_the_back_uv = response_uv[back].max(axis=0, initial=0)
        ocular = front[:, None] & (response_uv > 2 * at_the_back_uv)
        least_uv = np.where(ocular, _AT_THE_FRONT[0], _ANYWHERE[0])
        least_sds = np.where(ocular, _AT_THE_FRONT[1], _ANYWHERE[1])
        blinking = (response_uv > least_uv) & (sizes > least_sds * spreads)
        blinking &= sizes > CALIBRATION_BLINK_Z * errors
        # In loud EEG a small blink shows only in what the channels behind do not explain.
        residual = np.abs(residual_matrix @ response)
        blinking |= (
            front[:, None]
            & (
                np.minimum(response_uv, residual * sizes_uv[:, None])
                > np.maximum(at_the_back_uv, _AT_THE_FRONT[0])
            )
            & (residual > CALIBRATION_BLINK_Z * residual_errors)
        )
        if not blinking.any():
            break
        channels = blinking.any(axis=1)
        if channels.sum() == 1 and sizes_uv[channels][0] > _BAD_CONTACT * np.median(sizes_uv):
            pattern = channels.astype(float)
        else:
            pattern = np.linalg.svd(response[:, blinking.any(axis=0)], full_matrices=False)[0][:, 0]
        pattern = projector @ pattern
        pattern /= max(float(np.linalg.norm(pattern)), 1e-12)
        projector -= np.outer(pattern, pattern)
    return projector


def can_see_blinks(names: Sequence[str]) -> bool:
    """Whether a blink can be told from a P300: by an electrode at the front, or by how it fades behind."""
    return bool(_within(_FRONT, names).any() or _within(_PARIETAL_OR_BEHIND, names).any())


def exposed_to_blinks(names: Sequence[str]) -> Mask:
    """The electrodes in the middle of the head, if none at the front shows a blink, and others lie behind."""
    lacks_front = not _within(_FRONT, names).any()
    return _within(_MIDDLE, names) & lacks_front & _within(_PARIETAL_OR_BEHIND, names).any()


def fades_like_blinks(flashes: Flashes, names: Sequence[str], times_s: Floats) -> bool:
    """Whether what follows the targets is large toward the front, and smaller at each electrode behind."""
    behind = _within(_PARIETAL_OR_BEHIND, names)
    ahead = _within(_FRONT, names) | _within(_MIDDLE, names)
    is_target = flashes.is_target
    if not (ahead.any() and behind.any()) or min(is_target.sum(), (~is_target).sum()) < _FEWEST_TARGETS:
        return False
    late_uv = np.nan_to_num(flashes.epochs[:, :, times_s > _EARLIEST_BLINK_S], posinf=0, neginf=0)
    late_uv = late_uv - np.median(late_uv[~is_target], axis=0)
    ahead_uv = late_uv[:, ahead].mean(axis=1, keepdims=True)
    lost_uv = _SHARE_AT_THE_BACK * ahead_uv - late_uv[:, behind]
    spreads_uv = _robust_sd(lost_uv[~is_target], axis=0)
    fades = np.median(lost_uv[is_target], axis=0) > _MEDIANS_ERROR * spreads_uv / np.sqrt(is_target.sum())
    is_large = np.median(ahead_uv[is_target], axis=0) > _LEAST_BLINK_UV
    return bool((is_large & fades).all(axis=0).any())


def holds_blink(epochs: Floats) -> Mask:
    """Whether each epoch has a deflection far beyond its channel's EEG, shaped (flashes,)."""
    sizes = np.abs(np.nan_to_num(epochs, posinf=0, neginf=0))
    spreads = _robust_sd(sizes, axis=(0, 2))
    return np.asarray((sizes.max(axis=2) > _LARGEST_EEG_SDS * spreads)[:, spreads > 0].any(axis=1))


def _within(region: re.Pattern[str], names: Sequence[str]) -> Mask:
    """Which of these channels lie in a region of the scalp."""
    return np.array([bool(region.match(site)) for site in sites_of(names)])


def _standard_errors(epochs: Floats, is_target: Mask, weights: Floats) -> Floats:
    """The standard error of the difference between the classes' weighted means, shaped (channels, bins)."""
    variances = []
    for rows in (is_target, ~is_target):
        shares = weights[rows] / weights[rows].sum()
        deviations = epochs[rows] - np.average(epochs[rows], 0, shares)
        variances.append(np.tensordot(shares**2, deviations**2, 1))
    return np.asarray(np.sqrt(sum(variances)))


def _frontal_residual_matrix(precision: Floats, names: Sequence[str]) -> Floats:
    """Regress the posterior channels out of the frontal ones. Returns (channels, channels).

    Blinks survive this, and most EEG does not.
    """
    front = _within(_FRONT, names)
    matrix = np.eye(len(names))
    if front.any() and not front.all():
        rows = precision[front]
        matrix[np.ix_(front, ~front)] = np.linalg.solve(rows[:, front], rows[:, ~front])
    return matrix


def blink_view(precision: Floats, gains: Floats, names: Sequence[str]) -> Floats:
    """A matrix from scaled channels to blink traces, shaped (channels, channels).

    In a blink trace, 1 is the largest deflection that can still be a brain response.
    """
    front = _within(_FRONT, names)
    allowed_uv = np.where(front, _FRONTAL_RESIDUAL_UV, _ANYWHERE[0])
    return np.asarray(_frontal_residual_matrix(precision, names) / (gains * allowed_uv)[:, None])


def widened_for_response(view: Floats, scaled: Floats, is_target: Mask) -> Floats:
    """The blink view, scaled down where the player's own response is large or a channel's gain is wrong."""
    traces = view @ scaled
    response = np.median(traces[is_target], axis=0) - np.median(traces[~is_target], axis=0)
    return np.asarray(view / np.maximum(_TIMES_THE_CALIBRATED * np.abs(response).max(axis=1), 1)[:, None])


def blinks_follow(traces: Floats, is_target: Mask) -> bool:
    """Whether most targets are followed by a blink, at one latency and beyond chance.

    `traces` are blink traces, shaped (flashes, channels, bins).
    """
    targets = traces[is_target]
    others = traces[~is_target]
    if not (len(targets) and len(others)):
        return False
    deviations = np.sort(targets, axis=0)
    # This many targets may lack the deflection. That is under half, so a few chance blinks do not count.
    spared = max(len(targets) - 2, 0) // 2
    sizes = np.maximum(deviations[spared], -deviations[-1 - spared])
    if sizes.max() <= 1:
        return False
    spreads = _robust_sd(others, axis=(0, 2))[:, None]
    if len(targets) >= _FEWEST_TARGETS:
        # On a small board, most of the other flashes' epochs hold a part of some blink too.
        own = np.abs(targets - deviations[len(targets) // 2])
        spreads = np.minimum(spreads, _robust_sd(own, axis=(0, 2))[:, None])
        spreads = np.maximum(spreads, _robust_sd(own, axis=0))
    errors = _MEDIANS_ERROR * spreads / np.sqrt(len(targets))
    return bool(((sizes > 1) & (sizes > TURN_BLINK_Z * errors)).any())


def _robust_sd(deviations: Floats, axis: int | tuple[int, int]) -> Floats:
    """The standard deviation about zero, from the median size, which a few blinks do not raise."""
    return np.asarray(1.4826 * np.median(np.abs(deviations), axis=axis))
