"""The way from the warning to a session: player, headset, profile."""

import secrets
from collections.abc import Mapping
from functools import partial

import arcade

from ...drivers.plugins import DriverType, InstalledDrivers
from ..catalog import DEFAULT_PROFILE, LoadedProfile, built_in, load_profile
from ..errors import EXPECTED_ERRORS
from ..headsets import Headset, configure, still_needed
from ..records.store import DEMO_PLAYER, Player, Store
from ..session.clock import real_clock
from ..session.journal import Setup
from ..session.session import Session
from .home import HomeScreen
from .menus import Choice, ChoiceScreen, TextScreen
from .page import Action
from .playing import TimelineScreen
from .warning import WarningScreen
from .window import GameWindow


class Lobby:
    """What the command line gave is not asked for, and replaces what the player chose last time."""

    def __init__(
        self,
        window: GameWindow,
        store: Store,
        drivers: InstalledDrivers,
        driver: DriverType | None,
        settings: Mapping[str, object],
        loaded: LoadedProfile | None,
    ) -> None:
        self._window = window
        self._store = store
        self._drivers = drivers
        self._given_driver = driver
        self._given_settings = settings
        self._given_profile = loaded

    def run(self, player: Player | None) -> None:
        self._window.play(WarningScreen(partial(self._enter, player) if player else self._ask_player))

    def _ask_player(self) -> None:
        players = self._store.players()
        choices = [Choice(player.name, "", partial(self._enter, player)) for player in players]
        choices.append(Choice("New player", "", self._ask_name))
        choices.sort(key=lambda choice: choice.label == DEMO_PLAYER)
        self._window.show_view(ChoiceScreen("Who is playing?", choices, self._show_warning))

    def _show_warning(self) -> None:
        self._window.show_view(WarningScreen(self._ask_player))

    def _ask_name(self) -> None:
        def accept(name: str) -> None:
            self._enter(self._store.player_named(name))

        self._window.show_view(TextScreen("What is your name?", accept, self._ask_player))

    def _enter(self, player: Player) -> None:
        self._player = player
        self._headset: Headset | None = None
        try:
            self._loaded = self._given_profile or load_profile(player.profile or DEFAULT_PROFILE)
        except EXPECTED_ERRORS as error:
            self._ask_profile(str(error))
        else:
            self._restore_headset()

    def _restore_headset(self) -> None:
        player = self._player
        try:
            if self._given_driver:
                self._use_driver(self._given_driver, self._given_settings)
            elif player.driver:
                settings = {**player.driver_settings, **self._given_settings}
                self._use_driver(self._drivers.named(player.driver), settings)
            else:
                self._ask_headset()
        except EXPECTED_ERRORS as error:
            self._ask_headset(str(error))

    def _ask_headset(self, problem: str = "") -> None:
        def pick(driver: DriverType) -> None:
            known = driver.settings_type.model_fields
            self._use_driver(
                driver, {key: value for key, value in self._given_settings.items() if key in known}
            )

        offered = sorted(self._drivers.working.values(), key=lambda driver: driver.origin == "recording")
        choices = [Choice(each.name.capitalize(), each.summary, partial(pick, each)) for each in offered]
        if self._drivers.broken and not problem:
            problem = "; ".join(f"{name} did not load: {why}" for name, why in self._drivers.broken.items())
        self._window.show_view(ChoiceScreen("Which headset?", choices, self._go_back, problem))

    def _use_driver(self, driver: DriverType, settings: Mapping[str, object]) -> None:
        if needed := still_needed(driver, settings):
            key, description = next(iter(needed.items()))

            def accept(value: str) -> None:
                self._use_driver(driver, {**settings, key: value.strip().strip('"')})

            self._window.show_view(TextScreen(description, accept, self._ask_headset))
        else:
            self._headset = configure(driver, settings)
            self._go_home(self._headset)

    def _ask_profile(self, problem: str = "") -> None:
        def pick(loaded: LoadedProfile) -> None:
            self._loaded = loaded
            (self._go_back if self._headset else self._restore_headset)()

        offered = [load_profile(name) for name in built_in("profile")]
        offered.sort(key=lambda each: (each.profile.study, each.name != DEFAULT_PROFILE))
        choices = [
            Choice(each.profile.title, each.profile.description, partial(pick, each)) for each in offered
        ]
        self._window.show_view(ChoiceScreen("Which profile?", choices, self._go_back, problem))

    def _go_back(self) -> None:
        if self._headset:
            self._go_home(self._headset)
        else:
            self._ask_player()

    def _go_home(self, headset: Headset) -> None:
        self._store.remember_choices(
            self._player, self._loaded.reference, headset.driver.name, headset.worth_remembering()
        )
        setup = Setup(self._store, self._player, self._loaded, headset)
        actions: dict[str, Action] = {
            "Play": partial(self._play, setup),
            "Change profile": self._ask_profile,
            "Change headset": self._ask_headset,
            "Change player": self._ask_player,
            "Quit": arcade.exit,
        }
        self._window.show_view(HomeScreen(setup, actions, self._ask_player))

    def _play(self, setup: Setup) -> None:
        try:
            session = Session(setup, secrets.randbits(32), real_clock, self._window.frame_s)
        except EXPECTED_ERRORS as error:
            self._ask_headset(str(error))
        else:
            self._window.show_view(
                TimelineScreen(self._window, session, setup.headset.driver.origin, self._go_back)
            )
