"""The results of the levels before and after training."""

from dataclasses import dataclass, field

import numpy as np

from ...decoding import erp
from ...decoding.filters import Floats
from ..records.reading import RecordedTask, SessionFiles
from ..rules.statistics import Estimate, difference, mean, share
from .erp import montage_of

# With fewer, the interval of a time or a power often reaches below zero.
_FEWEST_TRIALS = 5


@dataclass(frozen=True)
class DotsResult:
    """Without the practice. Response times and alpha are those of the right trials."""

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
    by_phase: dict[str, Estimate | float | None] = field(default_factory=dict)

    @property
    def change(self) -> Estimate | float | None:
        before, after = self.by_phase.get("before"), self.by_phase.get("after")
        if isinstance(before, Estimate) and isinstance(after, Estimate):
            return difference(after, before)
        return after - before if isinstance(before, int) and isinstance(after, int) else None


def _mean(values: Floats) -> Estimate | None:
    return mean(values) if len(values) >= _FEWEST_TRIALS else None


def comparisons(files: SessionFiles) -> list[Comparison]:
    found: dict[tuple[str, str], Comparison] = {}
    for task in files.tasks:
        measures: dict[tuple[str, str], Estimate | float | None] = {
            (key.replace("_", " ").capitalize(), ".0f"): value
            for key, value in task.answers.items()
            if value is not None
        }
        if task.kind == "dots":
            dots = DotsResult.of(files, task)
            measures = {
                ("Right", ".0%"): share(len(dots.responses_s), dots.trials),
                ("Response time, ms", ".0f"): _mean(np.multiply(dots.responses_s, 1000)),
                ("False alarms", ".0f"): dots.false_alarms,
                ("Alpha before the motion, µV²", ".1f"): _mean(dots.alpha_uv2),
            }
        for (measure, form), value in measures.items():
            row = found.setdefault((task.name, measure), Comparison(task.name, measure, form))
            row.by_phase[task.phase] = value
    return list(found.values())
