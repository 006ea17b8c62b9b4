"""Wording that the rules and the screens share."""

from collections.abc import Iterable

from .rules.flashing.run import NO_CHOICE


def counted(number: int, noun: str) -> str:
    plural = "es" if noun.endswith("sh") else "s"
    return f"{number} {noun}{plural * (number != 1)}"


def spaced(symbols: Iterable[str | None]) -> str:
    """With spaces between them, as a recording's symbols may be whole words."""
    return " ".join(symbol or NO_CHOICE for symbol in symbols)
