"""A simulated head: background EEG, blinks, and responses that add up where they overlap."""

import math
from dataclasses import dataclass

import numpy as np

from ..api import StreamInfo
from ..recording import Recording
from .background import Background
from .recorded import RecordedBackground
from .responses import Deflection, DrawnResponses, Responses, Wave, recovery
from .scalp import Floats, Scalp

_BLINK_UV = 140.0
_BLINKS_PER_S = 0.2
_SPIKE_UV = 50.0
_SPIKES = 25
_CLENCH_S = 0.3


@dataclass(frozen=True, kw_only=True)
class Traits:
    """What sets one simulated player apart. Each is explained by the driver's setting of that name."""

    attention: float = 1
    p300: float = 1
    latency_ms: float = 0
    scatter: float = 0
    noise: float = 1
    mains_hz: float = 50


class Head:
    """A head's signal. Times count from the first sample, and one seed gives one signal, however it is read.

    A `recording` replaces the background, and brings its own blinks. `responses` replace the drawn ones.
    """

    def __init__(
        self,
        info: StreamInfo,
        traits: Traits,
        seed: int,
        recording: Recording | None = None,
        responses: Responses | None = None,
    ) -> None:
        background_rng, self._blink_rng, self._response_rng, day_rng = np.random.default_rng(seed).spawn(4)
        self._scalp = Scalp(info.channels)
        self._background = (
            RecordedBackground(recording, background_rng)
            if recording
            else Background(self._scalp, info.rate_hz, traits.attention, traits.mains_hz, background_rng)
        )
        self._responses = responses or DrawnResponses(self._scalp, self._response_rng)
        self._rate_hz = info.rate_hz
        self._traits = traits
        self._size = traits.attention * day_rng.lognormal(0, traits.scatter)
        self._last_attended_s = -math.inf
        self._next_blink_s = math.inf if recording else self._blink_rng.exponential(1 / _BLINKS_PER_S)
        self._waves: list[Deflection] = []
        self._ahead_uv: Floats = np.empty((len(info.channels), 0))
        self.produced = 0

    def see(self, onset_s: float, attended: bool, in_view: bool = False) -> None:
        """Respond to a flash. One `in_view` adds the early response, and an attended one the late too."""
        onset_s += self._traits.latency_ms / 1000
        self._waves.append(self._responses.to_any(onset_s))
        late = 0.0
        if attended:
            late = self._size * self._traits.p300 * recovery(onset_s - self._last_attended_s)
            self._last_attended_s = onset_s
        if attended or in_view:
            self._waves += self._responses.to_look(onset_s, self._size, late, self._response_rng)

    def blink(self, onset_s: float) -> None:
        """Blink on purpose, in reaction to a flash."""
        rng = self._response_rng
        size_uv = _BLINK_UV * rng.lognormal(0, 0.25)
        self._waves.append(
            Wave(size_uv * self._scalp.blink, onset_s + max(rng.normal(0.4, 0.04), 0.25), 0.06)
        )

    def clench(self, onset_s: float) -> None:
        """A burst of the jaw's muscles: spikes of either sign, which reach down into the P300's band."""
        rng = self._response_rng
        start_s = onset_s + max(rng.normal(0.25, 0.04), 0.1)
        strength_uv = _SPIKE_UV * rng.lognormal(0, 0.3)
        for peak_s in start_s + rng.uniform(0, _CLENCH_S, _SPIKES):
            pattern = self._scalp.jaw * (rng.normal() + rng.normal(size=len(self._scalp.jaw)))
            self._waves.append(Wave(strength_uv * pattern, peak_s, 0.004))

    def produce(self, count: int) -> Floats:
        """The next samples in µV, shaped (channels, count)."""
        times_s = np.arange(self.produced, self.produced + count) / self._rate_hz
        samples_uv = self._traits.noise * self._take_background(count)
        while self._next_blink_s < times_s[-1] + 1:
            size_uv = self._traits.noise * _BLINK_UV * self._blink_rng.lognormal(0, 0.25)
            self._waves.append(Wave(size_uv * self._scalp.blink, self._next_blink_s, 0.06))
            self._next_blink_s += 0.5 + self._blink_rng.exponential(1 / _BLINKS_PER_S)
        for wave in self._waves:
            span = slice(*np.searchsorted(times_s, wave.span_s))
            samples_uv[:, span] += wave.at(times_s[span])
        self._waves = [wave for wave in self._waves if wave.span_s[1] > times_s[-1]]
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
