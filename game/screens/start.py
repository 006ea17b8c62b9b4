"""The first screens: the warning, and who is playing."""

from collections.abc import Mapping
from functools import partial

import arcade

from ...drivers.plugins import DriverType, InstalledDrivers
from ..files import StorageError
from ..profiles.loading import LoadedProfile
from ..records.preferences import Photosensitive, Preferences
from ..records.recovery import open_store
from ..records.store import DEMO_PLAYER, Player, Store
from .player_flow import PlayerFlow
from .setup.warning import PhotosensitivityScreen, WarningScreen
from .therapist.flow import TherapistFlow, behind_pin
from .toolkit.menus import Choice, ChoiceScreen, TextScreen
from .toolkit.notices import Notice
from .toolkit.screen import Screen
from .toolkit.theme import Ink
from .toolkit.window import GameWindow


class StartFlow:
    def __init__(self, window: GameWindow, store: Store, player_flow: PlayerFlow) -> None:
        self._window = window
        self._store = store
        self._lobby = player_flow
        self._first_answer: Photosensitive | None = None

    def first_screen(self, player: Player | None) -> Screen:
        """At the very first start, the question comes before the player's name is known."""
        go_on = partial(self._enter, player) if player else self._ask_player
        if any(Preferences(self._store, each).photosensitive for each in self._store.players()):
            return WarningScreen(go_on)

        def answered(answer: Photosensitive) -> None:
            self._first_answer = answer
            if answer != "yes":
                go_on()

        return PhotosensitivityScreen(answered, arcade.exit)

    def _ask_player(self) -> None:
        players = [player for player in self._store.players() if not player.archived]
        choices = [Choice(player.name, "", partial(self._enter, player)) for player in players]
        choices.append(Choice("New player", "", self._ask_name))
        choices.sort(key=lambda choice: choice.label == DEMO_PLAYER)
        self._window.show_view(
            ChoiceScreen(
                "Who is playing?", choices, self._show_warning, more={"Therapist": self._open_office}
            )
        )

    def _open_office(self) -> None:
        office = TherapistFlow(self._window, self._store, self._ask_player)
        behind_pin(self._window, self._store, office.caseload, self._ask_player)

    def _show_warning(self) -> None:
        self._window.show_view(WarningScreen(self._ask_player))

    def _ask_name(self) -> None:
        def accept(name: str) -> None:
            self._enter(self._store.player_named(name))

        self._window.show_view(TextScreen("What is your name?", accept, self._ask_player))

    def _enter(self, player: Player) -> None:
        """Each player is asked once about photosensitivity, and after a yes, every time."""
        preferences = Preferences(self._store, player)

        def answered(answer: Photosensitive) -> None:
            preferences.change(photosensitive=answer)
            if answer != "yes":
                self._lobby.admit(player, self._ask_player)

        known, self._first_answer = preferences.photosensitive or self._first_answer, None
        if known in ("no", "cleared"):
            answered(known)
        else:
            self._window.show_view(PhotosensitivityScreen(answered, self._ask_player, known == "yes"))


def start(
    window: GameWindow,
    player: str | None,
    drivers: InstalledDrivers,
    driver: DriverType | None,
    settings: Mapping[str, object],
    loaded: LoadedProfile | None,
) -> None:
    """A data folder that cannot be written is told in the window, where it can be tried again."""

    def first_screen() -> Screen:
        store = open_store()
        entrance = StartFlow(window, store, PlayerFlow(window, store, drivers, driver, settings, loaded))
        return entrance.first_screen(None if player is None else store.player_named(player))

    try:
        screen = first_screen()
    except StorageError as error:
        actions = {"Try again": lambda: window.show_view(first_screen()), "Quit": arcade.exit}
        screen = Notice("The game cannot save", str(error), actions, Ink.AMBER)
    window.play(screen)
