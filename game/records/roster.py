"""What a therapist does with players: rename, archive, assign, take notes and erase."""

import shutil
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
    def __init__(self, store: Store) -> None:
        self._store = store

    def find(self, name: str) -> Player:
        """By name or id, without creating anybody."""
        players, wanted = self._store.players(), tidy_name(name).casefold()
        by_name = {player.name.casefold(): player for player in players}
        if player := by_name.get(wanted) or next((each for each in players if each.id == wanted), None):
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
        """Newest first."""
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
        """The files go first, so that after a failure the player is still there to be erased again."""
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
        sessions = "SELECT id FROM sessions WHERE player = :id"
        with self._store.connection() as db:
            db.execute("UPDATE enrolments SET player = NULL WHERE player = ?", (player.id,))
            for rows in (
                f"efforts WHERE run IN (SELECT id FROM runs WHERE session IN ({sessions}))",
                f"runs WHERE session IN ({sessions})",
                *(f"{table} WHERE player = :id" for table in ("sessions", "notes", "archived")),
                "preferences WHERE owner = :id",
                "players WHERE id = :id",
            ):
                db.execute(f"DELETE FROM {rows}", {"id": player.id})

    def _check_free(self, name: str, own_id: str | None) -> None:
        wanted = tidy_name(name).casefold()
        for other in self._store.players():
            if other.name.casefold() == wanted and other.id != own_id:
                if other.archived:
                    message = _("That name is taken: there is already an archived player named {name!r}.")
                else:
                    message = _("That name is taken: there is already a player named {name!r}.")
                raise GameError(message.format(name=other.name))
