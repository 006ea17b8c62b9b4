"""Tells our own emulators from devices: each holds a lock file that is named for its port."""

import getpass
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from filelock import FileLock, Timeout

from .api import Origin

_THIS_COMPUTER = ("127.0.0.1", "localhost")


def _lock(port: int) -> FileLock:
    user = ""
    with suppress(OSError, KeyError):
        user = getpass.getuser().encode().hex()
    return FileLock(
        Path(tempfile.gettempdir(), f"mindspell-emulator-{user}-{port}"), timeout=0, thread_local=False
    )


@contextmanager
def emulating(port: int) -> Iterator[None]:
    lock = _lock(port)
    try:
        with lock.acquire(timeout=2):
            yield
    finally:
        with suppress(OSError):
            Path(lock.lock_file).unlink()


def origin_at(host: str, port: int) -> Origin:
    """What a device at this address is."""
    lock = _lock(port)
    try:
        if host.casefold() in _THIS_COMPUTER and Path(lock.lock_file).exists():
            with lock:
                pass
    except Timeout:
        return "simulation"
    except OSError:
        pass
    return "headset"


def origin_of(url: str) -> Origin:
    """The same for a URL, or a serial port's name."""
    with suppress(ValueError):
        if (parts := urlsplit(url)).hostname and parts.port:
            return origin_at(parts.hostname, parts.port)
    return "headset"
