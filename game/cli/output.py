"""How every command prints: results on standard output, everything else on standard error."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...drivers.textfile import legacy_encoding
from ..errors import EXPECTED_ERRORS
from ..failure_log import tell_watcher

# Rich is imported where it is used, as the game's window opens sooner without it.
if TYPE_CHECKING:
    from rich.console import RenderableType
    from rich.table import Table

_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
HeadlessFlag = Annotated[bool, typer.Option("--headless", help="Open no window.")]


@dataclass
class Report:
    """One result, for programs and for people."""

    facts: dict[str, object] = field(default_factory=dict)
    lines: list["RenderableType"] = field(default_factory=list)

    def remark(self, remarks: Sequence[str]) -> None:
        """Tell what was left out or is amiss: on standard error, and under the key `remarks`."""
        self.facts["remarks"] = list(dict.fromkeys(remarks))
        for remark in dict.fromkeys(remarks):
            note(remark)


def harmless(text: str) -> str:
    """Text without control codes, which a note or a file's title could otherwise send to the terminal."""
    return _CONTROL_CODES.sub("\ufffd", text)


def note(message: str) -> None:
    print(harmless(message), file=sys.stderr)


def table(*columns: str) -> "Table":
    """A table for the terminal, whose cells are made harmless."""
    from rich.table import Table

    class HarmlessTable(Table):
        def add_row(self, *cells: "RenderableType | None", **options: Any) -> None:
            super().add_row(*(harmless(cell) if isinstance(cell, str) else cell for cell in cells), **options)

    result = HarmlessTable(box=None, pad_edge=False)
    for column in columns:
        result.add_column(column, overflow="fold")
    return result


@contextmanager
def reporting(as_json: bool = False, encoding: str | None = None) -> Iterator[Report]:
    """Print what the command filled in. An expected error adds its sentence, and exits with 1."""
    report = Report()
    failure = None
    try:
        with redirect_stdout(sys.stderr), legacy_encoding(encoding):
            yield report
    except EXPECTED_ERRORS as error:
        failure = report.facts["error"] = str(error)
        tell_watcher(error)
    if as_json:
        print(json.dumps(report.facts))
    else:
        from rich.console import Console

        console = Console(markup=False, highlight=False, emoji=False)
        for line in report.lines:
            console.print(harmless(line) if isinstance(line, str) else line, soft_wrap=isinstance(line, str))
    if failure:
        note(failure)
        raise typer.Exit(1)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float | None], None]]:
    """Shows what is going on and the fraction done, on a terminal only."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, Progress

    console = Console(stderr=True)
    with Progress(
        "{task.description}",
        BarColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    ) as progress:
        task = progress.add_task("", total=1)
        yield lambda doing, done: progress.update(task, description=escape(doing), completed=done)
