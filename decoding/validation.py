"""Cross-validation, and the model that turns a method's held-out values into evidence."""

from dataclasses import dataclass

import numpy as np

from .arrays import Flashes, Floats, Mask

_MOST_FOLDS = 5
_FEWEST_SELECTIONS = 3
_BLOCKS = 4
# The response in play is seldom quite as large as in calibration.
_SHARE_IN_PLAY = 0.85
_LEAST_D_PRIME = 0.01


def folds(flashes: Flashes, epoch_s: float, count: int | None = None) -> list[tuple[Mask, Mask]]:
    """Cross-validation folds, as masks of the flashes to fit and to test, each shaped (flashes,).

    A fold tests whole selections, or where those are too few, a block of flashes. Epochs overlap, so no
    flash is fitted that lies within `epoch_s` of one that is tested.
    """
    from sklearn.model_selection import PredefinedSplit

    groups = np.cumsum(np.diff(flashes.selections, prepend=flashes.selections[0]) != 0)
    selections = int(groups[-1]) + 1
    if selections < (count or _FEWEST_SELECTIONS):
        groups = np.cumsum(flashes.is_target) - flashes.is_target
        count = count or _BLOCKS
    count = count or min(selections, _MOST_FOLDS)
    pairs = []
    for _others, rows in PredefinedSplit(groups * count // (groups[-1] + 1)).split():
        tested = np.isin(np.arange(len(groups)), rows)
        is_before = flashes.onsets_s <= flashes.onsets_s[rows].min() - epoch_s
        is_after = flashes.onsets_s >= flashes.onsets_s[rows].max() + epoch_s
        pairs.append((is_before | is_after, tested))
    return pairs


def area_under_curve(is_target: Mask, scores: Floats) -> float:
    """The area under the ROC curve (AUC) of scores shaped (flashes,)."""
    from sklearn.metrics import roc_auc_score

    return float(roc_auc_score(is_target, scores))


@dataclass(frozen=True)
class Calibration:
    """A model of a method's values: one normal distribution for non-targets, and one for targets.

    The non-targets have this `mean`. Both have the standard deviation `spread`, and their means lie
    `d_prime` standard deviations apart.
    """

    mean: float
    spread: float
    d_prime: float

    @classmethod
    def fit(cls, values: Floats, precisions: Floats, is_target: Mask) -> "Calibration":
        """Fit on held-out values, shaped (flashes,). Without both classes, the model claims nothing."""
        if min(precisions[is_target].sum(), precisions[~is_target].sum()) <= 0:
            return cls(0, 1, _LEAST_D_PRIME)
        high, low = (
            float(np.average(values[rows], weights=precisions[rows])) for rows in (is_target, ~is_target)
        )
        squares = precisions * (values - np.where(is_target, high, low)) ** 2
        spread = max(float(np.sqrt(squares[precisions > 0].mean())), 1e-9)
        return cls(low, spread, max((high - low) / spread, _LEAST_D_PRIME))

    @property
    def expected_d_prime(self) -> float:
        """The d-prime that is to be expected in play."""
        return _SHARE_IN_PLAY * self.d_prime

    def evidence(self, values: Floats, precisions: Floats) -> Floats:
        """Each value's log likelihood ratio of target to non-target, shaped (flashes,)."""
        expected = self.expected_d_prime
        return precisions * expected * ((values - self.mean) / self.spread - expected / 2)
