"""The music, as the speaker reads it."""

from typing import get_args

import numpy as np
import pytest
from mindspell.game.rules.flashing.pictures import Scenery
from mindspell.game.rules.progress.homes import HOMES

SCENERIES = {*get_args(Scenery), *(region.scenery for regions in HOMES.values() for region in regions)}


@pytest.mark.slow
def test_each_scenery_has_minutes_of_stereo_that_do_not_repeat_and_then_loop_without_a_click(offscreen):
    from mindspell.game.screens.toolkit.system.sound import Music, music_for

    for name in {music_for(f"{scenery}-lit") for scenery in SCENERIES}:
        music = Music(name)
        form = music.audio_format
        assert (form.channels, form.sample_rate) == (2, 44100)
        whole, again = (music.get_audio_data(size) for size in (10**8, 40_000))
        samples = np.frombuffer(whole.data, np.int16)[::2].astype(float)
        start = np.frombuffer(again.data, np.int16)[::2]
        assert len(samples) >= 180 * 44100 and np.abs(samples).max() < 32000
        assert (start == samples[: len(start)]).all()
        assert abs(start[0] - samples[-1]) <= np.abs(np.diff(samples)).max()
        coarse = samples[::16]
        likeness = np.fft.irfft(np.abs(np.fft.rfft(coarse)) ** 2)
        assert likeness[5 * 44100 // 16 : len(likeness) // 2].max() < 0.8 * likeness[0]
