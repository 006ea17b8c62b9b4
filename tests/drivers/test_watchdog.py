import numpy as np
import pytest
from mindspell.drivers import Chunk, DriverError, StreamInfo
from mindspell.drivers.connection import Arrival
from mindspell.drivers.recording import read_recording
from mindspell.drivers.watchdog import AmplitudeWatch, Watchdog


def watch(count_at, seconds=30, every_s=0.04, seed=0):
    """When a stream that is said to run at 250 Hz is first blamed, and for what."""
    watchdog, sent = Watchdog("test", StreamInfo(("Cz",), 250), 0), 0
    for now_s in np.arange(0, seconds, every_s) + np.random.default_rng(seed).uniform(0, 0.02):
        due, arrived_s = int(count_at(now_s)), now_s + np.random.default_rng([seed, sent]).uniform(0, 0.03)
        try:
            if due > sent:
                times_s = np.linspace(now_s - 0.01, now_s, due - sent)
                watchdog.add(Arrival(Chunk(np.zeros((1, due - sent)), times_s), arrived_s))
                sent = due
            watchdog.check(arrived_s)
        except DriverError as error:
            return now_s, str(error)
    return None


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("true_hz", "within_s"), [(125, 2), (200, 2), (500, 2), (2000, 2), (256, 10), (220, 10)]
)
def test_a_wrong_rate_is_noticed_and_the_true_one_named(true_hz, within_s, seed):
    noticed_s, message = watch(lambda now_s: true_hz * now_s, seed=seed)
    assert noticed_s < within_s
    assert float(message.split()[1]) == pytest.approx(true_hz, rel=0.06)


def test_a_rate_that_changes_in_mid_stream_is_noticed_within_two_seconds():
    assert 10 < watch(lambda now_s: 250 * now_s + 250 * max(now_s - 10, 0))[0] < 12


def test_a_stall_is_noticed_within_two_seconds():
    noticed_s, message = watch(lambda now_s: 250 * min(now_s, 5))
    assert 6 < noticed_s < 7
    assert "No EEG is coming" in message


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "count_at",
    [
        lambda now_s: 251 * now_s,
        lambda now_s: 250 * (now_s - now_s % 0.25),
        lambda now_s: 250 * (now_s - now_s % 1),
        lambda now_s: 250 * (now_s + 3),
        lambda now_s: 250 * (5 if 5 < now_s < 6.2 else now_s),
        lambda now_s: 250 * (min(now_s, 5) + max(now_s - 6, 0)),
        lambda now_s: 250 * (now_s if now_s < 5 else min(now_s, 5 + 1.4 * max(now_s - 6, 0))),
    ],
    ids=["drift", "bursts", "long bursts", "opening backlog", "backlog", "dropout", "slow catching up"],
)
def test_a_rough_but_right_stream_is_left_alone(count_at, seed):
    assert watch(count_at, seed=seed) is None


def problems(samples_uv, rate_hz):
    amplitudes = AmplitudeWatch(rate_hz)
    return [amplitudes.add(part) or amplitudes.problem for part in np.array_split(samples_uv, 400, axis=1)]


def test_real_eeg_passes_in_microvolts_and_in_no_other_unit(recordings):
    for header in recordings.glob("*/test_eeg.vhdr"):
        recording = read_recording(header)
        rate_hz = recording.info.rate_hz
        assert not any(problems(recording.samples_uv, rate_hz)), header
        for gain, word in ((1e-6, "small"), (1e-3, "small"), (1e3, "large"), (1e6, "large"), (0, "flat")):
            two_seconds = recording.samples_uv[:, round(10 * rate_hz) : round(12 * rate_hz)]
            assert word in problems(two_seconds * gain, rate_hz)[-1], (header, gain)


def test_unused_inputs_are_no_wrong_unit():
    samples_uv = np.random.default_rng(0).normal(0, 10, (32, 1000))
    samples_uv[8:24], samples_uv[24:] = 0, samples_uv[24:] * 1e4
    assert not any(problems(samples_uv, 250))
