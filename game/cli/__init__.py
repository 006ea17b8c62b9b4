"""The `mindspell` command."""

import io
import os
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from ...assets.language import set_usual_language
from ..failure_log import is_watched
from ..screens.garbage import no_collections
from .termination import unwinding_on_termination

_COMMANDS = (
    *("play", "demo", "replay", "inspect", "record", "check", "monitor", "report", "export"),
    *("backup", "restore", "repair", "doctor"),
)
_GROUPS = ("profile", "players", "sessions", "study", "drivers")
# Each lies in the module of its own name, but for these. A group has its module's name there.
_MODULES = {"restore": "backup", "repair": "backup", "profile": "profiles"}


def build_app(only: str = "") -> typer.Typer:
    """The command line. If `only` names a command, the others are left out, as they are slow to import."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(invoke_without_command=True)(_start)
    names = _COMMANDS + _GROUPS
    for name in [only] if only in names else names:
        module_name = _MODULES.get(name, name)
        module = import_module(f"{__name__}.{module_name}")
        if name in _GROUPS:
            app.add_typer(getattr(module, module_name), name=name)
        else:
            app.command()(getattr(module, name))
    return app


def _start(
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """An attention-training game played with an EEG headset. Without a command, it plays."""
    if show_version:
        print(f"mindspell {version('mindspell')}")
        raise typer.Exit


def main() -> None:
    # Whatever the game writes is private to the account.
    os.umask(0o077)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A board may hold letters that the terminal's code page lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    if is_watched():
        # An error's sentence then goes into a message on the desktop, which speaks the system's language.
        set_usual_language(None)
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("--help", "--version")):
        arguments.insert(0, "play")
    with unwinding_on_termination():
        with no_collections():
            app = build_app(arguments[0])
        app(arguments, prog_name="mindspell")
