"""Opens the window, or says why this machine cannot."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...assets.language import _
from ..errors import GameError
from ..threads import use_one_blas_thread
from .garbage import no_collections, short_collections

if TYPE_CHECKING:
    from .toolkit.window import GameWindow


class NoWindowError(GameError):
    """This machine cannot show the game."""


@contextmanager
def _unheard() -> Iterator[None]:
    """Silence standard error, to which sound libraries write as they load if there is no audio device."""
    with ExitStack() as undo:
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            kept = os.dup(2)
            undo.callback(os.close, kept)
            undo.callback(os.dup2, kept, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


@contextmanager
def open_window(fullscreen: bool) -> Iterator["GameWindow"]:
    """Open the game's window, in a process that from then on keeps time."""
    use_one_blas_thread()
    with short_collections(), closing(_new_window(fullscreen)) as window:
        yield window


def _new_window(fullscreen: bool) -> "GameWindow":
    """Arcade is first imported here, as even that fails without OpenGL."""
    # The game plays only WAV. This spares pyglet its slow search for FFmpeg, as the import then fails.
    sys.modules["pyglet.media.codecs.ffmpeg_lib"] = None  # type: ignore[assignment]
    try:
        with _unheard(), no_collections():
            from .toolkit.window import GameWindow

        return GameWindow(fullscreen)
    except Exception as error:  # Each platform and graphics driver fails with a type of its own.
        if type(error).__name__ == "NoSuchDisplayException":
            raise NoWindowError(_("There is no display for Mindspell's window.")) from error
        cause = " ".join(str(error).split()).partition(". ")[0].rstrip(".") or type(error).__name__
        message = _("Mindspell cannot open its window, which needs a display with OpenGL 3.3 ({cause}).")
        raise NoWindowError(message.format(cause=cause)) from error
