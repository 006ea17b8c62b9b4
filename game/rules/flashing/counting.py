"""The counting question: how many times did the target flash? Looking alone cannot answer it."""

import numpy as np

from .patterns import Pattern

_EXTRA_REPETITIONS = 3
_ANSWERS = 8


def extra_repetitions(pattern: Pattern, target: str, rng: np.random.Generator) -> list[Pattern]:
    """Three more repetitions for a turn that asks. The target is in 0 to 3 of them, all equally likely."""

    def without_target(rng: np.random.Generator) -> list[tuple[str, ...]]:
        return [group for group in pattern(rng) if target not in group]

    with_target = rng.integers(_EXTRA_REPETITIONS + 1)
    order = rng.permutation(_EXTRA_REPETITIONS)
    return [pattern if place < with_target else without_target for place in order]


def answers_around(target_flashes: int, rng: np.random.Generator) -> range:
    """The numbers to choose from. The right one may be anywhere among them."""
    first = max(target_flashes - int(rng.integers(_ANSWERS)), 1)
    return range(first, first + _ANSWERS)
