"""The contrast between targets and non-targets: the statistic that every test of attention rests on."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from .arrays import Floats, Mask

# With few targets, their own spread is uncertain. It is pooled with this many flashes' worth of the rest's.
_BORROWED = 6


@dataclass(frozen=True)
class Contrast:
    """The `difference` between the mean of so many `targets` and that of the non-targets.

    `error` is its standard error, and `spread` the standard deviation of one flash, all in the values' unit.
    """

    difference: float
    error: float
    spread: float
    targets: int

    @property
    def d_prime(self) -> float:
        """The difference in standard deviations: the effect size."""
        return self.difference / self.spread

    @property
    def z(self) -> float:
        """The difference in standard errors. It is about standard normal where nothing is attended."""
        return self.difference / self.error


def contrast_of(
    values: Floats, precisions: Floats, is_target: Mask, prior_flashes: float = 0
) -> Contrast | None:
    """The contrast of values shaped (flashes,), each weighted by its precision. None if too few have any.

    A noisy epoch counts for less, and is not moved toward either class, so making noise earns nothing.
    `prior_flashes` is the weight of a prior belief that the values' standard deviation is 1.
    """
    usable = precisions > 0
    classes = usable & is_target, usable & ~is_target
    targets, others = (int(rows.sum()) for rows in classes)
    if not (targets and others and targets + others + prior_flashes > 3):
        return None
    weights = [float(precisions[rows].sum()) for rows in classes]
    means = [float(np.average(values[rows], weights=precisions[rows])) for rows in classes]
    squares = [
        float(precisions[rows] @ (values[rows] - mean) ** 2)
        for rows, mean in zip(classes, means, strict=True)
    ]
    pooled = max((sum(squares) + prior_flashes) / (targets + others - 2 + prior_flashes), 1e-24)
    of_targets = max((squares[0] + _BORROWED * pooled) / (targets - 1 + _BORROWED), pooled)
    return Contrast(
        difference=means[0] - means[1],
        error=sqrt(of_targets / weights[0] + pooled / weights[1]),
        spread=sqrt(pooled * (targets + others) / sum(weights)),
        targets=targets,
    )
