from pathlib import Path
from typing import Annotated

import typer

from ..errors import EXPECTED_ERRORS
from ..profiles.editing import Draft, own_path
from ..profiles.loading import DEFAULT_PROFILE, load_profile
from ..profiles.lookup import built_in, named_arms, own_profiles
from ..session.simulation import preview as simulate
from .check import check
from .options import EncodingOption
from .output import JsonFlag, progress_bar, reporting, table

profiles = typer.Typer(
    help="List, copy, check and preview profiles.", no_args_is_help=True, rich_markup_mode=None
)
profiles.command()(check)


@profiles.command("list")
def list_profiles(as_json: JsonFlag = False) -> None:
    """List the presets, and the profiles in the data folder."""
    with reporting(as_json) as report:
        found = []
        rows = table("Name", "Title", "Description")
        known = (
            built_in("profile") | own_profiles() | {name: path for name, (path, _) in named_arms().items()}
        )
        paths = list(known.values())
        for name, path in sorted(known.items(), key=lambda each: paths.index(each[1])):
            facts: dict[str, object] = {
                "name": name,
                "preset": path in built_in("profile").values(),
                "file": str(path),
            }
            try:
                loaded = load_profile(name)
                description = f"Only its arm {loaded.arm}." if loaded.arm else loaded.profile.description
                facts |= {"title": loaded.profile.title, "description": description}
            except EXPECTED_ERRORS as error:
                facts["problem"] = str(error)
            found.append(facts)
            rows.add_row(
                name, str(facts.get("title", "")), str(facts.get("description", facts.get("problem")))
            )
        report.facts["profiles"] = found
        report.lines.append(rows)


@profiles.command()
def new(
    name: Annotated[str, typer.Argument(metavar="NAME")],
    source: Annotated[
        str, typer.Option("--from", metavar="PRESET|FILE", help="What to copy.")
    ] = DEFAULT_PROFILE,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default, in the data folder.")] = None,
    encoding: EncodingOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Copy a profile under a new title, as one commented file that stands alone."""
    with reporting(as_json, encoding) as report:
        draft = Draft(source)
        path = out or own_path(name)
        draft.set("title", name)
        draft.save(path, replace=False)
        report.facts["file"] = str(path)
        report.lines.append(f"Wrote {path}")


@profiles.command()
def preview(
    profile: Annotated[str, typer.Argument(metavar="NAME|FILE")],
    sessions: Annotated[int, typer.Option(metavar="N", min=1, max=60, help="For each player.")] = 2,
    seed: Annotated[int, typer.Option(metavar="N", min=0)] = 0,
    encoding: EncodingOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Play a profile's first sessions with simulated weak, middling and strong players."""
    with reporting(as_json, encoding) as report:
        loaded = load_profile(profile)
        with progress_bar() as progress:
            played = simulate(loaded, sessions, seed, lambda done: progress("Simulating", done))
        rows = table("Player", "Session", "Minutes", "Outcome", "Cleared", "Right", "Repetitions, run by run")
        players: dict[str, list[dict[str, object]]] = {player: [] for player in played}
        for player, days in played.items():
            for number, day in enumerate(days, 1):
                curve = [run.repetitions for run in day.runs]
                facts = {"minutes": round(day.minutes, 1), "outcome": day.outcome, "accuracy": day.accuracy}
                players[player].append(facts | {"levels_cleared": day.levels_cleared, "repetitions": curve})
                right = "" if day.accuracy is None else f"{day.accuracy:.0%}"
                cells = (
                    player,
                    number,
                    round(day.minutes),
                    day.outcome,
                    day.levels_cleared,
                    right,
                    " ".join(map(str, curve)),
                )
                rows.add_row(*map(str, cells))
        report.facts |= {"simulated": True, "profile": loaded.name, "players": players}
        report.lines += [f"{loaded.profile.title}, with simulated players. People will differ.\n", rows]
