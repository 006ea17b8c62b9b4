"""A level by itself, as a therapist tries it out: on the real board and at its real pace."""

from dataclasses import replace

from ...decoding.settings import DecoderSettings
from ...drivers.simulated import SimulatedDriver
from ..acquisition.headsets import configure
from ..profiles.loading import LoadedProfile
from ..records.database.store import DEMO_PLAYER, Store
from ..session.config import SessionConfig
from .players import SMALL_HEADSET


def rehearsal(loaded: LoadedProfile, index: int, scratch: Store) -> SessionConfig:
    """The config for a demo of one run of a stage. It is read by `peak`, which needs no calibration."""
    profile = loaded.profile
    alone = dict.fromkeys(("stop_when_sure", "until_forecast", "refit_below", "skip_last_run_at"))
    alone |= {"runs": 1, "compare_calibrations": False}
    if profile.has_map and profile.stages[index].kind == "training":
        alone["world"] = profile.stage_worlds[index]
    keys = {
        "stages": (profile.stages[index].model_copy(update=alone),),
        "decoder": DecoderSettings(name="peak"),
        "before": (),
        "after": (),
        "games": (),
    }
    tried = replace(loaded, profile=profile.model_copy(update=keys), arms={})
    headset = configure(SimulatedDriver, {**SMALL_HEADSET, "noise": 0.3})
    start_at = next(iter(tried.profile.stage_ids.values()), None)
    return SessionConfig(scratch, scratch.player_named(DEMO_PLAYER), tried, headset, start_at=start_at)
