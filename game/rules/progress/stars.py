"""Stars for a run, by how the player's response compares with their own usual one."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

# The share of the usual focus that earns the second star, and the third.
STAR_MARKS = (0.75, 1.0)
# In standard errors. An idle player gets this far in about one run of forty.
_BEYOND_CHANCE = 2.0
_NEWEST_WEIGHT = 0.25
_LEAST_USUAL = 0.3


@dataclass(frozen=True)
class Reward:
    """`focus` is a share of the player's usual; `usual` is what the next run is compared with."""

    stars: int
    focus: float
    usual: float | None


def separation_of(targets: Sequence[float], others: Sequence[float]) -> float | None:
    """By how many standard deviations the targets' scores stand out: the player's focus."""
    if min(len(targets), len(others)) < 2:
        return None
    deviations = np.r_[np.subtract(targets, np.mean(targets)), np.subtract(others, np.mean(others))]
    return float((np.mean(targets) - np.mean(others)) / max(deviations.std(ddof=2), 1e-12))


def judge(targets: Sequence[float], others: Sequence[float], usual: float | None) -> Reward:
    """From the scores of a run's flashes. A headset's quality cancels out of the share of the usual.

    Only a run that beats chance moves the usual, so idling does not lower it.
    """
    if (separation := separation_of(targets, others)) is None:
        return Reward(0, 0, usual)
    known = max(separation if usual is None else usual, _LEAST_USUAL)
    focus = round(max(separation / known, 0), 2)
    if separation < _BEYOND_CHANCE * sqrt(1 / len(targets) + 1 / len(others)):
        return Reward(0, focus, usual)
    stars = 1 + sum(focus >= mark for mark in STAR_MARKS)
    return Reward(stars, focus, known + _NEWEST_WEIGHT * (separation - known))
