"""Paths for native libraries that, on Windows, open only names within ASCII."""

import ctypes
import sys
from pathlib import Path

from ..assets.language import _
from .api import DriverError

_LONGEST_PATH = 32_768


def _short_form(path: Path) -> Path:
    """Windows' old 8.3 name for something that exists, where the disk keeps those."""
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(_LONGEST_PATH)
        if ctypes.windll.kernel32.GetShortPathNameW(str(path), short, _LONGEST_PATH):
            return Path(short.value)
    return path


def native_path(path: Path) -> Path:
    """The same place by a name that such a library can open. A file keeps its own name where it can."""
    path = path.absolute()
    if sys.platform != "win32" or str(path).isascii():
        return path
    short = _short_form(path.parent) / path.name if path.name.isascii() else _short_form(path)
    if not str(short).isascii():
        message = _("The maker's library cannot open {path}. Use a folder and a name without accents.")
        raise DriverError(message.format(path=path))
    return short.with_suffix(path.suffix)
