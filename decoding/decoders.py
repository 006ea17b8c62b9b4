"""Decoders: epochs in, evidence out.

A fitted decoder is its settings and a few named arrays, so it can be stored without pickle.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .errors import DecodingError
from .filters import Floats
from .settings import DecoderName, DecoderSettings

Labels = NDArray[np.bool_]
Progress = Callable[[float], None]

_FEWEST_OF_A_CLASS = 2
_FLAT_UV = 1e-9


def _ignore(_done: float) -> None:
    pass


class Decoder(ABC):
    """Epochs are shaped (flashes, channels, bins), and evidence (flashes, values).

    The score of any set of flashes is the largest value of their mean evidence. A trained decoder
    gives one value a flash, so that is its mean score; `peak` gives a waveform to be averaged.
    """

    def __init__(self, settings: DecoderSettings, arrays: Mapping[str, Floats]) -> None:
        self.settings = settings
        self.arrays = dict(arrays)

    @abstractmethod
    def fit(self, epochs: Floats, is_target: Labels, progress: Progress = _ignore) -> Self:
        """Learn from single flashes, reporting the fraction done."""

    @abstractmethod
    def evidence(self, epochs: Floats) -> Floats:
        """Higher for a flash that was attended."""


class Peak(Decoder):
    """The peak of the averaged response, over the mean of the channels (Sato et al.)."""

    def fit(self, epochs: Floats, is_target: Labels, progress: Progress = _ignore) -> Self:
        progress(1.0)
        return self

    def evidence(self, epochs: Floats) -> Floats:
        return np.asarray(epochs.mean(axis=1))


class _Trained(Decoder):
    """Scales each channel by its spread in calibration, takes features, and weighs them linearly."""

    def fit(self, epochs: Floats, is_target: Labels, progress: Progress = _ignore) -> Self:
        targets = int(is_target.sum())
        if min(targets, len(epochs) - targets) < _FEWEST_OF_A_CLASS:
            raise DecodingError(
                f"Calibration needs at least {_FEWEST_OF_A_CLASS} target and {_FEWEST_OF_A_CLASS} "
                f"non-target flashes with a complete signal, and has {targets} and {len(epochs) - targets}."
            )
        spread = np.median(np.abs(epochs), axis=(0, 2))
        if (spread < _FLAT_UV).all():
            raise DecodingError("The signal was flat on every channel during calibration.")
        self.arrays["gains"] = np.divide(1, spread, out=np.zeros_like(spread), where=spread >= _FLAT_UV)
        scaled = epochs * self.arrays["gains"][:, None]
        progress(0.1)
        classifier = self._classifier()
        progress(0.3)
        self._fit_features(scaled, is_target, progress)
        progress(0.7)
        features = self._features(scaled)
        progress(0.9)
        classifier.fit(features, is_target)
        self.arrays |= {"weights": classifier.coef_.T, "bias": classifier.intercept_}
        progress(1.0)
        return self

    def evidence(self, epochs: Floats) -> Floats:
        if not self.arrays:
            raise DecodingError("The decoder has not been calibrated.")
        features = self._features(epochs * self.arrays["gains"][:, None])
        return features @ self.arrays["weights"] + self.arrays["bias"]

    def _classifier(self) -> Any:
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        return LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")

    def _fit_features(self, epochs: Floats, is_target: Labels, progress: Progress) -> None:
        """Store in `arrays` whatever `_features` needs."""

    @abstractmethod
    def _features(self, epochs: Floats) -> Floats:
        """Shaped (flashes, features)."""


class Lda(_Trained):
    """LDA on the binned amplitudes (Arvaneh, Robertson and Ward 2019), with Ledoit-Wolf shrinkage."""

    def _features(self, epochs: Floats) -> Floats:
        return epochs.reshape(len(epochs), -1)


def _fit_xdawn(epochs: Floats, is_target: Labels, components: int, classes: list[bool]) -> Any:
    """Only the signal's covariance is shrunk, which lets a channel be flat.

    Shrinking the response's too, as `estimator="oas"` does, makes the quietest directions look the best.
    """
    from pyriemann.spatialfilters import Xdawn
    from sklearn.covariance import oas

    signal = oas(epochs.transpose(0, 2, 1).reshape(-1, epochs.shape[1]))[0]
    return Xdawn(components, classes, estimator="scm", baseline_cov=signal).fit(epochs, is_target)


class XdawnLda(_Trained):
    """The same LDA on the xDAWN components of the target response (Noble et al. 2023)."""

    def _fit_features(self, epochs: Floats, is_target: Labels, progress: Progress) -> None:
        self.arrays["filters"] = _fit_xdawn(epochs, is_target, self.settings.components, [True]).filters_

    def _features(self, epochs: Floats) -> Floats:
        return (self.arrays["filters"] @ epochs).reshape(len(epochs), -1)


class Riemann(_Trained):
    """xDAWN covariances, their tangent space, and logistic regression, from pyRiemann."""

    def _classifier(self) -> Any:
        from sklearn.linear_model import LogisticRegression

        return LogisticRegression(max_iter=1000)

    def _fit_features(self, epochs: Floats, is_target: Labels, progress: Progress) -> None:
        from pyriemann.geometry.mean import mean_riemann

        xdawn = _fit_xdawn(epochs, is_target, self.settings.components, [False, True])
        self.arrays |= {"filters": xdawn.filters_, "prototypes": xdawn.evokeds_}
        progress(0.5)
        self.arrays["reference"] = mean_riemann(self._covariances(epochs))

    def _features(self, epochs: Floats) -> Floats:
        from pyriemann.geometry.tangentspace import tangent_space

        return np.asarray(tangent_space(self._covariances(epochs), self.arrays["reference"]))

    def _covariances(self, epochs: Floats) -> Floats:
        from pyriemann.geometry.covariance import covariances_EP

        components = self.arrays["filters"] @ epochs
        return np.asarray(covariances_EP(components, self.arrays["prototypes"], estimator="oas"))


_DECODERS: dict[DecoderName, type[Decoder]] = {
    "riemann": Riemann,
    "lda": Lda,
    "xdawn-lda": XdawnLda,
    "peak": Peak,
}


def make_decoder(settings: DecoderSettings, arrays: Mapping[str, Floats] | None = None) -> Decoder:
    """A new decoder, or a fitted one from its stored arrays."""
    return _DECODERS[settings.name](settings, arrays or {})
