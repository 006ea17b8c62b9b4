"""How strongly each simulated source shows at each electrode."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..montage import position_of, positions_of

Floats = NDArray[np.float64]


def spread_over_scalp(count: int) -> Floats:
    """Evenly spaced unit vectors on the upper half of the head, shaped (count, 3)."""
    up = 1 - (np.arange(count) + 0.5) / count
    turn = np.arange(count) * np.pi * (3 - np.sqrt(5))
    radius = np.sqrt(1 - up**2)
    return np.column_stack([radius * np.sin(turn), -radius * np.cos(turn), up])


class Scalp:
    """A pattern is one weight for each channel. Channels without a known place are spread evenly."""

    def __init__(self, channels: Sequence[str]) -> None:
        self._positions = spread_over_scalp(len(channels))
        for row, known in enumerate(positions_of(channels)):
            if known is not None:
                self._positions[row] = known
        self.p300 = self._around("Pz", 1.0)
        self.n1 = self._around("PO7", 0.55) + self._around("PO8", 0.55)
        self.visual = self._around("Oz", 0.6)
        self.alpha = self._around("POz", 0.7)
        self.blink = self._around("Fpz", 0.45)
        self.jaw = 0.3 + self._around("T7", 0.6) + self._around("T8", 0.6)

    def pattern(self, centre: Floats, width_rad: float) -> Floats:
        """1 at the centre, falling as a Gaussian of the angle from it."""
        angles = np.arccos(np.clip(self._positions @ centre, -1, 1))
        return np.exp(-0.5 * (angles / width_rad) ** 2)

    def _around(self, site: str, width_rad: float) -> Floats:
        return self.pattern(np.asarray(position_of(site)), width_rad)
