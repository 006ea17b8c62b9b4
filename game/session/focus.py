"""Follows a player through a session: their usual focus, their response, and their time."""

import numpy as np

from ...decoding.erp import REJECT_UV
from ...decoding.settings import DecoderSettings
from ...decoding.waveform import Waveform
from ...drivers.montage import nearest_channel
from ..acquisition.pipeline import Response
from ..records.store import Effort
from ..rules.progress.stars import Reward, judge, separation_of
from .config import SessionConfig
from .selection import PlayedRun, RunPlan

_FLAT_UV = 0.1


class Coach:
    """A demo starts afresh each time."""

    def __init__(self, config: SessionConfig) -> None:
        self._profile = config.loaded.profile
        store, player, headset = config.store, config.player, config.headset
        self._usual = {} if config.demo else store.usual_focus(player, headset.driver.name, headset.origin)
        self._today_s = config.seconds_today()
        self._since_break_s = 0.0
        self.waveforms: dict[DecoderSettings, Waveform] = {}

    @property
    def dose_is_reached(self) -> bool:
        return self._profile.dose_is_reached(self._today_s)

    @property
    def break_is_due(self) -> bool:
        return self._since_break_s >= 60 * (self._profile.break_every_minutes or np.inf)

    def rested(self) -> None:
        self._since_break_s = 0

    def calibrated(self, settings: DecoderSettings, separation: float) -> None:
        """A new decoder, or a headset that sits differently, brings a baseline of its own."""
        self._usual[settings.name] = separation

    def review(self, plan: RunPlan, played: PlayedRun) -> tuple[Reward | None, Effort]:
        """Stars would tell how a run went, so there are none in a study, or where feedback is withheld."""
        self._today_s += played.seconds
        self._since_break_s += played.seconds
        name, reward = plan.settings.name, None
        self._add_to_waveform(plan.settings, played)
        targets, others = (
            [r.score for r in played.responses if r.event.is_target is kind and r.score is not None]
            for kind in (True, False)
        )
        if plan.decoder and plan.target and plan.stage.feedback is True and not self._profile.study:
            reward = judge(targets, others, self._usual.get(name))
            if reward.usual:
                self._usual[name] = reward.usual
        quality = separation_of(targets, others), _bad_share(played.responses)
        return reward, Effort(played.seconds, name, self._usual.get(name), *quality)

    def _add_to_waveform(self, settings: DecoderSettings, played: PlayedRun) -> None:
        channel = nearest_channel("Pz", settings.channels) or settings.channels[0]
        row = settings.channels.index(channel)
        usable = [
            (each.epoch[row], each.event.is_target)
            for each in played.responses
            if each.epoch is not None and each.event.is_target is not None
        ]
        if usable:
            known = self.waveforms.get(settings) or Waveform.empty(channel, settings.times_s)
            self.waveforms[settings] = known.including(*map(np.array, zip(*usable, strict=True)))


def _bad_share(responses: list[Response]) -> float:
    """Of each channel's epochs: those that are missing, flat, or larger than EEG is."""
    epochs_uv = np.array([each.epoch for each in responses if each.epoch is not None])
    if not epochs_uv.size:
        return 1
    usable = (np.abs(epochs_uv).max(axis=2) <= REJECT_UV) & (np.ptp(epochs_uv, axis=2) > _FLAT_UV)
    return 1 - float(usable.mean()) * len(epochs_uv) / len(responses)
