"""The interface between a game and the session that plays it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from ..flashing.board import MIDDLE, UNDO, Board, Cells, Verdict
from ..flashing.evidence import Tally
from ..flashing.patterns import Pattern, shuffled
from ..flashing.spot import OwnBoat
from .level import BoardLevel

LevelOfGame = TypeVar("LevelOfGame", bound=BoardLevel)
Sizes = Mapping[str, float]


@dataclass(frozen=True)
class Sizing:
    """How the cells' sizes follow the evidence within a turn.

    `resize` takes the sizes, the tally and how close the target is to passing its test, if there is one. It
    is called after each repetition, or with `each_flash` after each flash.
    """

    start: Sizes
    resize: Callable[[Sizes, Tally, float | None], Sizes]
    each_flash: bool


def without_grown_rivals(sizes: Sizes, target: str) -> Sizes:
    """The sizes, with every cell but the target limited to the middle size."""
    return {cell: size if cell == target else min(size, MIDDLE) for cell, size in sizes.items()}


@dataclass(frozen=True)
class Setting:
    """What a game by hand is adapted to: the index of its `tier`, a number of `moves`, and the player.

    The player takes `move_s` for a move, and already owns these `things` and `cards`. They may not be one who
    `reads`, or who `has_hands` to arrange anything with.
    """

    tier: int = 0
    moves: int = 6
    move_s: float = 15
    things: frozenset[str] = frozenset()
    cards: frozenset[str] = frozenset()
    reads: bool = True
    has_hands: bool = True


@dataclass(frozen=True)
class Turn:
    """One selection, as a game offers it.

    `moves` are the cells that can be chosen, and `target` is the one that is asked for, if any. A simulated
    player attends to `suggested`. `resting` cells do not flash. `state` is anything else that the game's view
    draws, and must be comparable.

    In a game by hand, the player picks the target from the `options`, perhaps after some `steps`, which take
    no attention. A turn that `goes_on` from the last has no pick. In the spot, a game may name its `boat`.
    """

    board: Board
    pattern: Pattern
    moves: Cells
    target: str | None
    suggested: str
    sizing: Sizing | None = None
    resting: Cells = ()
    state: object = None
    options: Cells = ()
    steps: Cells = ()
    goes_on: bool = False
    boat: OwnBoat | None = None

    @property
    def flashes_a_repetition(self) -> int:
        """How many groups flash in one repetition."""
        return len(self.pattern(np.random.default_rng(0)))

    def narrowed(self, count: int, rng: np.random.Generator) -> "Turn":
        """This turn with only `count` cells flashing, one by one, if that makes a repetition shorter."""
        if not self.target or count >= min(len(self.pattern(rng)), len(self.moves)):
            return self
        others = [cell for cell in self.moves if cell != self.target]
        kept = {self.target, *(others[index] for index in rng.permutation(len(others))[: count - 1])}
        return self.among(tuple(cell for cell in self.moves if cell in kept))

    def with_undo(self) -> "Turn":
        """This turn with the cell that takes the pick back, which flashes in the place of another."""
        replaced = next(cell for cell in self.moves if cell != self.target)
        return self.among(tuple(UNDO if cell == replaced else cell for cell in self.moves))

    def among(self, moves: Cells) -> "Turn":
        """This turn with only these cells flashing, one by one."""
        resting = tuple(cell for cell in self.board.symbols if cell not in moves)
        return replace(self, pattern=shuffled([(cell,) for cell in moves]), moves=moves, resting=resting)


class Game(ABC, Generic[LevelOfGame]):
    """The rules of one run of a level. They use no clock, screen or decoder, and no randomness but `rng`.

    `targets` is what the stage asks for in this run. It is empty where the player decides.
    """

    def __init__(self, level: LevelOfGame, targets: str, rng: np.random.Generator, setting: Setting) -> None:
        self.level = level
        self.setting = setting
        self.targets = targets
        self.rng = rng
        self.choices: list[str | None] = []

    @abstractmethod
    def next_turn(self) -> Turn:
        """The turn to play now. It stays the same until `take`, as an interrupted turn is played again."""

    def take(self, choice: str | None) -> Verdict | None:
        """Record the turn's choice, or None for no choice. Returns the verdict, if there is one."""
        target = self.next_turn().target
        self.choices.append(choice)
        return self.judge(target, choice) if target and choice else None

    def judge(self, target: str, choice: str) -> Verdict:
        """The verdict on a choice, given its target."""
        return "right" if choice == target else "wrong"

    @property
    def is_over(self) -> bool:
        """Whether the run has no more turns."""
        return len(self.choices) >= len(self.targets)

    @property
    def written(self) -> str:
        """The text that the player has written, in a game without targets."""
        return ""
