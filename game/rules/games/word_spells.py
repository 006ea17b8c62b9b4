"""Word spells: the player builds words by hand, and casts each with its last letter, to make a thing."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import ClassVar, Literal

from pydantic import Field, field_validator

from ....assets.language import _
from ..flashing.pictures import PICTURES
from ..prize import Prize
from .hand import CELL_IDS, MOST_CELLS, HandGame, Offer, Pictures, Round, Tier, TieredLevel, in_rows
from .level import Symbols, Word, alphabet_in_use, capitals, check_symbols
from .puzzles import CLUES, SAYINGS, Puzzle, crossword, shuffled_puzzles
from .things import FROM_SEEDS, INGREDIENTS, SPELLS

_FEWEST_WORDS = 2
_MOST_WORDS = 4
_DECOYS = 2


class SpellTier(Tier):
    """A tier of Word spells, whose `things` join those of earlier tiers.

    A word has up to `missing` gaps. With `shadows`, a recipe shows only the outlines of what it lacks.
    """

    things: Pictures = Field(min_length=1)
    missing: int = Field(ge=1, le=MOST_CELLS - _DECOYS)
    shadows: bool = False
    puzzle: Literal["picture", "anagram", "saying", "crossword"] = "picture"

    @field_validator("things")
    @classmethod
    def _check_things(cls, things: str) -> str:
        if strangers := [symbol for symbol in things if symbol not in SPELLS]:
            message = _("there is no spell for {symbol!r}; the spells are {spells}")
            raise ValueError(message.format(symbol=strangers[0], spells=" ".join(SPELLS)))
        return things


class WordSpellsLevel(TieredLevel):
    """A level of Word spells. Its `words`, if any, replace the puzzles. Decoys are from `alphabet`."""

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
    """A round of Word spells. `thing` is what its puzzles make, or None for a profile's own words.

    The word in hand has `gaps` at these places. The `rack` has a tile for each cell. The cells that are
    `laid` fill the gaps in order, and those that are `out` are no longer needed. A word that was cast has
    no gaps. `was_early` says whether its ring filled early.
    """

    thing: str | None
    puzzles: tuple[Puzzle, ...]
    shadows: bool
    number: int = 0
    gaps: tuple[int, ...] = ()
    rack: str = ""
    laid: str = ""
    out: frozenset[str] = frozenset()
    casts: int = 0
    was_early: bool = False

    @property
    def puzzle(self) -> Puzzle:
        """The word in hand."""
        return self.puzzles[self.number]

    @property
    def is_recipe(self) -> bool:
        """Whether the words are made of pictures, for a player who does not read."""
        return self.puzzle.word[0] in PICTURES

    def tile(self, cell: str) -> str:
        """The letter or picture on this cell's tile."""
        return self.rack[CELL_IDS.index(cell)]

    def fits(self, cell: str, gap: int) -> bool:
        """Whether this cell's tile belongs in the gap at this place of the word."""
        return self.tile(cell) == self.puzzle.word[gap]


class WordSpells(HandGame[WordSpellsLevel, Scroll]):
    """The rules of Word spells. A cast keeps the tiles that fit, and the others fall back.

    After an early ring, the next word has half as many gaps, and two of its decoys are out.
    """

    @property
    def _tier(self) -> SpellTier:
        return self.level.tiers[self.setting.tier]

    def _deal(self, moves: int) -> Scroll:
        count = min(max(moves, _FEWEST_WORDS), _MOST_WORDS)
        if words := self.level.words:
            puzzles = [Puzzle(capitals(words[index])) for index in self.rng.permutation(len(words))[:count]]
            return self._with_rack(Scroll(thing=None, puzzles=tuple(puzzles), shadows=self._tier.shadows))
        pool = "".join(tier.things for tier in self.level.tiers[: self.setting.tier + 1])
        (thing,) = self._draw(pool, self._held, 1)
        others = [str(other) for other in self.rng.permutation(list(SPELLS)) if other != thing]
        others.sort(key=lambda other: other not in pool)
        puzzles = self._puzzles([*others[: count - 1], thing])
        return self._with_rack(Scroll(thing=thing, puzzles=tuple(puzzles), shadows=self._tier.shadows))

    def _puzzles(self, things: list[str]) -> list[Puzzle]:
        """As many puzzles as things. A recipe stands twice, so that each half tells what the other lacks."""
        kind = self._tier.puzzle
        if not self.setting.reads:
            return [Puzzle(2 * SPELLS[thing].recipe, thing) for thing in things]
        if kind == "picture":
            return [Puzzle(capitals(_(SPELLS[thing].word)), thing) for thing in things]
        if kind == "crossword":
            return crossword(len(things), self.rng)
        return list(islice(shuffled_puzzles(SAYINGS if kind == "saying" else CLUES, self.rng), len(things)))

    def _with_rack(self, now: Scroll) -> Scroll:
        """The round with gaps in the word in hand, and tiles for them among decoys."""
        word = now.puzzle.word
        gaps = self._gaps(now)
        source = INGREDIENTS if now.is_recipe else capitals(self.level.alphabet) or alphabet_in_use()
        decoys = [str(decoy) for decoy in self.rng.permutation(list(source))]
        decoys = [decoy for decoy in dict.fromkeys([*decoys, *INGREDIENTS, *FROM_SEEDS]) if decoy not in word]
        spare = 0 if self._tier.puzzle == "anagram" else _DECOYS
        tiles = [*(word[gap] for gap in gaps), *decoys][: max(self.level.cells, len(gaps) + spare)]
        rack = "".join(self.rng.permutation(tiles))
        decoy_cells = [cell for cell, tile in zip(CELL_IDS, rack, strict=False) if tile not in word]
        out = frozenset(decoy_cells[:_DECOYS] if now.was_early else ())
        return replace(now, gaps=gaps, rack=rack, laid="", out=out, casts=0, was_early=False)

    def _gaps(self, now: Scroll) -> tuple[int, ...]:
        puzzle = now.puzzle
        crossed = {place for done in now.puzzles[: now.number] for place in done.places if puzzle.is_down}
        places = [
            int(at) for at in self.rng.permutation(len(puzzle.word)) if puzzle.places[at] not in crossed
        ]
        if now.is_recipe:
            places = list({puzzle.word[at]: at for at in places}.values())
        count = min(self._tier.missing if self.setting.has_hands else 1, len(places))
        return tuple(sorted(places[: count - count // 2 if now.was_early else count]))

    def _tidied(self, now: Scroll) -> Scroll:
        return now if now.gaps else self._with_rack(replace(now, number=now.number + 1))

    def _offer(self, now: Scroll) -> Offer:
        board = in_rows(CELL_IDS[: len(now.rack)])
        free = tuple(cell for cell in board.symbols if cell not in now.out and cell not in now.laid)
        misplaced = [cell for cell, gap in zip(now.laid, now.gaps, strict=False) if not now.fits(cell, gap)]
        fitting = [cell for cell in free if now.fits(cell, now.gaps[len(now.laid)])]
        suggested = (misplaced or fitting)[0]
        if len(now.laid) + 1 == len(now.gaps):
            return Offer(board, free, suggested, steps=tuple(now.laid))
        return Offer(board, (), suggested, steps=(*free, *now.laid))

    def _arranged(self, now: Scroll, step: str) -> Scroll:
        """Lay a tile in the next gap, or take a laid one back, with all that follow it."""
        return replace(now, laid=now.laid.partition(step)[0] if step in now.laid else now.laid + step)

    def _after(self, now: Scroll, move: str, is_early: bool) -> Scroll:
        cast = dict(zip(now.gaps, now.laid + move, strict=True))
        gaps = tuple(gap for gap, cell in cast.items() if not now.fits(cell, gap))
        needed = {now.puzzle.word[gap] for gap in gaps}
        out = {cell for gap, cell in cast.items() if gap not in gaps or now.tile(cell) not in needed}
        now = replace(now, gaps=gaps, laid="", out=now.out | out, casts=now.casts + 1, was_early=is_early)
        if gaps or now.number + 1 < len(now.puzzles):
            return now
        return replace(now, ending="won", prize=Prize("thing", now.thing) if now.thing else None)
