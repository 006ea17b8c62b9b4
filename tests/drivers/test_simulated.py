import numpy as np
import pytest
from mindspell.drivers import DriverContext, Flash
from mindspell.drivers.simulated import SimulatedDriver, SimulatedSettings
from mindspell.game.clock import VirtualClock
from scipy.signal import welch


def record(seconds, flashes=(), **settings):
    clock = VirtualClock()
    driver = SimulatedDriver(SimulatedSettings(**settings), DriverContext(clock, 3))
    info = driver.open()
    for flash in flashes:
        driver.on_flash(flash)
    clock.now_s = seconds
    return dict(zip(info.channels, next(driver.read()).samples_uv, strict=True))


def response(looked_at=True, **settings):
    """The mean of a second after each of 60 flashes, without the background."""
    signal = record(60, [Flash(onset_s, looked_at) for onset_s in range(60)], noise=0, **settings)
    return {name: samples[:-1].reshape(60, 256).mean(axis=0) for name, samples in signal.items()}


def test_the_spectrum_falls_and_has_alpha_and_hum():
    _, power = welch(record(120, mains_hz=60)["Oz"], 256, nperseg=256)
    assert power[2] > 2 * power[20] > 4 * power[80]
    assert power[10] > 2 * max(power[6], power[14])
    assert power[60] > 10 * power[50]


def test_blinks_are_frontal():
    signal = record(60, channels="Fp1,Oz")
    assert signal["Fp1"].max() > 100 > signal["Oz"].max()


def test_a_look_evokes_a_parietal_p300_and_an_occipital_n1():
    waves = response()
    assert 0.3 < waves["Pz"].argmax() / 256 < 0.45
    assert waves["Pz"].max() > 1.5 * waves["Fz"].max()
    assert 0.15 < waves["PO7"].argmin() / 256 < 0.22
    assert waves["PO7"].min() < -3


def test_the_response_scales_with_attention():
    assert response(attention=0.5)["Pz"].max() == pytest.approx(response()["Pz"].max() / 2)
    np.testing.assert_array_equal(response(attention=0)["Pz"], response(looked_at=False)["Pz"])


@pytest.mark.parametrize(
    ("channels", "count", "rate"), [("epoc", 14, 128), ("64", 64, 2048), ("left, right", 2, 100.5)]
)
def test_any_montage_and_rate_gives_eeg_of_a_likely_size(channels, count, rate):
    samples = np.array(list(record(10, channels=channels, rate=rate).values()))
    assert samples.shape == (count, 10 * rate + 1)
    assert 2 < np.median(samples.std(axis=1)) < 40
