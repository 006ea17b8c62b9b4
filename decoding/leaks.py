"""Finds a channel that carries the flashes' labels, as a marker does that was taken for an electrode."""

import numpy as np

from .arrays import Floats, Mask

_BINS = 16
_FEWEST_OF_A_CLASS = 10
_RIDGE = 1e-4
# In standard deviations. One real electrode reaches about 2, and a simulated one without any noise about 4.
_BEYOND_ANY_BRAIN = 6
# Few flashes are told apart by luck too, so the bar is this much over the square of their count.
_LUCK = 9000


def carries_labels(epochs: Floats, is_target: Mask) -> Mask:
    """Whether each channel alone separates the classes better than any brain does, shaped (channels,)."""
    fewest = min(is_target.sum(), (~is_target).sum())
    if fewest < _FEWEST_OF_A_CLASS:
        return np.zeros(epochs.shape[1], bool)
    starts = np.arange(0, epochs.shape[2], -(-epochs.shape[2] // _BINS))
    binned = np.nan_to_num(np.add.reduceat(epochs, starts, axis=2), posinf=0, neginf=0).astype(float)
    d_primes = [_d_prime(binned[is_target, row], binned[~is_target, row]) for row in range(epochs.shape[1])]
    return np.asarray(np.array(d_primes) > max(_BEYOND_ANY_BRAIN, _LUCK / fewest**2))


def _d_prime(targets: Floats, others: Floats) -> float:
    """The classes' distance along their linear discriminant, in the larger of their standard deviations."""
    deviations = np.vstack([targets - targets.mean(axis=0), others - others.mean(axis=0)])
    covariance = deviations.T @ deviations / len(deviations)
    covariance += (_RIDGE * np.mean(np.diag(covariance)) + 1e-18) * np.eye(len(covariance))
    weights = np.linalg.solve(covariance, targets.mean(axis=0) - others.mean(axis=0))
    first, second = targets @ weights, others @ weights
    return float((first.mean() - second.mean()) / max(first.std(), second.std(), 1e-9))
