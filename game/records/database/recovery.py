"""Opens the data folder: notices a lost or damaged database, and closes sessions that a crash cut off."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from ....assets.language import _
from ...errors import GameError
from ...files import DamagedError, NewerError, StorageError, data_folder, storage_errors
from ..sessions.crash_repair import repair_after_crash
from ..sessions.locks import LOCK, lock_of
from ..sessions.rebuilding import records_in
from ..sessions.record import write_record
from .copies import automatic_copies, is_latest_copy_current
from .drafts import sweep
from .store import Player, Store


class LostDatabaseError(GameError):
    """The database is missing, empty or damaged."""


def open_store() -> Store:
    """Open and check the data folder, and put in order whatever a crash left."""
    folder = data_folder()
    advice = _("Nothing has been deleted. Run `mindspell repair` to rebuild it.")
    try:
        store = Store(folder)
        store.database.check()
    except DamagedError as error:
        message = _("The database in {folder} is damaged.").format(folder=folder)
        raise LostDatabaseError(f"{message} {advice}") from error
    if not store.players() and (store.unknown_players() or _copy_has_players(folder)):
        message = _("The database in {folder} is empty or was missing, but players' data is there.")
        raise LostDatabaseError(f"{message.format(folder=folder)} {advice}")
    recover(store)
    sweep(folder)
    if not is_latest_copy_current(folder) and store.players():
        store.keep_copy()
    return store


def _copy_has_players(folder: Path) -> bool:
    for copy in automatic_copies(folder):
        with suppress(sqlite3.Error), closing(sqlite3.connect(copy)) as db:
            return bool(db.execute("SELECT 1 FROM players").fetchone())
    return False


def recover(store: Store) -> None:
    """Close the sessions that were cut off. A full disk, or a newer game's session, leaves one as it is."""
    with store.connection() as db:
        unfinished = db.execute("SELECT player, id FROM sessions WHERE outcome IS NULL").fetchall()
    for player_id, session_id in unfinished:
        folder = store.folder / "players" / player_id / session_id
        with suppress(StorageError, NewerError), storage_errors(folder):
            _close(store, store.player(player_id), folder)


def _close(store: Store, player: Player, folder: Path) -> None:
    """Close one session. Its folder counts most, as the database may be a copy made while it ran."""
    if not folder.is_dir():
        lost = store.records(player)[folder.name].model_copy(update={"outcome": "interrupted"})
        store.put_session(player.id, lost)
        return
    with lock_of(folder):
        known = store.records(player)
        record = known[folder.name]
        for in_folder in records_in([folder], list(known.values()), []):
            record = record.completed_by(in_folder)
        record = repair_after_crash(folder, record)
        write_record(folder, record)
        store.put_session(player.id, record)
    (folder / LOCK).unlink(missing_ok=True)
    store.keep_copy()
