"""How large a player's ring is, and how long a turn may take to fill it."""

from dataclasses import dataclass
from math import floor, sqrt
from statistics import NormalDist

import numpy as np

LONGEST_FLASHING_S = 20
# No ring fires sooner, so that one loud flash makes no move.
FEWEST_REPETITIONS = 2
# A controller lowers a turn's limit no further, as so short a turn cannot tell attending from half attending.
LOWEST_LIMIT = 6
MOST_REPETITIONS = 20
# The smallest ring for each usual d′, from a weak player's to a strong one's.
_D_PRIMES = (0.35, 0.55, 0.8, 1.2)
_FLOORS = (2.3, 3.0, 3.9, 4.6)
# Idling would fill half of the weakest player's rings. So they grow to these while attention is in doubt.
_FLOORS_IN_DOUBT = (6, 5.5, 5, 5)
# Until a game has shown attention, a weak response may be luck or looking.
_FLOOR_WHILE_UNTRIED = 4.2
# Luck has more chances in a longer turn than this, so the floor grows with the root of its repetitions.
_FLOORS_HOLD_UP_TO = 14
_EASY_SHARE = 0.9
# A charge cannot sink below zero, which is worth about this much to it over a turn.
_HEAD_START = 0.6
# A step of the challenge makes the ring fill about 3% fewer turns. The first ring is two steps too easy.
_STEP_Z = 0.1
_FIRST_STEP = -2


@dataclass(frozen=True)
class Ring:
    """A ring that is full at `size`, for a player whose usual response is `d_prime`.

    Both are in standard deviations of one flash.
    """

    d_prime: float
    size: float

    @classmethod
    def smallest(cls, usual_d_prime: float | None, repetitions: int = 0, is_tried: bool = True) -> "Ring":
        """The floor in turns of so many repetitions. It is higher until a usual is known, and `is_tried`."""
        d_prime = max(usual_d_prime or 0, _D_PRIMES[0])
        size = float(np.interp(d_prime, _D_PRIMES, _FLOORS))
        if not (usual_d_prime and is_tried):
            size = max(size, _FLOOR_WHILE_UNTRIED)
        return cls(d_prime, size * sqrt(max(repetitions / _FLOORS_HOLD_UP_TO, 1)))

    @property
    def drain(self) -> float:
        """What each of the target's flashes takes away: half of the usual, so that looking alone drains."""
        return self.d_prime / 2

    def grown(self, repetitions: int, share: float, steps: int) -> "Ring":
        """The ring that this player fills in a share of turns of so many repetitions, after steps up."""
        size = self._size_filled(repetitions, share, steps + _FIRST_STEP)
        return Ring(self.d_prime, max(size, self.size))

    def shrunk(self, repetitions: int) -> "Ring":
        """The ring for a player who may have only so many repetitions, which give luck fewer chances."""
        against_luck = self.size * sqrt(repetitions / _FLOORS_HOLD_UP_TO)
        return Ring(
            self.d_prime, min(self.size, max(self._size_filled(repetitions, _EASY_SHARE), against_luck))
        )

    def in_doubt(self) -> "Ring":
        """The ring while the latest turns look like idling, which seldom fills it."""
        smallest = float(np.interp(self.d_prime, _D_PRIMES, _FLOORS_IN_DOUBT))
        return Ring(self.d_prime, max(self.size, smallest))

    def repetitions_to_fill(self, share: float) -> int:
        """The lowest limit within which this player fills the ring in a share of turns."""
        counts = range(LOWEST_LIMIT, MOST_REPETITIONS)
        return next((n for n in counts if self._size_filled(n, share) >= self.size), MOST_REPETITIONS)

    def _size_filled(self, repetitions: int, share: float, steps: int = 0) -> float:
        z = NormalDist().inv_cdf(min(share, 0.99)) - steps * _STEP_Z
        return repetitions * (self.d_prime - self.drain) + _HEAD_START - z * sqrt(repetitions)


def most_repetitions(repetition_s: float) -> int:
    """The highest limit that a turn may have, if one repetition takes this long."""
    return max(min(floor(LONGEST_FLASHING_S / repetition_s), MOST_REPETITIONS), FEWEST_REPETITIONS)
