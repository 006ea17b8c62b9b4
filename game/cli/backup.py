from pathlib import Path
from typing import Annotated

import typer

from ..files import data_folder
from ..records.export import backup as archive
from ..records.recovery import open_store
from .output import JsonFlag, progress_bar, reporting

File = Annotated[Path, typer.Argument(metavar="FILE.zip")]


def backup(file: File, as_json: JsonFlag = False) -> None:
    """Write the whole data folder to one zip file."""
    with reporting(as_json) as report, progress_bar() as progress:
        archive.back_up(open_store(), file, lambda done: progress("Backing up", done))
        report.facts["file"] = str(file)
        report.lines.append(f"Wrote {file}")


def restore(
    file: File,
    replace: Annotated[bool, typer.Option("--replace", help="Move the present data aside.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Make a backup the data folder."""
    with reporting(as_json) as report:
        aside = archive.restore(file, data_folder(), replace)
        report.facts |= {"folder": str(data_folder()), "moved_aside": aside and str(aside)}
        report.lines.append(f"Restored {data_folder()}")
        if aside:
            report.lines.append(f"What it held before is now in {aside}")
