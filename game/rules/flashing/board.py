"""A board: symbols at rows and columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, cos, sqrt, tau
from typing import Literal, Self

from ....assets.language import _
from .pictures import PICTURES

Cells = tuple[str, ...]
Verdict = Literal["right", "near", "wrong"]

BoardSide = Literal["left", "middle", "right"]

# The cell with which a player who has no hands takes a choice back.
UNDO = "↶"

# The sizes of a cell that can grow.
SMALL = 0
MIDDLE = 1
LARGE = 2


@dataclass(frozen=True)
class Board:
    """Symbols in rows. The empty string is a place that holds no cell."""

    rows: tuple[Cells, ...]

    @property
    def symbols(self) -> Cells:
        """All symbols, row by row."""
        return tuple(symbol for row in self.rows for symbol in row if symbol)

    @property
    def has_pictures(self) -> bool:
        """Whether most of the symbols are pictures."""
        return sum(symbol in PICTURES for symbol in self.symbols) > len(self.symbols) / 2

    @property
    def rows_and_columns(self) -> tuple[Cells, ...]:
        """The rows, and then the columns."""
        return (*self.rows, *zip(*self.rows, strict=True))

    def judge(self, target: str, chosen: str | None) -> Verdict:
        """The verdict on a choice, which is near when it shares the target's row or column."""
        if chosen == target:
            return "right"
        shared = any(target in line and chosen in line for line in self.rows_and_columns)
        return "near" if shared else "wrong"

    def side_of(self, cell: str, is_ring: bool = False) -> BoardSide:
        """The side of the board on which a cell stands. A ring runs clockwise from the left."""
        row = next(row for row in self.rows if cell in row)
        place = row.index(cell)
        x = -cos(tau * place / len(row)) if is_ring else place - (len(row) - 1) / 2
        return "middle" if abs(x) < 0.1 else "left" if x < 0 else "right"

    def spell(self, word: str) -> str:
        """The word in this board's own letter case."""
        by_case = {symbol.casefold(): symbol for symbol in self.symbols}
        if lacking := sorted({letter for letter in word if letter.casefold() not in by_case}):
            message = _("the word {word!r} needs {lacking}, not on the board")
            raise ValueError(message.format(word=word, lacking=", ".join(map(repr, lacking))))
        return "".join(letter if letter in self.symbols else by_case[letter.casefold()] for letter in word)

    @classmethod
    def from_flashes(cls, flashes: Iterable[Cells]) -> Self:
        """The board that a recording's flashes lit, or a square of its symbols if they form no grid."""
        groups = sorted({cells for cells in flashes if cells})
        symbols = sorted({symbol for cells in groups for symbol in cells})
        if not symbols:
            return cls(())
        first = min(groups, key=_alphabet_jump)
        rows = [cells for cells in groups if cells == first or not set(cells) & set(first)]
        columns = [cells for cells in groups if cells not in rows]
        if columns and all(len(set(row) & set(column)) == 1 for row in rows for column in columns):
            rows.sort(key=lambda row: min(columns[0].index(cell) for cell in row if cell in columns[0]))
            if all(len(row) == len(columns) for row in rows) and len(rows) * len(columns) == len(symbols):
                return cls(tuple(rows))
        width = ceil(sqrt(len(symbols)))
        symbols += [""] * (-len(symbols) % width)
        return cls(tuple(tuple(symbols[at : at + width]) for at in range(0, len(symbols), width)))


def _alphabet_jump(cells: Sequence[str]) -> int:
    """The largest step in the alphabet between neighbouring cells. It tends to be small in a row."""
    return max((abs(ord(after[0]) - ord(before[0])) for before, after in pairwise(cells)), default=0)
