"""Wording that the rules and the screens share."""

from collections.abc import Iterable

from ..assets.language import _, mark
from .rules.flashing.pictures import PICTURES
from .rules.flashing.run import NO_CHOICE

_PICTURE_NAMES = {
    "fox": mark("the fox"),
    "rabbit": mark("the rabbit"),
    "frog": mark("the frog"),
    "owl": mark("the owl"),
    "bee": mark("the bee"),
    "snail": mark("the snail"),
    "butterfly": mark("the butterfly"),
    "ladybird": mark("the ladybird"),
    "fish": mark("the fish"),
    "whale": mark("the whale"),
    "octopus": mark("the octopus"),
    "crab": mark("the crab"),
    "turtle": mark("the turtle"),
    "bat": mark("the bat"),
    "bear": mark("the bear"),
    "mouse": mark("the mouse"),
    "penguin": mark("the penguin"),
    "cat": mark("the cat"),
    "mushroom": mark("the mushroom"),
    "flower": mark("the flower"),
    "apple": mark("the apple"),
    "shell": mark("the shell"),
    "boat": mark("the boat"),
    "gem": mark("the gem"),
    "key": mark("the key"),
    "moon": mark("the moon"),
    "star": mark("the star"),
    "cloud": mark("the cloud"),
    "balloon": mark("the balloon"),
    "rocket": mark("the rocket"),
}


def called(symbol: str) -> str:
    """A symbol as a sentence names it."""
    return _(_PICTURE_NAMES[PICTURES[symbol]]) if symbol in PICTURES else symbol


def counted(number: int, noun: str) -> str:
    plural = "es" if noun.endswith("sh") else "s"
    return f"{number} {noun}{plural * (number != 1)}"


def spaced(symbols: Iterable[str | None]) -> str:
    """With spaces between them, as a recording's symbols may be whole words."""
    return " ".join(symbol or NO_CHOICE for symbol in symbols)
