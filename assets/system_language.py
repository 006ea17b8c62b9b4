"""Asks the system which languages its user prefers."""

import ctypes
import locale
import os
import plistlib
import sys
from contextlib import suppress
from pathlib import Path

_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def preferred_languages() -> list[str]:
    """Codes such as `de_AT`, the best liked first. As in gettext, the environment overrules the desktop."""
    chosen = next((value for name in _VARIABLES if (value := os.environ.get(name))), "")
    tags = [tag.partition(".")[0].partition("@")[0] for tag in chosen.split(":")]
    named = [tag for tag in tags if tag not in ("", "C", "POSIX", "UTF-8")]
    return [tag.replace("-", "_") for tag in named or _of_the_desktop()]


def _of_the_desktop() -> list[str]:
    """A program that is started by a click has no such variables on Windows and macOS."""
    if sys.platform == "win32":
        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    if sys.platform == "darwin":
        settings = Path.home() / "Library" / "Preferences" / ".GlobalPreferences.plist"
        with suppress(OSError, ValueError):
            return list(map(str, plistlib.loads(settings.read_bytes()).get("AppleLanguages", [])))
    return []
