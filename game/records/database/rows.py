"""One player's rows of the database, as they travel in an export, and how they merge into a database."""

import json
import sqlite3
from datetime import date, datetime
from itertools import chain, count
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from ....assets.language import _
from ...errors import GameError
from ...rules.flashing.pictures import ThemeName
from ...rules.progress.awards import Award, AwardKind
from ..players.preferences import Photosensitive
from ..players.roster import ASSIGNED, LONGEST_NOTE
from .award_ids import award_id
from .store import LONGEST_NAME, Store, tidy_name

# It is also a folder's name.
Id = Annotated[str, Field(pattern=r"^[0-9A-Za-z][0-9A-Za-z-]{0,63}$")]


class OwnPreferences(BaseModel, extra="allow"):
    """A player's preferences, with the types of those that the game reads."""

    theme: ThemeName | None = None
    language: str | None = None
    photosensitive: Photosensitive | None = None
    arrangement: dict[str, tuple[float, float]] = {}
    tasks_days: dict[str, date] = {}
    profile_assigned: float = 0


class _Timed(BaseModel):
    @field_validator("started", "written", check_fields=False)
    @classmethod
    def _check_time(cls, text: str) -> str:
        datetime.fromisoformat(text)
        return text


class RunRow(BaseModel):
    stage: str
    stage_name: str
    target: str
    spelled: str
    repetitions: int
    correct: int
    passed: bool | None = None
    next_repetitions: int | None = None
    stage_id: str | None = None
    fingerprint: str | None = None
    cleared: bool = False
    steps_back_to: str | None = None
    game: str | None = None
    tier: int | None = None
    ending: Literal["won", "lost", "drawn"] | None = None
    next_challenge: int | None = None


class EffortRow(BaseModel):
    seconds: float
    decoder: str
    stars: int | None = None
    focus: float | None = None
    usual: float | None = None
    separation: float | None = None
    bad_signal: float = 0
    part: str | None = None
    gauge: str | None = None
    size: float | None = None
    targets: int | None = None


class AwardRow(BaseModel):
    kind: AwardKind
    key: str
    rank: int = 0
    title: str = ""

    @model_validator(mode="after")
    def _check_day(self) -> Self:
        if self.kind == "quest":
            date.fromisoformat(self.key)
        return self


class SessionRows(_Timed):
    """A session with its runs, each with its effort if it has one, and the awards that it earned."""

    id: Id
    started: str
    profile: str
    driver: str
    origin: str
    outcome: str | None
    study: str | None = None
    setup: str | None = None
    played_s: float = 0
    runs: list[tuple[RunRow, EffortRow | None]] = []
    awards: list[AwardRow] = []


class NoteRow(_Timed):
    uid: str
    written: str
    text: str = Field(max_length=LONGEST_NOTE)
    edited: float = 0


class PlayerRows(BaseModel):
    id: Id
    name: str
    profile: str | None = None
    archived: bool = False
    preferences: dict[str, Any] = {}
    usual_focus: dict[str, float] = {}
    notes: list[NoteRow] = []
    sessions: list[SessionRows] = []

    @field_validator("preferences")
    @classmethod
    def _check_preferences(cls, preferences: dict[str, Any]) -> dict[str, Any]:
        OwnPreferences.model_validate(preferences)
        return preferences


def rows_of(store: Store, player_id: str) -> PlayerRows:
    with store.connection() as db:
        db.row_factory = sqlite3.Row
        db.execute("BEGIN")

        def select(table: str, column: str, value: object) -> list[dict[str, Any]]:
            found = db.execute(f"SELECT * FROM {table} WHERE {column} = ? ORDER BY rowid", (value,))
            return list(map(dict, found))

        sessions = select("sessions", "player", player_id)
        awards = select("awards", "player", player_id)
        for session in sessions:
            runs = select("runs", "session", session["id"])
            session["runs"] = [(run, next(iter(select("efforts", "run", run["id"])), None)) for run in runs]
            session["awards"] = [award for award in awards if award["session"] == session["id"]]
        (player,) = select("players", "id", player_id)
        preferences = [json.loads(row["settings"]) for row in select("preferences", "owner", player_id)]
        player |= {
            "archived": bool(select("archived", "player", player_id)),
            "preferences": next(iter(preferences), {}),
            "usual_focus": {row["setup"]: row["usual"] for row in select("usual_focus", "player", player_id)},
            "notes": select("notes", "player", player_id),
            "sessions": sessions,
        }
    return PlayerRows.model_validate(player)


def merge(db: sqlite3.Connection, rows: PlayerRows) -> list[str]:
    """Add what a database lacks of a player, who is known by id alone. Returns the new sessions' ids."""
    is_new = not db.execute("SELECT 1 FROM players WHERE id = ?", (rows.id,)).fetchone()
    if is_new:
        name = _free_name(db, rows.name)
        _insert(db, "players", id=rows.id, name=name, name_key=name.casefold(), profile=rows.profile)
        if rows.archived:
            _insert(db, "archived", player=rows.id)
    _merge_preferences(db, rows, is_new)
    _merge_notes(db, rows)
    for setup, usual in rows.usual_focus.items():
        _insert(db, "usual_focus", player=rows.id, setup=setup, usual=usual)
    added = [session.id for session in rows.sessions if add_session(db, rows.id, session)]
    if added and not is_new:
        put_in_order(db, rows.id)
    return added


def add_session(db: sqlite3.Connection, player_id: str, session: SessionRows) -> bool:
    """Add a session unless it is there, and any of its awards that are not. Returns whether it was added."""
    owner = db.execute("SELECT player FROM sessions WHERE id = ?", (session.id,)).fetchone()
    if owner and owner[0] != player_id:
        raise GameError(_("The session {session} belongs to another player here.").format(session=session.id))
    if not owner:
        _insert(db, "sessions", player=player_id, **session.model_dump(exclude={"runs", "awards"}))
        for run, effort in session.runs:
            row = _insert(db, "runs", session=session.id, **run.model_dump())
            if effort:
                _insert(db, "efforts", run=row, **effort.model_dump())
    for award in session.awards:
        key = award_id(player_id, session.origin, Award(**award.model_dump()))
        _insert(
            db, "awards", id=key, player=player_id, origin=session.origin, session=session.id, **dict(award)
        )
    return not owner


def put_in_order(db: sqlite3.Connection, player_id: str) -> None:
    """Store a player's sessions again in the order of their start, as if all had been played here."""
    own = db.execute(
        "SELECT id FROM sessions WHERE player = ? ORDER BY datetime(started), rowid", (player_id,)
    ).fetchall()
    db.executemany("UPDATE sessions SET rowid = (SELECT max(rowid) + 1 FROM sessions) WHERE id = ?", own)


def _insert(db: sqlite3.Connection, table: str, **row: object) -> int | None:
    """Add a row unless its key is there."""
    marks = ", ".join("?" * len(row))
    statement = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({marks}) ON CONFLICT DO NOTHING"
    return db.execute(statement, tuple(row.values())).lastrowid


def _free_name(db: sqlite3.Connection, name: str) -> str:
    """The name, with a number if somebody else has it."""
    name = tidy_name(name)
    taken = {key for (key,) in db.execute("SELECT name_key FROM players")}
    numbered = (f"{name[: LONGEST_NAME - 6]} ({number})" for number in count(2))
    return next(free for free in chain([name], numbered) if free.casefold() not in taken)


def _merge_preferences(db: sqlite3.Connection, rows: PlayerRows, is_new: bool) -> None:
    """What is set here stays. Of the answers about seizures, a known player takes only a first yes."""
    found = db.execute("SELECT settings FROM preferences WHERE owner = ?", (rows.id,)).fetchone()
    own = json.loads(found[0]) if found else {}
    theirs = dict(rows.preferences)
    if not is_new:
        theirs.pop(ASSIGNED, None)
        if theirs.pop("photosensitive", None) == "yes" and own.get("photosensitive") != "cleared":
            own = own | {"photosensitive": "yes"}
    merged = theirs | own
    if merged != (json.loads(found[0]) if found else {}):
        db.execute("REPLACE INTO preferences VALUES (?, ?)", (rows.id, json.dumps(merged)))


def _merge_notes(db: sqlite3.Connection, rows: PlayerRows) -> None:
    """Of two forms of one note, the one that was edited last stands."""
    edits = dict(db.execute("SELECT uid, edited FROM notes WHERE player = ?", (rows.id,)))
    for note in rows.notes:
        if note.uid not in edits:
            _insert(db, "notes", player=rows.id, **note.model_dump())
        elif note.edited > edits[note.uid]:
            db.execute(
                "UPDATE notes SET text = ?, edited = ? WHERE player = ? AND uid = ?",
                (note.text, note.edited, rows.id, note.uid),
            )
