"""Keeps writes in memory while a full or locked disk refuses them, and tries them again."""

import time
from collections import deque
from collections.abc import Callable
from io import FileIO
from pathlib import Path

from ....assets.language import _
from ...errors import GameError
from ...files import BusyError, StorageError, storage_errors

_MOST_MB = 512
# A database that another program is writing to is no fault until this has passed.
_PATIENCE_S = 10


def write_all(file: FileIO, data: bytearray) -> None:
    """Write all the data. Written bytes are removed from `data`, so after an error the rest can follow."""
    while data:
        del data[: file.write(data)]


class Backlog:
    """The writes that are waiting. A file that waits does not hold up the others.

    It belongs to one thread, but any may read `fault`.
    """

    def __init__(self, folder: Path) -> None:
        self.fault: str | None = None
        self._folder = folder
        self._waiting: dict[FileIO, bytearray] = {}
        self._jobs: deque[Callable[[], None]] = deque()
        self._busy_since_s: float | None = None

    def append(self, file: FileIO, data: bytes) -> None:
        """Append data to a file now, or later if the disk refuses. Too much waiting data is an error."""
        self._waiting.setdefault(file, bytearray()).extend(data)
        if not self.fault:
            self.retry()
        elif len(self._waiting[file]) > _MOST_MB * 2**20:
            message = _("{fault} Over {most_mb} MB were waiting, so the session had to stop.")
            raise GameError(message.format(fault=self.fault, most_mb=_MOST_MB))

    def do(self, job: Callable[[], None]) -> None:
        """Do a job now, or as soon as it can be done. It must be safe to run again after it has failed."""
        self._jobs.append(job)
        self.retry()

    def retry(self, last_chance: bool = False) -> None:
        """Write what is waiting. At the `last_chance`, a busy database is a fault at once."""
        errors = [self._attempt(write_all, file, data) for file, data in self._waiting.items() if data]
        error = self._attempt(self._run_jobs)
        if not isinstance(error, BusyError):
            self._busy_since_s = None
        elif self._busy_since_s is None:
            self._busy_since_s = time.monotonic()
        if last_chance or self._busy_since_s is None or time.monotonic() - self._busy_since_s > _PATIENCE_S:
            errors.append(error)
        self.fault = next((str(error) for error in errors if error), None)

    def _run_jobs(self) -> None:
        while self._jobs:
            self._jobs[0]()
            self._jobs.popleft()

    def _attempt(self, write: Callable[..., None], *arguments: object) -> StorageError | None:
        try:
            with storage_errors(self._folder):
                write(*arguments)
        except StorageError as error:
            return error
        return None
