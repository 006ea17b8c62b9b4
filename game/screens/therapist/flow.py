"""The way between the therapist's screens, and what their buttons do."""

import webbrowser
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from platformdirs import user_documents_path

from ...errors import EXPECTED_ERRORS, GameError
from ...files import profiles_folder, storage_errors
from ...profiles.editing import Draft, own_path
from ...profiles.loading import load_profile
from ...profiles.lookup import built_in, own_profiles
from ...records.export.backup import back_up
from ...records.export.tables import export_player
from ...records.pin import check_pin, has_pin, set_pin
from ...records.roster import Roster
from ...records.store import Player, Store, StoredSession
from ...wording import counted
from ..toolkit.menus import Choice, ChoiceScreen, TextScreen
from ..toolkit.notices import JobScreen, Notice, OnProgress
from ..toolkit.page import Action
from ..toolkit.window import GameWindow
from .caseload import CaseloadScreen, PlayerScreen
from .editor import EditorScreen

_FIRST = ("campaign", "gentle-start", "child", "older-adult", "standard")


def behind_pin(window: GameWindow, store: Store, go_on: Action, back: Action) -> None:
    def accept(pin: str) -> None:
        check_pin(store, pin)
        go_on()

    window.show_view(TextScreen("The therapist's PIN", accept, back, secret=True)) if has_pin(
        store
    ) else go_on()


def profile_choices(pick: Callable[[str], None]) -> list[Choice]:
    """The therapist's own come first. One that does not load shows why."""
    choices = []
    for name in dict.fromkeys([*own_profiles(), *_FIRST, *built_in("profile")]):
        try:
            profile = load_profile(name).profile
            label, detail = profile.title, profile.description
        except EXPECTED_ERRORS as error:
            label, detail = name, str(error).replace(str(profiles_folder()), "")
        choices.append(
            Choice(label + "  (yours)" * (name not in built_in("profile")), detail, partial(pick, name))
        )
    return choices


class TherapistFlow:
    def __init__(self, window: GameWindow, store: Store, leave: Action) -> None:
        self._show = window.show_view
        self._store, self._roster = store, Roster(store)
        self._leave = leave

    def caseload(self) -> None:
        def add(name: str) -> None:
            self._player(self._roster.add(name))

        actions: dict[str, Action] = {
            "Add a player": lambda: self._show(TextScreen("The new player's name", add, self.caseload)),
            "Profiles": self._profiles,
            "Back up": partial(
                self._save, "Backing up", "backup", partial(back_up, self._store), self.caseload
            ),
            "PIN": self._pin,
        }
        self._show(CaseloadScreen(self._store, self._player, actions, self._leave))

    def _player(self, player: Player) -> None:
        roster, player = self._roster, self._roster.find(player.id)
        back = partial(self._player, player)

        def then_back(change: Callable[[Player, str], None]) -> Callable[[str], None]:
            def accept(text: str) -> None:
                change(player, text)
                back()

            return accept

        def archive() -> None:
            roster.archive(player, not player.archived)
            back()

        assign = then_back(lambda player, name: roster.assign(player, load_profile(name).reference))
        actions: dict[str, Action] = {
            "Report over time": partial(self._report, player, None),
            "Report on a session": partial(self._pick_session, player),
            "Assign a profile": lambda: self._show(
                ChoiceScreen("Which profile?", profile_choices(assign), back)
            ),
            "Add a note": lambda: self._show(TextScreen("A note", then_back(roster.add_note), back)),
            "Rename": lambda: self._show(
                TextScreen("The new name", then_back(roster.rename), back, player.name)
            ),
            "Export": partial(
                self._save,
                "Exporting",
                f"player-{player.id}",
                partial(export_player, self._store, player),
                back,
            ),
            "Bring back" if player.archived else "Archive": archive,
            "Erase": partial(self._erase, player),
        }
        self._show(PlayerScreen(self._store, player, actions, self.caseload))

    def _erase(self, player: Player) -> None:
        def accept(typed: str) -> None:
            if " ".join(typed.split()).casefold() != player.name.casefold():
                raise GameError(f"To erase this player for good, type {player.name}.")
            self._roster.erase(player)
            self.caseload()

        back, sessions = partial(self._player, player), counted(len(self._store.sessions(player)), "session")
        text = (
            f"This erases {player.name}, with {sessions}, all EEG, reports and notes. It cannot be "
            "undone. Backups and exports keep their copies."
        )
        confirm = TextScreen("Type the name to erase the player", accept, back)
        self._show(Notice("Erase this player?", text, {"Erase…": partial(self._show, confirm), "Keep": back}))

    def _pick_session(self, player: Player) -> None:
        choices = [
            Choice(
                f"{each.started:%d %b %Y, %H:%M}",
                f"{each.profile}, {each.right} of {each.selections} right, {each.outcome or 'running'}",
                partial(self._report, player, each),
            )
            for each in self._store.sessions(player)
        ]
        problem = "" if choices else "This player has no session yet."
        self._show(ChoiceScreen("Which session?", choices, partial(self._player, player), problem))

    def _report(self, player: Player, session: StoredSession | None) -> None:
        """It lies in the player's folder, so that it is erased with them."""
        out = (session.folder if session else self._store.player_folder(player)) / "report.html"
        back = partial(self._player, player)

        def write(progress: OnProgress) -> Path:
            from ...reports.pages import write_player_report, write_session_report

            if session:
                write_session_report(session, out, progress)
            else:
                write_player_report(self._store, player, out, progress)
            return out

        self._show(
            JobScreen(
                "Writing the report", write, lambda path: self._ready(path, "Open it", path, back), back
            )
        )

    def _save(self, title: str, name: str, write: Callable[[Path, OnProgress], None], back: Action) -> None:
        out = user_documents_path() / "Mindspell" / f"{name}-{datetime.now():%Y%m%d-%H%M%S}.zip"
        self._show(
            JobScreen(
                title,
                partial(write, out),
                lambda _: self._ready(out, "Open the folder", out.parent, back),
                back,
            )
        )

    def _ready(self, path: Path, label: str, opens: Path, back: Action) -> None:
        self._show(Notice("It is ready", str(path), {label: partial(_open, opens), "Back": back}))

    def _pin(self) -> None:
        def keep(pin: str | None) -> None:
            set_pin(self._store, pin)
            self.caseload()

        def ask_again(first: str) -> None:
            def compare(second: str) -> None:
                if second != first:
                    raise GameError("That differs from the first.")
                keep(first)

            self._show(TextScreen("The same PIN again", compare, self._pin, secret=True))

        def ask() -> None:
            self._show(TextScreen("A new PIN of 4 to 12 digits", ask_again, self._pin, secret=True))

        text = (
            "A PIN keeps players out of these screens. It is not encryption: anyone who can open "
            "this account's files can read the data."
        )
        remove = {"Remove the PIN": partial(keep, None)} if has_pin(self._store) else {}
        self._show(Notice("The PIN", text, {"Set a PIN": ask, **remove, "Back": self.caseload}))

    def _profiles(self) -> None:
        def open_folder() -> None:
            with storage_errors(profiles_folder()):
                profiles_folder().mkdir(parents=True, exist_ok=True)
            _open(profiles_folder())

        choices = profile_choices(self._profile)
        self._show(
            ChoiceScreen(
                "Choose a profile to copy or edit",
                choices,
                self.caseload,
                more={"Open the folder": open_folder},
            )
        )

    def _profile(self, name: str) -> None:
        draft = Draft(name)

        def copy(title: str) -> None:
            path = own_path(title)
            draft.set("title", title)
            draft.check()
            self._show(EditorScreen(draft, path, self._profiles))

        ask_title = partial(self._show, TextScreen("A name for your copy", copy, self._profiles))
        if path := own_profiles().get(name):
            text = (
                "Changes reach every player who has this profile, from their next session. To pass "
                "it to a colleague, send this file:"
            )
            edit = partial(self._show, EditorScreen(draft, path, self._profiles))
            self._show(
                Notice(
                    draft.get("title"),
                    f"{text}\n{path}",
                    {"Edit": edit, "Copy": ask_title, "Back": self._profiles},
                )
            )
        else:
            ask_title()


def _open(path: Path) -> None:
    if not webbrowser.open(path.as_uri()):
        raise GameError(f"This computer has no program to open it with. It is here: {path}")
