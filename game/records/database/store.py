"""Players, their sessions and their settings, in the database."""

import json
import secrets
import sqlite3
import unicodedata
from contextlib import AbstractContextManager, suppress
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from ....assets.language import _
from ...errors import GameError
from .connection import Database

LONGEST_NAME = 40
DEMO_PLAYER = "Simulated player"


@dataclass(frozen=True)
class Player:
    """Somebody who plays. The profile, driver and settings are those that the player last chose."""

    id: str
    name: str
    profile: str | None = None
    driver: str | None = None
    driver_settings: dict[str, Any] = field(default_factory=dict)
    archived: bool = False


@dataclass(frozen=True)
class StoredSession:
    """A session in brief. The counts cover its training. It has no outcome while it runs.

    Its last stars went by this `part` of the response. That had this mean `size` on its last final `gauge`.
    """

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
    bad_signal: float | None
    setup: str | None = None
    study: str | None = None
    part: str | None = None
    gauge: str | None = None
    size: float | None = None


def is_writing(text: str) -> bool:
    """Whether all of a text can be shown. Persian and Indic scripts need the zero-width joiners."""
    return text.replace("\u200c", "").replace("\u200d", "").isprintable()


def tidy_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split()).strip(" \u200c\u200d")
    if not 1 <= len(name) <= LONGEST_NAME or not is_writing(name):
        raise GameError(
            _("A player's name needs 1 to {longest_name} printable characters.").format(
                longest_name=LONGEST_NAME
            )
        )
    return name


def _response(db: sqlite3.Connection, session: str) -> dict[str, Any]:
    """A session's `part`, `gauge` and `size`, or none of them if it has no rated training."""
    last = db.execute(
        "SELECT part, gauge, sum(size * targets) / sum(targets), max(run) AS last "
        "FROM runs JOIN efforts ON run = runs.id "
        "WHERE session = ? AND stage = 'training' AND part IS NOT NULL "
        "GROUP BY part, gauge ORDER BY last DESC",
        (session,),
    ).fetchone()
    return {"part": last[0], "gauge": last[1], "size": last[2] if last[1] else None} if last else {}


class Store:
    """A data folder. Any thread may use it. With `read_only`, nothing in the folder is changed."""

    def __init__(self, folder: Path, read_only: bool = False) -> None:
        self.folder = folder
        self.database = Database(folder, read_only)

    @classmethod
    def upgraded(cls, scratch: Path, folder: Path) -> Self:
        """The database in a scratch folder, brought up to this version with the sessions of a data folder."""
        store = cls.__new__(cls)
        store.folder = folder
        store.database = Database(scratch, sessions_in=folder)
        return store

    def connection(self) -> AbstractContextManager[sqlite3.Connection]:
        return self.database.connection()

    def impatient(self) -> Self:
        """The same store, but one that raises `BusyError` in place of waiting for another writer."""
        twin = copy(self)
        twin.database = copy(self.database)
        twin.database.wait_s = 0
        return twin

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
            is_new = db.execute(
                "INSERT OR IGNORE INTO players (id, name, name_key) VALUES (?, ?, ?)",
                (secrets.token_hex(6), name, name.casefold()),
            ).rowcount
        if is_new:
            self.keep_copy()
        return next(player for player in self.players() if player.name.casefold() == name.casefold())

    def unknown_players(self) -> list[Path]:
        """The folders with sessions whose player the database lacks, as it does after it has been lost."""
        with self.connection() as db:
            known = {player_id for (player_id,) in db.execute("SELECT id FROM players")}
        folders = [folder for folder in self.folder.glob("players/[!.]*") if folder.name not in known]
        return sorted(folder for folder in folders if any(folder.glob("*/session.json")))

    def keep_copy(self) -> None:
        """Bring the automatic copy up to date, unless that may know players whom the database has lost."""
        with suppress(GameError):
            if not self.unknown_players():
                self.database.keep_automatic_copy()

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
        """The settings that anyone last gave each driver, with the latest last. Players share them."""
        with self.connection() as db:
            rows = db.execute("SELECT driver, settings FROM headsets ORDER BY rowid").fetchall()
        return {driver: json.loads(settings) for driver, settings in rows}

    def new_session_folder(self, player: Player, started: datetime) -> Path:
        """Name a new session's folder. That name is the session's id."""
        return self._session_folder(player.id, f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}")

    def begin_session(
        self,
        folder: Path,
        started: datetime,
        profile: str,
        driver: str,
        origin: str,
        *,
        study: str | None = None,
        setup: str | None = None,
    ) -> None:
        facts = (started.isoformat(timespec="seconds"), profile, driver, origin, study, setup)
        with self.connection() as db:
            added = db.execute(
                "INSERT INTO sessions (id, player, started, profile, driver, origin, study, setup) "
                "SELECT ?, id, ?, ?, ?, ?, ?, ? FROM players WHERE id = ?",
                (folder.name, *facts, folder.parent.name),
            )
            if not added.rowcount:
                raise GameError(_("This player has been erased."))

    def end_session(self, session: str, outcome: str) -> None:
        with self.connection() as db:
            db.execute("UPDATE sessions SET outcome = ? WHERE id = ?", (outcome, session))
        self.keep_copy()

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
        """One player's sessions, or everyone's, with the one that was stored last first."""
        with self.connection() as db:
            rows = db.execute(
                "SELECT s.id, player, name, started, s.profile, s.driver, origin, outcome, "
                "coalesce(sum(length(target) * (stage = 'training')), 0), "
                "coalesce(sum(correct * (stage = 'training')), 0), "
                "avg(bad_signal), setup, study "
                "FROM sessions s JOIN players ON player = players.id "
                "LEFT JOIN runs ON session = s.id LEFT JOIN efforts ON run = runs.id "
                "WHERE :player IS NULL OR player = :player GROUP BY s.id ORDER BY s.rowid DESC",
                {"player": player and player.id},
            ).fetchall()
            responses = {session: _response(db, session) for session, *_rest in rows}
        return [
            StoredSession(
                self._session_folder(owner, session),
                owner,
                name,
                datetime.fromisoformat(started),
                *rest,
                **responses[session],
            )
            for session, owner, name, started, *rest in rows
        ]

    def player_folder(self, player: Player) -> Path:
        return self.folder / "players" / player.id

    def _session_folder(self, player_id: str, session: str) -> Path:
        return self.folder / "players" / player_id / session
