"""Word spells: the missing letters of a pictured word, or the pictures of its recipe, make the thing."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from pydantic import Field, field_validator

from ....assets.language import _
from ..flashing.board import Board
from ..flashing.pictures import PICTURES
from ..prize import Prize
from .hand import MOST_CELLS, HandGame, Offer, Pictures, Round, Tier, TieredLevel, in_rows
from .level import Symbols, Word, alphabet_in_use, capitals, check_symbols
from .things import FROM_SEEDS, INGREDIENTS, SPELLS

_FEWEST_MISSING = 2
_FEWEST_DECOYS = 2


class SpellTier(Tier):
    """A tier of Word spells, whose `things` join those of earlier tiers.

    `missing` is how many of a word's different letters are left out. With `shadows`, a recipe shows only the
    outlines of what it lacks.
    """

    things: Pictures = Field(min_length=1)
    missing: int = Field(ge=1, le=MOST_CELLS - _FEWEST_DECOYS)
    shadows: bool = False

    @field_validator("things")
    @classmethod
    def _check_things(cls, things: str) -> str:
        if strangers := [symbol for symbol in things if symbol not in SPELLS]:
            message = _("there is no spell for {symbol!r}; the spells are {spells}")
            raise ValueError(message.format(symbol=strangers[0], spells=" ".join(SPELLS)))
        return things


class WordSpellsLevel(TieredLevel):
    """A level of Word spells. Its `words`, if any, replace the things' names. Decoys are from `alphabet`."""

    spells_words: ClassVar[bool] = True

    kind: Literal["word-spells"]
    tiers: tuple[SpellTier, ...] = Field(min_length=1, max_length=30)
    alphabet: Symbols = Field(default="", max_length=400)

    @field_validator("words")
    @classmethod
    def _check_words(cls, words: tuple[Word, ...]) -> tuple[Word, ...]:
        check_symbols("".join(set("".join(words))))
        return words

    @field_validator("alphabet")
    @classmethod
    def _check_alphabet(cls, alphabet: str) -> str:
        check_symbols("".join(set(alphabet)))
        return alphabet


@dataclass(frozen=True, kw_only=True)
class Scroll(Round):
    """A round of Word spells: a `word` of letters or pictures, of which some are `missing`.

    `thing` is what the word makes, or None for a profile's own word.
    """

    thing: str | None
    word: str
    missing: frozenset[str]
    board: Board
    shadows: bool

    @property
    def is_recipe(self) -> bool:
        """Whether the word is made of pictures, for a player who does not read."""
        return self.word[0] in PICTURES


class WordSpells(HandGame[WordSpellsLevel, Scroll]):
    """The rules of Word spells. Only a missing letter can be picked, so a wrong guess costs no turn."""

    def _deal(self, moves: int) -> Scroll:
        level = self.level
        tier = level.tiers[self.setting.tier]
        thing, word, others = self._choose_word()
        letters = list(dict.fromkeys(word))
        count = len(letters) if word[0] in PICTURES else min(tier.missing, max(moves, _FEWEST_MISSING))
        missing = [str(letter) for letter in self.rng.permutation(letters)[: min(count, MOST_CELLS)]]
        decoys = [str(other) for other in self.rng.permutation(list(dict.fromkeys(others)))]
        decoys = [decoy for decoy in dict.fromkeys([*decoys, *INGREDIENTS, *FROM_SEEDS]) if decoy not in word]
        cells = [*missing, *decoys][: max(level.cells, len(missing) + _FEWEST_DECOYS)]
        board = in_rows([str(cell) for cell in self.rng.permutation(cells)])
        return Scroll(thing=thing, word=word, missing=frozenset(missing), board=board, shadows=tier.shadows)

    def _choose_word(self) -> tuple[str | None, str, str]:
        """The thing, its word, and what the decoys are taken from."""
        level = self.level
        alphabet = capitals(level.alphabet) or alphabet_in_use()
        if level.words:
            return None, capitals(level.words[self.rng.integers(len(level.words))]), alphabet
        pool = "".join(tier.things for tier in level.tiers[: self.setting.tier + 1])
        (thing,) = self._draw(pool, self.setting.things, 1)
        if self.setting.reads:
            return thing, capitals(_(SPELLS[thing].word)), alphabet
        return thing, SPELLS[thing].recipe, INGREDIENTS

    def _offer(self, now: Scroll) -> Offer:
        options = tuple(dict.fromkeys(letter for letter in now.word if letter in now.missing))
        return Offer(now.board, options, options[0])

    def _after(self, now: Scroll, move: str) -> Scroll:
        if missing := now.missing - {move}:
            return replace(now, missing=missing)
        prize = Prize("thing", now.thing) if now.thing else None
        return replace(now, missing=missing, ending="won", prize=prize)
