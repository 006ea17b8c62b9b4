"""A player's focus through a session: each run's against their usual one, and their mean response."""

from collections.abc import Mapping

import numpy as np

from ...decoding.erp import REJECT_UV
from ...decoding.settings import DecoderSettings
from ...decoding.waveform import Waveform
from ...drivers.montage import nearest_channel
from ..acquisition.pipeline import Response
from ..records.results import RunMeasures
from ..records.setups import Setup
from ..rules.progress.stars import Reward, judge, separation_of
from .config import SessionConfig
from .plans import PlayedRun, RunPlan
from .recording import SessionRecording

_FLAT_UV = 0.1


class SessionFocus:
    """The usual focus and the waveform, for each of the session's decoder settings.

    A demo and a study neither start from the player's usual focus, nor leave one behind.
    """

    def __init__(
        self, config: SessionConfig, recording: SessionRecording, setups: Mapping[DecoderSettings, Setup]
    ) -> None:
        self.waveforms: dict[DecoderSettings, Waveform] = {}
        self._study = config.loaded.profile.study
        self._lasts = not (config.demo or self._study)
        self._recording = recording
        self._setup_ids = {settings: setup.id for settings, setup in setups.items()}
        stored = config.results.usual_focus() if self._lasts else {}
        self._usual = {settings: stored.get(setup_id) for settings, setup_id in self._setup_ids.items()}

    def calibrated(self, settings: DecoderSettings, separation: float) -> None:
        """Start a new usual focus, as a new decoder or a headset that sits differently has its own."""
        self._usual[settings] = separation

    def keep(self, settings: DecoderSettings) -> None:
        """Store the usual focus for the next session with this set-up."""
        usual = self._usual.get(settings)
        if self._lasts and usual is not None:
            setup_id = self._setup_ids[settings]
            self._recording.keep(lambda config: config.results.set_usual_focus(setup_id, usual))

    def review(self, plan: RunPlan, played: PlayedRun) -> tuple[Reward | None, RunMeasures]:
        """Rate a run. Stars would tell how it went, so there are none in a study or without feedback."""
        settings = plan.settings
        self._add_to_waveform(settings, played)
        targets = _scores(played.responses, is_target=True)
        others = _scores(played.responses, is_target=False)
        reward = None
        if plan.decoder and plan.target and plan.stage.feedback is True and not self._study:
            reward = judge(targets, others, self._usual[settings])
            self._usual[settings] = reward.usual
        measures = RunMeasures(
            seconds=played.seconds,
            decoder=settings.name,
            usual=self._usual[settings],
            separation=separation_of(targets, others),
            bad_signal=_bad_share(played.responses),
        )
        return reward, measures

    def _add_to_waveform(self, settings: DecoderSettings, played: PlayedRun) -> None:
        channel = nearest_channel("Pz", settings.channels) or settings.channels[0]
        row = settings.channels.index(channel)
        usable = [
            (response.epoch[row], response.event.is_target)
            for response in played.responses
            if response.epoch is not None and response.event.is_target is not None
        ]
        if usable:
            known = self.waveforms.get(settings) or Waveform.empty(channel, settings.times_s)
            self.waveforms[settings] = known.including(*map(np.array, zip(*usable, strict=True)))


def _scores(responses: list[Response], is_target: bool) -> list[float]:
    return [
        response.score
        for response in responses
        if response.event.is_target is is_target and response.score is not None
    ]


def _bad_share(responses: list[Response]) -> float:
    """The share of the channels' epochs that are missing, flat, or larger than EEG is."""
    epochs_uv = np.array([response.epoch for response in responses if response.epoch is not None])
    if not epochs_uv.size:
        return 1
    usable = (np.abs(epochs_uv).max(axis=2) <= REJECT_UV) & (np.ptp(epochs_uv, axis=2) > _FLAT_UV)
    return 1 - float(usable.mean()) * len(epochs_uv) / len(responses)
