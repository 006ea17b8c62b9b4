"""Which cells flash together. A pattern draws one repetition: every group once, in random order."""

from collections.abc import Callable, Sequence
from math import ceil, sqrt

import numpy as np

from .board import Board, Cells

Pattern = Callable[[np.random.Generator], list[Cells]]


def shuffled(groups: Sequence[Cells]) -> Pattern:
    """The pattern that flashes these fixed groups in a new random order each time."""
    return lambda rng: [groups[index] for index in rng.permutation(len(groups))]


def checkerboard(board: Board) -> Pattern:
    """The checkerboard pattern (Townsend et al. 2010): no neighbours together, and no cell twice running.

    The light and the dark squares are each dealt into a hidden grid. The rows of one grid flash, then those
    of the other, and then the columns likewise.
    """
    halves = [
        [cell for y, row in enumerate(board.rows) for x, cell in enumerate(row) if (x + y) % 2 == shade]
        for shade in (0, 1)
    ]

    def draw(rng: np.random.Generator) -> list[Cells]:
        rows: list[Cells] = []
        columns: list[Cells] = []
        for half in halves:
            dealt = [half[index] for index in rng.permutation(len(half))]
            width = ceil(sqrt(len(half)))
            rows += shuffled([tuple(dealt[at : at + width]) for at in range(0, len(dealt), width)])(rng)
            columns += shuffled([tuple(dealt[at::width]) for at in range(width)])(rng)
        return rows + columns

    return draw
