from pathlib import Path
from typing import Annotated

import typer

from ..errors import GameError
from ..records.damage import readable
from ..records.recovery import open_store
from ..records.roster import Roster
from .options import check_html
from .output import JsonFlag, progress_bar, reporting


def report(
    out: Annotated[Path, typer.Option(metavar="FILE.html")],
    player: Annotated[
        str | None, typer.Option(metavar="NAME", help="Report on this player over time.")
    ] = None,
    session: Annotated[str | None, typer.Option(metavar="ID", help="Report on this session.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a report as one HTML file: by default, on the latest session."""
    with reporting(as_json) as result, progress_bar() as progress:
        check_html(out)
        store = open_store()
        chosen = None if player is None else Roster(store).find(player)
        from ..reports.pages import write_player_report, write_session_report

        if chosen and not session:
            result.remark(write_player_report(store, chosen, out, lambda done: progress("Reporting", done)))
        else:
            found = store.sessions(chosen)
            if session:
                found = [stored for stored in found if stored.folder.name == Path(session).name]
            if not found:
                raise GameError(f"There is no session {session or 'yet'} in {store.folder}.")
            remarks: list[str] = []
            if not session:
                # A session that was removed or lost is not what "the latest" means.
                found = [next((stored for stored, _files in readable(found, remarks)), found[0])]
            damage = write_session_report(found[0], out, lambda done: progress("Reporting", done))
            result.remark(remarks + damage)
        result.facts["file"] = str(out)
        result.lines.append(f"Wrote {out}")
