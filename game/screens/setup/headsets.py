"""The headset screen: the devices that were found, and every driver."""

from collections.abc import Callable, Collection, Mapping
from functools import partial

from ....drivers.plugins import DriverType, InstalledDrivers
from ...acquisition.discovery import Discovery
from ...acquisition.headsets import title_of
from ..toolkit.canvas import CENTRE
from ..toolkit.menus import Choice, ChoiceScreen
from ..toolkit.page import Action, Page, next_page
from ..toolkit.theme import Ink

_ORDER = ("simulation", "headset", "recording")


class HeadsetScreen(ChoiceScreen):
    """Found devices have a row of their own, so that nothing moves under the pointer when one appears."""

    def __init__(
        self,
        drivers: InstalledDrivers,
        remembered: Collection[str],
        pick: Callable[[DriverType, Mapping[str, object]], None],
        back: Action,
        problem: str = "",
    ) -> None:
        self._offered = sorted(drivers.working.values(), key=lambda driver: _ORDER.index(driver.origin))
        choices = [
            Choice(
                title_of(each) + "  (set up)" * (each.name in remembered),
                each.summary,
                partial(pick, each, {}),
            )
            for each in self._offered
        ]
        broken = "; ".join(f"{name} did not load: {why}" for name, why in drivers.broken.items())
        super().__init__("Which headset?", choices, back, problem or broken)
        self._pick = pick
        self._first_found = 0
        self._discovery = Discovery(self._offered)

    def build(self, page: Page) -> None:
        self._frame(page)
        self._grid(page, columns=3, rows=3, top=204)
        found, looking = self._shown = list(self._discovery.found), self._discovery.looking
        shown = found[self._first_found : self._first_found + 3]
        page.text("Found on this computer", 50, 452, 16, bold=True, anchor="left")
        for place, (driver, device) in enumerate(shown):
            pick = partial(self._pick, driver, device.settings)
            page.button(device.label, CENTRE + 400 * (place - 1), 516, pick, 384, title_of(driver))
        if not found:
            nothing = "No Bluetooth port or LSL stream. Choose your headset above."
            page.text("Looking…" if looking else nothing, 50, 500, 15, Ink.MUTED, anchor="left")
        page.text(" ".join(self._discovery.problems), 50, 580, 13, Ink.AMBER, anchor="left")
        more = {"More found": self._turn_found} if len(found) > 3 else {}
        page.button_row({**self._more(9), **more, "Look again": self._look_again, "Back": self._back}, y=650)

    def on_update(self, delta_time: float) -> None:
        if (self._discovery.found, self._discovery.looking) != self._shown:
            self.refresh()

    def _turn_found(self) -> None:
        self._first_found = next_page(self._first_found, 3, len(self._discovery.found))
        self.refresh()

    def _look_again(self) -> None:
        if not self._discovery.looking:
            self._discovery, self._first_found = Discovery(self._offered), 0
