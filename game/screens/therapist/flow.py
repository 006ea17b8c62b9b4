"""The way between the therapist's screens, and what their buttons do."""

import webbrowser
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from platformdirs import user_documents_path

from ....assets.language import _, ngettext
from ...errors import EXPECTED_ERRORS, GameError
from ...files import OnProgress, profiles_folder, storage_errors
from ...profiles.editing import Draft, own_path
from ...profiles.loading import load_profile
from ...profiles.lookup import built_in, own_profiles
from ...records.export.backup import back_up
from ...records.export.tables import export_player
from ...records.pin import check_pin, has_pin, set_pin
from ...records.preferences import Preferences
from ...records.roster import Roster
from ...records.store import Player, Store, StoredSession
from ...wording import outcome_name, photosensitivity
from ..toolkit.jobs import JobScreen
from ..toolkit.menus import ChoiceScreen, TextScreen
from ..toolkit.page import Action, Button, back_button
from ..toolkit.screen import Notice
from ..toolkit.window import GameWindow
from .caseload import CaseloadScreen, PlayerScreen
from .editor import EditorScreen

_FIRST = ("campaign", "gentle-start", "child", "older-adult", "standard")


def behind_pin(window: GameWindow, store: Store, go_on: Action, back: Action) -> None:
    """Go on once the therapist's PIN has been given, if there is one."""

    def accept(pin: str) -> None:
        check_pin(store, pin)
        go_on()

    if has_pin(store):
        window.show_view(TextScreen(_("The therapist's PIN"), accept, back, secret=True))
    else:
        go_on()


def profile_choices(pick: Callable[[str], None]) -> list[Button]:
    """Every profile, with the therapist's own first. One that does not load shows why."""
    choices = []
    for name in dict.fromkeys([*own_profiles(), *_FIRST, *built_in("profile")]):
        try:
            profile = load_profile(name).profile
        except EXPECTED_ERRORS as error:
            label = name
            detail = str(error).replace(str(profiles_folder()), "")
        else:
            label = profile.title
            detail = profile.description
        if name not in built_in("profile"):
            label = _("{profile}  (yours)").format(profile=label)
        choices.append(Button(f"profile:{name}", label, partial(pick, name), detail))
    return choices


class TherapistFlow:
    """Leads from the caseload to each of the therapist's tools, and back."""

    def __init__(self, window: GameWindow, store: Store, leave: Action) -> None:
        self._show = window.show_view
        self._store = store
        self._roster = Roster(store)
        self._leave = leave

    def caseload(self) -> None:
        def add(name: str) -> None:
            self._player(self._roster.add(name))

        def ask_name() -> None:
            self._show(TextScreen(_("The new player's name"), add, self.caseload))

        def save_backup() -> None:
            self._save(_("Backing up"), "backup", partial(back_up, self._store), self.caseload)

        buttons = [
            Button("add-player", _("Add a player"), ask_name),
            Button("profiles", _("Profiles"), self._profiles),
            Button("back-up", _("Back up"), save_backup),
            Button("pin", _("PIN"), self._pin),
        ]
        self._show(CaseloadScreen(self._store, self._player, buttons, self._leave))

    def _player(self, player: Player) -> None:
        roster = self._roster
        player = roster.find(player.id)
        back = partial(self._player, player)

        def ask_text(title: str, change: Callable[[Player, str], None], text: str = "") -> None:
            def accept(typed: str) -> None:
                change(player, typed)
                back()

            self._show(TextScreen(title, accept, back, text))

        def assign(name: str) -> None:
            roster.assign(player, load_profile(name).reference)
            back()

        def ask_profile() -> None:
            self._show(ChoiceScreen(_("Which profile?"), profile_choices(assign), back))

        def export() -> None:
            self._save(
                _("Exporting"), f"player-{player.id}", partial(export_player, self._store, player), back
            )

        def archive() -> None:
            roster.archive(player, not player.archived)
            back()

        buttons = [
            Button("report", _("Report over time"), partial(self._report, player, None)),
            Button("session-report", _("Report on a session"), partial(self._pick_session, player)),
            Button("assign", _("Assign a profile"), ask_profile),
            Button("note", _("Add a note"), partial(ask_text, _("A note"), roster.add_note)),
            Button("rename", _("Rename"), partial(ask_text, _("The new name"), roster.rename, player.name)),
            Button("export", _("Export"), export),
            Button("archive", _("Bring back") if player.archived else _("Archive"), archive),
            Button("erase", _("Erase"), partial(self._erase, player)),
            Button("seizures", _("Seizure question"), partial(self._seizure_question, player)),
        ]
        self._show(PlayerScreen(self._store, player, buttons, self.caseload))

    def _seizure_question(self, player: Player) -> None:
        preferences = Preferences(self._store, player)
        back = partial(self._player, player)

        def ask_again() -> None:
            preferences.ask_again()
            back()

        buttons = [back_button(back)]
        if preferences.photosensitive:
            text = _(
                "The answer about {name} is: {answer}.\n"
                "If you reset it, the game asks again before they play."
            )
            buttons.insert(0, Button("ask-again", _("Reset the answer"), ask_again))
        else:
            text = _("{name} has not been asked yet. The game asks before they first play.")
        answer = photosensitivity(preferences.photosensitive)
        self._show(
            Notice(_("Seizures and flashing light"), text.format(name=player.name, answer=answer), buttons)
        )

    def _erase(self, player: Player) -> None:
        def accept(typed: str) -> None:
            if " ".join(typed.split()).casefold() != player.name.casefold():
                raise GameError(_("To erase this player for good, type {name}.").format(name=player.name))
            self._roster.erase(player)
            self.caseload()

        back = partial(self._player, player)
        sessions = len(self._store.sessions(player))
        text = ngettext(
            "This erases {name}, with {count} session, all EEG, reports and notes. It cannot be undone. "
            "Backups and exports keep their copies.",
            "This erases {name}, with {count} sessions, all EEG, reports and notes. It cannot be undone. "
            "Backups and exports keep their copies.",
            sessions,
        ).format(name=player.name, count=sessions)
        confirm = TextScreen(_("Type the name to erase the player"), accept, back)
        buttons = [
            Button("erase", _("Erase…"), partial(self._show, confirm)),
            Button("back", _("Keep"), back),
        ]
        self._show(Notice(_("Erase this player?"), text, buttons))

    def _pick_session(self, player: Player) -> None:
        choices = [
            Button(
                f"session:{session.folder.name}",
                f"{session.started:%d %b %Y, %H:%M}",
                partial(self._report, player, session),
                _("{profile}, {right} of {selections} right, {outcome}").format(
                    profile=session.profile,
                    right=session.right,
                    selections=session.selections,
                    outcome=outcome_name(session.outcome),
                ),
            )
            for session in self._store.sessions(player)
        ]
        problem = "" if choices else _("This player has no session yet.")
        self._show(ChoiceScreen(_("Which session?"), choices, partial(self._player, player), problem))

    def _report(self, player: Player, session: StoredSession | None) -> None:
        """Write a report into the player's folder, so that it is erased with them."""
        out = (session.folder if session else self._store.player_folder(player)) / "report.html"
        back = partial(self._player, player)

        def write(progress: OnProgress) -> None:
            from ...reports.pages import write_player_report, write_session_report

            if session:
                write_session_report(session, out, progress)
            else:
                write_player_report(self._store, player, out, progress)

        def done(_result: None) -> None:
            self._ready(out, Button("open", _("Open it"), partial(_open, out)), back)

        self._show(JobScreen(_("Writing the report"), write, done, back))

    def _save(self, title: str, name: str, write: Callable[[Path, OnProgress], None], back: Action) -> None:
        out = user_documents_path() / "Mindspell" / f"{name}-{datetime.now():%Y%m%d-%H%M%S}.zip"

        def done(_result: None) -> None:
            self._ready(out, Button("open", _("Open the folder"), partial(_open, out.parent)), back)

        self._show(JobScreen(title, partial(write, out), done, back))

    def _ready(self, path: Path, open_button: Button, back: Action) -> None:
        self._show(Notice(_("It is ready"), str(path), [open_button, back_button(back)]))

    def _pin(self) -> None:
        def keep(pin: str | None) -> None:
            set_pin(self._store, pin)
            self.caseload()

        def ask_again(first: str) -> None:
            def compare(second: str) -> None:
                if second != first:
                    raise GameError(_("That differs from the first."))
                keep(first)

            self._show(TextScreen(_("The same PIN again"), compare, self._pin, secret=True))

        def ask() -> None:
            self._show(TextScreen(_("A new PIN of 4 to 12 digits"), ask_again, self._pin, secret=True))

        text = _(
            "A PIN keeps players out of these screens. It is not encryption: anyone who can open "
            "this account's files can read the data."
        )
        buttons = [Button("set-pin", _("Set a PIN"), ask)]
        if has_pin(self._store):
            buttons.append(Button("remove-pin", _("Remove the PIN"), partial(keep, None)))
        self._show(Notice(_("The PIN"), text, [*buttons, back_button(self.caseload)]))

    def _profiles(self) -> None:
        def open_folder() -> None:
            with storage_errors(profiles_folder()):
                profiles_folder().mkdir(parents=True, exist_ok=True)
            _open(profiles_folder())

        self._show(
            ChoiceScreen(
                _("Choose a profile to copy or edit"),
                profile_choices(self._profile),
                self.caseload,
                others=[Button("open", _("Open the folder"), open_folder)],
            )
        )

    def _profile(self, name: str) -> None:
        draft = Draft(name)

        def copy(title: str) -> None:
            path = own_path(title)
            draft.set("title", title)
            draft.check()
            self._show(EditorScreen(draft, path, self._profiles))

        ask_title = partial(self._show, TextScreen(_("A name for your copy"), copy, self._profiles))
        path = own_profiles().get(name)
        if path is None:
            ask_title()
            return
        text = _(
            "Changes reach every player who has this profile, from their next session. To pass "
            "it to a colleague, send this file:\n{path}"
        )
        buttons = [
            Button("edit", _("Edit"), partial(self._show, EditorScreen(draft, path, self._profiles))),
            Button("copy", _("Copy"), ask_title),
            back_button(self._profiles),
        ]
        self._show(Notice(draft.get("title"), text.format(path=path), buttons))


def _open(path: Path) -> None:
    if not webbrowser.open(path.as_uri()):
        raise GameError(
            _("This computer has no program to open it with. It is here: {path}").format(path=path)
        )
