"""Finds the sessions that a crash cut off, and closes their files."""

import os
import shutil
import sqlite3
import time
from contextlib import closing, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from ....assets.language import _
from ...errors import GameError
from ...files import NewerError, StorageError, data_folder, storage_errors
from ..sessions.log import SessionEnded, line_of
from ..sessions.reading import SessionFiles
from .connection import AUTOMATIC_COPY
from .store import Store

LOCK = "running.lock"
# A player's folder has this before its name while it is being erased.
ERASED = ".erased-"
_STALE_DRAFT_S = 24 * 3600
_TEXTS = ("session_events.tsv", "scores.tsv", "timing.tsv", "log.jsonl", "session_eeg.vmrk")


def lock_of(folder: Path) -> BaseFileLock:
    """A running session holds this. The system lets go of it however the process ends."""
    return FileLock(folder / LOCK, timeout=0, thread_local=False, mode=0o600)


def is_running(folder: Path) -> bool:
    if not (folder / LOCK).exists():
        return False
    try:
        with lock_of(folder):
            return False
    except Timeout:
        return True
    except OSError:
        return False


class LostDatabaseError(GameError):
    """The database is missing, empty or damaged."""


def open_store() -> Store:
    """The data folder, with whatever a crash left put in order."""
    folder = data_folder()
    advice = _("Nothing has been deleted. Run `mindspell repair` to rebuild it.")
    try:
        store = Store(folder)
        recover(store)
    except StorageError as error:
        if not is_corruption(error):
            raise
        message = _("The database in {folder} is damaged.").format(folder=folder)
        raise LostDatabaseError(f"{message} {advice}") from error
    if not store.players() and (store.unknown_players() or _copy_has_players(folder)):
        message = _("The database in {folder} is empty or was missing, but players' data is there.")
        raise LostDatabaseError(f"{message.format(folder=folder)} {advice}")
    _sweep(folder)
    if not (folder / AUTOMATIC_COPY).exists() and store.players():
        store.keep_copy()
    return store


def is_corruption(error: StorageError) -> bool:
    return getattr(error.__cause__, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))


def _copy_has_players(folder: Path) -> bool:
    if (copy := folder / AUTOMATIC_COPY).exists():
        with suppress(sqlite3.Error), closing(sqlite3.connect(copy)) as db:
            return bool(db.execute("SELECT 1 FROM players").fetchone())
    return False


def _sweep(folder: Path) -> None:
    """Finish an erase that was held up, and remove the drafts of a game that was killed long ago."""
    for erased in folder.glob(f"players/{ERASED}*"):
        shutil.rmtree(erased, ignore_errors=True)
    for draft in (*folder.glob(".draft-*"), *folder.glob("players/.draft-*")):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _STALE_DRAFT_S:
                (shutil.rmtree if draft.is_dir() else os.unlink)(draft)


def recover(store: Store) -> None:
    """Close the sessions that were cut off. A full disk, or a newer game's session, leaves one as it is."""
    for session in store.sessions():
        if session.outcome is None:
            with suppress(StorageError, NewerError), storage_errors(session.folder):
                _close(store, session.folder)


def _close(store: Store, folder: Path) -> None:
    if not folder.is_dir():
        store.end_session(folder.name, "interrupted")
        return
    with lock_of(folder):
        try:
            outcome = _mend(SessionFiles(folder))
        except NewerError:
            raise
        except (GameError, FileNotFoundError):
            outcome = "interrupted"
        store.end_session(folder.name, outcome)
    (folder / LOCK).unlink(missing_ok=True)


def _mend(files: SessionFiles) -> str:
    """Drop half-written samples and lines, and return the outcome."""
    eeg = files.folder / "session_eeg.eeg"
    os.truncate(eeg, files.sample_count * 4 * len(files.channels))
    for path in (files.folder / name for name in _TEXTS):
        os.truncate(path, path.read_bytes().rfind(b"\n") + 1)
    if ends := files.logged(SessionEnded):
        return ends[-1].outcome
    with (files.folder / "log.jsonl").open("ab") as log:
        log.write(line_of(SessionEnded(outcome="interrupted", message="")))
    return "interrupted"
