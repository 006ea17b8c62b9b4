import json
import os
import shutil
import time

import pytest
from offscreen import HAS_EGL, open_offscreen
from support import require
from x11 import Desktop, virtual_display


@pytest.fixture(scope="module")
def display():
    require(all(map(shutil.which, ("Xvfb", "xdotool", "xprop"))), "Xvfb, xdotool or xprop is not installed")
    with virtual_display() as name:
        yield name


@pytest.fixture
def desktop(display, tmp_path):
    return Desktop(display, os.environ.get("MINDSPELL_SCREENSHOTS", tmp_path))


@pytest.fixture
def offscreen(request):
    """Its size can be given as the fixture's parameter."""
    require(HAS_EGL, "there is no EGL to draw with off screen")
    with open_offscreen(getattr(request, "param", (640, 360))) as opened:
        yield opened


@pytest.fixture
def texts(offscreen, monkeypatch):
    """Every line of text that is made, with its page and its sprite."""
    from mindspell.game.screens.toolkit.canvas import Canvas

    made, text = [], Canvas.text

    def recording(canvas, words, *arguments, **keys):
        made.append((canvas, words, text(canvas, words, *arguments, **keys)))
        return made[-1][2]

    monkeypatch.setattr(Canvas, "text", recording)
    return made


@pytest.fixture
def choose(offscreen, monkeypatch):
    """Presses a button that opens the system's dialog, and chooses a path. With None, it fails."""
    from mindspell.game.screens.toolkit import file_dialog

    def choose(button, path):
        script = "raise SystemExit(1)" if path is None else f"print({json.dumps(str(path))!r})"
        monkeypatch.setattr(file_dialog, "DIALOG", script)
        offscreen.click(button)
        while isinstance(offscreen.screen, file_dialog.FileDialogScreen):
            time.sleep(0.01)
            offscreen.frame()
        offscreen.frame()
        offscreen.settle()

    return choose
