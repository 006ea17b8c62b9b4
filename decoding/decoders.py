"""Decoders: epochs in, evidence out.

A fitted decoder is its settings and a few named arrays, so it can be stored without pickle.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass, replace
from typing import Self

import numpy as np

from ..assets.language import _
from .blinks import blink_view, widened_for_response
from .channels import Channels, GainTracker, Mask, is_present, is_quiet
from .contrast import contrast_of
from .errors import DecodingError
from .filters import Floats
from .leaks import carries_labels
from .methods.blend import Blend
from .methods.published import Arrays, Lda, Method, Riemann, XdawnLda
from .settings import DecoderSettings
from .validation import Calibration, Flashes, area_under_curve, folds

OnProgress = Callable[[float], None]

_METHODS: dict[str, type[Method]] = {"blend": Blend, "riemann": Riemann, "lda": Lda, "xdawn-lda": XdawnLda}
_FEWEST_OF_A_CLASS = 2
# In standard errors, which cross-validation makes a third too small. Luck reaches the first about once in
# 250 fits, and a session makes several.
_READS_PLAYER_Z = 3.6
BEYOND_DOUBT_Z = 5
# Longer than a wrong gain takes to be corrected.
_FAILED_FOR_EPOCHS = 42


def _ignore(_done: float) -> None:
    pass


@dataclass(frozen=True)
class Scores:
    """What a decoder makes of each flash.

    A `value` is higher for a target, and noise does not move its mean. A trained decoder's is in standard
    deviations from the non-targets. Its `precision` is about 1, less in a noisy epoch, and 0 in a lost one.
    `traces` are the epochs as `blinks_follow` takes them.
    """

    evidence: Floats
    values: Floats
    precisions: Floats
    traces: Floats


class Decoder(ABC):
    """Epochs are shaped (flashes, channels, bins), and evidence (flashes, values); NaN stands for none.

    A trained decoder gives one value a flash, a log-likelihood ratio. `peak` gives a waveform, and the
    score of any set of flashes is the largest value of their mean.
    """

    def __init__(self, settings: DecoderSettings, arrays: Mapping[str, Floats]) -> None:
        self.settings = settings
        self.arrays = dict(arrays)

    @property
    def lag_s(self) -> float:
        """How long after a flash its epoch begins, because the signal comes that late."""
        return float(self.arrays.get("lag_s", 0))

    def at_lag(self, lag_s: float) -> Self:
        return type(self)(self.settings, self.arrays | {"lag_s": np.array(lag_s)})

    @abstractmethod
    def score(self, epochs: Floats, watch: "ChannelWatch | None" = None) -> Scores:
        """Score each epoch. A `watch` follows the channels from call to call."""

    def evidence(self, epochs: Floats, watch: "ChannelWatch | None" = None) -> Floats:
        """Higher for a flash that was attended."""
        return self.score(epochs, watch).evidence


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

    def score(self, epochs: Floats, watch: ChannelWatch | None = None) -> Scores:
        waveforms = np.nanmean(epochs, axis=1)
        values = waveforms.mean(axis=1)
        precisions = np.isfinite(values).astype(float)
        return Scores(waveforms, np.nan_to_num(values), precisions, np.zeros((len(epochs), 1, 1)))


class Trained(Decoder):
    """Mends the channels, applies its method, and calibrates that method's values on held-out flashes."""

    @property
    def channels(self) -> Channels:
        return Channels.from_arrays(self.arrays)

    @property
    def leaking(self) -> Mask:
        """The channels that are left out because they carry the labels."""
        return np.asarray(self.arrays.get("carries_labels", 0 * self.arrays["gains"]) > 0)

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

    @property
    def held_out_z(self) -> float:
        """By how many standard errors the held-out targets stood out. Version 1 did not record that."""
        return float(self.arrays.get("held_out_z", np.inf))

    @property
    def reads_player(self) -> bool:
        """Whether the held-out targets stood out beyond chance."""
        return self.held_out_z >= _READS_PLAYER_Z

    def fit(self, flashes: Flashes, progress: OnProgress = _ignore, fold_count: int | None = None) -> Self:
        """Learn from single flashes, reporting the fraction done."""
        is_target = flashes.is_target
        _check_counts(is_target)
        channels = Channels.fit(flashes.epochs, is_target, self.settings.channels)
        epochs, usable = channels.ready(flashes.epochs)
        _check_counts(is_target[usable])
        unmended = channels.unmended(flashes.epochs)
        leaking = ~channels.kept
        leaking[leaking] = carries_labels(flashes.epochs[:, leaking], is_target)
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
        if leaking.any():
            self.arrays["carries_labels"] = leaking.astype(float)
        self.arrays["calibration"] = np.array(astuple(calibration), dtype=float)
        evidence = calibration.evidence(values, precisions)
        prior = np.log(is_target.sum() / (~is_target).sum())
        self.arrays["held_out_auc"] = np.array(area_under_curve(is_target, evidence))
        self.arrays["held_out_accuracy"] = np.array(((evidence + prior > 0) == is_target).mean())
        held_out = contrast_of(values, precisions, is_target)
        self.arrays["held_out_z"] = np.array(held_out.z if held_out else 0.0)
        view = self._blink_view(channels)
        self.arrays["blink_view"] = widened_for_response(view, unmended[usable], is_target[usable])
        progress(1.0)
        return self

    def score(self, epochs: Floats, watch: ChannelWatch | None = None) -> Scores:
        if not self.arrays:
            raise DecodingError(_("The decoder has not been calibrated."))
        channels = self.channels
        scaled = channels.scale(epochs)
        mended, failures = channels.mend(watch.gains.correct(scaled) if watch else scaled)
        if watch:
            watch.note(failures, channels.kept)
        present = is_present(failures)
        usable = present & is_quiet(mended)
        calibration = self.calibration
        values = np.full(len(epochs), calibration.mean)
        precisions = np.zeros(len(epochs))
        if usable.any():
            values[usable], precisions[usable] = self._measure(self.arrays, mended[usable])
        evidence = np.where(present, calibration.evidence(values, precisions) + 0.0, np.nan)
        view = self.arrays["blink_view"] if "blink_view" in self.arrays else self._blink_view(channels)
        traces = view @ channels.unmended(epochs)
        return Scores(evidence[:, None], (values - calibration.mean) / calibration.spread, precisions, traces)

    def _blink_view(self, channels: Channels) -> Floats:
        kept = channels.kept
        names = np.array(self.settings.channels or [""] * len(kept))[kept].tolist()
        return blink_view(channels.precision, channels.gains[kept], names)

    def _fit_method(self, flashes: Flashes) -> Arrays:
        """Also notes the non-targets' mean and spread, which makes the folds' values comparable."""
        method = _METHODS[self.settings.name](self.settings)
        arrays = method.fit(flashes)
        others = method.measure(arrays, flashes.epochs[~flashes.is_target])[0]
        return arrays | {"standard": np.array([others.mean(), max(others.std(), 1e-12)])}

    def _measure(self, arrays: Arrays, epochs: Floats) -> tuple[Floats, Floats]:
        values, precisions = _METHODS[self.settings.name](self.settings).measure(arrays, epochs)
        return (values - arrays["standard"][0]) / arrays["standard"][1], precisions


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
