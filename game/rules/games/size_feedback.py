"""Size feedback: the attended character grows, in steps after every cycle (Sato et al.) or smoothly."""

from collections.abc import Mapping
from math import log, tanh
from typing import ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from ....assets.language import _
from ..flashing.board import LARGE, MIDDLE, SMALL, Board
from ..flashing.evidence import Tally
from ..flashing.safety import MOST_FLASHES_IN_A_SECOND
from .game import Game, Sizes, Sizing, Turn
from .level import BoardLevel, Style, Symbols, check_symbols

_LOG_ODDS_SCALE = 8


class SizeLevel(BoardLevel):
    """A level with a ring of characters that flash one at a time."""

    fewest_repetitions: ClassVar[int] = 2

    kind: Literal["size"]
    characters: Symbols
    scoring: Literal["peak", "decoder"] = "decoder"
    sizing: Literal["steps", "smooth"] = "steps"

    @model_validator(mode="after")
    def _check_sizing(self) -> Self:
        if self.sizing == "smooth" and self.scoring == "peak":
            raise ValueError(_("sizing 'smooth' follows probabilities, which scoring 'peak' does not give"))
        return self

    @field_validator("characters")
    @classmethod
    def _check_characters(cls, characters: str) -> str:
        if not 2 <= len(characters) <= 8:
            raise ValueError(_("must be 2 to 8 symbols, not {count}").format(count=len(characters)))
        check_symbols(characters)
        return characters

    @property
    def game(self) -> str:
        return "size-feedback"

    @property
    def layout(self) -> Board:
        return Board((tuple(self.characters),))

    @property
    def style(self) -> Style:
        return "size"

    @property
    def scored_by_peak(self) -> bool:
        return self.scoring == "peak"

    @property
    def needs_probabilities(self) -> bool:
        return self.sizing == "smooth"

    @property
    def room_for_letters(self) -> int:
        return len(self.characters)

    def with_letters(self, letters: str) -> dict[str, object]:
        return {"characters": letters}

    @property
    def _most_flashes(self) -> int:
        # A character that grows and shrinks between its flashes changes the light at its edge too.
        return MOST_FLASHES_IN_A_SECOND - 1 if self.sizing == "smooth" else MOST_FLASHES_IN_A_SECOND


class SizeFeedback(Game[SizeLevel]):
    """The rules of size feedback: each target is asked for once, and sizes start afresh in each turn."""

    def next_turn(self) -> Turn:
        board = self.level.layout
        target = self.targets[len(self.choices)]
        smooth = self.level.sizing == "smooth"
        sizing = Sizing(
            start=dict.fromkeys(board.symbols, MIDDLE),
            resize=_smoothly if smooth else _in_steps,
            each_flash=smooth,
        )
        return Turn(
            board, self.level.pattern, moves=board.symbols, target=target, suggested=target, sizing=sizing
        )


def _in_steps(sizes: Sizes, tally: Tally, closeness: float | None) -> Sizes:
    return resize(sizes, tally.first(), tally.last())


def _smoothly(sizes: Sizes, tally: Tally, closeness: float | None) -> Sizes:
    return smooth_sizes(tally.priors, tally.probabilities())


def resize(sizes: Sizes, first: str | None, last: str | None) -> dict[str, float]:
    """Grow the cell ranked `first` and shrink the one ranked `last`, by one step within the limits."""
    resized = dict(sizes)
    if first:
        resized[first] = min(resized[first] + 1, LARGE)
    if last:
        resized[last] = max(resized[last] - 1, SMALL)
    return resized


def smooth_sizes(priors: Mapping[str, float], posteriors: Mapping[str, float]) -> dict[str, float]:
    """Each cell's size, from the change in its log odds between prior and posterior."""
    return {
        symbol: round(MIDDLE + tanh((_log_odds(posteriors[symbol]) - _log_odds(prior)) / _LOG_ODDS_SCALE), 3)
        for symbol, prior in priors.items()
    }


def _log_odds(probability: float) -> float:
    return log(max(probability, 1e-15) / max(1 - probability, 1e-15))
