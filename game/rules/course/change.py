"""Reliable change: whether a response time has moved further than error, the day and practice explain."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, log, sqrt
from statistics import fmean
from typing import Literal, NamedTuple

from ....decoding.thresholds import CHANGE_Z, ERRORS_ALONE_Z
from ..statistics import Estimate, Z
from .check_up import CheckUp

Verdict = Literal["better", "worse", "none"]
BASELINE_COUNT = 2
# Both are assumed, as shares of the response time: its scatter between days, and what practice alone gains.
DAY_SCATTER = 0.05
PRACTICE = 0.035
# The assumed scatter counts as much as this many differences between two of the player's own days.
_WEIGHT_OF_ASSUMED = 6


class Timed(NamedTuple):
    """A response time, with the standard error of its logarithm."""

    response_ms: float
    error: float


@dataclass(frozen=True)
class Change:
    """A later response time against the baseline's. The intervals allow for the scatter between days.

    Chance and practice explain a change by any share from `least` to `most`.
    """

    baseline_ms: Estimate
    now_ms: Estimate
    least: float
    most: float

    @classmethod
    def of(cls, baseline: Sequence[Timed], now: Timed) -> "Change":
        """The change from the mean of two days. A player whose two days differ widely needs a larger one."""
        first, second = baseline
        measuring = (first.error**2 + second.error**2) / 2
        own = log(first.response_ms / second.response_ms) ** 2 / 2 - measuring
        between_days = DAY_SCATTER**2 + max(own - DAY_SCATTER**2, 0) / (_WEIGHT_OF_ASSUMED + 1)
        baseline_variance = (between_days + measuring) / BASELINE_COUNT
        now_variance = between_days + now.error**2
        margin = CHANGE_Z * sqrt(baseline_variance + now_variance)
        return cls(
            _with_interval(sqrt(first.response_ms * second.response_ms), baseline_variance),
            _with_interval(now.response_ms, now_variance),
            least=exp(-margin - PRACTICE) - 1,
            most=exp(margin) - 1,
        )

    @property
    def share(self) -> float:
        """By what share the response time has risen."""
        return self.now_ms.value / self.baseline_ms.value - 1

    @property
    def is_faster(self) -> bool:
        """Whether it has fallen further than chance and practice explain."""
        return self.share < self.least

    @property
    def is_slower(self) -> bool:
        """Whether it has risen further than chance explains."""
        return self.share > self.most


def _with_interval(value: float, log_variance: float) -> Estimate:
    factor = exp(Z * sqrt(log_variance))
    return Estimate(value, value / factor, value * factor)


@dataclass(frozen=True)
class Comparison:
    """A check-up against the `baseline`. It has no `change` in time if it has too few presses."""

    baseline: Sequence[CheckUp]
    now: CheckUp

    @property
    def change(self) -> Change | None:
        """The change of the median response time."""
        times = [
            Timed(each.response_ms, each.response_error or 0)
            for each in (*self.baseline, self.now)
            if each.response_ms
        ]
        return Change.of(times[:-1], times[-1]) if self.now.response_ms else None

    @property
    def errors_z(self) -> float:
        """By how many standard errors the errors have risen. That of a count's root is a half."""
        before = fmean(each.errors * self.now.pictures / each.pictures for each in self.baseline)
        return 2 * (sqrt(self.now.errors + 3 / 8) - sqrt(before + 3 / 8)) / sqrt(1 + 1 / BASELINE_COUNT)

    @property
    def verdict(self) -> Verdict:
        """Speed that is paid for with errors is not better, and care that costs time is not worse."""
        change = self.change
        if change and change.is_faster:
            return "better" if self.errors_z <= CHANGE_Z else "none"
        if change and change.is_slower and self.errors_z >= -CHANGE_Z:
            return "worse"
        return "worse" if self.errors_z > ERRORS_ALONE_Z else "none"


def compare(check_ups: Sequence[CheckUp]) -> list[Comparison | None]:
    """Each check-up against the baseline, which is the first two that have a response time.

    It is None for those two, and for any before them.
    """
    baseline: list[CheckUp] = []
    comparisons: list[Comparison | None] = []
    for check_up in check_ups:
        is_later = len(baseline) == BASELINE_COUNT
        comparisons.append(Comparison(baseline, check_up) if is_later else None)
        if check_up.response_ms and not is_later:
            baseline.append(check_up)
    return comparisons
