"""Players, sessions and results, in SQLite."""

import json
import secrets
import sqlite3
import unicodedata
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import Any

from ...assets.language import _
from ..errors import GameError
from ..files import newer_error, storage_errors
from ..rules.flashing.run import Run
from ..rules.progress.journey import PastRun

SCHEMA_VERSION = 1
DATABASE = "mindspell.sqlite"
LONGEST_NAME = 40
DEMO_PLAYER = "Simulated player"

_SCHEMA = """
CREATE TABLE IF NOT EXISTS players (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, name_key TEXT NOT NULL UNIQUE,
    profile TEXT, driver TEXT, driver_settings TEXT NOT NULL DEFAULT '{}'
);
CREATE TABLE IF NOT EXISTS sessions (
    id TEXT PRIMARY KEY, player TEXT NOT NULL REFERENCES players, started TEXT NOT NULL,
    profile TEXT NOT NULL, driver TEXT NOT NULL, origin TEXT NOT NULL, outcome TEXT
);
CREATE TABLE IF NOT EXISTS runs (
    id INTEGER PRIMARY KEY, session TEXT NOT NULL REFERENCES sessions,
    stage TEXT NOT NULL, stage_name TEXT NOT NULL, target TEXT NOT NULL, spelled TEXT NOT NULL,
    repetitions INTEGER NOT NULL, correct INTEGER NOT NULL, passed INTEGER, next_repetitions INTEGER
);
CREATE INDEX IF NOT EXISTS runs_by_session ON runs (session);
CREATE TABLE IF NOT EXISTS efforts (
    run INTEGER PRIMARY KEY REFERENCES runs, seconds REAL NOT NULL, decoder TEXT NOT NULL,
    stars INTEGER, focus REAL, usual REAL, separation REAL, bad_signal REAL NOT NULL
);
CREATE TABLE IF NOT EXISTS preferences (owner TEXT PRIMARY KEY, settings TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS archived (player TEXT PRIMARY KEY REFERENCES players);
CREATE TABLE IF NOT EXISTS notes (
    id INTEGER PRIMARY KEY, player TEXT NOT NULL REFERENCES players, written TEXT NOT NULL, text TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS headsets (driver TEXT PRIMARY KEY, settings TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS studies (name TEXT PRIMARY KEY, design TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS enrolments (
    study TEXT NOT NULL REFERENCES studies, place INTEGER NOT NULL, player TEXT REFERENCES players,
    arm TEXT NOT NULL, enrolled TEXT NOT NULL, PRIMARY KEY (study, place), UNIQUE (study, player)
);
"""
_EFFORTS = (
    "FROM efforts JOIN runs ON run = runs.id JOIN sessions s ON session = s.id "
    "WHERE player = ? AND origin = ?"
)


@dataclass(frozen=True)
class Player:
    """The profile, driver and settings are those that the player last chose."""

    id: str
    name: str
    profile: str | None = None
    driver: str | None = None
    driver_settings: dict[str, Any] = field(default_factory=dict)
    archived: bool = False


@dataclass(frozen=True)
class StoredSession:
    """The counts and the `separation` cover training runs. A session has no outcome while it runs."""

    folder: Path
    player_id: str
    player_name: str
    started: datetime
    profile: str
    driver: str
    origin: str
    outcome: str | None
    selections: int
    right: int
    separation: float | None
    bad_signal: float | None


@dataclass(frozen=True)
class Effort:
    """How long a run's board was up, and the player's usual focus with this decoder after it.

    `separation` is the run's own focus, and `bad_signal` the unusable share of its channels' epochs.
    """

    seconds: float
    decoder: str
    usual: float | None
    separation: float | None = None
    bad_signal: float = 0


def tidy_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if not 1 <= len(name) <= LONGEST_NAME or not name.isprintable():
        raise GameError(
            _("A player's name needs 1 to {longest_name} printable characters.").format(
                longest_name=LONGEST_NAME
            )
        )
    return name


class Store:
    """Every call is its own connection and transaction, so any thread may make one."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / DATABASE
        with storage_errors(folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with self.connection() as db:
            version = db.execute("PRAGMA user_version").fetchone()[0]
            if version > SCHEMA_VERSION:
                raise newer_error(self._path)
            db.executescript(_SCHEMA)
            if version == 0:
                db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        with storage_errors(self._path), closing(sqlite3.connect(self._path, timeout=10)) as db, db:
            # What is erased or renamed is overwritten, so that it does not linger in the file.
            db.execute("PRAGMA secure_delete = ON")
            yield db

    def players(self) -> list[Player]:
        with self.connection() as db:
            rows = db.execute(
                "SELECT id, name, profile, driver, driver_settings, id IN archived "
                "FROM players ORDER BY name_key"
            ).fetchall()
        return [
            Player(id_, name, profile, driver, json.loads(given), bool(archived))
            for id_, name, profile, driver, given, archived in rows
        ]

    def player_named(self, name: str) -> Player:
        """Find the player, whatever the letter case, or create them."""
        name = tidy_name(name)
        with self.connection() as db:
            db.execute(
                "INSERT OR IGNORE INTO players (id, name, name_key) VALUES (?, ?, ?)",
                (secrets.token_hex(6), name, name.casefold()),
            )
        return next(player for player in self.players() if player.name.casefold() == name.casefold())

    def remember_choices(self, player: Player, profile: str, driver: str, settings: dict[str, Any]) -> None:
        with self.connection() as db:
            db.execute(
                "UPDATE players SET profile = ?, driver = ?, driver_settings = ? WHERE id = ?",
                (profile, driver, json.dumps(settings), player.id),
            )

    def remember_headset(self, driver: str, settings: dict[str, Any]) -> None:
        with self.connection() as db:
            db.execute("REPLACE INTO headsets VALUES (?, ?)", (driver, json.dumps(settings)))

    def headsets(self) -> dict[str, dict[str, Any]]:
        """The settings that anyone last gave each driver, as players share a computer's headsets."""
        with self.connection() as db:
            rows = db.execute("SELECT driver, settings FROM headsets").fetchall()
        return {driver: json.loads(settings) for driver, settings in rows}

    def new_session_folder(self, player: Player, started: datetime) -> Path:
        """Its name is the session's id."""
        return self._session_folder(player.id, f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}")

    def begin_session(self, folder: Path, started: datetime, profile: str, driver: str, origin: str) -> None:
        with self.connection() as db:
            added = db.execute(
                "INSERT INTO sessions SELECT ?, id, ?, ?, ?, ?, NULL FROM players WHERE id = ?",
                (
                    folder.name,
                    started.isoformat(timespec="seconds"),
                    profile,
                    driver,
                    origin,
                    folder.parent.name,
                ),
            )
            if not added.rowcount:
                raise GameError(_("This player has been erased."))

    def add_run(self, session: str, run: Run, effort: Effort, result: PastRun | None) -> None:
        """`result` is what a training run means for the player's progress."""
        facts = (session, run.stage, run.stage_name, run.target, run.spelled, run.repetitions, run.right)
        with self.connection() as db:
            row = db.execute(
                "INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                facts + ((result.passed, result.next_repetitions) if result else (None, None)),
            ).lastrowid
            rating = (result.stars, result.focus) if result else (None, None)
            db.execute(
                "INSERT INTO efforts VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    row,
                    effort.seconds,
                    effort.decoder,
                    *rating,
                    effort.usual,
                    effort.separation,
                    effort.bad_signal,
                ),
            )

    def end_session(self, session: str, outcome: str) -> None:
        with self.connection() as db:
            db.execute("UPDATE sessions SET outcome = ? WHERE id = ?", (outcome, session))

    def past_runs(self, player: Player, profile: str, origin: str) -> list[PastRun]:
        """Training runs, oldest first. Simulated play never counts toward play with a headset."""
        with self.connection() as db:
            rows = db.execute(
                "SELECT stage_name, passed, repetitions, next_repetitions, started, stars, focus "
                "FROM runs JOIN sessions s ON session = s.id LEFT JOIN efforts ON run = runs.id "
                "WHERE player = ? AND profile = ? AND origin = ? AND stage = 'training' ORDER BY runs.id",
                (player.id, profile, origin),
            ).fetchall()
        return [
            PastRun(name, bool(passed), used, following, datetime.fromisoformat(started).date(), *rating)
            for name, passed, used, following, started, *rating in rows
        ]

    def usual_focus(self, player: Player, driver: str, origin: str) -> dict[str, float]:
        """The latest with this headset, by decoder."""
        with self.connection() as db:
            return dict(
                db.execute(
                    f"SELECT decoder, usual {_EFFORTS} AND driver = ? AND usual IS NOT NULL ORDER BY run",
                    (player.id, origin, driver),
                )
            )

    def seconds_played(self, player: Player, origin: str, day: date) -> float:
        with self.connection() as db:
            (seconds,) = db.execute(
                f"SELECT total(seconds) {_EFFORTS} AND substr(started, 1, 10) = ?",
                (player.id, origin, day.isoformat()),
            ).fetchone()
        return float(seconds)

    def preferences(self, owner: str) -> dict[str, Any]:
        with self.connection() as db:
            row = db.execute("SELECT settings FROM preferences WHERE owner = ?", (owner,)).fetchone()
        return dict(json.loads(row[0])) if row else {}

    def set_preferences(self, owner: str, **changed: object) -> None:
        with self.connection() as db:
            db.execute(
                "INSERT INTO preferences VALUES (:owner, :changed) "
                "ON CONFLICT (owner) DO UPDATE SET settings = json_patch(settings, :changed)",
                {"owner": owner, "changed": json.dumps(changed)},
            )

    def sessions(self, player: Player | None = None) -> list[StoredSession]:
        """Newest first."""
        with self.connection() as db:
            rows = db.execute(
                "SELECT s.id, player, name, started, s.profile, s.driver, origin, outcome, "
                "coalesce(sum(length(target) * (stage = 'training')), 0), "
                "coalesce(sum(correct * (stage = 'training')), 0), "
                "avg(CASE stage WHEN 'training' THEN separation END), avg(bad_signal) "
                "FROM sessions s JOIN players ON player = players.id "
                "LEFT JOIN runs ON session = s.id LEFT JOIN efforts ON run = runs.id "
                "WHERE :player IS NULL OR player = :player GROUP BY s.id ORDER BY s.rowid DESC",
                {"player": player and player.id},
            ).fetchall()
        return [
            StoredSession(
                self._session_folder(owner, session), owner, name, datetime.fromisoformat(started), *rest
            )
            for session, owner, name, started, *rest in rows
        ]

    def player_folder(self, player: Player) -> Path:
        return self.folder / "players" / player.id

    def _session_folder(self, player_id: str, session: str) -> Path:
        return self.folder / "players" / player_id / session
