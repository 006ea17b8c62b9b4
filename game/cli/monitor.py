import ctypes
import os
import sys
from typing import Annotated

import typer

from ..records.recovery import open_store
from ..screens.launch import open_window
from .output import reporting

_BELOW_NORMAL = 0x4000
_THIS_PROCESS = -1


def _give_way_to_the_game() -> None:
    """Lower this process's priority. That comes before the window, whose threads inherit it."""
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetPriorityClass(ctypes.c_void_p(_THIS_PROCESS), _BELOW_NORMAL)
    else:
        os.nice(15)


def monitor(
    screen: Annotated[int | None, typer.Option(metavar="N", min=1, help="Fill this screen.")] = None,
) -> None:
    """Watch the session that is being played on this computer, in a window of its own."""
    with reporting():
        store = open_store()
        _give_way_to_the_game()
        with open_window(fullscreen=False) as window:
            from ..screens.therapist.monitor import show_monitor

            show_monitor(window, store, screen)
