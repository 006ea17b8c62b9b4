"""The words of Word spells for adults: clues, sayings, and small crosswords that are made from the clues."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....assets.language import _, mark
from .level import capitals

_MOST_DOWN = 7

CLUES = (
    # Translators: a clue, and in brackets its answer of 4 to 8 letters. Any other clue will do as well.
    mark("Where ships shelter: [harbour]"),
    mark("It holds a ship in place: [anchor]"),
    mark("Its needle points north: [compass]"),
    mark("Land with water all around: [island]"),
    mark("In command on board: [captain]"),
    mark("It carries a road over a river: [bridge]"),
    mark("Stalls in the square: [market]"),
    mark("Where bread is sold: [bakery]"),
    mark("Where books are lent: [library]"),
    mark("The season of falling leaves: [autumn]"),
    mark("The coldest season: [winter]"),
    mark("It follows lightning: [thunder]"),
    mark("Where sea meets sky: [horizon]"),
    mark("A pane to look through: [window]"),
    mark("It shows your own face: [mirror]"),
    mark("Wax with a wick: [candle]"),
    mark("Rungs to climb: [ladder]"),
    mark("It drives a nail: [hammer]"),
    mark("It pulls a thread: [needle]"),
    mark("The room with the stove: [kitchen]"),
    mark("Beds, but not for sleeping: [garden]"),
    mark("Rows of fruit trees: [orchard]"),
    mark("What bees make: [honey]"),
    mark("Roasted beans, brewed: [coffee]"),
    mark("The partner of salt: [pepper]"),
    mark("It is churned from cream: [butter]"),
    mark("A sour yellow fruit: [lemon]"),
    mark("It brings tears to the cook: [onion]"),
    mark("Four strings and a bow: [violin]"),
    mark("It has eighty-eight keys: [piano]"),
    mark("Where plays are staged: [theatre]"),
    mark("It keeps old treasures on show: [museum]"),
    mark("Where trains stop: [station]"),
    mark("It lets you board: [ticket]"),
    mark("It comes in an envelope: [letter]"),
    mark("Sixty seconds: [minute]"),
    mark("A hundred years: [century]"),
    mark("It circles a star: [planet]"),
    mark("Sand, and hardly any rain: [desert]"),
    mark("A mountain that erupts: [volcano]"),
    mark("Low land between hills: [valley]"),
    mark("Trees as far as you can see: [forest]"),
    mark("It follows you in sunshine: [shadow]"),
    mark("A bird has thousands of them: [feathers]"),
    mark("The metal for second place: [silver]"),
    mark("It grows inside an oyster: [pearl]"),
    mark("It is under your head at night: [pillow]"),
    mark("It keeps the rain off: [umbrella]"),
)
SAYINGS = (
    # Translators: a well-known saying of your own language, with a word of 4 to 8 letters in brackets.
    mark("A stitch in time saves [nine]."),
    mark("The early bird catches the [worm]."),
    mark("Still [waters] run deep."),
    mark("Every cloud has a [silver] lining."),
    mark("Too many cooks spoil the [broth]."),
    mark("[Practice] makes perfect."),
    mark("Better late than [never]."),
    mark("Actions speak louder than [words]."),
    mark("Many hands make [light] work."),
    mark("Strike while the [iron] is hot."),
    mark("A rolling [stone] gathers no moss."),
    mark("Birds of a [feather] flock together."),
    mark("All that [glitters] is not gold."),
    mark("Where there is [smoke], there is fire."),
    mark("One [swallow] does not make a summer."),
    mark("The [apple] does not fall far from the tree."),
    mark("Do not judge a book by its [cover]."),
    mark("Any port in a [storm]."),
    mark("Time and [tide] wait for no one."),
    mark("Great oaks from little [acorns] grow."),
    mark("[Fortune] favours the bold."),
    mark("Let sleeping [dogs] lie."),
    mark("Two [heads] are better than one."),
    mark("Make hay while the sun [shines]."),
)


@dataclass(frozen=True)
class Puzzle:
    """A `word` to build, of letters or pictures, which a `picture` or a `clue` may point to.

    In a crossword it begins at `start`, which is (column, row), and runs across unless it `is_down`.
    """

    word: str
    picture: str = ""
    clue: str = ""
    start: tuple[int, int] = (0, 0)
    is_down: bool = False

    @property
    def places(self) -> list[tuple[int, int]]:
        """Each letter's column and row."""
        column, row = self.start
        return [(column, row + at) if self.is_down else (column + at, row) for at in range(len(self.word))]


def shuffled_puzzles(messages: Sequence[str], rng: np.random.Generator) -> Iterator[Puzzle]:
    """The puzzles of these messages in the language in use. A translation without brackets stays English."""
    for index in rng.permutation(len(messages)):
        for text in (_(messages[index]), messages[index]):
            if found := re.search(r"\[(\w+)]", text):
                yield Puzzle(capitals(found[1]), clue=text.replace(found[0], "____"))
                break


def crossword(most_words: int, rng: np.random.Generator) -> list[Puzzle]:
    """Words across, which cross every other letter of one word down. That one comes last."""
    puzzles = sorted(shuffled_puzzles(CLUES, rng), key=lambda puzzle: len(puzzle.word) > _MOST_DOWN)
    down = replace(puzzles.pop(0), is_down=True)
    across = []
    for row in range(0, len(down.word), 2):
        if crossing := next((puzzle for puzzle in puzzles if down.word[row] in puzzle.word), None):
            puzzles.remove(crossing)
            across.append(replace(crossing, start=(-crossing.word.index(down.word[row]), row)))
    return [*across[: most_words - 1], down]
