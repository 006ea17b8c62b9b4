"""What is chosen in the settings: some for each player, and some for this computer."""

from dataclasses import dataclass
from datetime import date

from pydantic import BaseModel

from ...rules.dots import Viewing
from ...rules.flashing.pictures import ThemeName
from ..database.store import Player, Store

_COMPUTER = "computer"


class OwnPreferences(BaseModel, extra="allow"):
    """The types of a player's stored preferences, against which an import is checked."""

    theme: ThemeName | None = None
    language: str | None = None
    arrangement: dict[str, tuple[float, float]] = {}
    tasks_days: dict[str, date] = {}
    bought: dict[str, dict[str, bool]] = {}
    names: dict[str, str] = {}
    companion: str | None = None


def is_discreet(store: Store) -> bool:
    """Whether players see neither one another's names nor a profile's title."""
    return bool(store.preferences(_COMPUTER).get("discreet"))


def set_discreet(store: Store, on: bool) -> None:
    """Hide or show players' names and profiles' titles."""
    store.set_preferences(_COMPUTER, discreet=on)
    store.keep_copy()


def sends_markers(store: Store) -> bool:
    """Whether sessions send their flashes and choices as an LSL stream."""
    return bool(store.preferences(_COMPUTER).get("markers"))


def set_markers(store: Store, on: bool) -> None:
    """Turn the LSL stream of markers on or off."""
    store.set_preferences(_COMPUTER, markers=on)


def computers_language(store: Store) -> str | None:
    """The language of the therapist's pages, and of players who have none. None is the system's."""
    code: str | None = store.preferences(_COMPUTER).get("language")
    return code


def set_computers_language(store: Store, code: str | None) -> None:
    """Set this computer's language. None is the system's."""
    store.set_preferences(_COMPUTER, language=code)


def players_screen(store: Store) -> int | None:
    """The number, from 1, of the screen that the game fills."""
    number: int | None = store.preferences(_COMPUTER).get("screen")
    return number


def set_players_screen(store: Store, number: int) -> None:
    """Choose the screen that the game fills, by its number from 1."""
    store.set_preferences(_COMPUTER, screen=number)


@dataclass(frozen=True)
class Preferences:
    """One player's settings, and this computer's."""

    store: Store
    player: Player

    @property
    def theme(self) -> ThemeName:
        """The player's colour theme."""
        theme: ThemeName = self.store.preferences(self.player.id).get("theme", "lantern")
        return theme

    @property
    def sound(self) -> bool:
        """Whether sound effects are on."""
        return bool(self.store.preferences(self.player.id).get("sound", True))

    @property
    def music(self) -> bool:
        """Whether music is on."""
        return bool(self.store.preferences(self.player.id).get("music", True))

    @property
    def voice(self) -> bool:
        """Whether texts are read aloud."""
        return bool(self.store.preferences(self.player.id).get("voice", True))

    @property
    def language(self) -> str | None:
        """The code of the player's language, or None for the computer's."""
        code: str | None = self.store.preferences(self.player.id).get("language")
        return code

    @property
    def calm(self) -> bool:
        """Whether the player has chosen the calm look over the playful one."""
        return bool(self.store.preferences(self.player.id).get("calm"))

    @property
    def arrangement(self) -> dict[str, list[float]]:
        """Where the player has put things on their isle: x and y on the canvas, by the picture's name."""
        return dict(self.store.preferences(self.player.id).get("arrangement", {}))

    @property
    def names(self) -> dict[str, str]:
        """The names that the player has given their creatures, by the picture's name."""
        return dict(self.store.preferences(self.player.id).get("names", {}))

    @property
    def companion(self) -> str | None:
        """The picture's name of the creature that comes along to the games."""
        name: str | None = self.store.preferences(self.player.id).get("companion")
        return name

    def bought(self, origin: str) -> frozenset[str]:
        """The keys of what the player has spent stars on. Each kind of headset has stars of its own."""
        return frozenset(self.store.preferences(self.player.id).get("bought", {}).get(origin, ()))

    def buy(self, origin: str, key: str) -> None:
        """Store that stars were spent on this. To do so again costs nothing more."""
        self.change(bought={origin: {key: True}})

    @property
    def patch(self) -> bool:
        """Whether each flash also lights a square for a photodiode."""
        return bool(self.store.preferences(_COMPUTER).get("patch"))

    @property
    def viewing(self) -> Viewing | None:
        """This computer's screen width and viewing distance, if they have been entered."""
        given = self.store.preferences(_COMPUTER).get("viewing")
        return Viewing(**given) if given else None

    @property
    def has_practised(self) -> bool:
        """Whether the player has practised the dot-motion task."""
        return bool(self.store.preferences(self.player.id).get("has_practised"))

    def tasks_day(self, key: str) -> date | None:
        """The day on which the tasks before and after training were last played to their end."""
        day = self.store.preferences(self.player.id).get("tasks_days", {}).get(key)
        return date.fromisoformat(day) if day else None

    def delay_s(self, driver: str) -> float | None:
        """The measured time from a flash's timestamp to its light in this driver's signal, or None."""
        delay_s: float | None = self.store.preferences(_COMPUTER).get("delays_s", {}).get(driver)
        return delay_s

    def change(self, **own: object) -> None:
        """Store these of the player's own settings."""
        self.store.set_preferences(self.player.id, **own)

    def set_patch(self, on: bool) -> None:
        """Turn the square for a photodiode on or off, for this computer."""
        self.store.set_preferences(_COMPUTER, patch=on)

    def set_viewing(self, viewing: Viewing) -> None:
        """Store this computer's screen width and viewing distance."""
        self.store.set_preferences(_COMPUTER, viewing=viewing.model_dump())

    def set_tasks_day(self, key: str, day: date) -> None:
        """Store the day on which the tasks before and after training were played to their end."""
        self.change(tasks_days={key: day.isoformat()})

    def set_delay(self, driver: str, delay_s: float | None) -> None:
        """Store the screen's measured delay for a driver, or with None forget it."""
        self.store.set_preferences(_COMPUTER, delays_s={driver: delay_s})
