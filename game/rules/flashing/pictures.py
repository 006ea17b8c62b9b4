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
    "🐤": "chick",
    "🦆": "duck",
    "🦜": "parrot",
    "🐍": "snake",
    "🌷": "tulip",
    "🥕": "carrot",
    "🌻": "sunflower",
    "🌵": "cactus",
    "🍓": "strawberry",
    "🌴": "palm",
    "🌲": "pine",
    "🐉": "dragon",
    "🦚": "peacock",
    "🦕": "dinosaur",
    "🦄": "unicorn",
    "🦩": "flamingo",
    "🪷": "lotus",
    "🔔": "bell",
    "⛺": "tent",
    "🪁": "kite",
    "🥁": "drum",
    "🏠": "house",
    "🌉": "bridge",
    "🗼": "tower",
    "🏰": "castle",
    "⛲": "fountain",
    "👑": "crown",
    "🌈": "rainbow",
    "⚓": "anchor",
    "⛄": "snowman",
    "🪵": "wood",
    "🪨": "stone",
    "💧": "water",
    "🔥": "fire",
    "☀": "sun",
    "🍃": "leaf",
    "🧶": "wool",
    "🪙": "gold",
    "❄": "snow",
    "🌀": "wind",
    "🦔": "hedgehog",
    "🐷": "pig",
    "🐑": "sheep",
    "🐮": "cow",
    "🐶": "dog",
    "🐼": "panda",
    "🐨": "koala",
    "🦁": "lion",
    "🐯": "tiger",
    "🐘": "elephant",
    "🐵": "monkey",
    "🦝": "raccoon",
    "🦌": "deer",
    "🦭": "seal",
    "🐬": "dolphin",
    "🪼": "jellyfish",
    "🐹": "hamster",
    "🐺": "wolf",
    "🐴": "horse",
    "🐔": "hen",
    "🦒": "giraffe",
    "🦓": "zebra",
    "🦛": "hippo",
    "🦦": "otter",
    "🦥": "sloth",
    "🦡": "badger",
    "🦙": "llama",
    "🦢": "swan",
    "🦈": "shark",
    "🐡": "pufferfish",
    "🐛": "caterpillar",
    "🐐": "goat",
    "🐿": "squirrel",
}
SYMBOLS = {name: symbol for symbol, name in PICTURES.items()}
ERASE = "⌫"
DONE = "✓"
# Many keyboards put this after an emoji. It has no width, so nobody sees it.
_AS_EMOJI = "\ufe0f"
_FIRST_EMOJI = "\U0001f000"


def tidy_symbols(text: str) -> str:
    """Typed symbols without white space, and without the invisible mark that may follow an emoji."""
    return "".join(text.replace(_AS_EMOJI, "").split())


def check_pictures(symbols: str, only: bool = False) -> None:
    """Refuse emoji that have no picture, or with `only`, every symbol that has none."""
    for symbol in symbols:
        if symbol not in PICTURES and (only or symbol >= _FIRST_EMOJI):
            message = _("there is no picture of {symbol!r}; the pictures are {pictures}")
            raise ValueError(message.format(symbol=symbol, pictures=" ".join(PICTURES)))
