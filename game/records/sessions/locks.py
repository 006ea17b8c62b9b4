"""The lock that tells a folder in use from one that a crash left behind."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

LOCK = "running.lock"


def lock_of(folder: Path) -> BaseFileLock:
    """The lock that a running session or a draft holds. The system frees it however the process ends."""
    return FileLock(folder / LOCK, timeout=0, thread_local=False, mode=0o600)


def is_running(folder: Path) -> bool:
    """Whether a process holds this folder's lock."""
    if not (folder / LOCK).exists():
        return False
    try:
        with lock_of(folder):
            return False
    except Timeout:
        return True
    except OSError:
        return False


def is_anyone_playing(data_folder: Path) -> bool:
    """Whether a session is running in this data folder."""
    return any(is_running(lock.parent) for lock in data_folder.glob(f"players/[!.]*/*/{LOCK}"))
