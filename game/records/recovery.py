"""Finds the sessions that a crash cut off, and closes their files."""

import os
from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from ..errors import GameError
from ..files import data_folder, storage_errors
from .log import SessionEnded, line_of
from .reading import SessionFiles
from .store import Store

LOCK = "running.lock"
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


def open_store() -> Store:
    store = Store(data_folder())
    recover(store)
    return store


def recover(store: Store) -> None:
    """What cannot be mended now, as on a full disk, or is newer than this game, is left as it is."""
    for session in store.sessions():
        if session.outcome is None:
            with suppress(GameError), storage_errors(session.folder):
                files = SessionFiles(session.folder)
                with lock_of(session.folder):
                    store.end_session(session.folder.name, _mend(files))
                (session.folder / LOCK).unlink(missing_ok=True)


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
