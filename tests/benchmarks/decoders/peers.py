"""Stock pipelines of pyRiemann and scikit-learn, on epochs from a causal 1–20 Hz filter."""

from mindspell.decoding.settings import DecoderSettings
from pyriemann.estimation import XdawnCovariances
from pyriemann.spatialfilters import Xdawn
from pyriemann.tangentspace import TangentSpace
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.svm import SVC

FINE = DecoderSettings(name="riemann")
COARSE = DecoderSettings(name="lda", window_ms=(0, 800), feature_rate_hz=32)


def flat():
    return FunctionTransformer(lambda epochs: epochs.reshape(len(epochs), -1))


def tangent_space(classifier):
    return make_pipeline(XdawnCovariances(estimator="oas", xdawn_estimator="oas"), TangentSpace(), classifier)


PEERS = {
    "stock LDA, 150–550 ms": (
        DecoderSettings(name="lda"),
        lambda: make_pipeline(flat(), LinearDiscriminantAnalysis()),
    ),
    "stock shrinkage LDA": (
        COARSE,
        lambda: make_pipeline(flat(), LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")),
    ),
    "stock xDAWN + LDA": (
        COARSE,
        lambda: make_pipeline(Xdawn(3, [True], "oas"), flat(), LinearDiscriminantAnalysis()),
    ),
    "stock tangent space + SVM": (FINE, lambda: tangent_space(SVC(kernel="linear"))),
    "stock tangent space + logistic": (FINE, lambda: tangent_space(LogisticRegression(max_iter=1000))),
}
