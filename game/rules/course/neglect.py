"""Neglect: whether one side succeeds less often, and how far the targets have moved toward it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import sqrt

from ..dots import Side
from ..flashing.board import BoardSide
from ..flashing.run import RunRecord
from ..statistics import share

STEPS = 10
_TURNS_TO_COMPARE = 10
_LEAST_GAP = 0.15
# High, as the sides are compared again each week, and over several stretches.
_GAP_Z = 3
_TURNS_A_STEP = 10
_ON_AT = 0.75
_BACK_UNDER = 0.5


def steps_toward(side: Side, runs: Sequence[RunRecord]) -> int:
    """The steps after these runs, from 0 to `STEPS`. Every ten turns on that side may make one, or undo one.

    A turn in the spot counts too, as the whole spot moves. Only runs that were played with the steps count.
    """
    steps = successes = turns = 0
    for run in runs:
        if run.neglect_steps is None:
            continue
        hits, count = (run.right, len(run.target)) if run.in_spot else (run.by_side or {}).get(side, (0, 0))
        successes += hits
        turns += count
        if turns >= _TURNS_A_STEP:
            share = successes / turns
            steps += 1 if share >= _ON_AT else -1 if share < _BACK_UNDER else 0
            steps = min(max(steps, 0), STEPS)
            successes = turns = 0
    return steps


@dataclass(frozen=True)
class Sides:
    """The turns that succeeded, and all turns, whose targets stood on the left and on the right."""

    left: tuple[int, int] = (0, 0)
    right: tuple[int, int] = (0, 0)

    @classmethod
    def of(cls, by_side: Mapping[BoardSide, tuple[int, int]]) -> "Sides":
        """Those among these counts."""
        return cls(by_side.get("left", (0, 0)), by_side.get("right", (0, 0)))

    def __add__(self, other: "Sides") -> "Sides":
        left = self.left[0] + other.left[0], self.left[1] + other.left[1]
        return Sides(left, (self.right[0] + other.right[0], self.right[1] + other.right[1]))

    @property
    def are_enough(self) -> bool:
        """Whether each side has had enough turns to compare them."""
        return min(self.left[1], self.right[1]) >= _TURNS_TO_COMPARE

    @property
    def weaker(self) -> Side | None:
        """The side that clearly succeeds less often, if one does."""
        if self.are_enough and _is_lower(self.left, self.right):
            return "left"
        return "right" if self.are_enough and _is_lower(self.right, self.left) else None


@dataclass(frozen=True)
class Imbalance:
    """A `side` that succeeds less often, or did until the gap `has_closed`. The `counts` show which."""

    side: Side
    has_closed: bool
    counts: Sides


def imbalance(sessions: Sequence[Sides]) -> Imbalance | None:
    """How the sides differ now, in sessions that come oldest first.

    A gap has closed if, from some session on, the weaker side has clearly risen and is weaker no more.
    """
    splits = [(sum(sessions[:at], Sides()), sum(sessions[at:], Sides())) for at in range(len(sessions))]
    splits = [(before, since) for before, since in splits if since.are_enough]
    if not splits:
        return None
    if side := splits[-1][1].weaker:
        return Imbalance(side, False, splits[-1][1])
    closed = [
        Imbalance(side, True, since)
        for before, since in splits
        if (side := before.weaker)
        and not since.weaker
        and _is_lower(getattr(before, side), getattr(since, side))
    ]
    if closed:
        return max(closed, key=lambda each: _lowest_share(getattr(each.counts, each.side)))
    whole = splits[0][1]
    return Imbalance(whole.weaker, False, whole) if whole.weaker else None


def _lowest_share(counts: tuple[int, int]) -> float:
    """The lower end of a share's interval, which is highest for the stretch that holds no early failures."""
    estimate = share(*counts)
    return estimate.low if estimate else 0


def _is_lower(first: tuple[int, int], second: tuple[int, int]) -> bool:
    """Whether the first share is lower beyond chance, and by enough to matter."""
    (hits, turns), (other_hits, other_turns) = first, second
    gap = other_hits / other_turns - hits / turns
    pooled = (hits + other_hits) / (turns + other_turns)
    return gap >= _LEAST_GAP and gap > _GAP_Z * sqrt(pooled * (1 - pooled) * (1 / turns + 1 / other_turns))
