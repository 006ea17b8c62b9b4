"""The dot-motion task: its trials, the dots' paths, and their size on a screen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from .base import Schema
from .flashing.schedule import whole_frames
from .schema.tasks import DotsLevel

Side = Literal["left", "right"]
Result = Literal["hit", "wrong", "miss"]
SIDES: tuple[Side, Side] = ("left", "right")
_TURN_MS = 47


class Viewing(Schema):
    """The whole screen's width, and its distance from the eyes. The defaults are Noble's."""

    width_cm: float = Field(default=52.7, ge=10, le=300)
    distance_cm: float = Field(default=70, ge=20, le=400)

    def pixels_a_degree(self, screen_pixels: int) -> float:
        return 2 * self.distance_cm * math.tan(math.radians(0.5)) * screen_pixels / self.width_cm


@dataclass(frozen=True)
class Press:
    """It is `exact` if the system timed the key itself, and otherwise up to a frame late."""

    side: Side
    at_s: float
    exact: bool = True


@dataclass(frozen=True)
class Trial:
    interval_s: float
    coherence: float
    side: Side

    @classmethod
    def drawn(cls, level: DotsLevel, coherences: Sequence[float], rng: np.random.Generator) -> "Trial":
        return cls(
            float(rng.choice(level.intervals_s)), float(rng.choice(coherences)), SIDES[rng.integers(2)]
        )

    def judge(self, presses: Sequence[Press], onset_s: float, end_s: float) -> tuple[Result, Press | None]:
        """By the first press during the coherent motion."""
        first = min((press for press in presses if onset_s <= press.at_s < end_s), key=_time, default=None)
        return "miss" if first is None else "hit" if first.side == self.side else "wrong", first


def _time(press: Press) -> float:
    return press.at_s


class DotField:
    """Places are in degrees from the aperture's middle, shaped (dots, 2).

    Every dot takes a new heading about every 47 ms, and the coherent ones are drawn afresh each time. So no
    single dot's path gives the motion away, and neither does the moment at which it begins.
    """

    def __init__(self, level: DotsLevel, frame_s: float, rng: np.random.Generator) -> None:
        self._rng = rng
        self._radius = level.aperture_deg / 2
        self._step_frames = whole_frames(level.step_ms or 0, frame_s)
        self._steps_a_turn = whole_frames(_TURN_MS, self._step_frames * frame_s)
        self._step_deg = level.speed_deg_s * self._step_frames * frame_s
        self._headings = self._any_headings(level.dots)
        self.places = self._radius * np.sqrt(rng.random((level.dots, 1))) * self._any_headings(level.dots)
        self._motion: tuple[float, Side] = 0, "left"
        self._frame = 0

    def advance(self, coherence: float, side: Side) -> None:
        """One frame on. A change of the motion shows in this very frame."""
        if (coherence, side) != self._motion:
            self._motion = (coherence, side)
            self._frame = 0
        steps, between = divmod(self._frame, self._step_frames)
        self._frame += 1
        if between:
            return
        if steps % self._steps_a_turn == 0:
            count = len(self.places)
            self._headings = self._any_headings(count)
            coherent = self._rng.choice(count, round(coherence * count), replace=False)
            self._headings[coherent] = (-1 if side == "left" else 1), 0
        # A dot that leaves comes back at the other end of its line, which keeps the density even.
        along = (self.places * self._headings).sum(axis=1, keepdims=True)
        across = self.places - along * self._headings
        reach = np.sqrt(np.maximum(self._radius**2 - (across**2).sum(axis=1, keepdims=True), 1e-12))
        self.places = across + ((along + self._step_deg + reach) % (2 * reach) - reach) * self._headings

    def _any_headings(self, count: int) -> NDArray[np.float64]:
        angles = self._rng.uniform(0, math.tau, count)
        return np.column_stack([np.cos(angles), np.sin(angles)])
