"""Spreads long jobs over the computer's cores."""

from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed

from ..errors import GameError

T = TypeVar("T")


def in_parallel(
    job: Callable[..., T],
    calls: Sequence[tuple[Any, ...]],
    jobs: int | None,
    progress: Callable[[float], None],
) -> list[T]:
    """Each process takes one call at a time. The results keep the calls' order."""
    count = max(min(jobs or cpu_count(), len(calls)), 1)
    results: list[T] = []
    progress(0)
    try:
        # joblib fails on a temporary folder with an accent. With no `max_nbytes` it never uses this one.
        for result in Parallel(count, return_as="generator", batch_size=1, max_nbytes=None, temp_folder="/")(
            delayed(job)(*arguments) for arguments in calls
        ):
            results.append(result)
            progress(len(results) / len(calls))
    except BrokenExecutor as error:
        raise GameError(
            "A worker was ended, most likely for want of memory. Try fewer with --jobs."
        ) from error
    return results
