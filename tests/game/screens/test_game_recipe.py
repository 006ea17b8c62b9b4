"""A game is a module, a view and a row."""

import json
import os
from pathlib import Path

import pytest
from offscreen import HAS_EGL
from recipes import Followed
from support import CHECKOUT, require

pytestmark = pytest.mark.slow


def test_the_recipes_game_is_played_in_the_window_with_its_title_quest_and_album_page(tmp_path, home):
    require(HAS_EGL, "there is no EGL to draw with off screen")
    followed = Followed("game", tmp_path)
    assert {path for path in followed.changed if not path.endswith(".toml")} == {
        "game/rules/games/gathering.py",
        "game/screens/play/games/gathering.py",
        "game/rules/games/table.py",
    }
    screenshots = os.environ.get("MINDSPELL_SCREENSHOTS", tmp_path)
    seen = json.loads(followed.python(Path(__file__).with_name("play_gathering.py"), home, screenshots))
    assert ["gathering", "won"] in seen["runs"]
    assert "Make 4 moves in Gathering." in seen["choice"]
    assert "Gathering · Three of a kind" in seen["pick"]
    assert "You have found one." in seen["move"]
    found = set(seen["things"]) & set("💧🔥🍃🌀")
    assert found
    assert {"Gathering", f"{len(found)} of 4 found"} <= set(seen["album"])


def test_the_recipes_game_keeps_the_contract_of_all_games(tmp_path):
    contract = CHECKOUT / "tests" / "game" / "rules" / "test_games.py"
    options = ("-n0", "-v", "-p", "no:cacheprovider", "--basetemp", tmp_path / "inner")
    output = Followed("game", tmp_path).python("-m", "pytest", contract, *options, "-k", "gathering")
    assert "[gathering] PASSED" in output
