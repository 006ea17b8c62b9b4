"""Rates a session's runs: how far their responses stood out, and how they compare with the player's usual."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....decoding.contrast import Contrast
from ....decoding.errors import DecodingError
from ....decoding.measures.amplitude import COMPONENTS, AmplitudeFilter, Component, is_measurable
from ....decoding.measures.erp import REJECT_UV
from ....decoding.measures.waveform import Waveform
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import CERTAIN_Z
from ....drivers.montage import nearest_channel
from ...acquisition.pipeline import Response
from ...records.players.baselines import Baseline, BaselineFile
from ...records.players.results import RunMeasures
from ...records.sessions.setups import Setup
from ...rules.progress.stars import Reward, is_present, judge, next_usual, shows_attention
from ..calibration.fitting import flash_contrast, labelled, shows_blinks
from ..config import SessionConfig
from ..recording import SessionRecording
from .plans import PlayedRun, RunPlan

_FLAT_UV = 0.1
# More targets than these would make a gauge little better.
_FINAL_AFTER_TARGETS = 200
# In standard errors, of a run that the gauge was not fitted on.
_PROVING_Z = 2.3


class SessionFocus:
    """The player's baselines, by which runs are rated. It is made on the worker, as it reads them.

    A gauge is fitted again with the decoder until it is final, and its usual then starts again from the same
    flashes, so that a better gauge earns nothing. A demo and a study neither read baselines nor leave any.
    """

    def __init__(
        self,
        config: SessionConfig,
        recording: SessionRecording,
        setups: Mapping[DecoderSettings, Setup],
        notices: list[str],
    ) -> None:
        self._study = config.loaded.profile.study
        self._lasts = not (config.demo or self._study)
        self._recording = recording
        self._setups = setups
        self._stored_usuals = recording.learning.usual_focus() if self._lasts else {}
        self._latest: dict[Component, AmplitudeFilter] = {}
        self._baselines: dict[Component, Baseline] = {}
        self._before: Reward | None = None
        self._file: BaselineFile | None = None
        trained = [setup for settings, setup in setups.items() if settings.needs_calibration]
        if trained and self._lasts:
            self._file = BaselineFile(recording.learning, trained[0].id)
            self._baselines, notice = self._file.load()
            notices += [notice] if notice else []

    @property
    def wants_gauges(self) -> bool:
        """Whether a new fit's gauges could be of use."""
        p300 = self._baselines.get("p300")
        return not (self._study or (p300 and p300.final))

    def offer(self, gauges: Mapping[Component, AmplitudeFilter], from_play: bool) -> None:
        """Take up new gauges. Only runs that have been rated `from_play` may better one that is in use.

        One that they do not better is final.
        """
        self._latest |= gauges
        for part, gauge in gauges.items():
            held = self._baselines.get(part)
            targets = gauge.held_out.targets
            if held and (held.final or not from_play):
                continue
            if is_measurable(gauges, part) and not (held and targets <= held.gauge.held_out.targets):
                proven = bool(held and held.proven) or gauge.held_out.z >= CERTAIN_Z
                self._keep(
                    part, Baseline(gauge, proven=proven, final=proven and targets >= _FINAL_AFTER_TARGETS)
                )
            elif held and held.proven:
                self._keep(part, replace(held, final=True))

    def review(self, plan: RunPlan, played: PlayedRun) -> tuple[Reward | None, RunMeasures]:
        """Rate a run. Stars would tell how it went, so there are none in a study or without feedback."""
        whole = flash_contrast(played.valid) if plan.decoder else None
        measures = RunMeasures(
            seconds=played.seconds,
            decoder=plan.settings.name,
            usual=None,
            separation=whole.d_prime if whole else None,
            bad_signal=_bad_share(played.responses),
        )
        if self._study or not (plan.decoder and played.run.target):
            return None, measures
        attended = shows_attention(whole, played.run.right) and not shows_blinks(played.responses)
        if plan.settings.needs_calibration:
            reward, measures = self._rate_by_gauge(played, attended, measures)
        else:
            reward, measures = self._rate_by_focus(plan.settings, whole, attended, measures)
        self._before = reward
        return reward if plan.stage.shows_every_result else None, measures

    def _rate_by_gauge(
        self, played: PlayedRun, attended: bool, measures: RunMeasures
    ) -> tuple[Reward, RunMeasures]:
        """By the P300, or by the whole response where only that is measurable."""
        gauges = self._latest | {part: baseline.gauge for part, baseline in self._baselines.items()}
        part = next((part for part in COMPONENTS if part in self._baselines), None)
        sizes: dict[Component, Contrast | None] = {}
        with suppress(DecodingError):
            flashes = labelled(played.valid)
            sizes = {name: gauge.measure(flashes) for name, gauge in gauges.items() if name in (part, "p300")}
        if p300 := sizes.get("p300"):
            measures = replace(measures, p300_focus=p300.d_prime)
        if not (part and (size := sizes.get(part))):
            return judge(attended, None, None, "whole"), measures
        baseline = self._baselines[part]
        reward = judge(attended, size, baseline.usual, part)
        measures = replace(
            measures,
            part=part,
            gauge=baseline.gauge.id if baseline.final else None,
            size=size.difference,
            size_error=size.error,
            targets=size.targets,
        )
        usual = next_usual(baseline.usual, size, reward, self._before)
        baseline = replace(baseline, usual=usual, proven=baseline.proven or size.z >= _PROVING_Z)
        if not played.run.right or is_present(size, baseline.usual):
            self._keep(part, baseline)
        elif baseline.proven:
            # This run will join the decoder's flashes, and would weaken any new gauge.
            self._keep(part, replace(baseline, final=True))
        else:
            self._keep(part, None)
        return reward, replace(measures, usual=usual)

    def _rate_by_focus(
        self, settings: DecoderSettings, whole: Contrast | None, attended: bool, measures: RunMeasures
    ) -> tuple[Reward, RunMeasures]:
        """For `peak`, which never changes and sees the P300 alone. The first run that is read is usual."""
        setup_id = self._setups[settings].id
        usual = self._stored_usuals.get(setup_id)
        if not (whole and (usual or attended)):
            return judge(attended, None, None, "p300"), measures
        focus = replace(whole, difference=whole.d_prime, error=whole.error / whole.spread, spread=1)
        usual = usual or focus.difference
        reward = judge(attended, focus, usual, "p300")
        following = self._stored_usuals[setup_id] = next_usual(usual, focus, reward, self._before)
        if self._lasts:
            self._recording.set_usual_focus(setup_id, following)
        return reward, replace(measures, usual=following, p300_focus=whole.d_prime)

    def _keep(self, part: Component, baseline: Baseline | None) -> None:
        """Change a part's baseline, or drop it."""
        baselines = {name: held for name, held in (self._baselines | {part: baseline}).items() if held}
        self._baselines = baselines
        if file := self._file:
            self._recording.keep(lambda config: file.save(baselines))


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
