from pathlib import Path
from typing import Annotated

import typer

from ..errors import GameError
from ..records.database.recovery import open_store
from ..records.database.storage import bytes_in, check_removable, free_bytes, size_text, space_warning
from ..records.sessions.reading import removal_of
from ..wording import counted
from .output import JsonFlag, progress_bar, reporting

sessions = typer.Typer(rich_markup_mode=None)
_LACKS = {"eeg": "EEG removed", "left-out": "without EEG", "session": "removed", None: ""}


@sessions.callback(invoke_without_command=True)
def list_sessions(context: typer.Context, as_json: JsonFlag = False) -> None:
    """List the recorded sessions with their folders and sizes, newest first."""
    if context.invoked_subcommand:
        return
    with reporting(as_json) as report:
        store = open_store()
        found = []
        for session in store.sessions():
            size = bytes_in(session.folder)
            removed = removal.what if (removal := removal_of(session.folder)) else None
            found.append(
                {
                    "id": session.folder.name,
                    "player": session.player_name,
                    "started": session.started.isoformat(),
                    "profile": session.profile,
                    "driver": session.driver,
                    "simulated": session.origin == "simulation",
                    "outcome": session.outcome,
                    "folder": str(session.folder),
                    "bytes": size,
                    "removed": removed,
                }
            )
            facts = (session.player_name, session.profile, session.driver, session.outcome or "running")
            line = "  ".join((f"{session.started:%Y-%m-%d %H:%M}", *facts, size_text(size), _LACKS[removed]))
            report.lines.append(f"{line.strip()}\n    {session.folder}")
        used, free = bytes_in(store.folder), free_bytes(store)
        report.facts |= {"sessions": found, "bytes": used, "free_bytes": free}
        if not found:
            report.lines.append(f"No session is recorded in {store.folder}.")
        report.lines.append(f"The data takes {size_text(used)}, and {size_text(free)} are free.")
        report.remark([warning] if (warning := space_warning(store)) else [])


@sessions.command()
def remove(
    ids: Annotated[list[str], typer.Argument(metavar="ID...")],
    eeg_only: Annotated[bool, typer.Option("--eeg-only", help="Keep all but the EEG.")] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Really do it.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Remove sessions, or only their EEG. Their measures and the player's progress are kept."""
    with reporting(as_json) as report, progress_bar() as progress:
        store = open_store()
        known = {session.folder.name: session for session in store.sessions()}
        wanted = list(dict.fromkeys(Path(given).name for given in ids))
        if unknown := [name for name in wanted if name not in known]:
            raise GameError(f"There is no session {unknown[0]} in {store.folder}.")
        chosen = [known[name] for name in wanted]
        check_removable(chosen)
        what = f"{'the EEG of ' if eeg_only else ''}{counted(len(chosen), 'session')}"
        if not yes:
            raise GameError(f"This removes {what} for good. Add --yes to do it.")
        from ..reports.measures import remove_keeping_measures

        freed = remove_keeping_measures(chosen, eeg_only, lambda done: progress("Removing", done))
        report.facts |= {"sessions": len(chosen), "freed_bytes": freed}
        report.lines.append(f"Removed {what}, which freed {size_text(freed)}.")
