"""Decoders: epochs in, evidence out.

A fitted decoder is its settings and a few named arrays, so it can be stored without pickle.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import astuple, replace
from typing import Self

import numpy as np

from ..assets.language import _
from .blend import Blend
from .channels import Channels, GainTracker, Mask
from .errors import DecodingError
from .filters import Floats
from .methods import Arrays, Lda, Method, Riemann, XdawnLda
from .settings import DecoderSettings
from .validation import Calibration, Flashes, area_under_curve, folds

OnProgress = Callable[[float], None]

_METHODS: dict[str, type[Method]] = {"blend": Blend, "riemann": Riemann, "lda": Lda, "xdawn-lda": XdawnLda}
_FEWEST_OF_A_CLASS = 2
# An epoch whose channels are this many times their usual size is an artefact, and nothing else.
_ARTEFACT_RMS = 10
# Longer than a wrong gain takes to be corrected.
_FAILED_FOR_EPOCHS = 42


def _ignore(_done: float) -> None:
    pass


class Decoder(ABC):
    """Epochs are shaped (flashes, channels, bins), and evidence (flashes, values); NaN stands for none.

    A trained decoder gives one value a flash, a log-likelihood ratio. `peak` gives a waveform, and the
    score of any set of flashes is the largest value of their mean.
    """

    def __init__(self, settings: DecoderSettings, arrays: Mapping[str, Floats]) -> None:
        self.settings = settings
        self.arrays = dict(arrays)

    @abstractmethod
    def evidence(self, epochs: Floats, watch: "ChannelWatch | None" = None) -> Floats:
        """Higher for a flash that was attended. A `watch` follows the channels from call to call."""


class ChannelWatch:
    """What one stream's channels have done since a decoder began to read it."""

    def __init__(self) -> None:
        self.gains = GainTracker()
        self.failed: set[int] = set()
        self._failing: Floats | int = 0

    def note(self, failures: Mask, rows: Mask) -> None:
        """A channel has failed once it has needed mending far more often than not."""
        for failed in failures:
            self._failing = np.clip(self._failing + np.where(failed, 1, -1), 0, _FAILED_FOR_EPOCHS)
            self.failed.update(np.flatnonzero(rows)[self._failing == _FAILED_FOR_EPOCHS].tolist())


class Peak(Decoder):
    """The peak of the averaged response, over the mean of the channels (Sato et al.)."""

    def evidence(self, epochs: Floats, watch: ChannelWatch | None = None) -> Floats:
        return np.asarray(np.nanmean(epochs, axis=1))


class Trained(Decoder):
    """Mends the channels, applies its method, and calibrates that method's values on held-out flashes."""

    @property
    def channels(self) -> Channels:
        return Channels.from_arrays(self.arrays)

    @property
    def calibration(self) -> Calibration:
        return Calibration(*self.arrays["calibration"].tolist())

    @property
    def held_out_auc(self) -> float:
        return float(self.arrays["held_out_auc"])

    @property
    def held_out_accuracy(self) -> float:
        """The share of single flashes that were put in their own class."""
        return float(self.arrays["held_out_accuracy"])

    def fit(self, flashes: Flashes, progress: OnProgress = _ignore, fold_count: int | None = None) -> Self:
        """Learn from single flashes, reporting the fraction done."""
        is_target = flashes.is_target
        _check_counts(is_target)
        channels = Channels.fit(flashes.epochs, is_target, self.settings.channels)
        epochs, failures = channels.mend(channels.scale(flashes.epochs))
        usable = _is_present(failures) & _is_quiet(epochs)
        _check_counts(is_target[usable])
        flashes = replace(flashes, epochs=epochs)
        pairs = folds(flashes, self.settings.window_ms[1] / 1000, fold_count)
        values = np.zeros(len(epochs))
        precisions = np.zeros(len(epochs))
        for done, (fitted, tested) in enumerate(pairs):
            progress(done / (len(pairs) + 1))
            fitted = fitted & usable
            tested = tested & usable
            if (
                tested.any()
                and min(is_target[fitted].sum(), (~is_target[fitted]).sum()) >= _FEWEST_OF_A_CLASS
            ):
                arrays = self._fit_method(flashes[fitted])
                values[tested], precisions[tested] = self._measure(arrays, epochs[tested])
        progress(len(pairs) / (len(pairs) + 1))
        calibration = Calibration.fit(values, precisions, is_target)
        self.arrays = self._fit_method(flashes[usable]) | vars(channels)
        self.arrays["calibration"] = np.array(astuple(calibration), dtype=float)
        evidence = calibration.evidence(values, precisions)
        prior = np.log(is_target.sum() / (~is_target).sum())
        self.arrays["held_out_auc"] = np.array(area_under_curve(is_target, evidence))
        self.arrays["held_out_accuracy"] = np.array(((evidence + prior > 0) == is_target).mean())
        progress(1.0)
        return self

    def evidence(self, epochs: Floats, watch: ChannelWatch | None = None) -> Floats:
        if not self.arrays:
            raise DecodingError(_("The decoder has not been calibrated."))
        channels = self.channels
        scaled = channels.scale(epochs)
        mended, failures = channels.mend(watch.gains.correct(scaled) if watch else scaled)
        if watch:
            watch.note(failures, channels.kept)
        present = _is_present(failures)
        usable = present & _is_quiet(mended)
        evidence = np.where(present, 0.0, np.nan)
        if usable.any():
            evidence[usable] = self.calibration.evidence(*self._measure(self.arrays, mended[usable]))
        return evidence[:, None]

    def _fit_method(self, flashes: Flashes) -> Arrays:
        """Also notes the non-targets' mean and spread, which makes the folds' values comparable."""
        method = _METHODS[self.settings.name](self.settings)
        arrays = method.fit(flashes)
        others = method.measure(arrays, flashes.epochs[~flashes.is_target])[0]
        return arrays | {"standard": np.array([others.mean(), max(others.std(), 1e-12)])}

    def _measure(self, arrays: Arrays, epochs: Floats) -> tuple[Floats, Floats]:
        values, precisions = _METHODS[self.settings.name](self.settings).measure(arrays, epochs)
        return (values - arrays["standard"][0]) / arrays["standard"][1], precisions


def _is_present(failures: Mask) -> Mask:
    return np.asarray(failures.mean(axis=1) <= 0.5)


def _is_quiet(epochs: Floats) -> Mask:
    return np.asarray(np.square(epochs).mean(axis=(1, 2)) < _ARTEFACT_RMS**2)


def _check_counts(is_target: Mask) -> None:
    targets = int(is_target.sum())
    others = int((~is_target).sum())
    if min(targets, others) < _FEWEST_OF_A_CLASS:
        raise DecodingError(
            _(
                "Calibration needs at least {fewest_of_a_class} target and {fewest_of_a_class} "
                "non-target flashes with a complete signal, and has {targets} and {others}."
            ).format(fewest_of_a_class=_FEWEST_OF_A_CLASS, targets=targets, others=others)
        )


def make_decoder(settings: DecoderSettings, arrays: Mapping[str, Floats] | None = None) -> Decoder:
    """A new decoder, or a fitted one from its stored arrays."""
    return (Trained if settings.needs_calibration else Peak)(settings, arrays or {})
