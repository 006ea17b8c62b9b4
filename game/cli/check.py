from typing import Annotated

import typer

from ..profiles.loading import load_file
from ..rules.schema.profile import Profile
from .options import EncodingOption
from .output import JsonFlag, reporting, table


def check(
    file: Annotated[str, typer.Argument(metavar="NAME|FILE")],
    encoding: EncodingOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Check a level or a profile. With --json, print it with every default filled in."""
    with reporting(as_json, encoding) as report:
        loaded = load_file(file)
        report.facts |= loaded.model_dump(mode="json")
        report.lines.append(f"{file} is a valid {'profile' if isinstance(loaded, Profile) else 'level'}.")
        if isinstance(loaded, Profile):
            rows = table("Stage", "Level", "Runs", "Repetitions", "Controller")
            for task in loaded.before:
                rows.add_row("before", task.title)
            for name, stage in zip(loaded.stage_names, loaded.stages, strict=True):
                rows.add_row(
                    stage.kind, name, str(stage.run_count), str(stage.repetitions), stage.controller.name
                )
            for task in loaded.after:
                rows.add_row("after", task.title)
            report.lines.append(rows)
            if loaded.arms:
                report.lines.append(f"Arms: {', '.join(arm.name for arm in loaded.arms)}.")
