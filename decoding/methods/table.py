"""The table of decoders. A new decoder is a `Method` and one row here."""

from collections.abc import Mapping
from dataclasses import dataclass

from .blend import Blend
from .method import Method
from .published import Lda, Riemann, XdawnLda


@dataclass(frozen=True)
class DecoderRow:
    """A decoder's method, and the settings in which it differs from `DecoderSettings`.

    `peak` has no method.
    """

    method: type[Method] | None
    defaults: Mapping[str, object]


DECODERS = {
    "blend": DecoderRow(Blend, {"band_hz": (0.7, 16), "window_ms": (0, 780), "feature_rate_hz": 32}),
    "riemann": DecoderRow(Riemann, {"window_ms": (0, 800), "feature_rate_hz": 128}),
    "lda": DecoderRow(Lda, {"window_ms": (150, 550), "feature_rate_hz": 20}),
    "xdawn-lda": DecoderRow(XdawnLda, {"window_ms": (0, 600), "feature_rate_hz": 125, "components": 3}),
    "peak": DecoderRow(
        None, {"band_hz": (2, 7), "window_ms": (300, 500), "feature_rate_hz": 256, "channels": ("O1", "O2")}
    ),
}
