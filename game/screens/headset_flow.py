"""The way to a working headset: the one that is remembered, or a new one that is set up and checked."""

from collections.abc import Callable, Mapping
from functools import partial

from ...assets.language import _
from ...drivers.plugins.installed import DriverType, InstalledDrivers
from ..acquisition.headsets import Headset, configure, describe_settings, is_complete, with_secrets
from ..acquisition.link import Link
from ..acquisition.pipeline import Pipeline
from ..clock import Clock
from ..errors import EXPECTED_ERRORS
from ..records.database.store import Player, Store
from ..session.timeline.timeline import HeadsetTest
from .setup.headsets import HeadsetScreen, SettingsForm
from .setup.secrets import offer_keyring
from .setup.settings import drop_settings
from .therapist.flow import behind_pin
from .timeline import TimelineScreen
from .toolkit.jobs import run_briefly, store_setting
from .toolkit.page import Action, Button, back_button
from .toolkit.screen import Notice
from .toolkit.window import GameWindow


class HeadsetFlow:
    """Finds a player's headset, and gives it to `use`, with whether its signal has just been checked.

    A `driver` and `settings` from the command line are not asked for, and replace those that are remembered.
    """

    def __init__(
        self,
        window: GameWindow,
        store: Store,
        drivers: InstalledDrivers,
        driver: DriverType | None,
        settings: Mapping[str, object],
        clock: Clock,
        *,
        use: Callable[[Headset, bool], None],
        back: Action,
    ) -> None:
        self._window = window
        self._store = store
        self._drivers = drivers
        self._given_driver = driver
        self._given_settings = settings
        self._clock = clock
        self._use = use
        self._go_back = back
        # Secrets that are not in the keyring are kept until the game closes.
        self._secrets: dict[str, dict[str, object]] = {}

    def restore(self, player: Player) -> None:
        """Use the player's own headset, or else this computer's, or say that there is none."""
        name = player.driver or self._shared_driver()
        if not (self._given_driver or name):
            self.call_for_help()
            return
        try:
            driver = self._given_driver or self._drivers.named(name or "")
            own = (
                player.driver_settings
                if player.driver == driver.name
                else self._store.headsets().get(driver.name)
            )
            # Settings on the command line are complete in themselves if they come with their driver.
            remembered = {} if self._given_driver and self._given_settings else own or {}
        except EXPECTED_ERRORS as error:
            self.call_for_help(str(error))
        else:
            self._gather_settings(driver, remembered, partial(self._use_if_complete, driver))

    def _use_if_complete(self, driver: DriverType, settings: dict[str, object]) -> None:
        try:
            if is_complete(driver, settings):
                self._use(configure(driver, settings), False)
            elif self._given_driver:
                self._ask_settings(driver, settings)
            else:
                self.call_for_help(set_up=partial(self._ask_settings, driver, settings))
        except EXPECTED_ERRORS as error:
            self.call_for_help(str(error))

    def _shared_driver(self) -> str | None:
        """The headset that this computer last used, for a player who has none. A real one comes first."""
        origins = {name: driver.origin for name, driver in self._drivers.working.items()}
        latest_first = list(reversed(self._store.headsets()))
        wanted = ("headset", "simulation")
        known = (name for origin in wanted for name in latest_first if origins.get(name) == origin)
        return next(known, None)

    def call_for_help(self, problem: str = "", set_up: Action | None = None) -> None:
        """Say that the headset needs setting up. Its forms are not for players, and lie behind the PIN."""
        text = _("Please ask whoever looks after the game to set up the headset.")
        go_on = partial(self.behind_pin, set_up or partial(self.ask, problem))
        buttons = [Button("set-up", _("Set it up"), go_on), back_button(self._go_back)]
        self._window.show_view(Notice(_("The headset is not ready"), f"{text}\n{problem}".strip(), buttons))

    def behind_pin(self, go_on: Action) -> None:
        """Leave the player's settings, and go on once the therapist has given any PIN."""
        drop_settings(self._window)
        behind_pin(self._window, self._store, go_on, self._go_back)

    def _gather_settings(
        self, driver: DriverType, remembered: Mapping[str, object], then: Callable[[dict[str, object]], None]
    ) -> None:
        """Add the given settings and the secrets. A keyring may first ask to be unlocked."""
        given = self._given_settings if self._given_driver in (None, driver) else {}
        every = {**remembered, **self._secrets.get(driver.name, {}), **given}
        known = {key: every[key] for key in driver.settings_type.model_fields if key in every}
        run_briefly(partial(with_secrets, driver, known), then, self._go_back)

    def ask(self, problem: str = "") -> None:
        remembered = self._store.headsets()

        def pick(driver: DriverType, found: Mapping[str, object]) -> None:
            self._gather_settings(
                driver,
                remembered.get(driver.name, {}),
                lambda settings: self._ask_settings(driver, {**settings, **found}),
            )

        self._window.show_view(HeadsetScreen(self._drivers, remembered, pick, self._go_back, problem))

    def _ask_settings(self, driver: DriverType, settings: Mapping[str, object], problem: str = "") -> None:
        def accept(entered: dict[str, object]) -> None:
            headset = configure(driver, entered)
            secret = {setting.key for setting in describe_settings(driver) if setting.secret}
            self._secrets[driver.name] = {key: entered[key] for key in secret & entered.keys()}
            self._given_driver = None
            self._given_settings = {}
            again = partial(self._ask_settings, driver, entered)
            remember = partial(self._store.remember_headset, driver.name, headset.worth_remembering())
            store_setting(remember, partial(self._check_signal, headset, again), again)

        self._window.show_view(SettingsForm(driver, settings, accept, self.ask, problem))

    def _check_signal(self, headset: Headset, back: Callable[[str], None]) -> None:
        test = HeadsetTest(Pipeline(Link.to(headset, self._clock)), self._clock, self._window.pacer.frame_s)

        def leave() -> None:
            if test.outcome == "completed":
                offer_keyring(self._window, headset, partial(self._use, headset, True))
            else:
                back(str(test.error or ""))

        self._window.show_view(TimelineScreen(test, headset.origin, leave))
