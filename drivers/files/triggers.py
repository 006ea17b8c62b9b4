"""Finds markers in a recording's signals: in trigger channels, and in columns of codes or words."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from .markers import Marker

# A port's bits change within this time of each other, or within a sample.
_SETTLING_S = 0.001


def are_codes(values: NDArray[np.floating]) -> bool:
    """Whether a signal has only whole numbers, and mostly keeps its value or has none, as markers do."""
    values = np.nan_to_num(values, posinf=0, neginf=0)
    is_steady = np.count_nonzero(np.diff(values)) <= len(values) / 2
    return bool(is_steady and np.allclose(values, np.rint(values), rtol=0, atol=1e-3))


def changes_in(values: NDArray[np.floating], times_s: NDArray[np.float64], source: str) -> list[Marker]:
    """A marker wherever a trigger channel settles on a value other than 0."""
    values = np.nan_to_num(values, posinf=0, neginf=0).round(3)
    starts = np.flatnonzero(np.diff(values, prepend=0))
    if not len(starts):
        return []
    codes = values[starts]
    period_s = float(np.median(np.diff(times_s[:1000]))) if len(times_s) > 1 else 0
    longest = max(int(_SETTLING_S / period_s), 1) if period_s > 0 else 1
    is_passing = _is_passing(codes, np.diff(starts, append=len(values)), longest)
    # A code began when its first bit did.
    onsets = np.where(np.roll(is_passing, 1), np.roll(starts, 1), starts)
    return [
        Marker(float(times_s[onsets[at]]), f"{codes[at]:.10g}", source)
        for at in np.flatnonzero((codes != 0) & ~is_passing)
    ]


def _is_passing(codes: NDArray[np.floating], lengths: NDArray[np.intp], longest: int) -> NDArray[np.bool_]:
    """Whether each code is only a step on the way: brief, and with some bits of each longer neighbour."""
    bits = codes.clip(-1, 2**53).astype(np.int64)
    before, after = np.append(0, bits[:-1]), np.append(bits[1:], bits[-1])
    is_between = (bits & ~(before | after) == 0) & (before & after & ~bits == 0)
    is_brief = lengths <= longest
    is_alone = is_brief & ~np.append(False, is_brief[:-1]) & ~np.append(is_brief[1:], True)
    return np.asarray(is_alone & is_between & (codes > 0) & (codes == bits))


def words_in(words: Mapping[int, str], times_s: NDArray[np.float64], source: str) -> list[Marker]:
    """A marker wherever a column takes another text. `words` are its cells that hold any, by sample."""
    return [
        Marker(float(times_s[sample]), word, source)
        for sample, word in words.items()
        if words.get(sample - 1) != word and sample < len(times_s)
    ]
