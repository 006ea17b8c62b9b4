"""Scratch folders for an import, a restore, a backup or a repair, and clearing up after a crash."""

import glob
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...files import storage_errors
from ..sessions.locks import is_running, lock_of

# A player's folder has this before its name while it is being erased.
ERASED = ".erased-"
DRAFT = ".draft-"
_STALE_S = 24 * 3600


@contextmanager
def draft_folder(parent: Path, prefix: str = "") -> Iterator[Path]:
    """Yields an empty folder, which is removed afterwards. A lock shows meanwhile that it is in use."""
    holder = parent / f"{prefix}{DRAFT}{secrets.token_hex(4)}"
    try:
        with storage_errors(holder):
            parent.mkdir(parents=True, exist_ok=True)
            holder.mkdir(0o700)
            (holder / "draft").mkdir(0o700)
        with lock_of(holder):
            yield holder / "draft"
    finally:
        shutil.rmtree(holder, ignore_errors=True)


def leftovers(folder: Path) -> list[Path]:
    """The drafts in and beside a data folder, and the folders of players who are being erased."""
    real = folder.resolve()
    beside = real.parent.glob(f"{glob.escape(real.name)}{DRAFT}*")
    within = (f"{DRAFT}*", f"players/{DRAFT}*", f"players/{ERASED}*")
    return sorted([*beside, *(path for pattern in within for path in folder.glob(pattern))])


def sweep(folder: Path, at_once: bool = False) -> None:
    """Remove the leftovers that nobody is using. Unless `at_once`, a draft has to be a day old."""
    for path in leftovers(folder):
        with suppress(OSError):
            is_due = at_once or path.name.startswith(ERASED) or time.time() - path.stat().st_mtime > _STALE_S
            if is_due and not path.is_dir():
                path.unlink()
            elif is_due and not is_running(path):
                shutil.rmtree(path)
