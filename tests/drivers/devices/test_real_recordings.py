"""A person's EEG goes down each vendor's wire and through its driver, and still spells their text."""

import time
from dataclasses import replace
from itertools import groupby
from types import SimpleNamespace

import numpy as np
import pytest
from driver_kit import opened, until, write_playback
from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers import DeviceStatus
from mindspell.drivers.emulators import EMULATORS
from mindspell.drivers.emulators.feed import Faults, make_source
from mindspell.drivers.recording import read_recording
from mindspell.game.acquisition.pipeline import Pipeline, Response
from mindspell.game.replay.replay import read_selection
from mindspell.game.rules.flashing.evidence import Reading
from mindspell.game.session.calibration.fitting import fit_afresh
from stand_in_libraries import Bench, build

SETTINGS = DecoderSettings(name="blend")


class FastClock:
    """Real while a driver opens. After `skip` it moves only by more skips."""

    now_s = None

    def __call__(self):
        return self.now_s or time.perf_counter()

    def skip(self, seconds):
        self.now_s = self() + seconds


def through_emulator(driver, recording, **faults):
    """What the driver handed over, and when each flash would have appeared on the game's clock."""
    # Cortex's messages are put together again by websockets, slowly; the conformance test splits those.
    clock, faults = FastClock(), Faults(split_writes=driver != "emotiv", burst_ms=40, drift_ppm=200, **faults)
    with (
        EMULATORS[driver](
            recording=recording, rate_hz=512 if driver == "biosemi" else None, faults=faults, now=clock
        ) as emulator,
        opened(driver, clock, **emulator.settings) as tap,
    ):
        tap.take(1)
        rate_hz, feed, behind_s = tap.info.rate_hz, emulator.feed, 0.3 if driver == "emotiv" else 0.1
        while tap.count < (recording.seconds + 1) * rate_hz:
            clock.skip(0.73)
            due = (clock() - feed.started_s - behind_s) * rate_hz
            until(lambda due=due: emulator.sent > due and tap.poll() > emulator.sent)
    return tap, feed.time_of(np.array([flash.onset_s for flash in recording.flashes]) * rate_hz)


def through_playback(recording, folder):
    """The playback board runs far faster than life here, so the flashes are placed by sample."""
    info = replace(recording.info, rate_hz=500)
    volts = make_source(info, recording, 0)(round((recording.seconds + 1) * 500)) * 1e-6
    file = write_playback(folder, 25, volts, 1e6)
    with opened("ant", model="EE-411", names=",".join(info.channels), playback=file) as tap:
        tap.take(volts.shape[1])
    return timed_by_sample(tap, recording)


def timed_by_sample(tap, recording):
    starts = np.cumsum([0] + [len(chunk.times_s) for chunk in tap.chunks])
    tap.chunks = [
        replace(chunk, times_s=np.arange(start, stop) / tap.info.rate_hz, boundary=False)
        for chunk, start, stop in zip(tap.chunks, starts, starts[1:], strict=False)
    ]
    return tap, [flash.onset_s for flash in recording.flashes]


def through_library(driver, recording, folder, monkeypatch):
    """The stand-in runs faster than life, so the flashes are placed by sample."""
    is_usb = driver == "biosemi-usb"
    info = replace(recording.info, rate_hz=2048 if is_usb else 250)
    bench = Bench(folder, monkeypatch, 1)
    bench.play(make_source(info, recording, 0)(round((recording.seconds + 1) * info.rate_hz)))
    bench.set(speed=10 if is_usb else 50)
    library = build("ring_buffer.c" if is_usb else "needaccess.c", folder / "library.dll")
    own = {"cap": 8, "rate": 512} if is_usb else {}
    with opened(driver, library=library, names=",".join(info.channels), **own) as tap:
        tap.take(round((recording.seconds + 1) * tap.info.rate_hz))
    return timed_by_sample(tap, recording)


def responses(tap, onsets_s, flashes, decoder=None):
    chunks = iter(tap.chunks)
    link = SimpleNamespace(
        info=tap.info,
        read=lambda: [next(chunks)],
        failure=None,
        fault=None,
        warnings=(),
        status=DeviceStatus(),
    )
    pipeline = Pipeline(link)
    pipeline.start({SETTINGS})
    waiting = [
        pipeline.submit(Response(replace(flash, onset_s=float(onset_s)), SETTINGS, decoder))
        for flash, onset_s in zip(flashes, onsets_s, strict=True)
    ]
    while not waiting[-1].done:
        pipeline.pump()
    return waiting


@pytest.mark.parametrize(
    ("driver", "person", "text", "faults"),
    [
        ("emotiv", "epocx", "1J", {"loss": 0.01}),
        ("gtec-unicorn", "guger-s8", "WATER", {"loss": 0.01}),
        ("gtec-mobilab", "mobilab", "6MK?", {}),
        ("biosemi", "guger-s10", "WATER", {}),
        ("biosemi-usb", "guger-s10", "WATER", {}),
        ("gtec-needaccess", "guger-s8", "WATER", {}),
        ("ant", "mobilab", "6MK?", {}),
    ],
)
@pytest.mark.slow
def test_a_real_recording_spells_its_text(recordings, tmp_path, monkeypatch, driver, person, text, faults):
    def carry(run, decoder=None):
        recording = read_recording(recordings / person / f"{run}_eeg.vhdr")
        if driver == "ant":
            return responses(*through_playback(recording, tmp_path), recording.flashes, decoder)
        if driver in ("biosemi-usb", "gtec-needaccess"):
            carried = through_library(driver, recording, tmp_path / run, monkeypatch)
            return responses(*carried, recording.flashes, decoder)
        return responses(*through_emulator(driver, recording, **faults), recording.flashes, decoder)

    scored = carry("test", fit_afresh(0, SETTINGS, carry("calibration"), lambda done: None).decoder)
    selections = (list(each) for _, each in groupby(scored, lambda response: response.event.selection))
    assert "".join(read_selection(each, Reading())[0].choice() for each in selections) == text
