from pathlib import Path
from typing import Annotated

import typer

from ..errors import EXPECTED_ERRORS, GameError
from ..records.export.bids import export_bids
from ..records.export.tables import export_csv
from ..records.reading import SessionFiles
from ..records.recovery import open_store
from ..records.roster import Roster
from ..records.store import StoredSession
from ..wording import counted
from .output import JsonFlag, note, progress_bar, reporting


def export(
    bids: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write EEG-BIDS here.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write tidy CSV tables here.")] = None,
    player: Annotated[str | None, typer.Option(metavar="NAME", help="Only this player's sessions.")] = None,
    include_simulated: Annotated[
        bool, typer.Option("--include-simulated", help="Also sessions that had no live headset.")
    ] = False,
    with_names: Annotated[bool, typer.Option("--with-names", help="Add names and notes to the CSV.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Export sessions, with pseudonymous ids in place of names."""
    with reporting(as_json) as report:
        if not (bids or csv):
            raise GameError("Say what to write: --bids FOLDER, --csv FOLDER, or both.")
        store = open_store()
        every = store.sessions(None if player is None else Roster(store).find(player))[::-1]
        wanted = [session for session in every if include_simulated or session.origin == "headset"]
        if not (sessions := list(filter(_has_eeg, wanted))):
            message = f"There is no session to export in {store.folder}."
            if len(every) > len(wanted):
                message += " Add --include-simulated to export simulated ones."
            raise GameError(message)
        with progress_bar() as progress:
            if bids:
                export_bids(sessions, bids, lambda done: progress("BIDS", done))
            if csv:
                owners = {session.player_id for session in sessions}
                named = [player for player in store.players() if with_names and player.id in owners]
                export_csv(store, sessions, named, csv, lambda done: progress("CSV", done))
        report.facts |= {"sessions": len(sessions), "left_out": len(every) - len(sessions)}
        report.lines += [
            f"Wrote {counted(len(sessions), 'session')} to {folder}" for folder in (bids, csv) if folder
        ]
        if len(every) > len(wanted):
            report.lines.append(
                f"Left out: {counted(len(every) - len(wanted), 'session')} without a live headset."
            )


def _has_eeg(session: StoredSession) -> bool:
    try:
        files = SessionFiles(session.folder)
        # Reading the tables here finds damage before anything is written.
        _ = files.log_events, files.events
        if not files.sample_count:
            raise GameError("It holds no EEG.")
    except EXPECTED_ERRORS as error:
        note(f"The session {session.folder.name} is left out. {error}")
        return False
    return True
