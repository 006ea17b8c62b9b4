"""Holds what a full or locked disk refuses, until it takes it."""

from collections import deque
from collections.abc import Callable
from io import FileIO
from pathlib import Path

from ...assets.language import _
from ..errors import GameError
from ..files import StorageError, storage_errors

_MOST_MB = 512


def write_all(file: FileIO, data: bytearray) -> None:
    """Whatever is written leaves `data`, so after an error the rest can follow."""
    while data:
        del data[: file.write(data)]


class Backlog:
    """Belongs to one thread; any may read `fault`. A file that waits does not hold up the others."""

    def __init__(self, folder: Path) -> None:
        self.fault: str | None = None
        self._folder = folder
        self._waiting: dict[FileIO, bytearray] = {}
        self._jobs: deque[Callable[[], None]] = deque()

    def append(self, file: FileIO, data: bytes) -> None:
        self._waiting.setdefault(file, bytearray()).extend(data)
        if not self.fault:
            self.retry()
        elif len(self._waiting[file]) > _MOST_MB * 2**20:
            raise GameError(
                _("{fault} Over {most_mb} MB were waiting, so the session had to stop.").format(
                    fault=self.fault, most_mb=_MOST_MB
                )
            )

    def do(self, job: Callable[[], None]) -> None:
        """The job must be safe to run again after it has failed."""
        self._jobs.append(job)
        self.retry()

    def retry(self) -> None:
        faults = [self._attempt(write_all, *each) for each in self._waiting.items() if each[1]]
        self.fault = next(filter(None, [*faults, self._attempt(self._run_jobs)]), None)

    def _run_jobs(self) -> None:
        while self._jobs:
            self._jobs[0]()
            self._jobs.popleft()

    def _attempt(self, write: Callable[..., None], *arguments: object) -> str | None:
        try:
            with storage_errors(self._folder):
                write(*arguments)
        except StorageError as error:
            return str(error)
        return None
