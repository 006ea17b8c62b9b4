"""The check-up: pictures take turns in one spot, and the player presses a key for the target."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, sqrt
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import BaseModel

# No game has these counted in its spot. Each is the target of one block in each half.
PICTURES = "🎻🫖🌍⌛🍇"
SHOWN_S = 0.5
INTERVAL_S = 1.5
CUE_S = 4
# Nobody answers a picture sooner, so an earlier press belongs to the picture before.
SOONEST_S = 0.15
# With fewer presses for targets, a median says too little.
FEWEST_HITS = 10
_SD_PER_IQR = 1 / 1.349
_MEDIANS_ERROR = sqrt(pi / 2)

Half = Literal[1, 2]


@dataclass(frozen=True)
class Block:
    """The `pictures` of one block, in order."""

    half: Half
    target: str
    pictures: str


class Answered(NamedTuple):
    """One picture, with the time to the first press for it."""

    half: Half
    is_target: bool
    response_s: float | None


def draw_blocks(pictures_a_half: int, rng: np.random.Generator) -> list[Block]:
    """A check-up's blocks. Only the order within each block differs from one check-up to the next."""
    rounds = pictures_a_half // len(PICTURES) ** 2
    halves: tuple[Half, Half] = (1, 2)
    return [Block(half, target, _order(target, rounds, rng)) for half in halves for target in PICTURES]


def _order(target: str, rounds: int, rng: np.random.Generator) -> str:
    """Each picture this many times. None follows itself, and the target does not follow its own cue."""
    while True:
        waiting = rng.permutation(list(PICTURES * rounds)).tolist()
        order = target
        while picture := next((each for each in waiting if each != order[-1]), None):
            waiting.remove(picture)
            order += picture
        if not waiting:
            return order[1:]


def response_time(presses_s: Sequence[float], onset_s: float) -> float | None:
    """The time to the first of these presses that belongs to the picture with this onset."""
    delays_s = (at_s - onset_s for at_s in presses_s)
    return min((each for each in delays_s if SOONEST_S <= each < INTERVAL_S + SOONEST_S), default=None)


class CheckUp(BaseModel, frozen=True):
    """A finished check-up's measures. Times are those of the presses for targets, and None with too few.

    `response_ms` is their median, and `response_error` the standard error of its logarithm. `variability_ms`
    is their standard deviation, judged by the quartiles. `second_half` is its median over the first half's.
    """

    pictures: int
    targets: int
    omissions: int
    false_presses: int
    response_ms: float | None = None
    response_error: float | None = None
    variability_ms: float | None = None
    second_half: float | None = None

    @classmethod
    def of(cls, answers: Sequence[Answered]) -> Self:
        """The measures of these answers."""
        targets = [answer for answer in answers if answer.is_target]
        hits = [(answer.half, 1000 * answer.response_s) for answer in targets if answer.response_s]
        measures: dict[str, float] = {
            "pictures": len(answers),
            "targets": len(targets),
            "omissions": len(targets) - len(hits),
            "false_presses": sum(bool(answer.response_s) for answer in answers if not answer.is_target),
        }
        if len(hits) >= FEWEST_HITS:
            low, median, high = np.percentile([time_ms for _half, time_ms in hits], (25, 50, 75))
            spread = _SD_PER_IQR * np.log(high / low)
            measures["response_ms"] = round(median, 1)
            measures["response_error"] = round(_MEDIANS_ERROR * spread / sqrt(len(hits)), 4)
            measures["variability_ms"] = round(_SD_PER_IQR * (high - low), 1)
        first, second = ([time_ms for half, time_ms in hits if half == wanted] for wanted in (1, 2))
        if 2 * min(len(first), len(second)) >= FEWEST_HITS:
            measures["second_half"] = round(np.median(second) / np.median(first), 3)
        return cls.model_validate(measures)

    @property
    def errors(self) -> int:
        """Omissions and false presses together."""
        return self.omissions + self.false_presses
