"""How far the targets' values stand above those of the flashes around them."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from .channels import Mask
from .filters import Floats

# With few targets, their own spread is uncertain. It is pooled with this many flashes' worth of the rest's.
_BORROWED = 6


@dataclass(frozen=True)
class Contrast:
    """The targets' mean less the others', its standard error, and the spread of a single flash."""

    difference: float
    error: float
    spread: float
    targets: int

    @property
    def focus(self) -> float:
        """The difference in standard deviations."""
        return self.difference / self.spread

    @property
    def z(self) -> float:
        """The difference in standard errors. It is about standard normal where nothing is attended."""
        return self.difference / self.error


def contrast_of(values: Floats, precisions: Floats, is_target: Mask, trust: float = 0) -> Contrast | None:
    """Compare flashes, each weighed by its precision. None if too few of them have any.

    A noisy epoch counts for less, and is not moved toward either class, so making noise earns nothing.
    Values that are known to have a spread of 1 come with the `trust` in that, counted in flashes.
    """
    usable = precisions > 0
    classes = usable & is_target, usable & ~is_target
    targets, others = (int(rows.sum()) for rows in classes)
    if not (targets and others and targets + others + trust > 3):
        return None
    weights = [float(precisions[rows].sum()) for rows in classes]
    means = [float(np.average(values[rows], weights=precisions[rows])) for rows in classes]
    squares = [
        float(precisions[rows] @ (values[rows] - mean) ** 2)
        for rows, mean in zip(classes, means, strict=True)
    ]
    pooled = max((sum(squares) + trust) / (targets + others - 2 + trust), 1e-24)
    of_targets = max((squares[0] + _BORROWED * pooled) / (targets - 1 + _BORROWED), pooled)
    return Contrast(
        difference=means[0] - means[1],
        error=sqrt(of_targets / weights[0] + pooled / weights[1]),
        spread=sqrt(pooled * (targets + others) / sum(weights)),
        targets=targets,
    )
