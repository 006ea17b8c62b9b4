"""What a therapist does with players: rename, archive, assign and take notes."""

import time
from dataclasses import dataclass
from datetime import datetime

from ....assets.language import _
from ...errors import GameError, suggestion
from ..database.note_ids import note_id
from ..database.store import Player, Store, tidy_name

LONGEST_NOTE = 2000
# The key of a player's preferences that holds when their profile was last assigned.
ASSIGNED = "profile_assigned"


@dataclass(frozen=True)
class Note:
    id: int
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

    def find_id(self, player_id: str) -> Player:
        return next(player for player in self._store.players() if player.id == player_id)

    def add(self, name: str) -> Player:
        self._check_free(name, None)
        return self._store.player_named(name)

    def rename(self, player: Player, name: str) -> None:
        self._check_free(name := tidy_name(name), player.id)
        self._change(
            "UPDATE players SET name = ?, name_key = ? WHERE id = ?", name, name.casefold(), player.id
        )

    def archive(self, player: Player, archived: bool) -> None:
        change = "REPLACE INTO archived VALUES (?)" if archived else "DELETE FROM archived WHERE player = ?"
        self._change(change, player.id)

    def assign(self, player: Player, profile: str) -> None:
        self._store.set_preferences(player.id, **{ASSIGNED: time.time()})
        self._change("UPDATE players SET profile = ? WHERE id = ?", profile, player.id)

    def notes(self, player: Player) -> list[Note]:
        """A player's notes, newest first."""
        with self._store.connection() as db:
            rows = db.execute(
                "SELECT id, written, text FROM notes WHERE player = ? AND text != '' "
                "ORDER BY datetime(written) DESC, id DESC",
                (player.id,),
            )
            return [Note(row, datetime.fromisoformat(written), text) for row, written, text in rows]

    def add_note(self, player: Player, text: str) -> None:
        text = _tidy_note(text, shortest=1)
        written = datetime.now().astimezone().isoformat(timespec="seconds")
        self._change(
            "INSERT INTO notes (player, written, text, uid) VALUES (?, ?, ?, ?)",
            *(player.id, written, text, note_id(written, text)),
        )

    def edit_note(self, note: Note, text: str) -> None:
        """An empty text removes the note. Its row stays, so that no import brings it back."""
        text = _tidy_note(text, shortest=0)
        self._change("UPDATE notes SET text = ?, edited = ? WHERE id = ?", text, time.time(), note.id)

    def _change(self, statement: str, *values: object) -> None:
        with self._store.connection() as db:
            db.execute(statement, values)
        self._store.keep_copy()

    def _check_free(self, name: str, own_id: str | None) -> None:
        wanted = tidy_name(name).casefold()
        for other in self._store.players():
            if other.name.casefold() == wanted and other.id != own_id:
                if other.archived:
                    message = _("That name is taken: there is already an archived player named {name!r}.")
                else:
                    message = _("That name is taken: there is already a player named {name!r}.")
                raise GameError(message.format(name=other.name))


def _tidy_note(text: str, shortest: int) -> str:
    text = text.strip().encode(errors="replace").decode()
    if not shortest <= len(text) <= LONGEST_NOTE:
        raise GameError(_("A note needs 1 to {longest_note} characters.").format(longest_note=LONGEST_NOTE))
    return text
