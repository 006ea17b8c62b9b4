"""Copy spelling: the player spells a given word on a grid."""

from typing import ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from ....assets.language import _
from ..flashing.board import Board, Verdict
from ..flashing.patterns import Pattern, checkerboard, shuffled
from ..flashing.pictures import DONE, ERASE
from .game import Game, Turn
from .level import BoardLevel, Style, Symbols, check_symbols


class SpellerLevel(BoardLevel):
    """A level with a grid of symbols. With `free_spelling`, the player writes up to that many freely."""

    spells_words: ClassVar[bool] = True

    kind: Literal["speller"]
    board: tuple[Symbols, ...]
    flash_by: Literal["rows-and-columns", "cells", "checkerboard"] = "rows-and-columns"
    flash_style: Literal["brighten", "dim", "face"] = "brighten"
    free_spelling: int | None = Field(default=None, ge=1, le=24)

    @model_validator(mode="after")
    def _check_free_spelling(self) -> Self:
        if self.free_spelling and self.has_targets:
            raise ValueError(_("free_spelling has no words or random_targets"))
        if self.free_spelling and DONE not in self.layout.symbols:
            raise ValueError(
                _("free_spelling needs {done!r} on the board, with which the player finishes").format(
                    done=DONE
                )
            )
        return self

    @field_validator("board")
    @classmethod
    def _check_board(cls, rows: tuple[str, ...]) -> tuple[str, ...]:
        lengths = [len(row) for row in rows]
        if len(set(lengths)) > 1:
            raise ValueError(
                _("the rows must be equally long, but hold {lengths} symbols").format(lengths=lengths)
            )
        if not (2 <= len(rows) <= 8 and 2 <= lengths[0] <= 8):
            raise ValueError(
                _("must be from 2×2 to 8×8, not {rows}×{columns}").format(
                    rows=len(rows), columns=max(lengths, default=0)
                )
            )
        check_symbols("".join(rows))
        return rows

    @property
    def game(self) -> str:
        return "free-spelling" if self.free_spelling else "copy-spelling"

    @property
    def has_right_answers(self) -> bool:
        return not self.free_spelling

    @property
    def layout(self) -> Board:
        return Board(tuple(tuple(row) for row in self.board))

    @property
    def pattern(self) -> Pattern:
        if self.flash_by == "checkerboard":
            return checkerboard(self.layout)
        return super().pattern if self.flash_by == "cells" else shuffled(self.layout.rows_and_columns)

    @property
    def style(self) -> Style:
        return "dim" if self.flash_style == "dim" else "brighten"

    @property
    def flashes_faces(self) -> bool:
        return self.flash_style == "face"

    @property
    def room_for_letters(self) -> int:
        return len(self.layout.symbols) - len(self._commands)

    def with_letters(self, letters: str) -> dict[str, object]:
        symbols = letters + self._commands
        width = len(self.board[0])
        return {"board": [symbols[start : start + width] for start in range(0, len(symbols), width)]}

    @property
    def _commands(self) -> str:
        return ERASE + DONE if self.free_spelling else ""


class CopySpelling(Game[SpellerLevel]):
    """The rules of copy spelling: each target is asked for once, whatever came of the last."""

    def next_turn(self) -> Turn:
        board = self.level.layout
        target = self.targets[len(self.choices)]
        return Turn(board, self.level.pattern, moves=board.symbols, target=target, suggested=target)

    def judge(self, target: str, choice: str) -> Verdict:
        return self.level.layout.judge(target, choice)
