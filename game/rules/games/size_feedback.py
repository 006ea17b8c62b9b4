"""Size feedback, in steps after every cycle (Sato et al.) or smoothly after every flash."""

from collections.abc import Mapping
from math import log, tanh

SMALL, MIDDLE, LARGE = 0, 1, 2
_LOG_ODDS_SCALE = 8


def resize(sizes: Mapping[str, float], first: str | None, last: str | None) -> dict[str, float]:
    """The first rank grows and the last shrinks. Sizes carry over between cycles and stop at the ends."""
    return {
        symbol: min(max(size + (symbol == first) - (symbol == last), SMALL), LARGE)
        for symbol, size in sizes.items()
    }


def smooth_sizes(priors: Mapping[str, float], posteriors: Mapping[str, float]) -> dict[str, float]:
    """Each size follows how far its odds have moved from where they began."""
    return {
        symbol: round(MIDDLE + tanh((_log_odds(posteriors[symbol]) - _log_odds(prior)) / _LOG_ODDS_SCALE), 3)
        for symbol, prior in priors.items()
    }


def _log_odds(probability: float) -> float:
    return log(max(probability, 1e-15) / max(1 - probability, 1e-15))
