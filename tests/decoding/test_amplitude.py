"""The P300's amplitude, on a real recording."""

from dataclasses import replace

import numpy as np
import pytest
from altered import delayed, with_blinks, without_p300
from mindspell.decoding.blinks import fades_like_blinks
from mindspell.decoding.decoders import no_progress
from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers.recording import read_recording
from mindspell.game.acquisition.responses import labelled
from mindspell.game.clock import VirtualClock
from mindspell.game.replay.calibration import calibrate, gather
from mindspell.game.replay.replay import Replay
from mindspell.game.session.timeline.headless import FRAME_S, run_headless


@pytest.mark.slow
def test_a_response_that_comes_sooner_keeps_its_amplitude_and_realigning_flatters_no_idle_run(recordings):
    first, second = (
        read_recording(recordings / "br41n-s1" / f"{run}_eeg.vhdr") for run in ("calibration", "test")
    )
    calibrated = calibrate(gather(first, DecoderSettings.model_validate({}), None), no_progress)
    measure = calibrated.filters["p300"].measure

    def flashes_of(recording):
        replay = Replay(recording, calibrated.decoder.settings, None, VirtualClock(), FRAME_S)
        run_headless(replay)
        return labelled(replay.responses)

    on_time = flashes_of(second)
    assert measure(flashes_of(delayed(second, -0.031))).difference >= 0.85 * measure(on_time).difference
    others = on_time[~on_time.is_target]
    rng = np.random.default_rng(0)
    labels = (rng.random(len(others.is_target)) < 0.06 for _ in range(150))
    idle = [measure(replace(others, is_target=is_target)).z for is_target in labels]
    assert np.mean(idle) == pytest.approx(0, abs=0.15)


@pytest.mark.parametrize("person", ["guger-s8", "keys-a", "wadsworth"])
def test_a_small_blink_is_told_from_a_real_p300_by_how_it_fades_behind_cz(recordings, person):
    settings = DecoderSettings(channels=("Cz", "Pz", "Oz"))
    recording = read_recording(recordings / person / "test_eeg.vhdr")

    def seems_to_blink(recorded):
        played = Replay(recorded, settings, None, VirtualClock(), FRAME_S)
        run_headless(played)
        return fades_like_blinks(labelled(played.responses), settings.channels, settings.times_s)

    assert not seems_to_blink(recording)
    assert seems_to_blink(with_blinks(without_p300(recording), {"Cz": 16, "Pz": 8, "Oz": 4}, after_s=0.42))
