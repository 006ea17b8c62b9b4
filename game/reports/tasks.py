"""The results of the levels before and after training."""

from dataclasses import dataclass, field

import numpy as np

from ...assets.language import mark
from ...decoding.arrays import Floats
from ...decoding.measures import erp
from ..records.sessions.reading import RecordedTask, SessionFiles
from ..rules.statistics import Estimate, difference, mean, share
from .erp import montage_of

# With fewer, the interval of a time or a power often reaches below zero.
_FEWEST_TRIALS = 5
# Each measure of the dots, with what it is called and how it is written.
_DOTS_MEASURES = {
    "accuracy": (mark("Right"), ".0%"),
    "response_ms": (mark("Response time, ms"), ".0f"),
    "false_alarms": (mark("False alarms"), ".0f"),
    "alpha_uv2": (mark("Alpha before the motion, µV²"), ".1f"),
}


@dataclass(frozen=True)
class DotsResult:
    """The dot-motion task, without its practice. Response times and alpha are those of the right trials."""

    trials: int
    responses_s: list[float]
    false_alarms: int
    alpha_uv2: Floats

    @classmethod
    def of(cls, files: SessionFiles, task: RecordedTask) -> "DotsResult":
        trials = [trial for trial in task.trials if not trial.practice]
        hits = [trial for trial in trials if trial.result == "hit"]
        alpha_uv2 = erp.alpha_before(
            files.samples_uv(),
            files.rate_hz,
            np.array([trial.onset for trial in hits]),
            files.breaks_s,
            *montage_of(files.channels).rows_in(files.channels),
        )
        false_alarms = sum(trial.false_alarms for trial in trials)
        return cls(len(trials), [trial.response_s or 0 for trial in hits], false_alarms, alpha_uv2)


@dataclass
class Comparison:
    """One measure, by phase. `form` is how it is written."""

    level: str
    measure: str
    form: str
    by_phase: dict[str, Estimate | int | None] = field(default_factory=dict)

    @property
    def change(self) -> Estimate | int | None:
        """The value after training less that before, where both are known."""
        before = self.by_phase.get("before")
        after = self.by_phase.get("after")
        if isinstance(before, Estimate) and isinstance(after, Estimate):
            return difference(after, before)
        return after - before if isinstance(before, int) and isinstance(after, int) else None


def _mean(values: Floats) -> Estimate | None:
    return mean(values) if len(values) >= _FEWEST_TRIALS else None


def _dots_measures(dots: DotsResult) -> dict[str, Estimate | int | None]:
    return {
        "accuracy": share(len(dots.responses_s), dots.trials),
        "response_ms": _mean(np.multiply(dots.responses_s, 1000)),
        "false_alarms": dots.false_alarms,
        "alpha_uv2": _mean(dots.alpha_uv2),
    }


def comparisons(files: SessionFiles) -> list[Comparison]:
    """A row for each measure of each task that the session finished."""
    rows: dict[tuple[str, str], Comparison] = {}
    for task in files.tasks:
        if task.kind == "dots":
            for key, value in _dots_measures(DotsResult.of(files, task)).items():
                label, form = _DOTS_MEASURES[key]
                row = rows.setdefault((task.name, key), Comparison(task.name, label, form))
                row.by_phase[task.phase] = value
        for key, answer in task.answers.items():
            if answer is not None:
                label = key.replace("_", " ").capitalize()
                row = rows.setdefault((task.name, key), Comparison(task.name, label, ".0f"))
                row.by_phase[task.phase] = answer
    return list(rows.values())
