"""A decoder's settings."""

from typing import TYPE_CHECKING, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from .arrays import Floats
from .methods.table import DECODERS

if TYPE_CHECKING:
    DecoderName = str
else:
    DecoderName = Literal[*DECODERS]

DEFAULT_DECODER = "blend"


class DecoderSettings(BaseModel):
    """A decoder's name, its band-pass filter, and how its epochs are cut.

    Whatever is left out takes the named decoder's default. Empty `channels` mean all of them.
    """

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
        row = DECODERS.get(str(given.get("name", DEFAULT_DECODER)))
        return {**row.defaults, **given} if row else given

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        if not 0.01 <= self.band_hz[0] < self.band_hz[1]:
            raise PydanticCustomError("decoder_band", "band_hz", {"band_hz": list(self.band_hz)})
        if not 0 <= self.window_ms[0] < self.window_ms[1] <= 2000:
            raise PydanticCustomError("decoder_window", "window_ms", {"window_ms": list(self.window_ms)})
        if self.bins < 2:
            raise PydanticCustomError("decoder_bins", "window_ms")
        return self

    @property
    def bins(self) -> int:
        """How many values an epoch has for each channel."""
        return round((self.window_ms[1] - self.window_ms[0]) / 1000 * self.feature_rate_hz)

    @property
    def bin_s(self) -> float:
        """The width of one bin."""
        return (self.window_ms[1] - self.window_ms[0]) / 1000 / self.bins

    @property
    def times_s(self) -> Floats:
        """The middle of each bin, from the flash's onset, shaped (bins,)."""
        edges_s = np.linspace(*self.window_ms, self.bins + 1) / 1000
        return (edges_s[:-1] + edges_s[1:]) / 2

    @property
    def late(self) -> "DecoderSettings":
        """How epochs are cut for the P300's filter: on these channels, but always as by the default decoder.

        A higher high-pass or a shorter window would leak up to half of the early response into that filter.
        """
        return DecoderSettings(channels=self.channels)

    @property
    def needs_calibration(self) -> bool:
        """Whether the decoder is trained on the player's flashes."""
        return DECODERS[self.name].method is not None
