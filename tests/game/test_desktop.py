"""Without a console, a failure shows a message and leaves a log that tells nothing about anybody."""

from types import SimpleNamespace

import pytest
from mindspell.game import desktop, failure_log

PRIVATE = ("Ludmila", "hunter2", "Slept", "Account")


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts the game with this code in place of a library, and returns the messages and the logs."""
    shown = []
    logs = tmp_path / "logs"
    dialogs = SimpleNamespace(error=lambda title, text: shown.append(text))
    monkeypatch.setitem(desktop.sys.modules, "xdialog", dialogs)
    monkeypatch.setattr(failure_log, "user_data_path", lambda *_, **__: logs)

    def start(*arguments, code=""):
        (folder := tmp_path / "Account of Ludmila").mkdir(exist_ok=True)
        (folder / "typer.py" if code else folder / "unused.py").write_text(code, encoding="utf-8")
        monkeypatch.setenv("PYTHONPATH", str(folder))
        desktop.start(arguments)
        texts = [log.read_text(encoding="utf-8") for log in logs.glob("*")]
        assert not any(word in text for word in PRIVATE for text in texts), texts
        return shown, texts

    return start


def test_a_broken_import_is_told_with_its_place_and_without_its_message(start):
    code = """
import sys
print("Ludmila: connecting with hunter2", file=sys.stderr)
try:
    open("Ludmila.txt")
except OSError as error:
    error.add_note("Slept badly")
    raise ValueError("hunter2\\nLudmilaError: Slept") from error
"""
    (message,), (log,) = start(code=code)
    assert "stopped because of an error" in message and "failure-" in message
    assert "typer.py, line 5, in <module>\nFileNotFoundError: [Errno 2]\n" in log
    assert log.endswith("typer.py, line 8, in <module>\nValueError\n")


def test_a_native_crash_is_told(start):
    (message,), (log,) = start(code="import faulthandler\nfaulthandler._sigsegv()")
    assert "stopped because of an error" in message and "typer.py, line 2, in <module>" in log


@pytest.mark.slow
def test_an_expected_error_keeps_its_sentence_in_the_message_only(start):
    (message,), (log,) = start("--profile", "Ludmila-é.toml", "--set", "client_secret=hunter2")
    assert "Ludmila-é.toml" in message and "play.py, line" in log


@pytest.mark.slow
def test_a_good_end_shows_and_leaves_nothing(start):
    assert start("--version") == ([], [])


def test_a_log_that_cannot_be_written_still_leaves_the_message(start, tmp_path):
    (tmp_path / "logs").touch()
    (message,), _logs = start(code="1 / 0")
    assert "No log" in message


def test_only_the_latest_logs_are_kept(start, tmp_path):
    logs = [failure_log.write_log("", status) for status in range(25)]
    assert sorted((tmp_path / "logs").iterdir()) == logs[5:]


@pytest.mark.slow
def test_the_message_is_in_the_systems_language(start, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de")
    (message,), _logs = start("--driver", "absent")
    assert "Treiber" in message
