"""The published methods: shrinkage LDA, xDAWN with LDA, and xDAWN covariances in the tangent space."""

from abc import abstractmethod
from typing import Any

import numpy as np

from ..arrays import Arrays, Flashes, Floats, Mask
from .method import Method


class _Linear(Method):
    """A linear classifier on features that a subclass extracts."""

    def fit(self, flashes: Flashes) -> Arrays:
        epochs = flashes.epochs
        is_target = flashes.is_target
        arrays = self._fit_features(epochs, is_target)
        classifier = self._classifier().fit(self._features(arrays, epochs), is_target)
        return arrays | {"weights": classifier.coef_[0]}

    def measure(self, arrays: Arrays, epochs: Floats) -> tuple[Floats, Floats]:
        return self._features(arrays, epochs) @ arrays["weights"], np.ones(len(epochs))

    def _classifier(self) -> Any:
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        return LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")

    def _fit_features(self, epochs: Floats, is_target: Mask) -> Arrays:
        return {}

    @abstractmethod
    def _features(self, arrays: Arrays, epochs: Floats) -> Floats:
        """The epochs' features, shaped (flashes, features)."""


class Lda(_Linear):
    """LDA on the binned amplitudes (Arvaneh, Robertson and Ward 2019), with Ledoit-Wolf shrinkage."""

    def _features(self, arrays: Arrays, epochs: Floats) -> Floats:
        return epochs.reshape(len(epochs), -1)


def _fit_xdawn(epochs: Floats, is_target: Mask, components: int, classes: list[bool]) -> Any:
    """Fit xDAWN spatial filters. Only the signal's covariance is shrunk, which lets a channel be flat.

    Shrinking the response's too, as `estimator="oas"` does, makes the quietest directions look the best.
    """
    from pyriemann.spatialfilters import Xdawn
    from sklearn.covariance import oas

    signal = oas(epochs.transpose(0, 2, 1).reshape(-1, epochs.shape[1]))[0]
    return Xdawn(components, classes, estimator="scm", baseline_cov=signal).fit(epochs, is_target)


class XdawnLda(_Linear):
    """The same LDA on the xDAWN components of the target response (Noble et al. 2023)."""

    def _fit_features(self, epochs: Floats, is_target: Mask) -> Arrays:
        return {"filters": _fit_xdawn(epochs, is_target, self.components, [True]).filters_}

    def _features(self, arrays: Arrays, epochs: Floats) -> Floats:
        return (arrays["filters"] @ epochs).reshape(len(epochs), -1)


class Riemann(_Linear):
    """xDAWN covariances, their tangent space, and logistic regression, from pyRiemann."""

    def _classifier(self) -> Any:
        from sklearn.linear_model import LogisticRegression

        return LogisticRegression(max_iter=1000)

    def _fit_features(self, epochs: Floats, is_target: Mask) -> Arrays:
        from pyriemann.geometry.mean import mean_riemann

        xdawn = _fit_xdawn(epochs, is_target, self.components, [False, True])
        arrays = {"filters": xdawn.filters_, "prototypes": xdawn.evokeds_}
        return arrays | {"reference": mean_riemann(self._covariances(arrays, epochs))}

    def _features(self, arrays: Arrays, epochs: Floats) -> Floats:
        from pyriemann.geometry.tangentspace import tangent_space

        return np.asarray(tangent_space(self._covariances(arrays, epochs), arrays["reference"]))

    def _covariances(self, arrays: Arrays, epochs: Floats) -> Floats:
        from pyriemann.geometry.covariance import covariances_EP

        components = arrays["filters"] @ epochs
        return np.asarray(covariances_EP(components, arrays["prototypes"], estimator="oas"))
