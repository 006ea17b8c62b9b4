"""Size feedback (Sato et al.): the first rank grows and the last shrinks after every cycle."""

from collections.abc import Mapping

SMALL, MIDDLE, LARGE = 0, 1, 2


def resize(sizes: Mapping[str, int], first: str | None, last: str | None) -> dict[str, int]:
    """Sizes carry over between cycles and stop at the ends."""
    return {
        symbol: min(max(size + (symbol == first) - (symbol == last), SMALL), LARGE)
        for symbol, size in sizes.items()
    }
