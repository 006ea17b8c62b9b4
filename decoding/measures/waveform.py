"""The mean response to targets and to the other flashes, at one channel."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats, Mask
from ..thresholds import WAVEFORM_PEAK_Z
from .erp import REJECT_UV

_P300_S = (0.25, 0.6)


@dataclass(frozen=True)
class Waveform:
    """One channel's averaged responses. Sums are shaped (2, bins): the non-targets, and then the targets."""

    channel: str
    times_s: Floats
    sums_uv: Floats
    squares_uv2: Floats
    counts: tuple[int, int]

    @classmethod
    def of(cls, channel: str, times_s: Floats, epochs_uv: Floats, is_target: Mask) -> Self:
        """Average epochs shaped (flashes, bins). Those with a blink or a missing value are left out."""
        clean = (np.abs(epochs_uv) <= REJECT_UV).all(axis=1)
        others, targets = (epochs_uv[clean & (is_target == kind)] for kind in (False, True))
        return cls(
            channel,
            times_s,
            sums_uv=np.array([others.sum(axis=0), targets.sum(axis=0)]),
            squares_uv2=np.array([(others**2).sum(axis=0), (targets**2).sum(axis=0)]),
            counts=(len(others), len(targets)),
        )

    @property
    def means_uv(self) -> Floats:
        """The non-targets' mean and the targets', shaped (2, bins)."""
        return self.sums_uv / np.maximum(self.counts, 1)[:, None]

    @property
    def peak(self) -> int | None:
        """The bin in which targets rise furthest above the rest, unless noise could have done that."""
        bins = np.flatnonzero((self.times_s >= _P300_S[0]) & (self.times_s <= _P300_S[1]))
        if min(self.counts) < 10 or not bins.size:
            return None
        counts = np.array(self.counts)[:, None]
        means = self.means_uv
        error = np.sqrt((np.maximum(self.squares_uv2 / counts - means**2, 0) / counts).sum(axis=0))
        rise = means[1] - means[0]
        best = int(bins[rise[bins].argmax()])
        return best if rise[best] > WAVEFORM_PEAK_Z * error[best] else None
