"""The schema of a level file."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, BaseModel, Field, field_validator, model_validator

from ....assets.language import _
from ..base import MOST_WORDS, Colour, Schema
from ..flashing.board import Board, Cells, Verdict
from ..flashing.patterns import Pattern, checkerboard, shuffled
from ..flashing.pictures import DONE, check_pictures, tidy_symbols
from ..flashing.run import NO_CHOICE
from ..flashing.safety import MOST_FLASHES_IN_A_SECOND, SHORTEST_RESULT_S, check_pace
from ..schema.tasks import DotsLevel, Questionnaire

# More of them, or faster ones, would pass over a place often enough to make it flash.
_MOST_DISTRACTORS, _FASTEST_DISTRACTORS = 6, 1.6


def _check_symbols(symbols: str) -> None:
    if twice := sorted({symbol for symbol in symbols if symbols.count(symbol) > 1}):
        raise ValueError(_("{twice} stands more than once").format(twice=", ".join(map(repr, twice))))
    if unusable := [symbol for symbol in symbols if symbol == NO_CHOICE or not symbol.isprintable()]:
        raise ValueError(_("{unusable!r} cannot be a symbol").format(unusable=unusable[0]))
    check_pictures(symbols)


Symbols = Annotated[str, AfterValidator(tidy_symbols)]
Word = Annotated[Symbols, Field(min_length=1, max_length=24)]


class Colours(Schema):
    """`flash` is the symbol's colour during a flash. Whatever is left out follows the theme."""

    background: Colour | None = None
    symbol: Colour | None = None
    flash: Colour | None = None
    flash_background: Colour | None = None


class Targets(Schema):
    """What a run asks for: one of `words`, or `random_targets` symbols drawn from the board."""

    words: tuple[Word, ...] = Field(default=(), max_length=MOST_WORDS)
    random_targets: int | None = Field(default=None, ge=1, le=24)

    @model_validator(mode="after")
    def _check_one_source(self) -> Self:
        if self.words and self.random_targets:
            raise ValueError(_("give either words or random_targets, not both"))
        return self

    @property
    def has_targets(self) -> bool:
        return bool(self.words or self.random_targets)


class _Level(Targets):
    fewest_repetitions: ClassVar[int] = 1

    format: Literal[1] = 1
    title: str = Field(min_length=1, max_length=40)
    intro: str = Field(default="", max_length=160)
    flash_ms: float = Field(ge=20, le=2000)
    gap_ms: float = Field(ge=10, le=5000)
    cue_s: float = Field(default=3, ge=1, le=60)
    result_s: float = Field(default=1.5, ge=0, le=60)
    highlight_cue: bool = True
    colours: Colours = Colours()
    distractors: Symbols = ""
    distractor_speed: float = Field(default=1, ge=0.2, le=_FASTEST_DISTRACTORS)

    @property
    def layout(self) -> Board:
        raise NotImplementedError

    @property
    def pattern(self) -> Pattern:
        return shuffled([(symbol,) for symbol in self.layout.symbols])

    @property
    def groups(self) -> list[Cells]:
        """One repetition, as an example."""
        return self.pattern(np.random.default_rng(0))

    @property
    def flashes_each(self) -> int:
        """How often a repetition lights each cell."""
        return sum(map(len, self.groups)) // len(self.layout.symbols)

    @property
    def free_selections(self) -> int | None:
        return None

    @property
    def _most_flashes(self) -> int:
        return MOST_FLASHES_IN_A_SECOND

    def judge(self, target: str, chosen: str | None) -> Verdict:
        return self.layout.judge(target, chosen)

    @field_validator("distractors")
    @classmethod
    def _check_distractors(cls, distractors: str) -> str:
        check_pictures(distractors, only=True)
        if len(distractors) > _MOST_DISTRACTORS:
            raise ValueError(
                _("at most {most_distractors} keep within the limit on flashing").format(
                    most_distractors=_MOST_DISTRACTORS
                )
            )
        return distractors

    @field_validator("result_s")
    @classmethod
    def _check_result(cls, result_s: float) -> float:
        if 0 < result_s < SHORTEST_RESULT_S:
            raise ValueError(
                _("must be 0 or at least {shortest_result_s}, or the result is one more flash").format(
                    shortest_result_s=SHORTEST_RESULT_S
                )
            )
        return result_s

    @model_validator(mode="after")
    def _check_words_and_pace(self) -> Self:
        for word in self.words:
            self.layout.spell(word)
        check_pace(self.flash_ms + self.gap_ms, self.flashes_each, len(self.groups), self._most_flashes)
        return self


class SpellerLevel(_Level):
    kind: Literal["speller"]
    board: tuple[Symbols, ...]
    flash_by: Literal["rows-and-columns", "cells", "checkerboard"] = "rows-and-columns"
    flash_style: Literal["brighten", "dim"] = "brighten"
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
                _("must be from 2×2 to 8×8, not {count}×{lengths}").format(
                    count=len(rows), lengths=max(lengths, default=0)
                )
            )
        _check_symbols("".join(rows))
        return rows

    @property
    def layout(self) -> Board:
        return Board(tuple(tuple(row) for row in self.board))

    @property
    def pattern(self) -> Pattern:
        if self.flash_by == "checkerboard":
            return checkerboard(self.layout)
        return super().pattern if self.flash_by == "cells" else shuffled(self.layout.rows_and_columns)

    @property
    def free_selections(self) -> int | None:
        return self.free_spelling


class SizeLevel(_Level):
    fewest_repetitions: ClassVar[int] = 2

    kind: Literal["size"]
    characters: Symbols
    scoring: Literal["peak", "decoder"] = "decoder"
    sizing: Literal["steps", "smooth"] = "steps"

    @model_validator(mode="after")
    def _check_sizing(self) -> Self:
        if (self.sizing, self.scoring) == ("smooth", "peak"):
            raise ValueError(_("sizing 'smooth' follows probabilities, which scoring 'peak' does not give"))
        return self

    @field_validator("characters")
    @classmethod
    def _check_characters(cls, characters: str) -> str:
        if not 2 <= len(characters) <= 8:
            raise ValueError(_("must be 2 to 8 symbols, not {count}").format(count=len(characters)))
        _check_symbols(characters)
        return characters

    @property
    def layout(self) -> Board:
        return Board((tuple(self.characters),))

    @property
    def _most_flashes(self) -> int:
        """A character that grows and shrinks between its flashes changes the light at its edge too."""
        return MOST_FLASHES_IN_A_SECOND - (self.sizing == "smooth")

    def judge(self, target: str, chosen: str | None) -> Verdict:
        return "right" if chosen == target else "wrong"


Level = Annotated[SpellerLevel | SizeLevel, Field(discriminator="kind")]
LEVEL_KINDS: dict[str, type[BaseModel]] = {
    "speller": SpellerLevel,
    "size": SizeLevel,
    "dots": DotsLevel,
    "questionnaire": Questionnaire,
}
