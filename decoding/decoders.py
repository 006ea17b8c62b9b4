"""Decoders: epochs in, evidence out.

A decoder is its settings and a few named arrays, so it can be stored without pickle.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass, replace
from typing import Self

import numpy as np

from .arrays import Arrays, Flashes, Floats, Mask
from .blinks import blink_view, widened_for_response
from .channels import ChannelModel, ChannelTracker, is_present, is_quiet
from .contrast import contrast_of
from .errors import DecodingError
from .leaks import carries_labels
from .methods.method import Method
from .methods.table import DECODERS
from .settings import DecoderSettings
from .thresholds import READS_PLAYER_Z
from .validation import Calibration, area_under_curve, folds

# Is told the share of the work that is done.
OnProgress = Callable[[float], None]

_FEWEST_OF_A_CLASS = 2


def no_progress(done: float) -> None:
    """An `OnProgress` for work that nobody watches."""


@dataclass(frozen=True)
class Scores:
    """What a decoder makes of some flashes.

    `evidence` is shaped (flashes, values), and is NaN for a flash without any. A trained decoder gives one
    value, a log likelihood ratio. `peak` gives a waveform in µV, and any set of flashes scores the largest
    value of their mean waveform.

    `values` and `precisions` are shaped (flashes,). A value is higher for a target, and noise does not move
    its mean. A trained decoder's is in standard deviations from the non-targets. A precision is about 1, less
    in a noisy epoch, and 0 in a lost one. `traces` are the blink traces that `blinks_follow` takes.
    """

    evidence: Floats
    values: Floats
    precisions: Floats
    traces: Floats


class Decoder(ABC):
    """A scorer of epochs. It is never told which flash was a target."""

    def __init__(self, settings: DecoderSettings, arrays: Mapping[str, Floats] | None = None) -> None:
        self.settings = settings
        self.arrays = dict(arrays or {})

    @property
    def lag_s(self) -> float:
        """How long after a flash its epoch begins, because the signal comes that late."""
        return 0.0

    @abstractmethod
    def score(self, epochs: Floats, tracker: ChannelTracker | None = None) -> Scores:
        """Score epochs in µV, shaped (flashes, channels, bins). A `tracker` follows one stream's channels."""


class PeakDecoder(Decoder):
    """The peak of the averaged response, over the mean of the channels (Sato et al.). It is not trained."""

    def score(self, epochs: Floats, tracker: ChannelTracker | None = None) -> Scores:
        waveforms = np.nanmean(epochs, axis=1)
        values = waveforms.mean(axis=1)
        precisions = np.isfinite(values).astype(float)
        return Scores(waveforms, np.nan_to_num(values), precisions, np.zeros((len(epochs), 1, 1)))


class TrainedDecoder(Decoder):
    """A decoder that preprocesses epochs, applies its method, and turns the method's values into evidence."""

    @classmethod
    def fit(
        cls,
        settings: DecoderSettings,
        flashes: Flashes,
        progress: OnProgress = no_progress,
        fold_count: int | None = None,
        lag_s: float = 0,
    ) -> Self:
        """Train on labelled flashes whose epochs were cut `lag_s` late, and cross-validate on them."""
        is_target = flashes.is_target
        _check_counts(is_target)
        channels = ChannelModel.fit(flashes.epochs, is_target, settings.channels)
        epochs, usable = channels.preprocess(flashes.epochs)
        _check_counts(is_target[usable])
        preprocessed = replace(flashes, epochs=epochs)
        values, precisions = _held_out_values(settings, preprocessed, usable, progress, fold_count)
        leaking = ~channels.kept
        leaking[leaking] = carries_labels(flashes.epochs[:, leaking], is_target)
        view = plain_blink_view(settings, channels)
        scaled = channels.uninterpolated(flashes.epochs)
        arrays = {
            **_fit_method(settings, preprocessed[usable]),
            **channels.to_arrays(),
            **_held_out_arrays(values, precisions, is_target),
            "carries_labels": leaking.astype(float),
            "blink_view": widened_for_response(view, scaled[usable], is_target[usable]),
            "lag_s": np.array(lag_s, float),
        }
        progress(1.0)
        return cls(settings, arrays)

    @property
    def lag_s(self) -> float:
        return float(self.arrays["lag_s"])

    @property
    def channels(self) -> ChannelModel:
        """How the decoder preprocesses epochs."""
        return ChannelModel.from_arrays(self.arrays)

    @property
    def leaking(self) -> Mask:
        """Whether each channel is left out because it carries the labels, shaped (channels,)."""
        return self.arrays["carries_labels"] > 0

    @property
    def calibration(self) -> Calibration:
        """The model of the method's held-out values."""
        return Calibration(*self.arrays["calibration"].tolist())

    @property
    def held_out_auc(self) -> float:
        """The cross-validated AUC for a single flash."""
        return float(self.arrays["held_out_auc"])

    @property
    def held_out_accuracy(self) -> float:
        """The cross-validated share of single flashes that were put in their own class."""
        return float(self.arrays["held_out_accuracy"])

    @property
    def held_out_z(self) -> float:
        """By how many standard errors the held-out targets stood out."""
        return float(self.arrays["held_out_z"])

    @property
    def reads_player(self) -> bool:
        """Whether the held-out targets stood out beyond chance."""
        return self.held_out_z >= READS_PLAYER_Z

    def score(self, epochs: Floats, tracker: ChannelTracker | None = None) -> Scores:
        channels = self.channels
        scaled = channels.scale(epochs)
        interpolated, failures = channels.interpolate(tracker.correct_gains(scaled) if tracker else scaled)
        if tracker:
            tracker.note(failures, channels.kept)
        present = is_present(failures)
        usable = present & is_quiet(interpolated)
        calibration = self.calibration
        values = np.full(len(epochs), calibration.mean)
        precisions = np.zeros(len(epochs))
        if usable.any():
            values[usable], precisions[usable] = _measure(self.settings, self.arrays, interpolated[usable])
        # Adding zero turns a lost epoch's -0.0 into 0.0.
        evidence = np.where(present, calibration.evidence(values, precisions) + 0.0, np.nan)
        traces = self.arrays["blink_view"] @ channels.uninterpolated(epochs)
        return Scores(evidence[:, None], (values - calibration.mean) / calibration.spread, precisions, traces)


def plain_blink_view(settings: DecoderSettings, channels: ChannelModel) -> Floats:
    """A decoder's matrix to blink traces, shaped (kept, kept), before it allows for the player's response."""
    kept = channels.kept
    names = np.array(settings.channels or [""] * len(kept))[kept].tolist()
    return blink_view(channels.precision, channels.gains[kept], names)


def _held_out_values(
    settings: DecoderSettings, flashes: Flashes, usable: Mask, progress: OnProgress, fold_count: int | None
) -> tuple[Floats, Floats]:
    """Each flash's value and precision, from a method that was fitted without that flash."""
    pairs = folds(flashes, settings.window_ms[1] / 1000, fold_count)
    values = np.zeros(len(usable))
    precisions = np.zeros(len(usable))
    for done, (fitted, tested) in enumerate(pairs):
        progress(done / (len(pairs) + 1))
        training = flashes[fitted & usable]
        tested = tested & usable
        if tested.any() and _smaller_class(training.is_target) >= _FEWEST_OF_A_CLASS:
            arrays = _fit_method(settings, training)
            values[tested], precisions[tested] = _measure(settings, arrays, flashes.epochs[tested])
    progress(len(pairs) / (len(pairs) + 1))
    return values, precisions


def _held_out_arrays(values: Floats, precisions: Floats, is_target: Mask) -> Arrays:
    calibration = Calibration.fit(values, precisions, is_target)
    evidence = calibration.evidence(values, precisions)
    prior = np.log(is_target.sum() / (~is_target).sum())
    contrast = contrast_of(values, precisions, is_target)
    return {
        "calibration": np.array(astuple(calibration), dtype=float),
        "held_out_auc": np.array(area_under_curve(is_target, evidence)),
        "held_out_accuracy": np.array(((evidence + prior > 0) == is_target).mean()),
        "held_out_z": np.array(contrast.z if contrast else 0.0),
    }


def _method(settings: DecoderSettings) -> Method:
    method = DECODERS[settings.name].method
    assert method
    return method(settings.times_s, settings.components)


def _fit_method(settings: DecoderSettings, flashes: Flashes) -> Arrays:
    """Fit the method, and note the non-targets' mean and spread, which make the folds' values comparable."""
    method = _method(settings)
    arrays = method.fit(flashes)
    others = method.measure(arrays, flashes.epochs[~flashes.is_target])[0]
    return arrays | {"standard": np.array([others.mean(), max(others.std(), 1e-12)])}


def _measure(settings: DecoderSettings, arrays: Arrays, epochs: Floats) -> tuple[Floats, Floats]:
    values, precisions = _method(settings).measure(arrays, epochs)
    mean, spread = arrays["standard"]
    return (values - mean) / spread, precisions


def _smaller_class(is_target: Mask) -> int:
    return int(min(is_target.sum(), (~is_target).sum()))


def _check_counts(is_target: Mask) -> None:
    if _smaller_class(is_target) < _FEWEST_OF_A_CLASS:
        raise DecodingError(
            "too-few-flashes",
            fewest_of_a_class=_FEWEST_OF_A_CLASS,
            targets=int(is_target.sum()),
            others=int((~is_target).sum()),
        )
