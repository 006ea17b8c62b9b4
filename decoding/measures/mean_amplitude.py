"""The P300's classic measure, for a decoder that is never calibrated: its mean amplitude at Pz."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..settings import DecoderSettings
from .amplitude import LATE_FROM_S

# So low a high-pass smears next to nothing of the early response into the P300's time. Fz shows blinks.
WANTED = DecoderSettings(
    name="peak", band_hz=(0.1, 16), window_ms=(0, 500), feature_rate_hz=32, channels=("Pz", "Fz")
)
_BASELINE_UNTIL_S = 0.09
_LARGEST_RANGE_UV = 100


@dataclass(frozen=True)
class MeanAmplitude:
    """That measure, on epochs of its own. Its `settings` are those wanted, with a headset's own channels."""

    settings: DecoderSettings

    def score(self, epochs: Floats) -> tuple[Floats, Floats]:
        """Each epoch's value in µV, and its precision, which is 0 for an artefact. Both are (flashes,)."""
        times_s = self.settings.times_s
        parietal_uv = epochs[:, 0]
        late_uv = parietal_uv[:, times_s >= LATE_FROM_S].mean(axis=1)
        baseline_uv = parietal_uv[:, times_s < _BASELINE_UNTIL_S].mean(axis=1)
        is_usable = np.ptp(parietal_uv, axis=1) < _LARGEST_RANGE_UV
        return np.where(is_usable, late_uv - baseline_uv, 0), is_usable.astype(float)
