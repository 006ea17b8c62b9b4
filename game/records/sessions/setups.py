"""A set-up: all that must stay the same for a decoder or a baseline to hold from day to day."""

import hashlib
import json
from dataclasses import dataclass

from ....decoding.settings import DecoderSettings
from ....drivers import StreamInfo

# Saved decoders, baselines and trends are found by the id, so this list never changes.
_SETTINGS_IN_ID = {
    "name",
    "band_hz",
    "filter_order",
    "window_ms",
    "feature_rate_hz",
    "channels",
    "components",
}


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
        """The origin and a hash of the description. Saved decoders and baselines are filed under it."""
        return f"{self.origin}-{hashlib.sha256(self.description.encode()).hexdigest()[:16]}"

    @property
    def description(self) -> str:
        """The set-up as JSON."""
        described: dict[str, object] = {
            "driver": self.driver,
            "origin": self.origin,
            "channels": self.info.channels,
            "rate_hz": float(self.info.rate_hz),
            "reference": self.info.reference,
            "mode": self.mode,
            "settings": self.settings.model_dump(mode="json", include=_SETTINGS_IN_ID),
        }
        if self.delay_s:
            described["delay_s"] = self.delay_s
        return json.dumps(described, sort_keys=True)
