"""The counting question: how many times did the target wink? Looking alone cannot answer it."""

import numpy as np

from .patterns import Pattern

_EXTRA_REPETITIONS = 3
_ANSWERS = 8


def extra_repetitions(pattern: Pattern, target: str, rng: np.random.Generator) -> list[Pattern]:
    """Three more for a turn that asks. From none to all have the target, each number as likely as another."""

    def without_target(rng: np.random.Generator) -> list[tuple[str, ...]]:
        return [group for group in pattern(rng) if target not in group]

    winks = rng.integers(_EXTRA_REPETITIONS + 1)
    return [pattern if place < winks else without_target for place in rng.permutation(_EXTRA_REPETITIONS)]


def answers_around(winks: int, rng: np.random.Generator) -> range:
    """The numbers to choose from. The right one may be anywhere among them."""
    first = max(winks - int(rng.integers(_ANSWERS)), 1)
    return range(first, first + _ANSWERS)
