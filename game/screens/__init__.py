"""Arcade views and widgets. They draw a session's state and pass on keys, nothing else."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import GameError

if TYPE_CHECKING:
    from .window import GameWindow


class NoWindowError(GameError):
    """This machine cannot show the game."""


@contextmanager
def open_window(fullscreen: bool) -> Iterator["GameWindow"]:
    """Arcade is first imported here, as even that fails on a machine without OpenGL."""
    try:
        from .window import GameWindow

        window = GameWindow(fullscreen)
    except Exception as error:  # Each platform and graphics driver fails with a type of its own.
        if type(error).__name__ == "NoSuchDisplayException":
            raise NoWindowError("There is no display for Mindspell's window.") from error
        cause = " ".join(str(error).split()).partition(". ")[0].rstrip(".") or type(error).__name__
        raise NoWindowError(
            f"Mindspell cannot open its window, which needs a display with OpenGL 3.3 ({cause})."
        ) from error
    try:
        yield window
    finally:
        window.close()
