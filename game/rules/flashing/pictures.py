"""The symbols that are drawn as pictures. Level files write them as emoji."""

from typing import Literal

from ....assets.language import _

Scenery = Literal["meadow", "reef", "cave", "peaks"]
ThemeName = Literal["lantern", "white-on-grey", "green-and-blue", "high-contrast"]

PICTURES = {
    "🦊": "fox",
    "🐰": "rabbit",
    "🐸": "frog",
    "🦉": "owl",
    "🐝": "bee",
    "🐌": "snail",
    "🦋": "butterfly",
    "🐞": "ladybird",
    "🐟": "fish",
    "🐳": "whale",
    "🐙": "octopus",
    "🦀": "crab",
    "🐢": "turtle",
    "🦇": "bat",
    "🐻": "bear",
    "🐭": "mouse",
    "🐧": "penguin",
    "🐱": "cat",
    "🍄": "mushroom",
    "🌼": "flower",
    "🍏": "apple",
    "🐚": "shell",
    "⛵": "boat",
    "💎": "gem",
    "🔑": "key",
    "🌙": "moon",
    "⭐": "star",
    "☁": "cloud",
    "🎈": "balloon",
    "🚀": "rocket",
}
ERASE = "⌫"
DONE = "✓"
# Many keyboards put this after an emoji. It has no width, so nobody sees it.
_AS_EMOJI = "\ufe0f"
_FIRST_EMOJI = "\U0001f000"


def tidy_symbols(text: str) -> str:
    return "".join(text.replace(_AS_EMOJI, "").split())


def check_pictures(symbols: str, only: bool = False) -> None:
    """Refuse emoji that have no picture, or with `only`, every symbol that has none."""
    for symbol in symbols:
        if symbol not in PICTURES and (only or symbol >= _FIRST_EMOJI):
            message = _("there is no picture of {symbol!r}; the pictures are {pictures}")
            raise ValueError(message.format(symbol=symbol, pictures=" ".join(PICTURES)))
