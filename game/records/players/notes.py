"""A therapist's notes on a player, or on one of their sessions."""

from collections.abc import Iterable
from datetime import datetime

from ....assets.language import _
from ...errors import GameError
from ...files import storage_errors
from ..database.entries import Note, heads, new_id
from ..database.facts import LONGEST_TEXT
from ..database.store import Player, Store
from ..sessions.reading import REPORT


def tidy_text(text: str, shortest: int = 1) -> str:
    """A typed text, trimmed and fit to store. One of the wrong length raises a `GameError`."""
    text = text.strip().encode(errors="replace").decode()
    if not shortest <= len(text) <= LONGEST_TEXT:
        raise GameError(_("This text needs 1 to {longest} characters.").format(longest=LONGEST_TEXT))
    return text


def new_note(text: str, session: str | None = None) -> Note:
    """A new note, dated now and not stored yet."""
    return Note(about=new_id(), begun=datetime.now().astimezone(), text=tidy_text(text), session=session)


def notes_on(store: Store, player: Player) -> list[Note]:
    """A player's notes, newest first. A note that two computers each edited appears in both wordings."""
    notes = [note for note in heads(store.entries(player, Note)) if note.text]
    return sorted(notes, key=lambda note: (note.begun.timestamp(), note.id), reverse=True)


def add_note(store: Store, player: Player, text: str, session: str | None = None) -> None:
    """Store a new note on a player, or on one of their sessions."""
    store.add_entry(player, new_note(text, session))


def edit_note(store: Store, player: Player, note: Note, text: str) -> None:
    """Replace a note's text. An empty text removes the note."""
    text = tidy_text(text, shortest=0)
    wordings = [each for each in notes_on(store, player) if each.about == note.about and each.id != note.id]
    if wordings and not text:
        # Only one of two wordings is unwanted, so the other takes the place of both.
        store.add_entry(player, wordings[0], [note, wordings[0]])
    else:
        store.add_entry(player, note.model_copy(update={"text": text}), [note])
    drop_stored_reports(store, player, [note.session])


def drop_stored_reports(store: Store, player: Player, sessions: Iterable[str | None]) -> None:
    """Delete the reports that may quote an old note: on these sessions, and any in the player's folder."""
    folder = store.player_folder(player)
    own = {session.id: session.folder for session in store.history(player)}
    with storage_errors(folder):
        for place in (folder, *(own[session] for session in sessions if session in own)):
            (place / REPORT).unlink(missing_ok=True)
