"""The commands of `mindspell players` that pass a player between two computers."""

from pathlib import Path
from typing import Annotated

import typer

from ..records.database.recovery import open_store
from ..records.exchange.exporting import export_player
from ..records.exchange.importing import import_player
from ..records.players.roster import Roster
from ..wording import counted
from .options import Name
from .output import JsonFlag, progress_bar, reporting

PassphraseFlag = Annotated[bool, typer.Option("--passphrase", help="Ask for the file's passphrase.")]


def export(
    name: Name,
    out: Annotated[Path, typer.Option(metavar="FILE.zip")],
    no_eeg: Annotated[bool, typer.Option("--no-eeg", help="Leave out the EEG, for a light file.")] = False,
    no_notes: Annotated[bool, typer.Option("--no-notes", help="Leave out the therapist's notes.")] = False,
    protected: PassphraseFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Write all that is kept about a player, with their name and notes, to a zip file."""
    with reporting(as_json) as report:
        store = open_store()
        player = Roster(store).find(name)
        passphrase = None
        if protected:
            passphrase = typer.prompt("Passphrase", hide_input=True, confirmation_prompt=True, err=True)
        with progress_bar() as progress:
            if no_eeg:
                from ..reports.measures import keep_measures

                keep_measures(store.sessions(player), lambda done: progress("Measuring", done))
            remarks = export_player(
                store,
                player,
                out,
                lambda done: progress("Exporting", done),
                eeg=not no_eeg,
                notes=not no_notes,
                passphrase=passphrase,
            )
        report.remark(remarks)
        report.facts["file"] = str(out)
        report.lines.append(f"Wrote {out}")


def take_in(
    file: Annotated[Path, typer.Argument(metavar="FILE.zip")],
    protected: PassphraseFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Take in a player's export from another computer, and list what that changes."""
    with reporting(as_json) as report:
        passphrase = typer.prompt("Passphrase", hide_input=True, err=True) if protected else None
        with progress_bar() as progress:
            done = import_player(open_store(), file, lambda share: progress("Importing", share), passphrase)
        player = done.player
        report.facts |= {"id": player.id, "name": player.name, "new": done.is_new}
        report.facts |= {
            "sessions": done.sessions,
            "notes": done.notes,
            "alerts": done.alerts,
            "changes": done.changes,
        }
        report.facts["profile_offered"] = done.offered is not None
        report.remark(done.remarks)
        added = f"{counted(done.sessions, 'new session')} and {counted(done.notes, 'new note')}"
        report.lines += [
            f"{player.name}{' is new here, and' if done.is_new else ''} has {added}.",
            *done.alerts,
            *done.changes,
        ]
        if done.offered:
            report.lines.append(f"To choose, run: mindspell players prescription {player.id} --use N")
