"""A test bench for drivers: opens one, collects what it hands over, and stands in for a device."""

import socket
import threading
import time
from contextlib import contextmanager, suppress

import numpy as np
from mindspell.drivers import Chunk, DeviceStatus, Driver, DriverContext, SampleClock, StreamInfo
from mindspell.drivers.connection import POLL_S
from mindspell.drivers.counters import LOSING, Counting
from mindspell.drivers.devices.board import load_brainflow
from mindspell.drivers.emulators.feed import Faults, Feed
from mindspell.drivers.plugins.installed import find_drivers
from mindspell.game.acquisition.headsets import configure
from mindspell.game.acquisition.link import Link
from mindspell.game.clock import VirtualClock
from mindspell.game.records.sessions.brainvision import BrainVisionWriter


def until(ready, within_s=30):
    deadline_s = time.monotonic() + within_s
    while not (found := ready()):
        assert time.monotonic() < deadline_s, f"Nothing came of {ready} in {within_s} s."
        time.sleep(0.001)
    return found


def headset(driver, /, **settings):
    return configure(find_drivers().named(driver), settings)


def sets(settings):
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def write_recording(header, info, samples_uv):
    writer = BrainVisionWriter(header, info, "")
    writer.append(Chunk(samples_uv, np.arange(samples_uv.shape[1]) / info.rate_hz))
    writer.close()
    return header


class Tap:
    """An open driver, and all that it has handed over."""

    def __init__(self, driver):
        self.driver, self.info, self.chunks, self.count = driver, driver.open(), [], 0

    def poll(self):
        for chunk in self.driver.read():
            self.chunks.append(chunk)
            self.count += len(chunk.times_s)
        return self.count

    def take(self, count):
        until(lambda: self.poll() >= count)
        return np.hstack([chunk.samples_uv for chunk in self.chunks])[:, :count]

    @property
    def times_s(self):
        return np.hstack([chunk.times_s for chunk in self.chunks])


@contextmanager
def opened(driver, /, now=time.perf_counter, tell=lambda message: None, **settings):
    made = headset(driver, **settings).create(DriverContext(now, tell=tell))
    try:
        yield Tap(made)
    finally:
        made.close()


@contextmanager
def scripted(script):
    """A device on a loopback port that runs `script(socket)` for one client, with none of our emulators."""

    def serve():
        with suppress(OSError), listener.accept()[0] as client:
            script(client)
            while client.recv(64):
                pass

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(10)
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        yield listener.getsockname()[1]
        thread.join()


@contextmanager
def dead_port():
    """A loopback port of our own on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def alignment_errors_ms(seconds, rate_hz, seed, counter_wrap=256, jitter_ms=5, **faults):
    """How far each sample's time lies from the truth plus a constant, after the first 10 s.

    Each burst is held up by an exponential time with a mean of `jitter_ms`, and read at the next poll.
    """
    rng, faults = np.random.default_rng(seed), Faults(**faults)
    feed = Feed(lambda count: np.zeros((1, count)), rate_hz, faults, 0, seed)
    clock, times_s, burst_s = SampleClock(rate_hz, counter_wrap), [], faults.burst_ms / 1000
    arrived_s = 0
    for sent_s in np.arange(0, seconds, burst_s) + 1e-6:
        indices, samples = feed.take(sent_s)
        arrived_s = max(arrived_s, sent_s + rng.exponential(jitter_ms / 1000) + rng.uniform(0, POLL_S))
        times_s += [
            chunk.times_s for chunk in clock.stamp(samples, arrived_s, counter=indices % counter_wrap)
        ]
    times_s = np.hstack(times_s)
    errors_s = (times_s - feed.time_of(np.arange(len(times_s))))[round(10 * rate_hz) :]
    return 1000 * np.abs(errors_s - np.median(errors_s))


def lossy_link(seconds, rate_hz, packet, loss, seed, counter=None, counts=None):
    """Plays a radio that loses whole packets through a `Link`, on a virtual clock.

    Returns the link, its outages and warnings, and each real sample's error in ms after the first 10 s, less
    a constant. `counts` gives a sample's count, for a driver that has this `counter`.
    """
    rng, clock = np.random.default_rng(seed), VirtualClock()
    packets = np.arange(round(seconds * rate_hz) // packet * packet).reshape(-1, packet)
    packets = packets[(rng.random(len(packets)) >= loss) | (packets[:, 0] == 0)]
    true_hz = rate_hz * (1 + 200e-6)
    arrivals_s = np.maximum.accumulate(packets[:, -1] / true_hz + rng.exponential(0.005, len(packets)))

    class Radio(Driver):
        name, sent = "radio", 0

        def open(self):
            self.clock, self.counting = SampleClock(rate_hz), Counting(rate_hz, counter)
            return StreamInfo(("Cz",), rate_hz)

        def read(self):
            due = np.searchsorted(arrivals_s, clock())
            samples, self.sent = packets[self.sent : due].ravel(), due
            if not samples.size:
                return []
            indices = self.counting.count(len(samples), clock(), counts(samples) if counts else None)
            return self.clock.stamp([samples], clock(), counter=indices, guessed=self.counting.is_guessing)

        def status(self):
            return DeviceStatus(warnings=(LOSING,) * self.counting.is_losing)

    link = Link("radio", lambda context: Radio(None, context), clock, real_eeg=False)
    outages, warnings, errors_s = set(), set(), []
    while clock.now_s < arrivals_s[-1]:
        clock.now_s += POLL_S + rng.uniform(0, 0.001)
        for chunk in link.read():
            if clock.now_s > 10:
                errors_s.append(np.delete(chunk.times_s - chunk.samples_uv[0] / true_hz, chunk.filled))
        outages |= {str(link.outage)} if link.outage else set()
        warnings |= set(link.warnings)
    errors_s = np.hstack(errors_s)
    return link, outages, warnings, 1000 * np.abs(errors_s - np.median(errors_s))


def write_playback(folder, board_id, eeg, pace_hz, trigger_codes=None, lost=(), counts=None):
    """A file for BrainFlow's playback board, which plays it at `pace_hz`."""
    layout, count = load_brainflow().BoardShim.get_board_descr(board_id), eeg.shape[1]
    rows = np.zeros((layout["num_rows"], count))
    rows[layout["eeg_channels"][: len(eeg)]] = eeg
    rows[layout["package_num_channel"]] = np.arange(count) if counts is None else counts
    rows[layout["timestamp_channel"]] = 1 + np.arange(count) / pace_hz
    if trigger_codes is not None:
        rows[layout["other_channels"][0]] = trigger_codes
    np.savetxt(folder / "playback.tsv", np.delete(rows, list(lost), axis=1).T, "%.12g", "\t")
    return folder / "playback.tsv"
