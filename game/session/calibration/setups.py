"""A profile's decoders, fitted to the channels that today's headset has."""

from dataclasses import dataclass

from ....decoding.measures.mean_amplitude import WANTED, MeanAmplitude
from ....decoding.settings import DecoderSettings
from ....drivers import StreamInfo
from ...records.sessions.setups import Setup
from ...rules.schema.stage import Stage
from ..config import SessionConfig
from ..notices import Notices
from .fitting import adapt_channels


@dataclass(frozen=True)
class Setups:
    """The set-up of the profile's `own` decoder, and that of levels scored by `peak`.

    Where no stage uses one of them, it is the same as the other. `peak` cannot tell looking from attending,
    so outside a study its levels are rewarded by their `mean_amplitude`.
    """

    own: Setup
    peak: Setup
    mean_amplitude: MeanAmplitude | None

    @classmethod
    def of(cls, config: SessionConfig, info: StreamInfo, notices: Notices) -> "Setups":
        """Those for this stream. A channel that had to be replaced is added to the notices."""
        profile = config.loaded.profile
        headset = config.headset

        def setup(wanted: DecoderSettings) -> Setup:
            settings, changes = adapt_channels(wanted, info.channels)
            notices.extend(changes)
            return Setup(
                headset.driver.name, headset.origin, info, settings, profile.first_mode, config.delay_s
            )

        by_peak = {stage.scored_by_peak for stage in profile.stages}
        own = setup(profile.peak if by_peak == {True} else profile.decoder)
        measure = MeanAmplitude(adapt_channels(WANTED, info.channels)[0])
        peak = setup(profile.peak) if len(by_peak) == 2 else own
        return cls(own, peak, None if profile.study else measure)

    def for_stage(self, stage: Stage) -> Setup:
        """The set-up that reads a stage."""
        return self.peak if stage.scored_by_peak else self.own

    def late_settings(self, stage: Stage) -> DecoderSettings | None:
        """How a stage's epochs are cut for measuring the P300. A study does not measure it."""
        settings = self.for_stage(stage).settings
        if not self.mean_amplitude:
            return None
        return settings.late if settings.needs_calibration else self.mean_amplitude.settings

    @property
    def by_settings(self) -> dict[DecoderSettings, Setup]:
        """Each set-up once."""
        return {setup.settings: setup for setup in (self.own, self.peak)}
