"""What is chosen in the settings: some for each player, and some for this computer."""

from dataclasses import dataclass
from typing import Literal

from ..rules.pictures import ThemeName
from .store import Player, Store

# "cleared" is a yes, after which a doctor has agreed to play.
Photosensitive = Literal["no", "yes", "cleared"]
_COMPUTER = "computer"


@dataclass(frozen=True)
class Preferences:
    store: Store
    player: Player

    @property
    def theme(self) -> ThemeName:
        theme: ThemeName = self.store.preferences(self.player.id).get("theme", "lantern")
        return theme

    @property
    def sound(self) -> bool:
        return bool(self.store.preferences(self.player.id).get("sound", True))

    @property
    def photosensitive(self) -> Photosensitive | None:
        return self.store.preferences(self.player.id).get("photosensitive")

    @property
    def patch(self) -> bool:
        """Whether each flash also lights a square for a photodiode."""
        return bool(self.store.preferences(_COMPUTER).get("patch"))

    def delay_s(self, driver: str) -> float | None:
        """From a flash's stamp to its light in this driver's signal, where that was measured."""
        delay_s: float | None = self.store.preferences(_COMPUTER).get("delays_s", {}).get(driver)
        return delay_s

    def change(self, **own: object) -> None:
        self.store.set_preferences(self.player.id, **own)

    def set_patch(self, on: bool) -> None:
        self.store.set_preferences(_COMPUTER, patch=on)

    def set_delay(self, driver: str, delay_s: float | None) -> None:
        self.store.set_preferences(_COMPUTER, delays_s={driver: delay_s})
