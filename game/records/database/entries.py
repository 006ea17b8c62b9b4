"""Facts about a player, as entries that are only ever added. Two computers merge theirs by union.

An entry is later than another if it `replaces` it, and never because of a clock. Entries about one thing that
nothing replaces are its *heads*. More than one head is a conflict, which the safer entry wins.
"""

import secrets
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Annotated, Literal, Self, TypeVar

from pydantic import BaseModel, Field, TypeAdapter

from ..sessions.record import Standing
from .facts import AnyFact, Text
from .order import latest_first

StopReason = Literal["tired", "headache-or-eyes", "unwell", "no-time"]


def new_id() -> str:
    """A random id for an entry, a note or a computer."""
    return secrets.token_hex(8)


class Entry(BaseModel, frozen=True):
    """One fact. It is `about` a session, a note or a study, or else about the player as a whole.

    `written` is shown, and decides nothing. It is None for a fact that an earlier release stored.
    """

    kind: str
    id: str = Field(default_factory=new_id)
    computer: str = ""
    written: datetime | None = None
    replaces: tuple[str, ...] = ()
    about: str = ""


class Answer(Entry, frozen=True):
    """An answer about seizures, a clearance `by` somebody, or the therapist's wish to have it asked again."""

    kind: Literal["answer"] = "answer"
    status: Literal["no", "yes", "cleared", "ask-again"]
    by: Text = ""


class Hold(Entry, frozen=True):
    """An entry that puts the player on hold, or lifts the hold."""

    kind: Literal["hold"] = "hold"
    on: bool
    reason: Text = ""


class AdverseEvent(Entry, frozen=True):
    """Something harmful that happened `at` this time. It may be `about` a session."""

    kind: Literal["event"] = "event"
    at: datetime
    text: Text


class EarlyStop(Entry, frozen=True):
    """The reason why a player stopped the session that this is `about`, and whether it has been `seen`."""

    kind: Literal["stop"] = "stop"
    reason: StopReason
    seen: bool = False


class Prescription(Entry, frozen=True):
    """One version of the profile that a player is to play. A built-in profile has a `name`, and no `text`.

    The `prescriber` is the computer that has the last word. When another computer's change reaches the
    prescriber, it keeps its own version as `provisional`, with the smaller daily dose as `cap_minutes`.
    A version that is `locked` can be changed only by the prescriber.
    """

    kind: Literal["prescription"] = "prescription"
    name: str
    text: str | None = None
    arm: str | None = None
    title: str = ""
    daily_minutes: float | None = Field(default=None, gt=0)
    prescriber: str = ""
    locked: bool = False
    provisional: bool = False
    cap_minutes: float | None = Field(default=None, gt=0)

    @property
    def content(self) -> tuple[str, str | None]:
        """The profile's text or built-in name, and the arm. One text may have two names on two computers."""
        return self.text or self.name, self.arm


class Allocation(Entry, frozen=True):
    """The player's arm in the study that this is `about`, and their `place` on its list."""

    kind: Literal["allocation"] = "allocation"
    arm: str
    place: int


class Exclusion(Entry, frozen=True):
    """Whether the session that this is `about` counts. The reason may name somebody, so it is a `note`."""

    kind: Literal["exclusion"] = "exclusion"
    standing: Standing
    note: str | None = None


class Note(Entry, frozen=True):
    """One wording of the note that this is `about`, first `begun` at this time. Empty text removes it."""

    kind: Literal["note"] = "note"
    begun: datetime
    text: Text
    session: str | None = None

    def blanked(self) -> Self:
        """The entry without its content."""
        return self.model_copy(update={"text": ""})


class CourseEntry(Entry, frozen=True):
    """One version of the fact that this is `about`. Without a `fact`, it removes it."""

    kind: Literal["course"] = "course"
    fact: AnyFact | None = None

    def blanked(self) -> Self:
        """The entry without its content."""
        return self.model_copy(update={"fact": None})


AnyEntry = Annotated[
    Answer | Hold | AdverseEvent | EarlyStop | Prescription | Allocation | Exclusion | Note | CourseEntry,
    Field(discriminator="kind"),
]
E = TypeVar("E", bound=Entry)


def heads(entries: Sequence[E]) -> list[E]:
    """The entries that none of the others replaces."""
    replaced = {earlier for entry in entries for earlier in entry.replaces}
    return [entry for entry in entries if entry.id not in replaced]


def in_order(entries: Iterable[E]) -> list[E]:
    """The entries, oldest first, in an order that is the same on every computer."""
    by_id = {entry.id: entry for entry in entries}
    knew_of = {entry.id: entry.replaces for entry in by_id.values()}
    clock_s = {entry.id: entry.written.timestamp() if entry.written else 0 for entry in by_id.values()}
    return [by_id[each] for each in reversed(latest_first(knew_of, clock_s))]


def read_entries(db: sqlite3.Connection, player_id: str, kind: type[E]) -> list[E]:
    """A player's entries of one kind, oldest first."""
    rows = db.execute(
        "SELECT body FROM entries WHERE player = ? AND kind = ?",
        (player_id, kind.model_fields["kind"].default),
    )
    return in_order(kind.model_validate_json(body) for (body,) in rows)


def all_entries(db: sqlite3.Connection, player_id: str) -> list[AnyEntry]:
    """A player's entries of every kind."""
    rows = db.execute("SELECT body FROM entries WHERE player = ? ORDER BY id", (player_id,))
    adapter: TypeAdapter[AnyEntry] = TypeAdapter(AnyEntry)
    return [adapter.validate_json(body) for (body,) in rows]


def add_entries(db: sqlite3.Connection, player_id: str, entries: Iterable[Entry]) -> None:
    """Store the entries that the database does not have yet."""
    rows = [(player_id, entry.id, entry.kind, entry.model_dump_json()) for entry in entries]
    db.executemany("INSERT OR IGNORE INTO entries VALUES (?, ?, ?, ?)", rows)
    forget_old_wordings(db, player_id)


def forget_old_wordings(db: sqlite3.Connection, player_id: str) -> None:
    """Blank the notes and facts that were edited or removed, so that they neither linger nor travel.

    A removal also wins over an edit that did not know of it.
    """
    entries: list[Note | CourseEntry] = [
        *read_entries(db, player_id, Note),
        *read_entries(db, player_id, CourseEntry),
    ]
    latest = heads(entries)
    removed = {entry.about for entry in latest if entry == entry.blanked()}
    kept = {entry.id for entry in latest if entry.about not in removed}
    db.executemany(
        "UPDATE entries SET body = ? WHERE player = ? AND id = ?",
        [
            (entry.blanked().model_dump_json(), player_id, entry.id)
            for entry in entries
            if entry.id not in kept and entry != entry.blanked()
        ],
    )


def standings(db: sqlite3.Connection, player_id: str) -> dict[str, Standing]:
    """The standing of each of a player's sessions, by its id."""
    return standings_after(read_entries(db, player_id, Exclusion))


def standings_after(exclusions: Sequence[Exclusion]) -> dict[str, Standing]:
    """The standing that these entries give each session. In a conflict, a session does not count."""
    safest_last = ("counts", "excluded", "moved")
    found: dict[str, Standing] = defaultdict(lambda: "counts")
    for entry in heads(exclusions):
        found[entry.about] = max(found[entry.about], entry.standing, key=safest_last.index)
    return found
