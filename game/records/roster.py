"""What a therapist does with players: rename, archive, assign, take notes and erase."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime

from ...assets.language import _
from ..errors import GameError, suggestion
from ..files import storage_errors
from .recovery import is_running
from .store import Player, Store, tidy_name

LONGEST_NOTE = 2000


@dataclass(frozen=True)
class Note:
    written: datetime
    text: str


class Roster:
    """The players of a data folder, as a therapist looks after them."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def find(self, name: str) -> Player:
        """Find a player by name or id, without creating anybody."""
        players = self._store.players()
        wanted = tidy_name(name).casefold()
        by_name = {player.name.casefold(): player for player in players}
        if player := by_name.get(wanted) or next((player for player in players if player.id == wanted), None):
            return player
        raise GameError(
            _("There is no player named {name!r}{suggestion}.").format(
                name=name, suggestion=suggestion(name, [p.name for p in players])
            )
        )

    def add(self, name: str) -> Player:
        self._check_free(name, None)
        return self._store.player_named(name)

    def rename(self, player: Player, name: str) -> None:
        self._check_free(name := tidy_name(name), player.id)
        with self._store.connection() as db:
            db.execute(
                "UPDATE players SET name = ?, name_key = ? WHERE id = ?", (name, name.casefold(), player.id)
            )

    def archive(self, player: Player, archived: bool) -> None:
        with self._store.connection() as db:
            change = (
                "REPLACE INTO archived VALUES (?)" if archived else "DELETE FROM archived WHERE player = ?"
            )
            db.execute(change, (player.id,))

    def assign(self, player: Player, profile: str) -> None:
        with self._store.connection() as db:
            db.execute("UPDATE players SET profile = ? WHERE id = ?", (profile, player.id))

    def notes(self, player: Player) -> list[Note]:
        """A player's notes, newest first."""
        with self._store.connection() as db:
            rows = db.execute(
                "SELECT written, text FROM notes WHERE player = ? ORDER BY id DESC", (player.id,)
            )
            return [Note(datetime.fromisoformat(written), text) for written, text in rows]

    def add_note(self, player: Player, text: str) -> None:
        text = text.strip().encode(errors="replace").decode()
        if not 1 <= len(text) <= LONGEST_NOTE:
            raise GameError(
                _("A note needs 1 to {longest_note} characters.").format(longest_note=LONGEST_NOTE)
            )
        written = datetime.now().astimezone().isoformat(timespec="seconds")
        with self._store.connection() as db:
            db.execute("INSERT INTO notes VALUES (NULL, ?, ?, ?)", (player.id, written, text))

    def erase(self, player: Player) -> None:
        """Erase a player. The files go first, so that after a failure they are there to be erased again."""
        folder = self._store.player_folder(player)
        if any(is_running(session.folder) for session in self._store.sessions(player)):
            raise GameError(
                _("{name} is playing in another copy of the game. End that session first.").format(
                    name=player.name
                )
            )
        with storage_errors(folder):
            if folder.exists():
                shutil.rmtree(folder)
        for path in self._store.database.earlier_copies():
            with storage_errors(path), closing(sqlite3.connect(path)) as copy, copy:
                copy.execute("PRAGMA secure_delete = ON")
                _delete_rows(copy, player)
        with self._store.connection() as db:
            _delete_rows(db, player)
            db.commit()
            db.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def _check_free(self, name: str, own_id: str | None) -> None:
        wanted = tidy_name(name).casefold()
        for other in self._store.players():
            if other.name.casefold() == wanted and other.id != own_id:
                if other.archived:
                    message = _("That name is taken: there is already an archived player named {name!r}.")
                else:
                    message = _("That name is taken: there is already a player named {name!r}.")
                raise GameError(message.format(name=other.name))


def _delete_rows(db: sqlite3.Connection, player: Player) -> None:
    """Delete all that a database of any version holds about a player. Their place in a study stays taken."""
    sessions = "SELECT id FROM sessions WHERE player = :id"
    conditions = {
        "efforts": f"run IN (SELECT id FROM runs WHERE session IN ({sessions}))",
        "runs": f"session IN ({sessions})",
        **dict.fromkeys(("awards", "usual_focus", "sessions", "notes", "archived"), "player = :id"),
        "preferences": "owner = :id",
        "players": "id = :id",
    }
    tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
    if "enrolments" in tables:
        db.execute("UPDATE enrolments SET player = NULL WHERE player = ?", (player.id,))
    for table, condition in conditions.items():
        if table in tables:
            db.execute(f"DELETE FROM {table} WHERE {condition}", {"id": player.id})
