"""Wording that the rules and the screens share."""

from collections.abc import Iterable

from .scoring import NO_CHOICE


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def spaced(symbols: Iterable[str | None]) -> str:
    """With spaces between them, as a recording's symbols may be whole words."""
    return " ".join(symbol or NO_CHOICE for symbol in symbols)
