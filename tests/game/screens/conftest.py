import os
import shutil

import pytest
from desk import Desk, virtual_display
from support import require


@pytest.fixture(scope="module")
def display():
    require(shutil.which("Xvfb") and shutil.which("xdotool"), "Xvfb and xdotool are not installed")
    with virtual_display() as name:
        yield name


@pytest.fixture
def desk(display, tmp_path):
    return Desk(display, os.environ.get("MINDSPELL_SCREENSHOTS", tmp_path))
