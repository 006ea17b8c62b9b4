"""The spot: pictures take turns in one place. All are looked at, so only attention tells them apart."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from .board import UNDO, Cells
from .guardians import Rule
from .patterns import Pattern

# So the spot changes under three times a second, also where this is rounded to a display's frames.
SHORTEST_SLOT_MS = 350
# The cue must be long enough to learn the picture.
SHORTEST_CUE_S = 2
MOST_PICTURES = 5
# They are alike in size and brightness, and unlike in shape and colour.
PICTURES = "🦊🏰🐘🦋🐷🍄🍏🐌"
# A boat is named for its sail and its mark, as `red-disc`.
SAILS = ("red", "yellow", "green", "blue", "violet", "grey")
MARKS = ("disc", "cross", "star", "bars", "triangle", "frame")
# Under the rule `switch`, the picture to count changes before these repetitions, from 0.
SWITCHES_BEFORE = range(2, 100, 4)

# The pictures that stand for each cell in one turn. Only the target may have two, which come at random.
SpotPictures = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class OwnBoat:
    """The boat that a game has the player count, among so many `look_alikes` with a sail of its colour."""

    name: str
    look_alikes: int


def draw_boats(count: int, rng: np.random.Generator, own: OwnBoat | None = None) -> list[str]:
    """Up to six boats, with `own` as the first. No two have one mark, so colour never has to be seen."""
    sails = [str(sail) for sail in rng.permutation(SAILS)]
    marks = [str(mark) for mark in rng.permutation(MARKS)]
    if own:
        sail, mark = own.name.split("-")
        sails = [sail] * (1 + own.look_alikes) + [each for each in sails if each != sail]
        marks = [mark] + [each for each in marks if each != mark]
    return [f"{sail}-{mark}" for sail, mark in zip(sails, marks, strict=False)][:count]


@dataclass(eq=False)
class Spot:
    """Deals the pictures of one run's turns, under a guardian's `rules`. Adults have `only_boats`."""

    rules: Collection[Rule]
    only_boats: bool
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self._last: str | None = None

    def pictures(self, cells: Cells, target: str, own: OwnBoat | None) -> SpotPictures:
        """The pictures of a turn. Unless the game has its `own`, the target's is never the last turn's."""
        others = [cell for cell in cells if cell not in (target, UNDO)]
        wanted, *drawn = self._draw(len(others) + 2, own)
        self._last = wanted
        pictures: dict[str, tuple[str, ...]] = {
            target: (wanted, drawn[-1]) if "pair" in self.rules else (wanted,)
        }
        pictures |= {cell: (picture,) for cell, picture in zip(others, drawn, strict=False)}
        return pictures | ({UNDO: (UNDO,)} if UNDO in cells else {})

    def _draw(self, count: int, own: OwnBoat | None) -> list[str]:
        look_alikes = 2 if "look-alike" in self.rules else 0
        if own:
            return draw_boats(count, self.rng, OwnBoat(own.name, max(own.look_alikes, look_alikes)))
        if look_alikes or self.only_boats:
            name = next(boat for boat in draw_boats(2, self.rng) if boat != self._last)
            return draw_boats(count, self.rng, OwnBoat(name, look_alikes))
        fresh = [picture for picture in PICTURES if picture != self._last]
        return [str(picture) for picture in self.rng.permutation(fresh)][:count]


def switched(pictures: SpotPictures, target: str, rng: np.random.Generator) -> SpotPictures:
    """The pictures after a signal: the target has another cell's, and that cell has the target's old one."""
    other = str(rng.choice([cell for cell in pictures if cell not in (target, UNDO)]))
    old, *kept = pictures[target]
    return {**pictures, target: (*pictures[other], *kept), other: (old,)}


def slots_a_repetition(cells: int, rules: Collection[Rule]) -> int:
    """How many pictures or flashes one repetition of so many cells has."""
    return 2 * cells - 1 if "wait" in rules else cells


def with_long_waits(cells: Cells, target: str) -> Pattern:
    """The pattern in which every other cell comes twice for each time that the target does."""
    others = [cell for cell in cells if cell != target]

    def draw(rng: np.random.Generator) -> list[Cells]:
        first, second = ([str(cell) for cell in rng.permutation(others)] for _half in range(2))
        order = first + (second[::-1] if second[0] == first[-1] else second)
        order.insert(int(rng.integers(1, len(order))), target)
        return [(cell,) for cell in order]

    return draw
