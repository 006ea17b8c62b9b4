"""The third step of a run: how far its responses stood out, and how they compare with the player's usual."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....decoding.contrast import Contrast
from ....decoding.errors import DecodingError
from ....decoding.measures.amplitude import Component
from ....decoding.measures.erp import REJECT_UV
from ....decoding.measures.waveform import Waveform
from ....decoding.settings import DecoderSettings
from ....drivers.montage import nearest_channel
from ...acquisition.pipeline import Response
from ...acquisition.responses import flash_contrast, labelled, shows_blinks
from ...rules.flashing.run import RunRecord
from ...rules.progress.stars import Reward, next_baseline, reward_for, shows_attention
from ..calibration.baselines import SessionBaselines
from ..turns.plan import valid_responses
from .plans import RunPlan
from .played import PlayedRun

_FLAT_UV = 0.1
# The decimals to which an amplitude is stored.
_DIGITS = 4


class Rater:
    """Measures a session's runs. Where there are `rewards`, it also gives stars and moves the baselines."""

    def __init__(self, baselines: SessionBaselines, rewards: bool) -> None:
        self._baselines = baselines
        self._rewards = rewards
        self._before: Reward | None = None

    def rate(self, plan: RunPlan, played: PlayedRun) -> tuple[RunRecord, Reward | None]:
        """The run with its measures, and its reward. A run without feedback gets none, as that would tell."""
        responses = played.responses
        valid = valid_responses(played.turns)
        decoded = flash_contrast(valid) if plan.decoder else None
        run = played.run.changed(
            d_prime=decoded.d_prime if decoded else None, bad_signal=_bad_share(responses)
        )
        if not (self._rewards and plan.decoder and run.target):
            return run, None
        attended = shows_attention(decoded, run.right) and not shows_blinks(responses)
        if plan.settings.needs_calibration:
            run, reward = self._rate_by_amplitude(run, valid, attended)
        else:
            run, reward = self._rate_by_d_prime(run, plan.settings, decoded, attended)
        self._before = reward
        return run, reward if plan.stage.shows_every_result else None

    def _rate_by_amplitude(
        self, run: RunRecord, responses: list[Response], attended: bool
    ) -> tuple[RunRecord, Reward]:
        component = self._baselines.rated_component
        measured: dict[Component, Contrast | None] = {}
        with suppress(DecodingError):
            flashes = labelled(responses)
            filters = self._baselines.filters
            measured = {
                name: filters[name].measure(flashes) for name in filters if name in (component, "p300")
            }
        if p300 := measured.get("p300"):
            run = run.changed(p300_d_prime=round(p300.d_prime, _DIGITS))
        if not (component and (amplitude := measured.get(component))):
            return run, Reward(int(attended), 0)
        baseline = self._baselines.components[component]
        reward = reward_for(attended, amplitude, baseline.amplitude, component)
        following = next_baseline(baseline.amplitude, amplitude, reward, self._before)
        self._baselines.follow(component, amplitude, following, was_read=run.right > 0)
        run = run.changed(
            component=component,
            filter_id=baseline.filter.id if baseline.final else None,
            amplitude=round(amplitude.difference, _DIGITS),
            amplitude_error=round(amplitude.error, _DIGITS),
            target_flashes=amplitude.targets,
            baseline_amplitude=following,
        )
        return run, reward

    def _rate_by_d_prime(
        self, run: RunRecord, settings: DecoderSettings, decoded: Contrast | None, attended: bool
    ) -> tuple[RunRecord, Reward]:
        """For `peak`, which never changes and sees the P300 alone. The first run that is read is usual."""
        baseline = self._baselines.d_prime(settings)
        if not (decoded and (baseline or attended)):
            return run, Reward(int(attended), 0)
        scaled = replace(decoded, difference=decoded.d_prime, error=decoded.error / decoded.spread, spread=1)
        baseline = baseline or decoded.d_prime
        reward = reward_for(attended, scaled, baseline, "p300")
        following = next_baseline(baseline, scaled, reward, self._before)
        self._baselines.set_d_prime(settings, following)
        return run.changed(baseline_amplitude=following, p300_d_prime=round(decoded.d_prime, _DIGITS)), reward


def waveform_of(settings: DecoderSettings, responses: list[Response]) -> Waveform | None:
    """The mean response to these flashes at Pz, or at the nearest electrode."""
    channel = nearest_channel("Pz", settings.channels) or settings.channels[0]
    try:
        flashes = labelled(responses)
    except DecodingError:
        return None
    epochs_uv = flashes.epochs[:, settings.channels.index(channel)]
    return Waveform.of(channel, settings.times_s, epochs_uv, flashes.is_target)


def _bad_share(responses: list[Response]) -> float:
    """The share of the channels' epochs that are missing, flat, or larger than EEG is."""
    epochs_uv = np.array([response.epoch for response in responses if response.epoch is not None])
    if not epochs_uv.size:
        return 1
    usable = (np.abs(epochs_uv).max(axis=2) <= REJECT_UV) & (np.ptp(epochs_uv, axis=2) > _FLAT_UV)
    return 1 - float(usable.mean()) * len(epochs_uv) / len(responses)
