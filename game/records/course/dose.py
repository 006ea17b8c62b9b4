"""How much a player has trained, week by week."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from ...rules.course.calendar import WEEK
from ...rules.schema.profile import Profile
from ..sessions.record import StoredSession


@dataclass(frozen=True)
class Trained:
    """The days with training and the minutes of play, from the `first` day to the `last`."""

    first: date
    last: date
    days: int
    minutes: float

    @classmethod
    def of(cls, sessions: Sequence[StoredSession], first: date, last: date) -> "Trained":
        """The sum of those sessions that began within these days."""
        within = [session for session in sessions if first <= session.started.date() <= last]
        days = {session.started.date() for session in within if session.selections}
        return cls(first, last, len(days), sum(session.played_s for session in within) / 60)


def weeks(sessions: Sequence[StoredSession], first: date, last: date) -> list[Trained]:
    """Each week from the first day on. The last may be shorter."""
    starts = [first + number * WEEK for number in range((last - first) // WEEK + 1)]
    return [Trained.of(sessions, start, min(start + WEEK - timedelta(days=1), last)) for start in starts]


def planned_minutes(profile: Profile) -> float | None:
    """The minutes that a profile plans for a week."""
    return (profile.daily_minutes or 0) * (profile.sessions_a_week or 0) or None
