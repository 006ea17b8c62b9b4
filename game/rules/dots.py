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
    """The whole screen's width, and its distance from the eyes. The defaults are from Noble's study."""

    width_cm: float = Field(default=52.7, ge=10, le=300)
    distance_cm: float = Field(default=70, ge=20, le=400)

    def pixels_a_degree(self, screen_pixels: int) -> float:
        """How many pixels span one degree of visual angle, on a screen this many pixels wide."""
        return 2 * self.distance_cm * math.tan(math.radians(0.5)) * screen_pixels / self.width_cm


@dataclass(frozen=True)
class Press:
    """A key press. Its time is `exact` if the system stamped it, and otherwise up to a frame late.

    Only the dots ask for a `side`.
    """

    side: Side | None
    at_s: float
    exact: bool = True


@dataclass(frozen=True)
class Trial:
    """One trial: random motion for `interval_s`, and then a share `coherence` of dots moves to one `side`."""

    interval_s: float
    coherence: float
    side: Side

    @classmethod
    def drawn(cls, level: DotsLevel, coherences: Sequence[float], rng: np.random.Generator) -> "Trial":
        """A trial with a random interval, coherence and side."""
        return cls(
            float(rng.choice(level.intervals_s)), float(rng.choice(coherences)), SIDES[rng.integers(2)]
        )

    def judge(self, presses: Sequence[Press], onset_s: float, end_s: float) -> tuple[Result, Press | None]:
        """The trial's result, and the press that decided it: the first during the coherent motion."""
        in_time = [press for press in presses if onset_s <= press.at_s < end_s]
        if not in_time:
            return "miss", None
        first = min(in_time, key=lambda press: press.at_s)
        return "hit" if first.side == self.side else "wrong", first


class DotField:
    """The moving dots. `places` are in degrees from the aperture's middle, shaped (dots, 2).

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
        """Move the dots on by one frame. A change of coherence or side shows in this same frame."""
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
