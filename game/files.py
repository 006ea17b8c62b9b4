"""The data folder, and writing files so that a failure leaves nothing half done."""

import os
import secrets
import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from ..assets.language import _
from .errors import GameError

# Is told which share of a long job is done.
OnProgress = Callable[[float], None]


class StorageError(GameError):
    """The disk or the database refused. It may take the same write later."""


def data_folder() -> Path:
    chosen = os.environ.get("MINDSPELL_HOME")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("mindspell", appauthor=False)


def profiles_folder() -> Path:
    return data_folder() / "profiles"


class NewerError(GameError):
    """A newer Mindspell wrote this."""


def newer_error(path: Path) -> NewerError:
    return NewerError(
        _("{path} was written by a newer Mindspell. Update the game to open it.").format(path=path)
    )


class BusyError(StorageError):
    """Another program is writing to the database."""


class DamagedError(StorageError):
    """The database's file is damaged."""


_SQLITE_ERRORS = {"SQLITE_BUSY": BusyError, "SQLITE_CORRUPT": DamagedError, "SQLITE_NOTADB": DamagedError}


@contextmanager
def storage_errors(place: Path) -> Iterator[None]:
    """Turn a failing disk or database into a message that names the place."""
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        cause = _("it is read-only") if "readonly database" in cause else cause
        name = getattr(error, "sqlite_errorname", "")
        kind = next((kind for start, kind in _SQLITE_ERRORS.items() if name.startswith(start)), StorageError)
        raise kind(_("Cannot keep data in {place}: {cause}.").format(place=place, cause=cause)) from error


def _flush(descriptor: int) -> None:
    """On macOS, fsync leaves the data in the drive's cache. Some file systems there refuse the full flush."""
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def sync(path: Path) -> None:
    """Have the system put a file on the disk, or a folder's list of names, where it can do that."""
    if path.is_file():
        with path.open("r+b") as file:
            _flush(file.fileno())
        return
    # Windows opens no folder, and some file systems sync none.
    with suppress(OSError):
        folder = os.open(path, os.O_RDONLY)
        try:
            _flush(folder)
        finally:
            os.close(folder)


def files_under(folder: Path) -> list[Path]:
    """Every file in a folder and below it, in order, also behind links to other folders."""
    found: list[Path] = []
    seen: set[str] = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:
            folders.clear()
            continue
        seen.add(real)
        found += [path for name in names if (path := Path(parent, name)).is_file()]
    return sorted(found)


def sync_all(folder: Path) -> None:
    files = files_under(folder)
    folders = {parent for file in files for parent in file.parents if parent.is_relative_to(folder)}
    for path in (*files, *folders):
        sync(path)


@contextmanager
def new_file(path: Path, replace: bool = False) -> Iterator[Path]:
    """Yields a draft to write, which takes the file's place once it is whole and on the disk."""
    with storage_errors(path):
        if path.is_dir() or (path.exists() and not replace):
            raise GameError(_("{path} exists already. Choose another name.").format(path=path))
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".draft-{secrets.token_hex(4)}")
        try:
            yield draft
            sync(draft)
            draft.replace(path)
            sync(path.parent)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Yields an empty folder to fill. A failure leaves it empty."""
    with storage_errors(path):
        if path.exists() and (not path.is_dir() or any(path.iterdir())):
            raise GameError(_("{path} exists and is not an empty folder. Choose another.").format(path=path))
        path.mkdir(parents=True, exist_ok=True)
        try:
            yield path
        except BaseException:
            with suppress(OSError):
                for part in path.iterdir():
                    shutil.rmtree(part) if part.is_dir() else part.unlink()
            raise
