import json

import pytest
from hypothesis import settings
from mindspell.game.cli import app
from support import RECORDINGS, require
from typer.testing import CliRunner

settings.register_profile("quick", max_examples=40, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own data."""
    monkeypatch.setenv("MINDSPELL_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def recordings():
    require(RECORDINGS.is_dir(), f"the real recordings are not in {RECORDINGS}")
    return RECORDINGS


@pytest.fixture
def run():
    """Runs a command, and checks its exit status."""

    def run(*arguments, status=0):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def ask(run):
    """Runs a command with --json, and parses the whole of its standard output."""
    return lambda *arguments, status=0: json.loads(run(*arguments, "--json", status=status).stdout)


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write
