"""Tells the therapist where a file that the game has written lies, and opens it."""

import webbrowser
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ....assets.language import _, ngettext
from ...errors import GameError
from ..toolkit.jobs import run_briefly
from ..toolkit.page import Action, Button, back_button
from ..toolkit.screen import Notice
from ..toolkit.window import GameWindow

_MOST_REMARKS = 3


def open_outside(window: GameWindow, path: Path) -> None:
    """Open a file or a folder in the system's program, which may take seconds to start."""

    def start() -> None:
        if not webbrowser.open(path.absolute().as_uri()):
            raise GameError(
                _("This computer has no program to open it with. It is here: {path}").format(path=path)
            )

    screen = window.current_view
    assert screen
    back = partial(window.show_view, screen)
    run_briefly(start, lambda started: back(), back)


def with_remarks(text: str, remarks: Sequence[str]) -> str:
    lines = [text, *remarks[:_MOST_REMARKS]]
    if (more := len(remarks) - _MOST_REMARKS) > 0:
        lines.append(
            ngettext("There is {count} more remark.", "There are {count} more remarks.", more).format(
                count=more
            )
        )
    return "\n".join(lines)


def show_ready(window: GameWindow, back: Action, path: Path, remarks: Sequence[str] | None) -> None:
    """Say that a file or a folder is written, and offer to open the folder that holds it."""
    buttons = [
        Button("open", _("Open the folder"), partial(open_outside, window, path.parent)),
        back_button(back),
    ]
    window.show_view(Notice(_("It is ready"), with_remarks(str(path), remarks or ()), buttons))
