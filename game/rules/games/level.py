"""What the levels of all games have in common."""

from abc import abstractmethod
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, field_validator, model_validator

from ....assets.language import _
from ..base import MOST_WORDS, Colour, Schema, Titled
from ..flashing.board import Board, Cells
from ..flashing.patterns import Pattern, shuffled
from ..flashing.pictures import check_pictures, tidy_symbols
from ..flashing.run import NO_CHOICE, StageKind
from ..flashing.safety import MOST_FLASHES_IN_A_SECOND, SHORTEST_RESULT_S, check_pace, shortest_slot_ms
from .lantern import LanternScene

# More of them would have to share lanes, and faster ones would change a place often enough to flash.
_MOST_DISTRACTORS = 6
_FASTEST_DISTRACTORS = 1.6

Style = Literal["brighten", "dim", "size"]


def check_symbols(symbols: str) -> None:
    """Raise ValueError if these symbols cannot share a board."""
    if twice := sorted({symbol for symbol in symbols if symbols.count(symbol) > 1}):
        raise ValueError(_("{twice} stands more than once").format(twice=", ".join(map(repr, twice))))
    if unusable := [symbol for symbol in symbols if symbol == NO_CHOICE or not symbol.isprintable()]:
        raise ValueError(_("{unusable!r} cannot be a symbol").format(unusable=unusable[0]))
    check_pictures(symbols)


def capitals(text: str) -> str:
    """The text in capitals. A letter such as ß, whose capital is two letters, stays as it is."""
    return "".join(upper if len(upper := letter.upper()) == 1 else letter for letter in text)


def alphabet_in_use() -> str:
    """The alphabet of the language in use, in capitals."""
    # Translators: every letter that a word of your language may need, in the order of its alphabet.
    return capitals(_("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))


Symbols = Annotated[str, AfterValidator(tidy_symbols)]
Word = Annotated[Symbols, Field(min_length=1, max_length=24)]


class Colours(Schema):
    """A level's own colours. `flash` is the symbol's colour during a flash. The rest follow the theme."""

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
        """Whether words or random targets are given."""
        return bool(self.words or self.random_targets)


class BoardLevel(Targets, Titled):
    """A level with a board that flashes. Each game adds its own keys, and fixes `kind` to one name."""

    fewest_repetitions: ClassVar[int] = 1
    spells_words: ClassVar[bool] = False
    is_played_by_hand: ClassVar[bool] = False
    stage_kinds: ClassVar[tuple[StageKind, ...]] = ("calibration", "evaluation", "training", "after")

    kind: str
    flash_ms: float = Field(ge=20, le=2000)
    gap_ms: float = Field(ge=10, le=5000)
    cue_s: float = Field(default=3, ge=1, le=60)
    result_s: float = Field(default=1.5, ge=0, le=60)
    highlight_cue: bool = True
    colours: Colours = Colours()
    distractors: Symbols = ""
    distractor_speed: float = Field(default=1, ge=0.2, le=_FASTEST_DISTRACTORS)
    scene: LanternScene | None = None

    @property
    @abstractmethod
    def game(self) -> str:
        """The id of the game that plays this level, in the table of games."""

    @property
    @abstractmethod
    def layout(self) -> Board:
        """The board. If that changes from turn to turn, the one whose cells flash most often."""

    @property
    def pattern(self) -> Pattern:
        """The function that draws one repetition's groups of cells, in the order of their flashes."""
        return shuffled([(symbol,) for symbol in self.layout.symbols])

    @property
    def style(self) -> Style:
        """How the board responds: cells brighten or dim in a flash, or also change size."""
        return "brighten"

    @property
    def has_size_feedback(self) -> bool:
        """Whether the target grows with the player's response."""
        return self.style == "size"

    @property
    def flashes_faces(self) -> bool:
        """Whether a face takes the place of a cell's symbol while it is lit."""
        return False

    @property
    def has_right_answers(self) -> bool:
        """Whether each turn has a target, against which its choice is judged."""
        return True

    @property
    def scored_by_peak(self) -> bool:
        """Whether flashes are scored by their peak amplitude, without a trained decoder."""
        return False

    @property
    def needs_probabilities(self) -> bool:
        """Whether the level needs a decoder that gives each cell's probability."""
        return False

    @property
    def room_for_letters(self) -> int:
        """How many of the board's cells a profile may fill with an alphabet of its own."""
        return 0

    def with_letters(self, letters: str) -> dict[str, object]:
        """The level's keys that change when a profile's own letters fill the board."""
        return {}

    @property
    def groups(self) -> list[Cells]:
        """The groups of cells that flash in one example repetition."""
        return self.pattern(np.random.default_rng(0))

    @property
    def flashes_each(self) -> int:
        """How often a repetition lights each cell."""
        return sum(map(len, self.groups)) // len(self.layout.symbols)

    @property
    def shortest_slot_ms(self) -> float:
        """The smallest sum of `flash_ms` and `gap_ms` that keeps to the limit on flashing."""
        return shortest_slot_ms(self.flashes_each, len(self.groups), self._most_flashes)

    def check_word(self, word: str) -> None:
        """Raise ValueError if the word cannot be spelled on this board."""
        self.layout.spell(word)

    @property
    def _most_flashes(self) -> int:
        return MOST_FLASHES_IN_A_SECOND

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
            self.check_word(word)
        check_pace(self.flash_ms + self.gap_ms, self.flashes_each, len(self.groups), self._most_flashes)
        return self
