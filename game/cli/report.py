from pathlib import Path
from typing import Annotated

import typer

from ...assets.language import usual_language
from ..errors import GameError
from ..files import OnProgress
from ..records.database.recovery import open_store
from ..records.database.store import Player, Store
from ..records.players.notes import notes_on
from ..records.players.preferences import computers_language
from ..records.players.roster import Roster
from ..records.sessions.damage import readable
from .options import check_html, check_language
from .output import JsonFlag, progress_bar, reporting


def report(
    out: Annotated[Path, typer.Option(metavar="FILE.html")],
    player: Annotated[
        str | None, typer.Option(metavar="NAME", help="Report on this player over time.")
    ] = None,
    session: Annotated[str | None, typer.Option(metavar="ID", help="Report on this session.")] = None,
    language: Annotated[
        str | None, typer.Option(metavar="CODE", help="The report's language; by default this computer's.")
    ] = None,
    with_notes: Annotated[
        bool, typer.Option("--with-notes", help="Print the therapist's notes too.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write a report as one HTML file: by default, on the latest session."""
    with reporting(as_json) as result, progress_bar() as progress:
        check_html(out)
        store = open_store()
        chosen = None if player is None else Roster(store).find(player)
        check_language(language)
        with usual_language(language or computers_language(store)):
            result.remark(
                _write(store, chosen, session, out, with_notes, lambda done: progress("Reporting", done))
            )
        result.facts["file"] = str(out)
        result.lines.append(f"Wrote {out}")


def _write(
    store: Store,
    player: Player | None,
    session: str | None,
    out: Path,
    with_notes: bool,
    progress: OnProgress,
) -> list[str]:
    """Returns what had to be left out, in sentences."""
    from ..reports.pages import write_player_report, write_session_report

    if player and not session:
        return write_player_report(
            store, player, out, progress, notes_on(store, player) if with_notes else []
        )
    found = store.sessions(player)
    if session:
        found = [stored for stored in found if stored.folder.name == Path(session).name]
    if not found:
        raise GameError(f"There is no session {session or 'yet'} in {store.folder}.")
    remarks: list[str] = []
    if not session:
        # A session that was excluded, removed or lost is not what "the latest" means.
        found = [next((stored for stored, _files in readable(found, remarks)), found[0])]
    notes = notes_on(store, store.player(found[0].player_id)) if with_notes else []
    return remarks + write_session_report(found[0], out, progress, notes)
