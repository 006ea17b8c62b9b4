"""Lapses, and how the response held up through a session, from sessions' logs."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, sqrt

import numpy as np

from ...decoding.thresholds import FADING_Z
from ..records.players.caseload import LEAST_CHANGE
from ..records.sessions.reading import SessionFiles
from ..rules.statistics import Estimate, Trend, Z, difference
from .counting import Counts
from .performance import Hits

_MOST_SPANS = 6
_SHORTEST_SPAN_MINUTES = 3
_FEWEST_RUNS = 4


@dataclass(frozen=True)
class _Run:
    """A run's response, as a share of its session's mean, at its middle."""

    minutes: float
    share: float
    error: float
    is_late: bool


@dataclass(frozen=True)
class Span:
    """Some minutes into a session. `lapses` are counted among its turns."""

    first_minute: int
    last_minute: int
    lapses: Hits
    response: Estimate | None


def selection_minutes(files: SessionFiles) -> dict[int, float]:
    """How far into its session each selection ended."""
    return {event.selection: event.onset_s / 60 for event in files.events if event.selection}


class Attention:
    """The turns and runs of training, in sessions with their `selection_minutes`. Version 1 has none."""

    def __init__(self, sessions: Sequence[tuple[SessionFiles, dict[int, float]]]) -> None:
        self._turns: list[tuple[float, bool]] = []
        self._runs: list[_Run] = []
        self.counts = Counts([files for files, _minutes in sessions])
        for files, minutes in sessions:
            self._turns += [
                (minutes[number], turn.lapse)
                for number, turn in files.selections.items()
                if turn.stage == "training" and turn.lapse is not None and number in minutes
            ]
            self._runs += _runs(files, minutes)

    @property
    def lapses(self) -> Hits:
        return _count([lapse for _minutes, lapse in self._turns])

    @property
    def spans(self) -> list[Span]:
        """Equal spans of minutes, without those that hold no training."""
        last = max((minutes for minutes, _lapse in self._turns), default=0)
        width = max(ceil(last / _MOST_SPANS), _SHORTEST_SPAN_MINUTES)
        return [
            Span(
                first_minute=index * width,
                last_minute=(index + 1) * width,
                lapses=_count([lapse for minutes, lapse in self._turns if minutes // width == index]),
                response=_mean([run for run in self._runs if run.minutes // width == index]),
            )
            for index in sorted({int(minutes // width) for minutes, _lapse in self._turns})
        ]

    @property
    def trend(self) -> Trend | None:
        """How the response changed from the first half of a session's runs to the second.

        Games differ by more than a run's own error, so the interval grows with the scatter within the halves.
        """
        early, late = (_mean([run for run in self._runs if run.is_late is half]) for half in (False, True))
        if not (early and late and len(self._runs) >= _FEWEST_RUNS):
            return None
        residuals = [(run.share - (late if run.is_late else early).value) / run.error for run in self._runs]
        scatter = sqrt(np.dot(residuals, residuals) / (len(residuals) - 2))
        change = difference(late, early)
        reach = (change.high - change.value) / Z * FADING_Z * max(scatter, 1)
        if abs(change.value) <= max(reach, LEAST_CHANGE):
            return "no clear change"
        return "improving" if change.value > 0 else "declining"


def _count(lapses: Sequence[bool]) -> Hits:
    return Hits(sum(lapses), len(lapses))


def _runs(files: SessionFiles, minutes: dict[int, float]) -> list[_Run]:
    """A session's measured runs. It has none if its mean response does not stand out from 0."""
    measured = []
    for run in files.runs:
        times = [
            minutes[n] for n, turn in files.selections.items() if turn.run == run.number and n in minutes
        ]
        if run.stage == "training" and run.amplitude is not None and run.amplitude_error and times:
            measured.append(_Run(float(np.mean(times)), run.amplitude, run.amplitude_error, is_late=False))
    overall = _mean(measured)
    if not overall or overall.low <= 0:
        return []
    return [
        _Run(run.minutes, run.share / overall.value, run.error / overall.value, index >= len(measured) / 2)
        for index, run in enumerate(measured)
    ]


def _mean(runs: Sequence[_Run]) -> Estimate | None:
    """The runs' mean response, with each run weighted by its precision."""
    if not runs:
        return None
    weights = [run.error**-2 for run in runs]
    value = float(np.average([run.share for run in runs], weights=weights))
    reach = Z / sqrt(sum(weights))
    return Estimate(value, value - reach, value + reach)
