"""Stars for a run: one for attending, and two more by how the response compares with the player's usual."""

from dataclasses import dataclass
from typing import Literal

from ....decoding.contrast import Contrast

# The share of the usual that earns the second star, and the third.
STAR_MARKS = (0.75, 1.0)
# In standard errors. An idle player gets this far in about one run of 400.
_BEYOND_CHANCE = 2.8
_SEEN = 1.5
# Under this share of the usual, a run is taken to lack the response.
_PRESENT_SHARE = 0.5
_NEWEST_WEIGHT = 0.2

Measure = Literal["p300", "whole"]


@dataclass(frozen=True)
class Reward:
    """`focus` is the share of the usual in this `measure`. There is none until the game knows the usual."""

    stars: int
    focus: float
    measure: Measure | None = None

    @property
    def only_looked(self) -> bool:
        """Whether the target was read, but with little of the player's P300."""
        return self.stars == 1 and self.measure == "p300" and self.focus < _PRESENT_SHARE


def shows_attention(whole: Contrast | None, successes: int) -> bool:
    """Whether a run earns the first star, by the decoder's contrast over all of its flashes."""
    return bool(successes and whole and whole.z >= _BEYOND_CHANCE)


def judge(attended: bool, size: Contrast | None, usual: float | None, measure: Measure) -> Reward:
    """Rate a run by the `size` of its response, in the same unit as the usual."""
    if not (size and usual):
        return Reward(int(attended), 0)
    focus = round(max(size.difference / usual, 0), 2)
    if not attended:
        return Reward(0, focus, measure)
    further = sum(focus >= mark for mark in STAR_MARKS) if size.z >= _SEEN else 0
    return Reward(1 + further, focus, measure)


def is_present(size: Contrast | None, usual: float) -> bool:
    return bool(size and size.difference >= _PRESENT_SHARE * usual)


def next_usual(usual: float, size: Contrast, reward: Reward, before: Reward | None) -> float:
    """The usual after a run. It moves only if this run and the one before it both had the response.

    So neither idling nor staring lowers it, even where noise makes a single such run look real.
    """
    if not all(run and run.stars and run.focus >= _PRESENT_SHARE for run in (reward, before)):
        return usual
    return usual + _NEWEST_WEIGHT * (size.difference - usual)
