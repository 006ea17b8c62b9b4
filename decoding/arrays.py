"""The array types of decoding, and labelled flashes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
# What a fit has learned, by name. It can be stored without pickle.
Arrays = dict[str, Floats]

# A headset with few channels gives less in each flash, and so keeps more of them.
_KEPT_FLASHES = (1500, 3000)
_MOST_VALUES = 400_000
_BETWEEN_SITTINGS_S = 60


@dataclass(frozen=True)
class Flashes:
    """Labelled flashes, in the order of their onsets.

    `epochs` is shaped (flashes, channels, bins). `is_target`, `onsets_s` and `selections`, the number of
    each flash's selection, are shaped (flashes,).
    """

    epochs: Floats
    is_target: Mask
    onsets_s: Floats
    selections: NDArray[np.int64]

    def __getitem__(self, rows: Mask | slice) -> "Flashes":
        return Flashes(self.epochs[rows], self.is_target[rows], self.onsets_s[rows], self.selections[rows])

    def latest(self) -> "Flashes":
        """The last 1500 to 3000 flashes: as many as are worth their memory and their time in a fit."""
        count = np.clip(_MOST_VALUES // max(self.epochs[:1].size, 1), *_KEPT_FLASHES)
        return self[-int(count) :]

    def then(self, later: "Flashes") -> "Flashes":
        """These flashes followed by `later` ones, whose onsets and selections are shifted to come after."""
        onsets_s = later.onsets_s - later.onsets_s[0] + self.onsets_s[-1] + _BETWEEN_SITTINGS_S
        selections = later.selections - later.selections.min() + self.selections.max() + 1
        return Flashes(
            np.concatenate([self.epochs, later.epochs]),
            np.concatenate([self.is_target, later.is_target]),
            np.concatenate([self.onsets_s, onsets_s]),
            np.concatenate([self.selections, selections]),
        )
