"""The colour themes. Screens name a colour by its role, and the theme decides what it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cache

from arcade.types import Color

from .....assets.language import mark
from ....rules.flashing.board import Verdict
from ....rules.flashing.pictures import ThemeName

_colour = cache(Color.from_hex_string)


class Ink(Enum):
    """Each value is the colour in the default theme."""

    BACKGROUND = "#10162b"
    PANEL = "#1a2349e6"
    RAISED = "#2f3c6e"
    TEXT = "#f2f5ff"
    MUTED = "#b4bee0"
    HINT = "#8d99c4"
    ACCENT = "#4fe0c0"
    AMBER = "#ffcf5c"
    GOLD = "#ffc933"
    CUE = "#2563ff"
    RIGHT = "#1e9e50"
    NEAR = "#e07b00"
    WRONG = "#d03040"
    UNTINTED = "#ffffff"


VERDICTS: dict[Verdict | None, Ink] = {
    "right": Ink.RIGHT,
    "near": Ink.NEAR,
    "wrong": Ink.WRONG,
    None: Ink.RAISED,
}


@dataclass(frozen=True)
class Theme:
    """`rest` and `flash` are each a symbol's colour, a tile's, and a picture's tint.

    Pictures and the games by hand have the `vivid` pair instead, in which the tile does the flashing.
    """

    title: str
    inks: Mapping[Ink, str]
    rest: tuple[str, str, str]
    flash: tuple[str, str, str]
    vivid: tuple[tuple[str, str], tuple[str, str]]
    has_scenery: bool = False

    def __getitem__(self, ink: Ink | Color) -> Color:
        return _colour(self.inks.get(ink, ink.value)) if isinstance(ink, Ink) else ink


def _inks(background: str, panel: str, raised: str, muted: str, accent: str) -> dict[Ink, str]:
    return {
        Ink.BACKGROUND: background,
        Ink.PANEL: panel,
        Ink.RAISED: raised,
        Ink.MUTED: muted,
        Ink.HINT: muted,
        Ink.ACCENT: accent,
        Ink.TEXT: "#ffffff",
    }


THEMES: dict[ThemeName, Theme] = {
    "lantern": Theme(
        mark("Lantern night"),
        {},
        ("#8595cc", "#252f60", "#8089b4"),
        ("#ffffff", "#5a6fd0", "#ffffff"),
        (("#e4e9ff", "#252f60"), ("#1a2046", "#ffeeb8")),
        has_scenery=True,
    ),
    "white-on-grey": Theme(
        mark("White on grey"),
        _inks("#262626", "#333333", "#505050", "#c4c4c4", "#f0f0f0"),
        ("#8c8c8c", "#383838", "#808080"),
        ("#ffffff", "#707070", "#ffffff"),
        (("#e6e6e6", "#383838"), ("#1a1a1a", "#e0e0e0")),
    ),
    "green-and-blue": Theme(
        mark("Green and blue"),
        _inks("#04141f", "#0a2638", "#17496b", "#a5cbe6", "#5cf08c"),
        ("#4a8cff", "#0a1f42", "#5c86d9"),
        ("#6bff94", "#11663a", "#d0ffdc"),
        (("#a5cbff", "#0a1f42"), ("#04141f", "#6bff94")),
    ),
    "high-contrast": Theme(
        mark("High contrast"),
        _inks("#000000", "#1a1a1a", "#474747", "#ffffff", "#ffff00"),
        ("#ffffff", "#000000", "#e0e0e0"),
        ("#000000", "#ffff00", "#ffffff"),
        (("#ffffff", "#1a1a1a"), ("#000000", "#ffff00")),
    ),
}
