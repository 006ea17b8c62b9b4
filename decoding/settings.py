"""A decoder's settings, with each one's defaults."""

from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, Field, model_validator

from ..assets.language import _

DecoderName = Literal["blend", "riemann", "lda", "xdawn-lda", "peak"]
DEFAULT_DECODER: DecoderName = "blend"

_DEFAULTS: dict[str, dict[str, Any]] = {
    "blend": {"band_hz": (0.7, 16), "window_ms": (0, 780), "feature_rate_hz": 32, "components": 4},
    "riemann": {"window_ms": (0, 800), "feature_rate_hz": 128, "components": 4},
    "lda": {"window_ms": (150, 550), "feature_rate_hz": 20},
    "xdawn-lda": {"window_ms": (0, 600), "feature_rate_hz": 125, "components": 3},
    "peak": {"band_hz": (2, 7), "window_ms": (300, 500), "feature_rate_hz": 256, "channels": ("O1", "O2")},
}


class DecoderSettings(BaseModel):
    """Whatever is left out takes the named decoder's default. No `channels` means all of them."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    name: DecoderName = DEFAULT_DECODER
    band_hz: tuple[float, float] = (1, 20)
    filter_order: int = Field(default=2, ge=1, le=8)
    window_ms: tuple[float, float] = (0, 800)
    feature_rate_hz: float = Field(default=128, ge=5, le=512)
    channels: tuple[str, ...] = ()
    components: int = Field(default=4, ge=1, le=16)

    @model_validator(mode="before")
    @classmethod
    def _fill_defaults(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        return _DEFAULTS.get(str(given.get("name", DEFAULT_DECODER)), {}) | given

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        if not 0.01 <= self.band_hz[0] < self.band_hz[1]:
            raise ValueError(
                _("band_hz must be [low, high] with 0.01 <= low < high, not {band_hz}").format(
                    band_hz=list(self.band_hz)
                )
            )
        if not 0 <= self.window_ms[0] < self.window_ms[1] <= 2000:
            raise ValueError(
                _("window_ms must be [start, end] within 0 to 2000, not {window_ms}").format(
                    window_ms=list(self.window_ms)
                )
            )
        if self.bins < 2:
            raise ValueError(_("window_ms must hold at least two values at feature_rate_hz"))
        return self

    @property
    def bins(self) -> int:
        """Values for each channel in an epoch."""
        return round((self.window_ms[1] - self.window_ms[0]) / 1000 * self.feature_rate_hz)

    @property
    def bin_s(self) -> float:
        return (self.window_ms[1] - self.window_ms[0]) / 1000 / self.bins

    @property
    def times_s(self) -> NDArray[np.float64]:
        """The middle of each bin, from the flash's onset."""
        edges_s = np.linspace(*self.window_ms, self.bins + 1) / 1000
        return (edges_s[:-1] + edges_s[1:]) / 2

    @property
    def needs_calibration(self) -> bool:
        return self.name != "peak"
