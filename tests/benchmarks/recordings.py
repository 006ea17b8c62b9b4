"""Every decoder on every real recording: `python -m tests.benchmarks.recordings`."""

import sys
from statistics import mean
from typing import get_args

from mindspell.decoding.settings import DecoderName, DecoderSettings
from mindspell.drivers.recording import read_recording
from mindspell.game.session.clock import VirtualClock
from mindspell.game.session.headless import FRAME_S, run_headless
from mindspell.game.session.replay import Replay, calibrate_on

from ..support import RECORDINGS

DECODERS = get_args(DecoderName)


def replay(folder, decoder):
    calibration, test = (read_recording(folder / f"{run}_eeg.vhdr") for run in ("calibration", "test"))
    fitted, _ = calibrate_on(calibration, DecoderSettings(name=decoder), None, lambda done: None)
    played = Replay(test, fitted.settings, fitted, VirtualClock(), FRAME_S)
    run_headless(played)
    cued = [chosen == cue for chosen, cue in zip(played.selections, played.cues, strict=True) if cue]
    return played.auc(), sum(cued), len(cued)


def row(name, results):
    cells = (f"{auc:.3f}" + (f", {right}/{cued}" if cued else "") for auc, right, cued in results)
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main():
    folders = sorted(header.parent for header in RECORDINGS.glob("*/test_eeg.vhdr"))
    if not folders:
        return f"There are no recordings in {RECORDINGS}."
    print(f"| Recording | {' | '.join(DECODERS)} |\n|{'---|' * (len(DECODERS) + 1)}")
    results = []
    for folder in folders:
        results.append([replay(folder, decoder) for decoder in DECODERS])
        row(folder.name, results[-1])
    columns = (zip(*column, strict=True) for column in zip(*results, strict=True))
    row("All", [(mean(aucs), sum(right), sum(cued)) for aucs, right, cued in columns])
    return 0


if __name__ == "__main__":
    sys.exit(main())
