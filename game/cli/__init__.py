"""The `mindspell` command."""

import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ...assets.language import set_usual_language
from ..failure_log import is_watched
from .backup import backup, repair, restore
from .check import check
from .demo import demo
from .doctor import doctor
from .drivers import drivers
from .export import export
from .inspect import inspect
from .monitor import monitor
from .play import play
from .players import players
from .profiles import profiles
from .record import record
from .replay import replay
from .report import report
from .sessions import sessions
from .study import study
from .termination import unwinding_on_termination

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    play,
    demo,
    replay,
    inspect,
    record,
    check,
    monitor,
    report,
    export,
    backup,
    restore,
    repair,
    doctor,
):
    app.command()(command)
app.add_typer(profiles, name="profile")
app.add_typer(players, name="players")
app.add_typer(sessions, name="sessions")
app.add_typer(study, name="study")
app.add_typer(drivers, name="drivers")


@app.callback(invoke_without_command=True)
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
        app(arguments, prog_name="mindspell")
