"""Whole frames, late frames, and the set-up's delay."""

import json
from dataclasses import replace

import numpy as np
import pytest
from driver_kit import headset
from mindspell.drivers.emulators import ActiViewEmulator
from mindspell.game.acquisition.link import Link
from mindspell.game.clock import VirtualClock, real_clock
from mindspell.game.session.session import UNSYNCED
from mindspell.game.session.timeline.delay import DelayTest
from mindspell.game.session.timeline.headless import FRAME_S, run_headless
from mindspell.game.session.timeline.scenes import Briefing, DelayGuide, MeasuringDelay, Playing
from mindspell.game.simulation.demo import Demo
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, GATE, LDA, TITLE, stage
from support import new_session, read_log, read_table


@pytest.fixture
def config(home, write):
    return new_session(
        home, write("a.toml", TITLE + LDA + stage("calibration", ["AB"], 5, '"noble-6x6"'))
    ).config


def columns(folder, table, *names):
    return np.array([[float(row[name]) for row in read_table(folder / table)] for name in names])


@pytest.mark.parametrize(("rate_hz", "flash", "slot"), [(60, 3, 10), (85, 5, 15), (120, 7, 21), (144, 8, 25)])
def test_flashes_last_whole_frames_and_start_as_planned(config, rate_hz, flash, slot):
    session = Demo(config, 1, VirtualClock(), 1 / rate_hz)
    run_headless(session)
    onsets_s, durations_s = columns(session.folder, "session_events.tsv", "onset", "duration")
    np.testing.assert_allclose(durations_s * rate_hz, flash, atol=1e-3)
    np.testing.assert_allclose(np.diff(onsets_s[:60]) * rate_hz, slot, atol=1e-3)
    timing = columns(
        session.folder, "timing.tsv", "onset", "planned_onset", "planned_duration", "late_frames"
    )
    np.testing.assert_allclose(timing, [onsets_s, onsets_s, durations_s, 0 * onsets_s], atol=2e-6)


def test_late_frames_are_stored_told_and_never_made_up_for(config):
    clock = VirtualClock()
    session, flashes, lit = Demo(replace(config, synced=False), 1, clock, FRAME_S), 0, ()
    while not session.outcome:
        was_lit, lit = lit, getattr(session.scene, "lit", ())
        flashes += bool(lit and not was_lit)
        late = 2 * bool(lit and not was_lit and flashes % 20 == 0)
        clock.now_s += (1 + late) * FRAME_S
        session.advance(clock(), late)
    onsets_s, planned_s, late = columns(session.folder, "timing.tsv", "onset", "planned_onset", "late_frames")
    assert np.flatnonzero(late).tolist() == list(range(19, 120, 20))
    np.testing.assert_allclose((onsets_s - planned_s) / FRAME_S, late, atol=1e-3)
    assert np.diff(onsets_s).min() > 9.99 * FRAME_S
    assert [entry["late_frames"] for entry in read_log(session.folder, "selection")] == [6, 6]
    assert session.notices[0] == UNSYNCED and "came late" in session.notices[1]


def measure(link, clock, flashes, watch=lambda test: None):
    test, guides = DelayTest(link, clock, FRAME_S, flashes), []

    def react():
        watch(test)
        if isinstance(test.scene, DelayGuide):
            guides.append(test.scene)
            (test.proceed if len(guides) == 1 else test.stop)()

    run_headless(test, react)
    return guides[-1]


@pytest.mark.parametrize(("delay_ms", "rate"), [(0, 2048), (23, 256), (180, 128)])
def test_an_emulated_photodiode_gives_its_delay(delay_ms, rate):
    clock = VirtualClock()
    delay = measure(Link.to(headset("simulated", photodiode_ms=delay_ms, rate=rate), clock), clock, 20).delay
    assert (delay.channel, delay.seen) == ("Photodiode", 20)
    assert 1000 * delay.delay_s == pytest.approx(delay_ms, abs=1)
    assert delay.jitter_s < 0.001


def test_eeg_alone_gives_advice_and_no_number():
    clock = VirtualClock()
    guide = measure(Link.to(headset("simulated"), clock), clock, 20)
    assert guide.delay is None and "No channel and no trigger" in guide.problem


@pytest.mark.slow
def test_a_photodiode_on_the_trigger_input_is_told_from_the_trigger_box():
    with ActiViewEmulator(channels=9, rate_hz=512) as emulator:
        shown = []

        def photodiode(test):
            """Sees the frame that was just shown, which is the scene of the step before."""
            shown.append(isinstance(test.scene, MeasuringDelay) and test.scene.lit)
            if shown[-3:-1] == [False, True]:
                emulator._pulses.append((test.shown_s + 0.07, 255))

        delay = measure(
            Link.to(headset("biosemi", **emulator.settings), real_clock), real_clock, 6, photodiode
        ).delay
    assert delay.channel is None
    assert delay.delay_s == pytest.approx(0.07, abs=0.02)


def test_a_saved_delay_moves_the_onsets_and_asks_for_a_new_decoder(home, write):
    profile = write("a.toml", TITLE + LDA + CALIBRATION + GATE + stage("training", ["A"], 3))
    config = new_session(home, profile, noise=0.2, photodiode_ms=40).config
    before = play_day(config, 0)
    config.preferences.set_delay("simulated", 0.04)
    after = play_day(config, 0)
    assert "another delay" in after.notices[0]
    first_s = [columns(each.folder, "session_events.tsv", "onset")[0, 0] for each in (before, after)]
    assert first_s[1] - first_s[0] == pytest.approx(0.04, abs=1e-5)
    assert (
        "Photodiode" not in json.loads((after.folder / "decoder-1.json").read_text())["settings"]["channels"]
    )


def test_the_patch_does_not_give_away_the_target_of_a_single_stimulus(home, write):
    session = new_session(home, write("a.toml", TITLE + LDA + CALIBRATION + 'mode = "single-stimulus"'))
    patch = []

    def watch():
        if isinstance(session.scene, Playing | Briefing):
            patch.append(bool(getattr(session.scene, "lit", 0) or getattr(session.scene, "unseen_flash", 0)))

    run_headless(session, watch)
    assert (np.diff(np.array(patch, int)) == 1).sum() == len(read_table(session.folder / "scores.tsv")) == 90
