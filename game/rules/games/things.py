"""The things that can live on an isle, each by its picture's symbol."""

from dataclasses import dataclass

from ....assets.language import mark

FROM_EGGS = "🐤🦆🐢🐸🐟🐌🐝🐞🦋🐧🦀🦜🐍"
FROM_SEEDS = "🌼🍄🌷🥕🍏🌻🌵🍓🌴🌲"
# From a golden egg, in this order.
RARE = "🦩🪷🦚🦕🦄🐉"
OPPONENTS = "🐭🐰🐱🐻🦊🐙🦉🐳"
# One for each quest, in this order.
VISITORS = "🦔🐶🐬🐷🐼🐑🦭🦁🐿🐮🪼🐨🐴🦝🐡🐘🐹🦢🐵🦌🐔🦦🐯🐛🦒🦇🐐🦈🦓🦥🐺🦛🦙🦡"
# In a harbour, ships take the place of the opponents, and finds that of the visitors.
SHIPS = "🛶🚤🛥⛴🚢🛳"
FINDS = "🕊🚲🪴🫖🪑📖🍞☂⏰🧺🍋🕯🧀🍇"
CARGOES = "🧭🛟📦🍾☸🛢🗺🔭⌛🏺🌍🎻"
# Those that have been drawn asleep.
SLEEPERS = "🦊🐰🐸🦉🐝🐌🐞🐟🐳🐙🦀🐢🦇🐻🐭🐧🐱"
INGREDIENTS = "🪵🪨💧🔥☀🍃🧶🪙❄🌀"


@dataclass(frozen=True)
class Spell:
    """How a thing is made in Word spells: from its `word` in capitals, or the pictures of its `recipe`."""

    word: str
    recipe: str


SPELLS = {
    "🔑": Spell(mark("KEY"), "🪙🔥💧"),
    "💎": Spell(mark("GEM"), "🪨🔥❄"),
    "⛵": Spell(mark("BOAT"), "🪵🧶💧"),
    "⭐": Spell(mark("STAR"), "🔥🪙❄"),
    "🌙": Spell(mark("MOON"), "🪨☀❄"),
    "🔔": Spell(mark("BELL"), "🪙🔥🧶"),
    "⛺": Spell(mark("TENT"), "🧶🪵🍃"),
    "🪁": Spell(mark("KITE"), "🌀🧶🪵"),
    "🥁": Spell(mark("DRUM"), "🪵🧶🪙"),
    "☁": Spell(mark("CLOUD"), "💧☀🌀"),
    "🐚": Spell(mark("SHELL"), "💧🪨☀"),
    "🏠": Spell(mark("HOUSE"), "🪵🪨🍃"),
    "🗼": Spell(mark("TOWER"), "🪨🪵🔥"),
    "👑": Spell(mark("CROWN"), "🪙🔥☀"),
    "🌉": Spell(mark("BRIDGE"), "🪵🪨🧶"),
    "🏰": Spell(mark("CASTLE"), "🪨🪙🪵"),
    "🚀": Spell(mark("ROCKET"), "🔥🌀🪙"),
    "⚓": Spell(mark("ANCHOR"), "🪨🧶💧"),
    "🎈": Spell(mark("BALLOON"), "🌀🧶☀"),
    "🌈": Spell(mark("RAINBOW"), "☀💧🍃"),
    "⛄": Spell(mark("SNOWMAN"), "❄🪨🧶"),
    "⛲": Spell(mark("FOUNTAIN"), "💧🪨🍃"),
}

THINGS = FROM_EGGS + FROM_SEEDS + RARE + "".join(SPELLS) + OPPONENTS + VISITORS + SHIPS + FINDS + CARGOES
CREATURES = FROM_EGGS + RARE.replace("🪷", "") + OPPONENTS + VISITORS + "🕊"
# A thing that is won again grows, up to this rank.
TOP_RANK = 3
PATHS = 12
