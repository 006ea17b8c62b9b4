"""The responses that flashes evoke in a simulated head: drawn by us, or a real person's."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .scalp import Floats, Scalp

_P300_UV = 17.0
_N1_UV = -11.0
_MISSED = 0.08
_VISUAL_UV = 1.0
# From flash to flash: the standard deviation of a response's log size, and of its two parts' latencies.
_SIZE_SD = 0.3
_EARLY_JITTER_S = 0.01
_LATE_JITTER_S = 0.025


class Deflection(Protocol):
    """Something that adds to the EEG for a short time."""

    @property
    def span_s(self) -> tuple[float, float]:
        """When it begins and ends."""

    def at(self, times_s: Floats) -> Floats:
        """Its value in µV, shaped (channels, times)."""


@dataclass(frozen=True)
class Wave:
    """A Gaussian deflection with a scalp pattern."""

    pattern_uv: Floats
    peak_s: float
    width_s: float

    @property
    def span_s(self) -> tuple[float, float]:
        return self.peak_s - 4 * self.width_s, self.peak_s + 4 * self.width_s

    def at(self, times_s: Floats) -> Floats:
        return np.outer(self.pattern_uv, np.exp(-0.5 * ((times_s - self.peak_s) / self.width_s) ** 2))


@dataclass(frozen=True)
class Waveform:
    """A deflection with values shaped (channels, points), `step_s` apart and joined by straight lines."""

    values_uv: Floats
    step_s: float
    start_s: float = 0

    def played(self, start_s: float, size: float = 1) -> "Waveform":
        """The same from this time on, so many times as large."""
        return Waveform(size * self.values_uv, self.step_s, start_s)

    @property
    def span_s(self) -> tuple[float, float]:
        return self.start_s, self.start_s + (self.values_uv.shape[1] - 1) * self.step_s

    def at(self, times_s: Floats) -> Floats:
        places = (times_s - self.start_s) / self.step_s
        before = np.clip(places.astype(int), 0, self.values_uv.shape[1] - 2)
        share = places - before
        return np.asarray(self.values_uv[:, before] * (1 - share) + self.values_uv[:, before + 1] * share)


def recovery(interval_s: float) -> float:
    """The P300's share of its full size. It is smaller the sooner it follows the one before."""
    return 1 - 0.5 * math.exp(-interval_s / 1.5)


class Responses(Protocol):
    """How a head responds to flashes."""

    def to_any(self, onset_s: float) -> Deflection:
        """The response to a flash anywhere on the screen."""

    def to_look(
        self, onset_s: float, early: float, late: float, rng: np.random.Generator
    ) -> list[Deflection]:
        """The early and late parts that an attended flash adds, at these multiples of their size."""


class DrawnResponses:
    """A small visual response to every flash, and an occipital N1 and a parietal P300 to an attended one."""

    def __init__(self, scalp: Scalp, rng: np.random.Generator) -> None:
        self._scalp = scalp
        self._latency_s = rng.uniform(0.34, 0.39)

    def to_any(self, onset_s: float) -> Deflection:
        return Wave(_VISUAL_UV * self._scalp.visual, onset_s + 0.11, 0.02)

    def to_look(
        self, onset_s: float, early: float, late: float, rng: np.random.Generator
    ) -> list[Deflection]:
        # Even an attentive person misses a flash now and then, which no decoder can make up for.
        noticed = rng.random() >= _MISSED
        n1, p300 = noticed * rng.lognormal(0, _SIZE_SD, size=2) * [early * _N1_UV, late * _P300_UV]
        return [
            Wave(n1 * self._scalp.n1, onset_s + rng.normal(0.19, _EARLY_JITTER_S), 0.028),
            Wave(p300 * self._scalp.p300, onset_s + rng.normal(self._latency_s, _LATE_JITTER_S), 0.065),
        ]


@dataclass(frozen=True)
class PersonsResponses:
    """A real person's mean responses. They include the flashes that the person missed."""

    any_flash: Waveform
    early: Waveform
    late: Waveform

    def to_any(self, onset_s: float) -> Deflection:
        return self.any_flash.played(onset_s)

    def to_look(
        self, onset_s: float, early: float, late: float, rng: np.random.Generator
    ) -> list[Deflection]:
        sizes = rng.lognormal(-(_SIZE_SD**2) / 2, _SIZE_SD, size=2) * [early, late]
        return [
            self.early.played(onset_s + rng.normal(0, _EARLY_JITTER_S), sizes[0]),
            self.late.played(onset_s + rng.normal(0, _LATE_JITTER_S), sizes[1]),
        ]
