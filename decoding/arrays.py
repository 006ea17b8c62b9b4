"""The array types of decoding, and labelled flashes."""

from dataclasses import dataclass
from typing import Any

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
    each flash's selection, are shaped (flashes,). `late_epochs` are the same flashes as the P300's filter
    needs them, where a decoder's own are cut in another way. They are NaN for a flash that has none.
    """

    epochs: Floats
    is_target: Mask
    onsets_s: Floats
    selections: NDArray[np.int64]
    late_epochs: Floats | None = None

    def __getitem__(self, rows: Mask | slice) -> "Flashes":
        return Flashes(**{name: array[rows] for name, array in self.to_arrays().items()})

    def to_arrays(self) -> dict[str, NDArray[Any]]:
        """The arrays that there are, by the names of their fields."""
        return {name: array for name, array in vars(self).items() if array is not None}

    def latest(self) -> "Flashes":
        """The last 1500 to 3000 flashes: as many as are worth their memory and their time in a fit."""
        count = np.clip(_MOST_VALUES // max(self.epochs[:1].size, 1), *_KEPT_FLASHES)
        return self[-int(count) :]

    def then(self, later: "Flashes") -> "Flashes":
        """These flashes followed by `later` ones, whose onsets and selections are shifted to come after."""
        onsets_s = later.onsets_s - later.onsets_s[0] + self.onsets_s[-1] + _BETWEEN_SITTINGS_S
        selections = later.selections - later.selections.min() + self.selections.max() + 1
        late_epochs = later.late_epochs
        if late_epochs is not None:
            missing = np.full((len(self.epochs), *late_epochs.shape[1:]), np.nan)
            late_epochs = np.concatenate(
                [missing if self.late_epochs is None else self.late_epochs, late_epochs]
            )
        return Flashes(
            np.concatenate([self.epochs, later.epochs]),
            np.concatenate([self.is_target, later.is_target]),
            np.concatenate([self.onsets_s, onsets_s]),
            np.concatenate([self.selections, selections]),
            late_epochs,
        )
