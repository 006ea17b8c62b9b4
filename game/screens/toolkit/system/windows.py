"""What pyglet leaves undone on Windows."""

import ctypes
from functools import cache
from typing import Any


@cache
def _compositor() -> Any:
    return getattr(ctypes, "WinDLL")("dwmapi")  # noqa: B009 (only Windows has it)


def wait_for_compositor() -> None:
    """Return once the desktop has been composed anew, which happens once in each of the display's frames.

    For a window, pyglet turns OpenGL's own wait off, and since Windows 8 leaves this one out too. If it
    fails, it returns at once, and the pacer finds that swaps do not wait.
    """
    _compositor().DwmFlush()
