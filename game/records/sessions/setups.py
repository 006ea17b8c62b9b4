"""A set-up: all that must stay the same for a decoder, or a usual focus, to hold from day to day."""

import hashlib
import json
from dataclasses import dataclass

from ....decoding.settings import DecoderSettings
from ....drivers import StreamInfo


@dataclass(frozen=True)
class Setup:
    """A driver with its montage, reference and rate, the screen's delay, and how the decoder is made."""

    driver: str
    origin: str
    info: StreamInfo
    settings: DecoderSettings
    mode: str
    delay_s: float

    @property
    def id(self) -> str:
        return self._id(float(self.info.rate_hz))

    @property
    def former_id(self) -> str:
        """What a saved decoder's file may be called, as version 1 told a rate of 128 from one of 128.0."""
        return self._id(self.info.rate_hz)

    @property
    def description(self) -> str:
        """The set-up as JSON."""
        return self._describe(float(self.info.rate_hz))

    def _id(self, rate_hz: float) -> str:
        return f"{self.origin}-{hashlib.sha256(self._describe(rate_hz).encode()).hexdigest()[:16]}"

    def _describe(self, rate_hz: float) -> str:
        described: dict[str, object] = {
            "driver": self.driver,
            "origin": self.origin,
            "channels": self.info.channels,
            "rate_hz": rate_hz,
            "reference": self.info.reference,
            "mode": self.mode,
            "settings": self.settings.model_dump(mode="json"),
        }
        if self.delay_s:
            described["delay_s"] = self.delay_s
        return json.dumps(described, sort_keys=True)
