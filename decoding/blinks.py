"""Keeps a decoder from learning blinks that follow the target's flashes."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .filters import Floats

_FRONT = re.compile(r"fp|af|f[\dz]|[hv]?eog", re.IGNORECASE)
_BACK = re.compile(r"(po?|o|cp)[\dz]", re.IGNORECASE)
# A mean response is no P300 if it passes both limits, in µV and in the channel's SDs. At the front they are
# lower, provided that it is twice as large there as at the back.
_ANYWHERE = (22, 1.9)
_AT_THE_FRONT = (12, 1.2)
_MOST_PATTERNS = 3
# Among fewer, one chance blink passes for a habit.
_FEWEST_TARGETS = 8


def blink_filter(
    scaled: Floats, is_target: NDArray[np.bool_], sizes_uv: Floats, names: Sequence[str]
) -> Floats:
    """A matrix that projects the scalp patterns of such a response out of the scaled epochs."""
    power = np.square(scaled).mean(axis=(1, 2))
    weights = 1 / np.maximum(power / max(np.median(power), 1e-12), 4)
    target, other = (np.average(scaled[rows], 0, weights[rows]) for rows in (is_target, ~is_target))
    spreads = 1.4826 * np.median(np.abs(scaled), axis=(0, 2))
    front, back = (np.array([bool(region.match(name)) for name in names]) for region in (_FRONT, _BACK))
    unblink = np.eye(len(target))
    for _ in range(_MOST_PATTERNS if is_target.sum() >= _FEWEST_TARGETS else 0):
        response = unblink @ (target - other)
        peaks = np.abs(response).max(axis=1)
        peaks_uv = peaks * sizes_uv
        ocular = front & (peaks_uv > 2 * peaks_uv[back].max(initial=0))
        least_uv, least_sds = np.where(ocular[:, None], _AT_THE_FRONT, _ANYWHERE).T
        if not ((peaks_uv > least_uv) & (peaks > least_sds * spreads)).any():
            break
        pattern = np.linalg.svd(response, full_matrices=False)[0][:, 0]
        unblink -= np.outer(pattern, pattern)
    return unblink
