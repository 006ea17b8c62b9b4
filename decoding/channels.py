"""Readies epochs: scales each channel, mends those that fail, and removes blinks that follow targets."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..assets.language import _
from .blinks import blink_filter
from .errors import DecodingError
from .filters import Floats
from .leaks import carries_labels

Mask = NDArray[np.bool_]

_FLAT_UV = 1e-6
_FLAT_RATIO = 0.03
_TWIN_CORRELATION = 0.9999
_RIDGE = 0.005
_FAILED_RATIO = 4
_WRONG_GAIN = 3
_SMALLEST_GAIN = 1e-7
_WATCHED_EPOCHS = 48
_FEWEST_WATCHED = 24
_STEADY = 1.8
# An epoch whose channels are this many times their usual size is an artefact, and nothing else.
_ARTEFACT_RMS = 10


def _rms(epochs: Floats) -> Floats:
    """Shaped (flashes, channels); NaN where a value is missing."""
    return np.asarray(np.sqrt(np.mean(np.square(epochs), axis=-1)))


def is_present(failures: Mask) -> Mask:
    """Whether at least half of each epoch's channels work."""
    return np.asarray(failures.mean(axis=1) <= 0.5)


def is_quiet(scaled: Floats) -> Mask:
    """Whether each epoch is small enough to hold any EEG."""
    return np.asarray(np.square(scaled).mean(axis=(1, 2)) < _ARTEFACT_RMS**2)


def spatial_covariance(epochs: Floats, weights: Floats) -> Floats:
    rows = (epochs * np.sqrt(weights)[:, None, None]).transpose(1, 0, 2).reshape(epochs.shape[1], -1)
    return np.asarray(rows @ rows.T / (weights.sum() * epochs.shape[2]))


def _inverse(covariance: Floats, kept: Mask) -> Floats:
    return np.linalg.inv(covariance[np.ix_(kept, kept)] + _RIDGE * np.eye(kept.sum())).astype(np.float64)


@dataclass(frozen=True)
class Channels:
    """`gains` bring each channel to a usual RMS of 1, and are 0 for one that is left out.

    `precision` is the inverse covariance of the scaled channels that are kept. `unblink` is the matrix that
    takes out of them whatever followed the targets but was too large to come from the brain.
    """

    gains: Floats
    precision: Floats
    unblink: Floats

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "Channels":
        return cls(arrays["gains"], arrays["precision"], arrays["unblink"])

    @classmethod
    def fit(cls, epochs: Floats, is_target: Mask, names: Sequence[str]) -> "Channels":
        sizes_uv = np.median(np.nan_to_num(_rms(epochs), posinf=0), axis=0)
        if not (kept := sizes_uv > _FLAT_UV).any():
            raise DecodingError(_("The signal was flat on every channel during calibration."))
        kept &= ~carries_labels(epochs, is_target)
        if not kept.any():
            raise DecodingError(_("Every channel carries the flashes' labels, so none of them is EEG."))
        gains = np.divide(1, sizes_uv, out=np.zeros_like(sizes_uv), where=kept)
        scaled = np.nan_to_num(epochs, posinf=0, neginf=0) * gains[:, None]
        # Each channel of each epoch is cut down to at most twice its usual size, so no artefact dominates.
        tamed = scaled / np.maximum(_rms(scaled) / 2, 1)[:, :, None]
        covariance = spatial_covariance(tamed, np.ones(len(tamed)))
        spreads = np.sqrt(np.maximum(np.diag(covariance), 1e-12))
        kept &= ~np.tril(np.abs(covariance) > _TWIN_CORRELATION * np.outer(spreads, spreads), -1).any(axis=1)
        kept_names = [name for name, keep in zip(names or [""] * len(kept), kept, strict=True) if keep]
        unblink = blink_filter(
            scaled[:, kept], is_target, sizes_uv[kept], kept_names, _inverse(covariance, kept)
        )
        has_contact = unblink.any(axis=1)
        if has_contact.any():
            kept[kept] = has_contact
            unblink = unblink[np.ix_(has_contact, has_contact)]
        return cls(gains * kept, _inverse(covariance, kept), unblink)

    @property
    def kept(self) -> Mask:
        return self.gains > 0

    @property
    def saw_blinks(self) -> bool:
        return bool(np.trace(self.unblink) < len(self.unblink) - 0.5)

    def scale(self, epochs: Floats) -> Floats:
        kept = self.kept
        return epochs[:, kept] * self.gains[kept, None]

    def mend(self, scaled: Floats) -> tuple[Floats, Mask]:
        """Replace each epoch's failed channels by what the others predict, and say which those were."""
        failed = ~(np.nan_to_num(_rms(scaled), posinf=0) > _FLAT_RATIO)
        mended = np.where(failed[:, :, None], 0, scaled)
        suspect = failed.any(axis=1) | (self._surprise(mended) > _FAILED_RATIO).any(axis=1)
        for index in np.flatnonzero(suspect & ~failed.all(axis=1)):
            failed[index] = self._culprits(mended[index], failed[index])
            mended[index] = self._predicted(mended[index], failed[index])
        return self.unblink @ mended, failed

    def ready(self, epochs: Floats) -> tuple[Floats, Mask]:
        """The epochs scaled and mended, and which of them are usable."""
        mended, failures = self.mend(self.scale(epochs))
        return mended, is_present(failures) & is_quiet(mended)

    def unmended(self, epochs: Floats) -> Floats:
        """The epochs scaled, with any blinks that mending would take for a failing channel, and hide."""
        return self.unblink @ np.nan_to_num(self.scale(epochs), posinf=0, neginf=0)

    def _culprits(self, epoch: Floats, missing: Mask) -> Mask:
        """If leaving out a third of the channels cures nothing, the cause lies on the whole head."""
        gone = missing.copy()
        while (surprise := self._surprise(self._predicted(epoch, gone))).max() > _FAILED_RATIO:
            if gone.sum() >= len(gone) // 3:
                return missing
            gone[surprise.argmax()] = True
        return gone

    def _surprise(self, epochs: Floats) -> Floats:
        """The part of each channel that the others do not explain, against its usual size."""
        return np.asarray(_rms(self.precision @ epochs) / np.sqrt(np.diag(self.precision)))

    def _predicted(self, epoch: Floats, gone: Mask) -> Floats:
        rows = self.precision[gone]
        result = epoch.copy()
        result[gone] = np.linalg.solve(rows[:, gone], -rows[:, ~gone] @ epoch[~gone])
        return result


class GainTracker:
    """Rescales a channel whose size has for some time been far from that in calibration."""

    def __init__(self) -> None:
        self._recent: deque[Floats] = deque(maxlen=_WATCHED_EPOCHS)

    def correct(self, scaled: Floats) -> Floats:
        """Epochs must come in their order; how they are batched makes no difference."""
        corrected = scaled.copy()
        for epoch, sizes in zip(corrected, np.nan_to_num(_rms(scaled), posinf=0), strict=True):
            self._recent.append(now := np.log(np.maximum(sizes, 1e-12)))
            if len(self._recent) >= _FEWEST_WATCHED:
                low, usual, high = np.sort(self._recent, axis=0)[np.arange(1, 4) * len(self._recent) // 4]
                wrong = (np.abs(usual) > np.log(_WRONG_GAIN)) & (usual > np.log(_SMALLEST_GAIN))
                # A transient dies away, where a wrong gain stays.
                wrong &= (high - low < np.log(_STEADY)) & (np.abs(now - usual) < np.abs(now) / 2)
                epoch[wrong] /= np.exp(usual[wrong, None])
        return corrected
