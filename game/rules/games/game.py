"""What every game is to the session that plays it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from ..flashing.board import MIDDLE, Board, Cells, Verdict
from ..flashing.evidence import Tally
from ..flashing.patterns import Pattern, shuffled
from .level import BoardLevel

LevelOfGame = TypeVar("LevelOfGame", bound=BoardLevel)
Sizes = Mapping[str, float]


@dataclass(frozen=True)
class Sizing:
    """How the cells' sizes follow the evidence within a turn: after each flash, or after each repetition.

    `resize` is also told how close the target is to passing its test, if it has one.
    """

    start: Sizes
    resize: Callable[[Sizes, Tally, float | None], Sizes]
    each_flash: bool


def without_grown_rivals(sizes: Sizes, target: str) -> Sizes:
    """The sizes with none but the target's above the middle."""
    return {cell: size if cell == target else min(size, MIDDLE) for cell, size in sizes.items()}


@dataclass(frozen=True)
class Setting:
    """What a game by hand is made for: a `tier`'s index, about so many `moves`, and one player.

    That player has these `things` and `cards` already, and either `reads` or does not.
    """

    tier: int = 0
    moves: int = 6
    things: frozenset[str] = frozenset()
    cards: frozenset[str] = frozenset()
    reads: bool = True


@dataclass(frozen=True)
class Turn:
    """One selection, as a game offers it.

    `moves` are the cells that can be chosen. `target` is the one that is asked for, if any is. A simulated
    player attends `suggested`. `state` is whatever else the game's view draws, and must be comparable.
    `resting` cells do not flash. In a game by hand, the target is one of the `options` that the player picks.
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

    @property
    def flashes_a_repetition(self) -> int:
        """How many groups flash in one repetition."""
        return len(self.pattern(np.random.default_rng(0)))

    def narrowed(self, count: int, rng: np.random.Generator) -> "Turn":
        """This turn with its target among so many cells that flash one by one, if that is quicker."""
        if not self.target or count >= min(len(self.pattern(rng)), len(self.moves)):
            return self
        others = [cell for cell in self.moves if cell != self.target]
        kept = {self.target, *(others[index] for index in rng.permutation(len(others))[: count - 1])}
        moves = tuple(cell for cell in self.moves if cell in kept)
        resting = tuple(cell for cell in self.board.symbols if cell not in kept)
        return replace(self, pattern=shuffled([(cell,) for cell in moves]), moves=moves, resting=resting)


class Game(ABC, Generic[LevelOfGame]):
    """One run of a level. It knows no clock, screen or decoder, and draws only on the `rng` it is given.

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
        """Take the turn's outcome, which is None if nothing was chosen, and judge it if it had a target."""
        target = self.next_turn().target
        self.choices.append(choice)
        return self.judge(target, choice) if target and choice else None

    def judge(self, target: str, choice: str) -> Verdict:
        return "right" if choice == target else "wrong"

    @property
    def is_over(self) -> bool:
        return len(self.choices) >= len(self.targets)

    @property
    def written(self) -> str:
        """What the choices add up to, in a game without targets."""
        return ""
