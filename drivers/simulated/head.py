"""A simulated head: background EEG, blinks, and responses that add up where they overlap."""

import math
from dataclasses import dataclass

import numpy as np

from ..api import StreamInfo
from ..recording import Recording
from .background import Background
from .recorded import RecordedBackground
from .scalp import Floats, Scalp

_P300_UV = 17.0
_N1_UV = -11.0
_MISSED = 0.08
_VISUAL_UV = 1.0
_BLINK_UV = 140.0
_BLINKS_PER_S = 0.2
_SPIKE_UV = 50.0
_SPIKES = 25
_CLENCH_S = 0.3


@dataclass(frozen=True)
class _Wave:
    """A Gaussian deflection with a scalp pattern."""

    pattern_uv: Floats
    peak_s: float
    width_s: float


class Head:
    """A head's signal. Times count from the first sample, and one seed gives one signal, however it is read.

    `p300` scales the late response alone. A `recording` replaces the background, and brings its own blinks.
    """

    def __init__(
        self,
        info: StreamInfo,
        attention: float,
        noise: float,
        mains_hz: float,
        seed: int,
        *,
        p300: float = 1,
        recording: Recording | None = None,
    ) -> None:
        background_rng, self._blink_rng, self._response_rng = np.random.default_rng(seed).spawn(3)
        self._scalp = Scalp(info.channels)
        self._background = (
            RecordedBackground(recording, background_rng)
            if recording
            else Background(self._scalp, info.rate_hz, attention, mains_hz, background_rng)
        )
        self._rate_hz = info.rate_hz
        self._attention = attention
        self._p300 = p300
        self._noise = noise
        self._latency_s = self._response_rng.uniform(0.34, 0.39)
        self._last_look_s = -math.inf
        self._next_blink_s = math.inf if recording else self._blink_rng.exponential(1 / _BLINKS_PER_S)
        self._waves: list[_Wave] = []
        self._ahead_uv: Floats = np.empty((len(info.channels), 0))
        self.produced = 0

    def see(self, onset_s: float, looked_at: bool) -> None:
        """Every flash evokes a small visual response; one that is attended adds an N1 and a P300."""
        self._waves.append(_Wave(_VISUAL_UV * self._scalp.visual, onset_s + 0.11, 0.02))
        if not looked_at:
            return
        rng = self._response_rng
        # The P300 is smaller the sooner it follows the one before.
        recovered = 1 - 0.5 * math.exp(-(onset_s - self._last_look_s) / 1.5)
        self._last_look_s = onset_s
        # Even an attentive person misses a flash now and then, which no decoder can make up for.
        noticed = rng.random() >= _MISSED
        n1, p300 = noticed * self._attention * rng.lognormal(0, 0.3, size=2)
        self._waves += [
            _Wave(n1 * _N1_UV * self._scalp.n1, onset_s + rng.normal(0.19, 0.01), 0.028),
            _Wave(
                self._p300 * p300 * recovered * _P300_UV * self._scalp.p300,
                onset_s + rng.normal(self._latency_s, 0.025),
                0.065,
            ),
        ]

    def blink(self, onset_s: float) -> None:
        """Blink on purpose, in reaction to a flash."""
        rng = self._response_rng
        size_uv = _BLINK_UV * rng.lognormal(0, 0.25)
        self._waves.append(
            _Wave(size_uv * self._scalp.blink, onset_s + max(rng.normal(0.4, 0.04), 0.25), 0.06)
        )

    def clench(self, onset_s: float) -> None:
        """A burst of the jaw's muscles: spikes of either sign, which reach down into the P300's band."""
        rng = self._response_rng
        start_s = onset_s + max(rng.normal(0.25, 0.04), 0.1)
        strength_uv = _SPIKE_UV * rng.lognormal(0, 0.3)
        for peak_s in start_s + rng.uniform(0, _CLENCH_S, _SPIKES):
            pattern = self._scalp.jaw * (rng.normal() + rng.normal(size=len(self._scalp.jaw)))
            self._waves.append(_Wave(strength_uv * pattern, peak_s, 0.004))

    def produce(self, count: int) -> Floats:
        """The next samples in µV, shaped (channels, count)."""
        times_s = np.arange(self.produced, self.produced + count) / self._rate_hz
        samples_uv = self._noise * self._take_background(count)
        while self._next_blink_s < times_s[-1] + 1:
            size_uv = self._noise * _BLINK_UV * self._blink_rng.lognormal(0, 0.25)
            self._waves.append(_Wave(size_uv * self._scalp.blink, self._next_blink_s, 0.06))
            self._next_blink_s += 0.5 + self._blink_rng.exponential(1 / _BLINKS_PER_S)
        for wave in self._waves:
            start, stop = np.searchsorted(times_s, wave.peak_s + wave.width_s * np.array([-4, 4]))
            shape = np.exp(-0.5 * ((times_s[start:stop] - wave.peak_s) / wave.width_s) ** 2)
            samples_uv[:, start:stop] += np.outer(wave.pattern_uv, shape)
        self._waves = [wave for wave in self._waves if wave.peak_s + 4 * wave.width_s > times_s[-1]]
        self.produced += count
        return samples_uv

    def _take_background(self, count: int) -> Floats:
        blocks = [self._ahead_uv]
        made = self._ahead_uv.shape[1]
        while made < count:
            blocks.append(self._background.block(self.produced + made))
            made += blocks[-1].shape[1]
        ready = np.hstack(blocks)
        self._ahead_uv = ready[:, count:]
        return ready[:, :count]
