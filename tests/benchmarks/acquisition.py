"""The cost of taking in 64 channels at 2048 Hz from an emulated ActiView, in a process of its own."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers.emulators import ActiViewEmulator
from mindspell.drivers.emulators.feed import make_source
from mindspell.drivers.recording import read_recording
from mindspell.game.acquisition.link import Link
from mindspell.game.acquisition.pipeline import Pipeline
from mindspell.game.acquisition.workers import ThreadWorker
from mindspell.game.clock import real_clock
from mindspell.game.records.sessions.recorder import Recorder

from ..driver_kit import headset, until
from ..support import MINDSPELL

SECONDS, TARGET = 60, 0.1


def acquire(settings, folder):
    """The game's own threads read, watch, record and filter. Returns their share of one core."""
    import scipy.signal  # noqa: F401  Loaded before the clock starts.

    pipeline = Pipeline(Link.to(headset("biosemi", **settings), real_clock))
    until(lambda: pipeline.pump() or pipeline.has_signal)
    recorder = Recorder(folder, pipeline.link.info, True, {})
    pipeline.start({DecoderSettings()}, recorder)
    worker, used_s = ThreadWorker(pipeline.pump), time.process_time()
    time.sleep(SECONDS)
    used_s = time.process_time() - used_s
    worker.close(pipeline.close)
    recorder.close()
    return used_s / SECONDS, pipeline.link.breaks


if __name__ == "__main__":
    command = [*MINDSPELL, "drivers", "emulate", "biosemi", "--channels", "65", "--split-writes", "--json"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE) as emulator,
        tempfile.TemporaryDirectory() as scratch,
    ):
        try:
            share, breaks = acquire(json.loads(emulator.stdout.readline())["settings"], Path(scratch, "a"))
        finally:
            emulator.terminate()
        kept_uv = read_recording(Path(scratch, "a", "session_eeg.vhdr")).samples_uv
    sent_uv = make_source(ActiViewEmulator(channels=65).info, None, 0)(kept_uv.shape[1])
    difference_uv = kept_uv - (sent_uv - sent_uv.mean(axis=0))
    error_uv = np.abs(difference_uv - np.median(difference_uv, axis=1, keepdims=True)).max()
    print(f"{share:.1%} of a core; {kept_uv.shape[1]} samples of {len(kept_uv)} channels; {breaks} breaks")
    print(f"No sample is further than {error_uv:.3f} µV from the one that was sent in its place.")
    sys.exit(int(share > TARGET or breaks or error_uv > 1 / 32 or kept_uv.shape[1] < SECONDS * 2048))
