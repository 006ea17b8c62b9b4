"""A player's sessions: their reports, the room that they take, and removing them."""

from datetime import date, timedelta
from functools import partial

from ....assets.language import _, day_text, moment_text, ngettext
from ...files import OnProgress
from ...records.database.storage import bytes_in, check_removable, size_text
from ...records.database.store import Player, Store, StoredSession
from ...records.sessions.reading import removal_of
from ...wording import outcome_name
from ..toolkit.jobs import JobScreen
from ..toolkit.menus import ChoiceScreen
from ..toolkit.page import Action, Button, back_button
from ..toolkit.screen import Notice
from ..toolkit.window import GameWindow
from .data import open_outside, with_remarks

_OLD_AFTER_DAYS = 90


class SessionsFlow:
    """Every way leads `back` to the player's page."""

    def __init__(self, window: GameWindow, store: Store, player: Player, back: Action) -> None:
        self._window = window
        self._show = window.show_view
        self._store = store
        self._player = player
        self._back = back

    def choose(self) -> None:
        def load(progress: OnProgress) -> list[tuple[StoredSession, int]]:
            return [(session, bytes_in(session.folder)) for session in self._store.sessions(self._player)]

        JobScreen(_("Looking at the sessions"), load, self._list, self._back).run()

    def _list(self, sessions: list[tuple[StoredSession, int]]) -> None:
        choices = [
            Button(
                f"session:{session.folder.name}",
                moment_text(session.started),
                partial(self._open, session, size),
                _describe(session, size),
            )
            for session, size in sessions
        ]
        told = _("This player has no session yet.")
        if sessions:
            told = _("These sessions take {size}.").format(
                size=size_text(sum(size for _session, size in sessions))
            )
        before = date.today() - timedelta(days=_OLD_AFTER_DAYS)
        old = [
            session
            for session, _size in sessions
            if session.started.date() < before and not (session.study or removal_of(session.folder))
        ]
        others = (
            [Button("remove-old", _("Remove old EEG…"), partial(self._confirm, old, True))] if old else []
        )
        self._show(ChoiceScreen(_("Which session?"), choices, self._back, told, others))

    def _open(self, session: StoredSession, size: int) -> None:
        removal = removal_of(session.folder)
        buttons = []
        if not (removal and removal.what == "session"):
            buttons.append(Button("report", _("Report"), partial(self.report, session)))
            if not removal:
                buttons.append(
                    Button("remove-eeg", _("Remove its EEG…"), partial(self._confirm, [session], True))
                )
            buttons.append(Button("remove", _("Remove it…"), partial(self._confirm, [session], False)))
        title = moment_text(session.started)
        self._show(Notice(title, _describe(session, size), [*buttons, back_button(self.choose)]))

    def _confirm(self, sessions: list[StoredSession], only_eeg: bool) -> None:
        check_removable(sessions)

        def remove(progress: OnProgress) -> int:
            from ...reports.measures import remove_keeping_measures

            return remove_keeping_measures(sessions, only_eeg, progress)

        def start() -> None:
            self._show(JobScreen(_("Removing"), remove, lambda freed: self.choose(), self.choose))

        if only_eeg:
            text = ngettext(
                "This removes the EEG of {count} session, of {last}, for good. Its measures, its turns and "
                "the player's progress are kept.",
                "This removes the EEG of {count} sessions, up to {last}, for good. Their measures, their "
                "turns and the player's progress are kept.",
                len(sessions),
            )
        else:
            text = _(
                "This removes the session of {last} for good. Only its measures and the player's progress "
                "are kept."
            )
        text = text.format(count=len(sessions), last=day_text(sessions[0].started))
        buttons = [Button("remove", _("Remove"), start), Button("back", _("Keep"), self.choose)]
        self._show(Notice(_("Remove for good?"), text, buttons, focus="back"))

    def report(self, session: StoredSession | None = None) -> None:
        """Write a report into the player's folder, so that it is erased with them."""
        out = (session.folder if session else self._store.player_folder(self._player)) / "report.html"

        def write(progress: OnProgress) -> list[str]:
            from ...reports.pages import write_player_report, write_session_report

            if session:
                return write_session_report(session, out, progress)
            return write_player_report(self._store, self._player, out, progress)

        def done(remarks: list[str]) -> None:
            buttons = [
                Button("open", _("Open it"), partial(open_outside, self._window, out)),
                back_button(self._back),
            ]
            self._show(Notice(_("It is ready"), with_remarks(str(out), remarks), buttons))

        self._show(JobScreen(_("Writing the report"), write, done, self._back))


def _describe(session: StoredSession, size: int) -> str:
    removal = removal_of(session.folder)
    kept = size_text(size)
    if removal:
        kept = _("removed") if removal.what == "session" else _("without EEG")
    return _("{profile}, {right} of {selections} right, {outcome}, {kept}").format(
        profile=session.profile,
        right=session.right,
        selections=session.selections,
        outcome=outcome_name(session.outcome),
        kept=kept,
    )
