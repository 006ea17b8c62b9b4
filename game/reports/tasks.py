"""The results of the levels before and after training, on one day and over the weeks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from ...assets.language import _, mark
from ...decoding.arrays import Floats
from ...decoding.measures import erp
from ..records.sessions.reading import RecordedTask, SessionFiles
from ..rules.course.change import BASELINE_COUNT, Change, Timed
from ..rules.statistics import Estimate, Z, difference, mean, share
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
_ONLY_BY_DAY = _DOTS_MEASURES["false_alarms"][0], _DOTS_MEASURES["alpha_uv2"][0]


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


@dataclass(frozen=True)
class OverTheWeeks:
    """One measure on each of its days, with a `sentence` on the dots' response time."""

    level: str
    measure: str
    form: str
    values: list[tuple[date, Estimate | int]]
    sentence: str


def by_measure(
    rows: Sequence[tuple[date, Comparison]],
) -> dict[tuple[str, str], list[tuple[date, Comparison]]]:
    """The days' rows by their level and measure."""
    grouped: dict[tuple[str, str], list[tuple[date, Comparison]]] = {}
    for day, row in rows:
        grouped.setdefault((row.level, row.measure), []).append((day, row))
    return grouped


def over_the_weeks(rows: Sequence[tuple[date, Comparison]]) -> list[OverTheWeeks]:
    """Each measure that has two days or more. Its values are from before training, where it has any."""
    series = {}
    for key, days in by_measure(rows).items():
        phase = "before" if any("before" in row.by_phase for _day, row in days) else "after"
        values = [(day, value) for day, row in days if (value := row.by_phase.get(phase)) is not None]
        if len(values) > 1 and key[1] not in _ONLY_BY_DAY:
            series[key] = days[0][1].form, values
    found = []
    for (level, measure), (form, values) in series.items():
        is_time = measure == _DOTS_MEASURES["response_ms"][0]
        _form, accuracies = series.get((level, _DOTS_MEASURES["accuracy"][0]), ("", []))
        sentence = _about_the_dots(_estimates(values), _estimates(accuracies)) if is_time else ""
        found.append(OverTheWeeks(level, measure, form, values, sentence))
    return found


def _estimates(values: Sequence[tuple[date, Estimate | int]]) -> list[Estimate]:
    return [value for _day, value in values if isinstance(value, Estimate)]


def _about_the_dots(times_ms: Sequence[Estimate], accuracies: Sequence[Estimate]) -> str:
    """The latest response time against the first two days', by the check-up's rule."""
    if len(times_ms) <= BASELINE_COUNT:
        return ""
    timed = [Timed(each.value, (each.high - each.value) / (Z * each.value)) for each in times_ms]
    change = Change.of(timed[:BASELINE_COUNT], timed[-1])
    if change.is_faster and difference(accuracies[-1], accuracies[0]).high < 0:
        return _("With the moving dots, answers have become quicker, but fewer are right.")
    if change.is_faster:
        return _(
            "With the moving dots, answers are clearly quicker than on the first two days. That task is "
            "repeated often, so practice may explain more of this than in a check-up."
        )
    if change.is_slower:
        return _("With the moving dots, answers are clearly slower than on the first two days.")
    return _("With the moving dots, the response time shows no clear change from the first two days.")
