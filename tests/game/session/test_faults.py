"""A failing device or disk ends the session with its cause, and what was recorded stays."""

import errno
import subprocess
import time
from dataclasses import replace

import numpy as np
import pytest
from mindspell.drivers import DriverSettings
from mindspell.drivers.recording import read_recording
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.headsets import configure
from mindspell.game.records.brainvision import BrainVisionWriter
from mindspell.game.records.store import Store
from mindspell.game.session.clock import real_clock
from profiles import CALIBRATION, LDA, TITLE, stage
from pydantic import SecretStr
from support import MINDSPELL, read_table, simulate


@pytest.fixture
def profile(write):
    return write("test.toml", TITLE + LDA + CALIBRATION + stage("training", ["DOG"], 4))


def failing(fault, from_s=15, until_s=np.inf):
    class Failing(SimulatedDriver):
        closed = False

        def read(self):
            for chunk in super().read():
                yield from fault(chunk) if from_s < chunk.times_s[-1] - self._started_s < until_s else [chunk]

        def close(self):
            Failing.closed = True

    return Failing


def unplugged(chunk):
    raise OSError("the dongle is gone")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (unplugged, "OSError: the dongle is gone"),
        (lambda chunk: [], "No EEG has come from the simulated driver for 5 s"),
        (lambda chunk: [replace(chunk, samples_uv=chunk.samples_uv[1:])], "a chunk is shaped"),
    ],
)
def test_a_failing_driver(home, profile, fault, cause):
    driver = failing(fault)
    session = simulate(home, profile, driver=driver)
    assert (session.outcome, Store(home).sessions()[0].outcome, driver.closed) == ("failed", "failed", True)
    assert cause in session.scene.message
    kept = read_recording(session.folder / "session_eeg.vhdr")
    assert kept.seconds > 12
    assert len(kept.flashes) >= 30


def test_a_failure_on_the_acquisition_thread_reaches_the_player(home, profile):
    session = simulate(home, profile, driver=failing(unplugged, from_s=0.3), clock=real_clock)
    assert "the dongle is gone" in session.scene.message


def test_missing_values_give_no_choice_and_play_goes_on(home, profile):
    driver = failing(lambda chunk: [replace(chunk, samples_uv=chunk.samples_uv * np.nan)], from_s=38)
    session = simulate(home, profile, driver=driver)
    assert (session.outcome, session.runs[-1].spelled) == ("completed", "···")


def test_a_break_in_the_signal_is_recorded_in_order(home, profile):
    driver = failing(lambda chunk: [replace(chunk, boundary=True)], from_s=10, until_s=14)
    rows = read_table(simulate(home, profile, driver=driver).folder / "session_events.tsv")
    assert "boundary" in {row["trial_type"] for row in rows}
    assert rows == sorted(rows, key=lambda row: float(row["onset"]))


def test_a_full_disk(home, profile, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(BrainVisionWriter, "append", full)
    session = simulate(home, profile)
    assert session.scene.message == f"Cannot keep data in {session.folder}: No space left on device."


def test_a_killed_game_leaves_a_recording_that_opens(home, profile):
    command = [*MINDSPELL, "demo", "--headless", "--realtime", "--profile", profile]
    with subprocess.Popen(command) as game:
        deadline_s = time.monotonic() + 60
        while time.monotonic() < deadline_s and game.poll() is None:
            if any(len(read_table(table)) > 3 for table in home.rglob("session_events.tsv")):
                break
            time.sleep(0.1)
        game.kill()
    (session,) = Store(home).sessions()
    kept = read_recording(session.folder / "session_eeg.vhdr")
    assert session.outcome is None
    assert kept.simulated
    assert kept.seconds > kept.flashes[3].onset_s > 4


def test_a_secret_setting_is_not_remembered():
    class Settings(DriverSettings):
        port: int
        token: SecretStr

    class Guarded(SimulatedDriver):
        settings_type = Settings

    assert configure(Guarded, {"port": "7", "token": "hidden"}).worth_remembering() == {"port": 7}
