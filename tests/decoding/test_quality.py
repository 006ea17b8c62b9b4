import numpy as np
import pytest
from mindspell.decoding.measures.quality import WINDOW_S, assess
from mindspell.drivers.recording import read_recording
from scipy import signal


@pytest.mark.parametrize("rate_hz", [128, 250, 512])
def test_each_kind_of_bad_channel_is_told_from_a_good_one(rate_hz):
    times_s = np.arange(WINDOW_S * rate_hz) / rate_hz
    eeg_uv = np.random.default_rng(0).normal(0, 15, len(times_s))
    cases = [
        ("good", eeg_uv + 20_000 + 500 * times_s),
        ("good", eeg_uv + 400 * np.exp(-(((times_s - 1.5) / 0.1) ** 2))),
        ("good", np.round(eeg_uv / 8) * 0.51),
        ("flat", 0 * eeg_uv + 4200),
        ("flat", eeg_uv / 1000),
        ("flat", eeg_uv * np.nan),
        ("railed", 0 * eeg_uv - 262_144),
        ("railed", np.minimum(eeg_uv + 3000 * np.sin(3 * times_s), 2000)),
        ("noisy", eeg_uv * 40),
        ("mains", eeg_uv + 100 * np.sin(2 * np.pi * 50 * times_s)),
        ("mains", eeg_uv + 5000 * np.sin(2 * np.pi * 60.1 * times_s)),
    ]
    found = assess(np.array([signal for _, signal in cases]), rate_hz)
    assert [quality.state for quality in found] == [state for state, _ in cases]


def test_real_channels_pass_but_for_two_with_an_absurd_gain(recordings):
    for header in recordings.glob("*/*.vhdr"):
        recording = read_recording(header)
        size = WINDOW_S * round(recording.info.rate_hz)
        windows = [recording.samples_uv[:, at : at + size] for at in range(0, 90 * size // WINDOW_S, size)]
        flagged = np.mean(
            [[q.state != "good" for q in assess(w, recording.info.rate_hz)] for w in windows], axis=0
        )
        for name, share in zip(recording.info.channels, flagged, strict=True):
            absurd = header.parent.name == "guger-s4" and name in ("Oz", "PO8")
            assert share == 1 if absurd else share < 0.1, (header, name, share)


@pytest.mark.parametrize("rate_hz", [64, 125, 512])
def test_the_amplitude_is_that_of_scipys_periodogram(rate_hz):
    samples_uv = 4000 + np.random.default_rng(0).normal(size=(3, 4 * rate_hz)).cumsum(axis=1)
    hz, power = signal.periodogram(samples_uv.reshape(3, 4, -1), rate_hz, "hann", detrend="linear")
    expected = np.sqrt(np.median(power[..., (hz >= 2) & (hz <= 40)].sum(axis=2), axis=1))
    assert [each.amplitude_uv for each in assess(samples_uv, rate_hz)] == pytest.approx(expected)
