import os
import shutil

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
