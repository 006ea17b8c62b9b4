"""Cross-validation, which turns a method's values into probabilities."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .channels import Mask
from .filters import Floats

_MOST_FOLDS = 5
_FEWEST_SELECTIONS = 3
_BLOCKS = 4
# The response in play is seldom quite as large as in calibration.
_TRUST = 0.85
_LEAST_SEPARATION = 0.01
# A headset with few channels gives less in each flash, and so keeps more of them.
_KEPT_FLASHES = (1500, 3000)
_MOST_VALUES = 400_000


@dataclass(frozen=True)
class Flashes:
    """Labelled flashes in the order of their onsets. Epochs are shaped (flashes, channels, bins)."""

    epochs: Floats
    is_target: Mask
    onsets_s: Floats
    selections: NDArray[np.int64]

    def __getitem__(self, rows: Mask | slice) -> "Flashes":
        return Flashes(self.epochs[rows], self.is_target[rows], self.onsets_s[rows], self.selections[rows])

    def latest(self) -> "Flashes":
        """As many of the last flashes as are worth their memory and their time in a fit."""
        count = np.clip(_MOST_VALUES // max(self.epochs[:1].size, 1), *_KEPT_FLASHES)
        return self[-int(count) :]

    def then(self, later: "Flashes") -> "Flashes":
        """Followed by flashes from another sitting, whose clock and count are its own."""
        return Flashes(
            np.concatenate([self.epochs, later.epochs]),
            np.concatenate([self.is_target, later.is_target]),
            np.concatenate([self.onsets_s, later.onsets_s - later.onsets_s[0] + self.onsets_s[-1] + 60]),
            np.concatenate(
                [self.selections, later.selections - later.selections.min() + self.selections.max() + 1]
            ),
        )


def folds(flashes: Flashes, epoch_s: float, count: int | None = None) -> list[tuple[Mask, Mask]]:
    """Pairs of flashes to fit and to test: whole selections, or where those are too few, blocks of flashes.

    Epochs overlap, so no flash is fitted that lies within an epoch's length of one that is tested.
    """
    groups = np.cumsum(np.diff(flashes.selections, prepend=flashes.selections[0]) != 0)
    selections = int(groups[-1]) + 1
    if selections < (count or _FEWEST_SELECTIONS):
        groups = np.cumsum(flashes.is_target) - flashes.is_target
        count = count or _BLOCKS
    count = count or min(selections, _MOST_FOLDS)
    fold_of = groups * count // (groups[-1] + 1)
    pairs = []
    for fold in np.unique(fold_of):
        tested = fold_of == fold
        onsets_s = flashes.onsets_s
        apart = (onsets_s <= onsets_s[tested].min() - epoch_s) | (
            onsets_s >= onsets_s[tested].max() + epoch_s
        )
        pairs.append((apart & ~tested, tested))
    return pairs


def area_under_curve(is_target: Mask, scores: Floats) -> float:
    """The chance that a target outscores a non-target."""
    others = np.sort(scores[~is_target])
    below = np.searchsorted(others, scores[is_target], "left") + np.searchsorted(
        others, scores[is_target], "right"
    )
    return float(below.mean() / 2 / len(others))


@dataclass(frozen=True)
class Calibration:
    """Two normal distributions with one spread: the non-targets' mean, and the targets' distance in SDs."""

    mean: float
    spread: float
    separation: float

    @classmethod
    def fit(cls, values: Floats, precisions: Floats, is_target: Mask) -> "Calibration":
        """On flashes that the method has not seen. Without both kinds, it claims nothing."""
        if min(precisions[is_target].sum(), precisions[~is_target].sum()) <= 0:
            return cls(0, 1, _LEAST_SEPARATION)
        high, low = (
            float(np.average(values[rows], weights=precisions[rows])) for rows in (is_target, ~is_target)
        )
        squares = precisions * (values - np.where(is_target, high, low)) ** 2
        spread = max(float(np.sqrt(squares[precisions > 0].mean())), 1e-9)
        return cls(low, spread, max((high - low) / spread, _LEAST_SEPARATION))

    @property
    def expected(self) -> float:
        """The separation that is to be expected in play."""
        return _TRUST * self.separation

    def evidence(self, values: Floats, precisions: Floats) -> Floats:
        """The log of how much likelier each value is for a target than for a non-target."""
        expected = self.expected
        return precisions * expected * ((values - self.mean) / self.spread - expected / 2)
