"""The therapist's ways to move data in and out: backups, research exports and the repair."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from ....assets.language import _
from ...errors import GameError
from ...files import OnProgress, data_folder
from ...records.database.recovery import open_store
from ...records.database.repair import Repair, repair
from ...records.database.storage import bytes_in, free_bytes, size_text
from ...records.database.store import Store
from ...records.exchange.archives import dated_zip
from ...records.exchange.backup import Restored, back_up, restore
from ...records.exchange.bids import export_bids
from ...records.exchange.tables import export_csv
from ..toolkit.file_dialog import FileDialogScreen, Wanted
from ..toolkit.jobs import JobScreen
from ..toolkit.menus import ChoiceScreen
from ..toolkit.page import Action, Button, back_button
from ..toolkit.screen import Notice
from ..toolkit.window import GameWindow
from .outputs import show_ready, with_remarks
from .transfer import ImportFlow

T = TypeVar("T")


def run_repair(window: GameWindow, then: Action) -> None:
    def done(result: Repair) -> None:
        text = _("Players brought back: {players}. Sessions brought back: {sessions}.")
        text = text.format(players=result.players, sessions=result.sessions)
        window.show_view(
            Notice(_("The repair is done"), with_remarks(text, result.remarks), [back_button(then)])
        )

    window.show_view(JobScreen(_("Repairing"), partial(repair, data_folder()), done, then))


class DataFlow:
    """Each way ends on a page that says what was done, and leads `back`."""

    def __init__(self, window: GameWindow, store: Store, back: Action) -> None:
        self._window = window
        self._show = window.show_view
        self._store = store
        self._back = back
        self._ready = partial(show_ready, window, back)

    def menu(self) -> None:
        def measure(progress: OnProgress) -> str:
            text = _("The data takes {used}, and {free} are free.")
            return text.format(
                used=size_text(bytes_in(self._store.folder)), free=size_text(free_bytes(self._store))
            )

        choices = [
            Button(
                "import",
                _("Import a player"),
                ImportFlow(self._window, self._store, self._back).choose,
                _("From another computer's export."),
            ),
            Button("back-up", _("Back up"), self._back_up, _("Everything, into a folder that you choose.")),
            Button("restore", _("Restore a backup"), self._restore, _("The present data is moved aside.")),
            Button(
                "bids",
                _("Export EEG-BIDS"),
                partial(self._export_all, True),
                _("For research, without names."),
            ),
            Button(
                "csv",
                _("Export CSV tables"),
                partial(self._export_all, False),
                _("For research, without names."),
            ),
            Button(
                "repair",
                _("Repair"),
                partial(run_repair, self._window, self._back),
                _("Brings back what the database has lost."),
            ),
        ]

        def show(disk: str) -> None:
            self._show(ChoiceScreen(_("Data"), choices, self._back, disk))

        JobScreen(_("Looking at the disk"), measure, show, self._back).run()

    def _choose(self, wanted: Wanted, accept: Callable[[Path], None]) -> None:
        title = _("Which folder?") if wanted == "folder" else _("Which zip file?")
        self._show(FileDialogScreen(title, wanted, accept, self._back))

    def _work(self, title: str, job: Callable[[OnProgress], T], done: Callable[[T], None]) -> None:
        self._show(JobScreen(title, job, done, self._back))

    def _back_up(self) -> None:
        def write(folder: Path) -> None:
            out = dated_zip(folder, "backup")
            self._work(_("Backing up"), partial(back_up, self._store, out), partial(self._ready, out))

        self._choose("folder", write)

    def _export_all(self, as_bids: bool) -> None:
        """The sessions with a headset, or where there are none, the others."""
        every = self._store.sessions()[::-1]
        if not (sessions := [session for session in every if session.origin == "headset"] or every):
            raise GameError(_("There is no session to export yet."))

        def write(folder: Path) -> None:
            out = dated_zip(folder, "bids" if as_bids else "tables").with_suffix("")
            job = (
                partial(export_bids, sessions, out)
                if as_bids
                else partial(export_csv, self._store, sessions, [], out)
            )
            self._work(_("Exporting"), job, lambda done: self._ready(out, done.remarks))

        self._choose("folder", write)

    def _restore(self) -> None:
        def job(file: Path, progress: OnProgress) -> Restored:
            restored = restore(file, self._store.folder, True, progress)
            open_store()
            return restored

        def done(restored: Restored) -> None:
            aside = restored.aside
            text = _("What was here before is now in {folder}").format(folder=aside) if aside else ""
            self._show(
                Notice(
                    _("The backup is restored"),
                    with_remarks(text, restored.remarks),
                    [back_button(self._back)],
                )
            )

        def confirm(file: Path) -> None:
            text = _(
                "{file} takes the place of all the data here, which is moved aside and not deleted. Its "
                "players keep their present safety records, prescriptions and exclusions."
            )
            go_on = Button(
                "restore", _("Restore"), partial(self._work, _("Restoring"), partial(job, file), done)
            )
            self._show(
                Notice(
                    _("Restore this backup?"),
                    text.format(file=file.name),
                    [go_on, back_button(self._back)],
                    focus="back",
                )
            )

        self._choose("zip", confirm)
