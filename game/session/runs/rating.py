"""The third step of a run: how far its responses stood out, and how they compare with the player's usual."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....decoding.blinks import exposed_to_blinks, fades_like_blinks
from ....decoding.contrast import Contrast
from ....decoding.errors import DecodingError
from ....decoding.measures.amplitude import Amplitude, AmplitudeFilter, Component
from ....decoding.measures.erp import REJECT_UV
from ....decoding.measures.looking import beyond_looking_z
from ....decoding.measures.waveform import Waveform
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import ATTENDED_Z, LEARNING_Z
from ....drivers.montage import nearest_channel
from ...acquisition.pipeline import Response
from ...acquisition.responses import (
    flash_contrast,
    labelled,
    labelled_as,
    labelled_late,
    late_contrast,
    shows_blinks,
)
from ...rules.flashing.run import RunRecord
from ...rules.progress.attention import leans_to_attention, shows_attention
from ...rules.progress.stars import Reward, next_baseline, reward_for
from ..calibration.baselines import SessionBaselines
from ..turns.plan import valid_responses
from .plans import RunPlan
from .played import PlayedRun

_FLAT_UV = 0.1
# The decimals to which an amplitude is stored.
_DIGITS = 4


class Rater:
    """Measures a session's runs. Where there are `rewards`, it also gives stars and moves the baselines.

    `earlier` are the player's runs of training so far, whose evidence a new one may bear out.
    """

    def __init__(self, baselines: SessionBaselines, rewards: bool, earlier: Sequence[RunRecord]) -> None:
        self._baselines = baselines
        self._rewards = rewards
        self._earlier = earlier
        self._before: Reward | None = None

    def rate(self, plan: RunPlan, played: PlayedRun) -> tuple[RunRecord, Reward | None]:
        """The run with its measures, and its reward. A run without feedback gets none, as that would tell."""
        valid = valid_responses(played.turns)
        decoded = flash_contrast(valid) if plan.decoder else None
        run = played.run.changed(
            d_prime=decoded.d_prime if decoded else None, bad_signal=_bad_share(played.responses)
        )
        if not (self._rewards and plan.decoder):
            return run, None
        if not run.target:
            return self._rate_free_choices(plan, run, played), None
        attention_z = 0 if shows_blinks(played.responses) else _attention_z(plan, valid, decoded)
        run = self._with_attention(run, attention_z)
        if plan.settings.needs_calibration:
            run, reward = self._rate_by_amplitude(run, _amplitude(plan, valid), plan.has_own_pictures)
        else:
            run, reward = self._rate_by_d_prime(run, plan.settings, late_contrast(valid))
        self._before = reward
        was_read = bool(decoded and decoded.z >= ATTENDED_Z)
        reward = replace(reward, only_looked=was_read and not leans_to_attention(run))
        return run, reward if plan.stage.shows_every_result else None

    def _rate_free_choices(self, plan: RunPlan, run: RunRecord, played: PlayedRun) -> RunRecord:
        """Without targets, the cells that were chosen must show the P300."""
        chosen = [
            response
            for turn in played.turns
            if (choice := turn.choices[-1])
            for response in labelled_as(choice, turn.responses)
        ]
        attention_z = 0 if shows_blinks(chosen) else _attention_z(plan, chosen, flash_contrast(chosen))
        return self._with_attention(run, attention_z)

    def _with_attention(self, run: RunRecord, attention_z: float) -> RunRecord:
        run = run.changed(attention_z=round(attention_z, _DIGITS))
        return run.changed(attended=shows_attention(run, self._earlier))

    def _rate_by_amplitude(
        self, run: RunRecord, amplitude: Amplitude | None, is_other_task: bool
    ) -> tuple[RunRecord, Reward]:
        """Look-alikes and a guardian's rules change the P300. So such a run moves no usual, and no trend."""
        attended = bool(run.attended)
        component: Component = "spot" if run.in_spot else "p300"
        if amplitude:
            run = run.changed(p300_d_prime=round(amplitude.d_prime, _DIGITS))
        if not (amplitude and (baseline := self._baselines.components.get(component))):
            is_unmeasured = self._baselines.only_whole_is_measurable
            return run.changed(component="whole" if is_unmeasured else None), Reward(int(attended), 0)
        reward = reward_for(attended, amplitude, baseline.amplitude, component)
        if is_other_task:
            return run, reward
        following = next_baseline(baseline.amplitude, amplitude, reward, self._before)
        teaches = run.stage == "training" and (run.attention_z or 0) >= LEARNING_Z
        self._baselines.follow(component, amplitude, following, teaches)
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
        self, run: RunRecord, settings: DecoderSettings, p300: Contrast | None
    ) -> tuple[RunRecord, Reward]:
        """For `peak`, whose mean amplitude needs no filter. The first run that shows attention is usual."""
        attended = bool(run.attended)
        baseline = self._baselines.d_prime(settings)
        if not (p300 and (baseline or attended)):
            return run, Reward(int(attended), 0)
        scaled = replace(p300, difference=p300.d_prime, error=p300.error / p300.spread, spread=1)
        baseline = baseline or p300.d_prime
        reward = reward_for(attended, scaled, baseline, "p300")
        following = next_baseline(baseline, scaled, reward, self._before)
        self._baselines.set_d_prime(settings, following)
        return run.changed(baseline_amplitude=following, p300_d_prime=round(p300.d_prime, _DIGITS)), reward


def _amplitude(plan: RunPlan, responses: list[Response]) -> Amplitude | None:
    """The P300's amplitude in these flashes, if the run has a filter and they have epochs."""
    if not isinstance(plan.p300_measure, AmplitudeFilter):
        return None
    try:
        return plan.p300_measure.measure(labelled_late(responses))
    except DecodingError:
        return None


def _attention_z(plan: RunPlan, responses: list[Response], decoded: Contrast | None) -> float:
    """By how many standard errors these flashes show a P300 that neither looking nor blinking explains.

    `decoded` is the decoder's contrast in the same flashes.
    """
    settings = plan.late_settings
    if not (settings and (p300 := late_contrast(responses))):
        return 0
    # A trained decoder removes the blinks that an electrode at the front shows.
    is_exposed = exposed_to_blinks(settings.channels).any() or not settings.needs_calibration
    if is_exposed and fades_like_blinks(labelled_late(responses), settings.channels, settings.times_s):
        return 0
    return beyond_looking_z(p300, None if plan.in_spot else decoded)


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
