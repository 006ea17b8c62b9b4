"""The first screens: the warning, and who is playing."""

from collections.abc import Mapping
from functools import partial

from ...assets.language import _
from ...drivers.plugins import DriverType, InstalledDrivers
from ..files import StorageError
from ..profiles.loading import LoadedProfile
from ..records.preferences import Photosensitive, Preferences
from ..records.recovery import open_store
from ..records.roster import Roster
from ..records.store import DEMO_PLAYER, Player, Store
from .player_flow import PlayerFlow
from .setup.warning import PhotosensitivityScreen, WarningScreen
from .therapist.flow import TherapistFlow, behind_pin
from .toolkit.menus import ChoiceScreen, TextScreen
from .toolkit.page import Button, quit_button
from .toolkit.screen import Notice, Screen, try_again_button
from .toolkit.theme import Ink
from .toolkit.window import GameWindow


class StartFlow:
    """The way from the warning to a player's own screens, or to the therapist's."""

    def __init__(self, window: GameWindow, store: Store, player_flow: PlayerFlow) -> None:
        self._window = window
        self._store = store
        self._player_flow = player_flow

    def first_screen(self, player: Player | None) -> Screen:
        return WarningScreen(partial(self._enter, player) if player else self._ask_player)

    def _ask_player(self) -> None:
        people: list[Button] = []
        demos: list[Button] = []
        for player in self._store.players():
            if not player.archived:
                group = demos if player.name == DEMO_PLAYER else people
                group.append(Button(f"player:{player.id}", player.name, partial(self._enter, player)))
        choices = [*people, Button("new-player", _("New player"), self._ask_name), *demos]
        therapist = Button("therapist", _("Therapist"), self._open_caseload)
        self._window.show_view(
            ChoiceScreen(_("Who is playing?"), choices, self._show_warning, others=[therapist])
        )

    def _open_caseload(self) -> None:
        therapist_flow = TherapistFlow(self._window, self._store, self._ask_player)
        behind_pin(self._window, self._store, therapist_flow.caseload, self._ask_player)

    def _show_warning(self) -> None:
        self._window.show_view(WarningScreen(self._ask_player))

    def _ask_name(self) -> None:
        def accept(name: str) -> None:
            self._enter(Roster(self._store).add(name))

        self._window.show_view(TextScreen(_("What is your name?"), accept, self._ask_player))

    def _enter(self, player: Player) -> None:
        """Admit a player, who is asked about photosensitivity once, and after a yes every time."""
        preferences = Preferences(self._store, player)

        def answered(answer: Photosensitive) -> None:
            preferences.change(photosensitive=answer)
            if answer != "yes":
                self._player_flow.admit(player, self._ask_player)

        known = preferences.photosensitive
        if known in ("no", "cleared"):
            self._player_flow.admit(player, self._ask_player)
        else:
            self._window.show_view(
                PhotosensitivityScreen(player.name, answered, self._ask_player, said_yes=known == "yes")
            )


def start(
    window: GameWindow,
    player: str | None,
    drivers: InstalledDrivers,
    driver: DriverType | None,
    settings: Mapping[str, object],
    loaded: LoadedProfile | None,
) -> None:
    """Run the game. A data folder that cannot be written is told in the window, and can be tried again."""

    def first_screen() -> Screen:
        store = open_store()
        entrance = StartFlow(window, store, PlayerFlow(window, store, drivers, driver, settings, loaded))
        return entrance.first_screen(None if player is None else store.player_named(player))

    try:
        screen = first_screen()
    except StorageError as error:
        buttons = [try_again_button(lambda: window.show_view(first_screen())), quit_button()]
        screen = Notice(_("The game cannot save"), str(error), buttons, Ink.AMBER)
    window.play(screen)
