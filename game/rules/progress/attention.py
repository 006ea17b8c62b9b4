"""Whether a run shows attention. Moves may be noisy, but all that lasts waits for this evidence."""

from collections.abc import Sequence
from itertools import takewhile
from math import sqrt

from ....decoding.thresholds import ATTENDED_Z, NOTHING_Z
from ..flashing.run import RunRecord

_MOST_POOLED_RUNS = 3


def leans_to_attention(run: RunRecord) -> bool:
    """Whether a run shows something of a P300, if perhaps too little to be sure."""
    return run.attention_z is not None and run.attention_z >= NOTHING_Z


def is_waiting(run: RunRecord) -> bool:
    """Whether a run leaned toward attention, and needs later ones to bear it out."""
    return not run.attended and leans_to_attention(run)


def waiting_runs(runs: Sequence[RunRecord]) -> list[RunRecord]:
    """The latest runs, newest first, that wait and could still be borne out."""
    latest = reversed(runs[1 - _MOST_POOLED_RUNS :])
    return list(takewhile(is_waiting, latest))


def shows_attention(run: RunRecord, earlier: Sequence[RunRecord]) -> bool:
    """Whether a run had a success, and its P300 stands out alone or pooled with the runs that wait for it."""
    has_success = run.right if run.target else run.share_chosen
    if not (has_success and leans_to_attention(run)):
        return False
    scores = [each.attention_z or 0 for each in (run, *waiting_runs(earlier))]
    return any(sum(scores[:count]) / sqrt(count) >= ATTENDED_Z for count in range(1, len(scores) + 1))
