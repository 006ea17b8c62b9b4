"""What the game imports before its first screen."""

import os
import subprocess
import sys

LATE = {"mindspell.game.session.session", "mindspell.game.cli.study", "chardet", "rich", "scipy", "wakepy"}


def test_the_first_screen_imports_no_session_no_other_command_and_no_library_that_can_wait(offscreen):
    code = (
        "import sys; from mindspell.game.cli import build_app; build_app('play')\n"
        f"import mindspell.game.screens.start; print({LATE} & sys.modules.keys())"
    )
    headless = os.environ | {"ARCADE_HEADLESS": "True"}
    assert subprocess.check_output([sys.executable, "-c", code], text=True, env=headless).strip() == "set()"
