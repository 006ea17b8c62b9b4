"""When a course is half over, when it ends, and which check-up is due."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil
from typing import Literal

from ..schema.profile import Profile
from .change import BASELINE_COUNT

Occasion = Literal["baseline", "half-way", "end", "ordered"]
WEEK = timedelta(days=7)
_USUAL_DAYS_OF_PLAY = 30
_USUAL_DAYS_A_WEEK = 5
# The last check-up is asked for this early, as the last day may be none of play.
_BEFORE_THE_END = timedelta(days=5)


def usual_end(start: date, profile: Profile) -> date:
    """The last day of a course that keeps to the profile's plan."""
    days = profile.pace_days or _USUAL_DAYS_OF_PLAY
    weeks = ceil(days / (profile.sessions_a_week or _USUAL_DAYS_A_WEEK))
    return start + weeks * WEEK - timedelta(days=1)


@dataclass(frozen=True)
class Calendar:
    """A course from its `start` to its planned `end`."""

    start: date
    end: date

    def check_up_due(self, settled: Sequence[date], today: date) -> Occasion | None:
        """The check-up that is due, after those that were taken or skipped on the `settled` days.

        No two are asked for on one day, as a baseline has to show how days differ.
        """
        if today in settled:
            return None
        if len(settled) < BASELINE_COUNT:
            return "baseline"
        half_way = self.start + (self.end - self.start) / 2
        occasions: dict[Occasion, date] = {
            "end": max(self.end - _BEFORE_THE_END, half_way),
            "half-way": half_way,
        }
        return next((name for name, day in occasions.items() if max(settled) < day <= today), None)
