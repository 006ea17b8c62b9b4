"""How a player whose signal is weak is started: on few cells, and with more repetitions."""

from math import ceil

from ....decoding.thresholds import TURN_Z
from ..games.level import BoardLevel

# In standard deviations. That is an AUC of about 0.76.
_WEAK_UNDER = 1.0
_FIRST_CELLS = 4
_MORE_FOR_A_WIN = 2
# The target's flashes must stay rare, which also keeps every kind of level within the limit on flashing.
_SHORTEST_REPETITION_MS = 900


def fewest_cells(level: BoardLevel) -> int:
    """The fewest cells that may flash at this level's pace."""
    return max(_FIRST_CELLS, ceil(_SHORTEST_REPETITION_MS / (level.flash_ms + level.gap_ms)))


def few_cells(level: BoardLevel, d_prime: float, wins: int) -> int | None:
    """A drill's cells for a weak signal after this many wins on a level, or None for the whole board."""
    count = max(_FIRST_CELLS + _MORE_FOR_A_WIN * wins, fewest_cells(level))
    is_quicker = count < min(len(level.groups), len(level.layout.symbols))
    return count if d_prime < _WEAK_UNDER and level.has_right_answers and is_quicker else None


def first_repetitions(d_prime: float) -> int:
    """The repetitions at which about half of a player's first tries succeed, on a board of few cells."""
    return ceil((TURN_Z / max(d_prime, 0.1)) ** 2 / (1 - 1 / _FIRST_CELLS))
