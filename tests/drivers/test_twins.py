"""A simulated player who has a real person's responses and EEG."""

from dataclasses import replace

import numpy as np
import pytest
from mindspell.drivers import DriverContext, DriverError, Flash, StreamInfo
from mindspell.drivers.events import Event
from mindspell.drivers.recording import Recording, read_recording
from mindspell.drivers.simulated import SimulatedDriver, SimulatedSettings
from mindspell.drivers.simulated.person import take_apart
from mindspell.game.clock import VirtualClock

RATE = 128
TIMES_S = np.arange(RATE) / RATE


def bump(peak_s, width_s):
    return np.exp(-0.5 * ((TIMES_S - peak_s) / width_s) ** 2)


def planted(early_uv, late_uv, seed=0):
    """A recording in noise whose flashes come every 0.1 s, so that their responses overlap."""
    rng = np.random.default_rng(seed)
    samples_uv = rng.normal(0, 4, (2, 400 * RATE))
    events = []
    for onset in range(RATE, 395 * RATE, 13):
        is_target = rng.random() < 1 / 6
        events.append(Event(onset / RATE, 0.05, "target" if is_target else "nontarget"))
        if is_target:
            samples_uv[:, onset : onset + RATE] += [early_uv * bump(0.17, 0.02), late_uv * bump(0.4, 0.04)]
    return Recording("a.vhdr", StreamInfo(("Oz", "Pz"), RATE), samples_uv.astype("f4"), events, False)


def test_overlapping_responses_are_parted_into_an_early_and_a_late_one_and_taken_out():
    recording = planted(-5, 8)
    responses, remaining = take_apart(recording)
    early, late = (part.at(TIMES_S[:110]) for part in (responses.early, responses.late))
    assert (early[0].min(), TIMES_S[early[0].argmin()]) == pytest.approx((-5, 0.17), rel=0.2)
    assert TIMES_S[late[1].argmax()] == pytest.approx(0.4, abs=0.02)
    assert np.abs(early[1]).max() < 1.5 and np.abs(late[0]).max() < 1.5
    peaks = np.array([round((flash.onset_s + 0.4) * RATE) for flash in recording.flashes])
    is_target = np.array([flash.is_target for flash in recording.flashes])

    def p300_uv(samples_uv):
        return samples_uv[1, peaks[is_target]].mean() - samples_uv[1, peaks[~is_target]].mean()

    assert p300_uv(recording.samples_uv) > 7 > 1.6 > abs(p300_uv(remaining.samples_uv))


def test_a_person_without_a_response_lends_little_of_their_noise_to_their_twin():
    """The regression alone leaves 0.15 µV."""
    twins = [take_apart(planted(0, 0, seed))[0] for seed in range(6)]
    assert np.mean([twin.late.values_uv[:, 18:52].std() for twin in twins]) < 0.075


def test_a_recording_without_labelled_flashes_is_refused_as_a_person():
    with pytest.raises(DriverError, match="needs 10 target flashes and as many others"):
        take_apart(replace(planted(0, 0), events=[]))


def test_a_person_and_a_background_are_refused_together():
    with pytest.raises(ValueError, match="either person or background"):
        SimulatedSettings(person="a.vhdr", background="b.vhdr")


@pytest.fixture
def responses(recordings):
    """Gives the twin's response at Pz to each of 40 flashes, without its background."""
    path = recordings / "mobilab" / "calibration_eeg.vhdr"

    def responses(looked_at=True, seed=0, **settings):
        clock = VirtualClock()
        driver = SimulatedDriver(
            SimulatedSettings(person=path, noise=0, **settings), DriverContext(clock, seed)
        )
        info = driver.open()
        assert (info.channels, info.rate_hz) == (read_recording(path).info.channels, 256)
        for onset_s in range(0, 80, 2):
            driver.on_flash(Flash(onset_s, looked_at))
        clock.now_s = 80
        return next(driver.read()).samples_uv[info.channels.index("Pz"), :-1].reshape(40, 512)

    return responses


def test_p300_scales_only_the_late_part_of_a_twins_response_which_varies_from_flash_to_flash(responses):
    staring, usual, doubled = (responses(p300=p300) - responses(False) for p300 in (0, 1, 2))
    early, late = slice(round(0.14 * 256)), slice(round(0.32 * 256), 256)
    np.testing.assert_allclose(doubled[:, early], staring[:, early])
    np.testing.assert_allclose(doubled[:, late], 2 * usual[:, late])
    assert not staring[:, late].any()
    peaks = usual[:, late].max(axis=1)
    assert 0.15 < peaks.std() / peaks.mean() < 0.5
    assert usual[:, late].argmax(axis=1).std() > 2


def test_latency_delays_the_whole_response(responses):
    np.testing.assert_allclose(responses(latency_ms=62.5)[:, 16:], responses()[:, :-16], atol=1e-6)


def test_scatter_changes_the_size_from_session_to_session(responses):
    def size(seed, scatter):
        return np.abs(responses(seed=seed, scatter=scatter) - responses(False, seed)).sum()

    factors = [size(seed, 0.3) / size(seed, 0) for seed in range(8)]
    assert 0.15 < np.log(factors).std() < 0.5


@pytest.mark.slow
def test_twins_in_play_stand_out_about_as_far_as_their_people(ask, recordings):
    errors = []
    for person in ("br41n-s1", "guger-s4", "mobilab"):
        files = [recordings / person / f"{part}_eeg.vhdr" for part in ("calibration", "test")]
        previewed = ask("profile", "preview", "child", "--set", f"person={files[0]}", "--sessions", 1)
        errors.append(
            previewed["players"]["custom"][0]["focus"] / ask("replay", *files, "--headless")["focus"] - 1
        )
    assert np.abs(errors).mean() <= 0.3
