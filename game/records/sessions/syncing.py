"""Syncs a running session's files to the disk, so that a power cut loses only the last moments."""

from contextlib import suppress
from pathlib import Path
from threading import Event, Thread

from ...files import sync
from .locks import LOCK
from .record import RECORD

_EVERY_S = 2
# The record is synced as it is written, and Windows could not replace it while it is open here.
_LEFT_ALONE = (LOCK, RECORD)


class Syncer:
    """Syncs whatever has changed in a folder, on a thread of its own, as a slow disk may take seconds."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._synced: dict[Path, tuple[int, int]] = {}
        self._closed = Event()
        self._thread = Thread(target=self._work, name="syncing", daemon=True)
        self._thread.start()

    def _sync_changes(self) -> None:
        """Sync the changed files. Errors are ignored, as the writer meets them too and tells the player."""
        known = len(self._synced)
        with suppress(OSError):
            for path in self._folder.glob("[!.]*"):
                with suppress(OSError):
                    self._sync_if_changed(path)
        if len(self._synced) > known:
            for folder in (self._folder, *self._folder.parents[:3]):
                sync(folder)

    def close(self) -> None:
        """Sync once more, and stop."""
        self._closed.set()
        self._thread.join()

    def _sync_if_changed(self, path: Path) -> None:
        status = path.stat()
        state = status.st_size, status.st_mtime_ns
        if self._synced.get(path) != state and path.name not in _LEFT_ALONE:
            sync(path)
            self._synced[path] = state

    def _work(self) -> None:
        while not self._closed.wait(_EVERY_S):
            self._sync_changes()
        self._sync_changes()
