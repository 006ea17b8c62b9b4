"""Builds the C libraries in `stand_ins`, which take the place of BioSemi's and g.tec's, and steers them.

They follow the same descriptions as the drivers, so they show nothing about a real amplifier.
"""

import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from driver_kit import scripted, until
from mindspell.drivers import Flash
from support import require


def build(source, file, *defines):
    require(sys.platform == "linux" and shutil.which("gcc"), "gcc for Linux is not installed")
    source = Path(__file__).with_name("stand_ins") / source
    options = [f"-D{each}" for each in defines]
    subprocess.run(["gcc", "-shared", "-fPIC", "-O1", *options, source, "-o", file], check=True)
    return file


class Bench:
    """The amplifier behind a stand-in: its signal, its switches, and the calls that it has had."""

    def __init__(self, folder, monkeypatch, inputs):
        self._folder = folder
        folder.mkdir()
        monkeypatch.setenv("STAND_IN", str(folder))
        self.play(np.random.default_rng(0).normal(0, 20, (inputs, 4096)))

    def play(self, signal_uv):
        """In whole counts of an ActiveTwo. A stand-in reads its signal only once."""
        self.signal_uv = np.round(32 * signal_uv) / 32
        self.signal_uv.T.astype("<f4").tofile(self._folder / "signal")
        self.set(inputs=len(signal_uv), samples=signal_uv.shape[1])

    def set(self, **switches):
        for name, value in switches.items():
            (self._folder / f"{name}.new").write_text(str(int(value)))
            (self._folder / f"{name}.new").replace(self._folder / name)

    @property
    def calls(self):
        return (self._folder / "calls").read_text().split()

    @contextmanager
    def trigger_box(self):
        """The port of a box whose first code stays on the amplifier's trigger input."""
        with scripted(lambda client: self.set(trigger=client.recv(1)[0])) as port:
            yield f"socket://127.0.0.1:{port}"


def trigger_of_a_flash(tap):
    """A flash, and the first trigger that follows it."""
    flash = Flash(time.perf_counter())
    tap.driver.on_flash(flash)
    return flash, until(lambda: tap.poll() and [each for chunk in tap.chunks for each in chunk.triggers])[0]
