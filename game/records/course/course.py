"""One patient's details, goals, ratings and outside scores."""

import re
from collections.abc import Mapping
from datetime import date
from typing import TypeVar

from ....assets.language import _
from ...errors import GameError
from ...rules.course.calendar import WEEK, Calendar, usual_end
from ...rules.schema.profile import Profile
from ...rules.schema.tasks import RATERS, Rater
from ..database.entries import CourseEntry, heads, new_id
from ..database.facts import DATE_KEYS, AnyFact, Attainment, Detail, DetailKey, Fact, Rating
from ..database.store import Player, Store
from ..players.notes import tidy_text

F = TypeVar("F", bound=Fact)
_YEARS = range(1900, 2200)


def typed_date(text: str) -> date:
    """A date as 2026-03-31 or 31.3.2026. Slashes are refused, as they leave open which number is the day."""
    text = "".join(text.split())
    match = re.fullmatch(r"(?P<year>\d{4})-(?P<month>\d\d?)-(?P<day>\d\d?)", text) or re.fullmatch(
        r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})", text
    )
    try:
        if match and int(match["year"]) in _YEARS:
            return date(int(match["year"]), int(match["month"]), int(match["day"]))
    except ValueError:
        pass
    message = _(
        "“{text}” is not a date that the game can read. Give the year, month and day, as in 2026-03-31."
    )
    raise GameError(message.format(text=text[:40]))


def past_date(text: str, today: date) -> date:
    """A typed date on which something has happened."""
    if (day := typed_date(text)) > today:
        raise GameError(_("{day} is still to come.").format(day=day.isoformat()))
    return day


class Course:
    """A player's facts. Where two computers changed one fact, the later change holds, and a removal wins."""

    def __init__(self, store: Store, player: Player) -> None:
        self.store = store
        self.player = player
        self._read()

    def _read(self) -> None:
        self._latest = heads(self.store.entries(self.player, CourseEntry))

    def facts(self, kind: type[F]) -> dict[str, F]:
        """The facts of one kind by their ids, oldest first."""
        found = {entry.about: entry.fact for entry in self._latest if isinstance(entry.fact, kind)}
        return dict(sorted(found.items(), key=lambda each: each[1].day))

    def add(self, fact: AnyFact) -> None:
        """Store a new fact."""
        self.change(new_id(), fact)

    def change(self, fact_id: str, fact: AnyFact | None) -> None:
        """Correct a fact, or with None remove it. What it said before is forgotten on every computer."""
        earlier = [entry for entry in self._latest if entry.about == fact_id]
        self.store.add_entry(self.player, CourseEntry(about=fact_id, fact=fact), earlier)
        self._read()

    def details(self, until: date = date.max) -> dict[DetailKey, str]:
        """Each detail that is known, as it stood on a day."""
        latest = {each.key: each.text for each in self.facts(Detail).values() if each.day <= until}
        return {key: text for key, text in latest.items() if text}

    def set_details(self, typed: Mapping[DetailKey, str], day: date) -> None:
        """Store those details that differ, as changes on this day. If one is refused, none is stored."""
        texts = {key: tidy_text(text, shortest=0) for key, text in typed.items()}
        texts |= {key: typed_date(texts[key]).isoformat() for key in DATE_KEYS if texts.get(key)}
        known = self.details()
        after = known | texts
        if after.get("born", "") > day.isoformat():
            raise GameError(_("The date of birth is still to come."))
        if after.get("end") and after.get("start", "") > after["end"]:
            raise GameError(_("The planned end lies before the start."))
        changed = {key: text for key, text in texts.items() if text != known.get(key, "")}
        if any(each.key in changed and each.day > day for each in self.facts(Detail).values()):
            raise GameError(_("A later change of this detail is on record. Remove that one first."))
        for key, text in changed.items():
            self.add(Detail(key=key, text=text, day=day))

    def calendar(self, profile: Profile, today: date) -> Calendar:
        """The course's dates. By default it starts with the first session, and keeps to the plan."""
        details = self.details()
        days = [session.started.date() for session in self.store.sessions(self.player) if session.counts]
        start = date.fromisoformat(details["start"]) if "start" in details else min(days, default=today)
        end = date.fromisoformat(details["end"]) if "end" in details else usual_end(start, profile)
        return Calendar(start, end)

    def attainments(self, goal_id: str) -> list[Attainment]:
        """How far a goal had been reached, each time that was rated."""
        return [each for each in self.facts(Attainment).values() if each.goal == goal_id]

    def rate_goal(self, goal_id: str, step: int, day: date) -> None:
        """Store how far a goal has been reached. A second rating on one day corrects the first."""
        rated = [
            key for key, each in self.facts(Attainment).items() if (each.goal, each.day) == (goal_id, day)
        ]
        self.change(rated[-1] if rated else new_id(), Attainment(goal=goal_id, step=step, day=day))

    def ratings(self) -> dict[tuple[Rater, str], list[Rating]]:
        """The answers to each rater's questions. Of several on one day, the last stands."""
        found: dict[tuple[Rater, str], dict[date, Rating]] = {}
        for rating in self.facts(Rating).values():
            found.setdefault((rating.rater, rating.question), {})[rating.day] = rating
        return {asked: list(by_day.values()) for asked, by_day in found.items()}

    def raters_due(self, profile: Profile, today: date) -> list[Rater]:
        """The raters who have questions, and have not answered any in the last seven days."""
        recent = {each.rater for each in self.facts(Rating).values() if each.day > today - WEEK}
        return [
            rater for rater in RATERS if profile.weekly_ratings.questions_for(rater) and rater not in recent
        ]
