import numpy as np
import pytest
from mindspell.drivers import DriverContext, DriverError, Flash, StreamInfo
from mindspell.drivers.events import Event
from mindspell.drivers.recording import Recording, read_recording
from mindspell.drivers.simulated import SimulatedDriver, SimulatedSettings
from mindspell.drivers.simulated.recorded import RecordedBackground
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


def response(looked_at=True, in_view=False, **settings):
    """The mean of a second after each of 60 flashes, without the background."""
    signal = record(60, [Flash(onset_s, looked_at, in_view) for onset_s in range(60)], noise=0, **settings)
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


def test_a_picture_that_is_only_in_view_evokes_the_early_response_and_no_p300():
    np.testing.assert_array_equal(response(looked_at=False, in_view=True)["PO7"], response(p300=0)["PO7"])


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


def test_a_player_who_stares_keeps_the_early_response_and_has_no_late_one():
    attending, staring = response(), response(p300=0)
    early, late = slice(0, round(0.14 * 256)), slice(round(0.33 * 256), None)
    np.testing.assert_allclose(staring["PO7"][early], attending["PO7"][early], atol=0.15)
    assert staring["PO7"].min() < -3
    assert np.abs(staring["Pz"][late]).max() < 0.01 < 5 < attending["Pz"][late].max()


def test_a_real_background_brings_its_channels_and_rate_and_lies_under_the_responses(field):
    path = field / "muse-s1" / "test_eeg.vhdr"
    quiet = record(5, background=path)
    assert (tuple(quiet), len(quiet["TP9"])) == (("TP9", "AF7", "AF8", "TP10"), 5 * 256 + 1)
    recorded = np.diff(read_recording(path).samples_uv[0])
    windows = np.lib.stride_tricks.sliding_window_view(recorded, 40)
    assert np.abs(windows - np.diff(quiet["TP9"])[:40]).max(axis=1).min() < 0.1
    added = record(5, [Flash(1, True)], background=path)["TP9"] - quiet["TP9"]
    alone = record(5, [Flash(1, True)], noise=0, channels="TP9,AF7,AF8,TP10")["TP9"]
    np.testing.assert_allclose(added, alone, atol=1e-3)


def background_of(samples_uv, events=()):
    recording = Recording(
        "a.vhdr", StreamInfo(("Cz",), 100), samples_uv[None].astype("f4"), list(events), False
    )
    return RecordedBackground(recording, np.random.default_rng(0))


def test_a_background_loops_without_a_step_at_its_end_its_breaks_or_its_faults():
    samples_uv = 10 * np.sin(np.arange(3000) / 5) + np.arange(3000)
    samples_uv[1000:] -= 700
    samples_uv[2050:] += 1e8 * (np.arange(950) < 20)
    samples_uv[2500] = np.nan
    background = background_of(samples_uv, [Event(10, 0, "boundary")])
    size = background.block(0).shape[1]
    looped = np.hstack([background.block(start) for start in range(0, 9000, size)])[0]
    assert np.abs(np.diff(looped)).max() < 3
    assert looped.std() > 6


def test_a_recording_that_is_too_short_is_refused_as_a_background():
    with pytest.raises(DriverError, match="cannot be a background"):
        background_of(np.sin(np.arange(200)))
