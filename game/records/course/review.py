"""The weekly review: what a therapist needs to know of one player, on one day."""

from datetime import date, timedelta

from ...rules.course.calendar import WEEK
from ...rules.schema.profile import Profile
from ..database.entries import AdverseEvent, Answer, EarlyStop
from ..database.store import Player, Store
from ..players.caseload import sessions_that_count
from ..players.results import Results
from ..players.safety import SafetyEntry, SafetyRecord
from .check_ups import CheckUps
from .course import Course
from .dose import weeks

_WEEKS_SHOWN = 8


def day_of(entry: SafetyEntry) -> date | None:
    """The day on which a safety entry's event happened, if that is known."""
    moment = entry.at if isinstance(entry, AdverseEvent) else entry.written
    return moment.date() if moment else None


def is_event(entry: SafetyEntry) -> bool:
    """Whether a safety entry tells of harm, a complaint or a hold, and not of routine."""
    if isinstance(entry, EarlyStop):
        return entry.reason != "no-time" and not entry.seen
    return entry.status in ("yes", "cleared") if isinstance(entry, Answer) else True


class Review:
    """A player's course up to today. The last of the `weeks` ends today, and `runs` are oldest first."""

    def __init__(self, store: Store, player: Player, profile: Profile, today: date) -> None:
        self.profile = profile
        self.today = today
        self.course = course = Course(store, player)
        self.calendar = course.calendar(profile, today)
        self.check_ups = CheckUps(course)
        self.check_up_due = self.check_ups.due(profile, today)
        self.raters_due = course.raters_due(profile, today)
        self.sessions = sessions = sessions_that_count(store, player)
        self.weeks = weeks(sessions, today - _WEEKS_SHOWN * WEEK + timedelta(days=1), today)
        runs = Results(store, player, sessions[-1].origin).runs() if sessions else []
        # The runs of an excluded session set no difficulty.
        self.runs = [run for run in runs if run.target and run.next_repetitions]
        record = SafetyRecord(store, player)
        self.safety = record.status()
        self._events = list(filter(is_event, record.history()))

    def events_within(self, span: timedelta) -> list[SafetyEntry]:
        """The safety events of the latest days, newest first."""
        return [entry for entry in self._events if (day_of(entry) or date.min) > self.today - span]
