"""What holds for the drivers that can run on a virtual clock."""

import numpy as np
import pytest
from driver_kit import write_recording
from mindspell.drivers import DriverContext, Flash, StreamInfo
from mindspell.drivers.plugins.installed import find_drivers
from mindspell.game.acquisition.headsets import configure
from mindspell.game.clock import VirtualClock


@pytest.fixture(params=["simulated", "replay"])
def stream(request, tmp_path):
    write_recording(
        tmp_path / "a.vhdr", StreamInfo(("Cz", "Pz"), 256), np.random.default_rng(0).normal(0, 20, (2, 2000))
    )
    settings = {"file": tmp_path / "a.vhdr"} if request.param == "replay" else {}

    def stream(read_at_s):
        clock = VirtualClock()
        clock.now_s = 64
        driver = configure(find_drivers().named(request.param), settings).create(DriverContext(clock, 7))
        info, chunks = driver.open(), []
        driver.on_flash(Flash(64.5, looked_at=True))
        for moment_s in read_at_s:
            clock.now_s = 64 + moment_s
            chunks += driver.read()
        driver.close()
        return info, np.hstack([c.samples_uv for c in chunks]), np.hstack([c.times_s for c in chunks])

    return stream


def test_microvolts_come_on_the_games_clock(stream):
    info, samples_uv, times_s = stream([1, 1, 3])
    assert samples_uv.shape == (len(info.channels), 769)
    np.testing.assert_allclose(times_s, 64 + np.arange(769) / info.rate_hz)
    assert 3 < samples_uv.std() < 60


def test_the_signal_does_not_depend_on_how_it_is_read(stream):
    np.testing.assert_allclose(stream([5])[1], stream([*np.arange(0, 5, 0.013), 5])[1], atol=1e-9)
