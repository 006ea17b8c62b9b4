"""The recorded people, taken through the path that `mindspell replay` takes."""

from functools import cache
from itertools import groupby

from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers.recording import read_recording
from mindspell.game.clock import VirtualClock
from mindspell.game.session.headless import FRAME_S, run_headless
from mindspell.game.session.replay import Replay, calibrate_on

from ...support import RECORDINGS

PEOPLE = sorted(header.parent.name for header in RECORDINGS.glob("*/test_eeg.vhdr"))
DEFAULT = DecoderSettings.model_validate({})


@cache
def recording(person, run):
    return read_recording(RECORDINGS / person / f"{run}_eeg.vhdr")


@cache
def calibrated(person, settings=DEFAULT, targets=None):
    return calibrate_on(recording(person, "calibration"), settings, targets, lambda done: None)[0]


def streamed(person, run, settings, decoder=None):
    played = Replay(recording(person, run), settings, decoder, VirtualClock(), FRAME_S)
    run_headless(played)
    return played


@cache
def replayed(person, settings=DEFAULT, targets=None, run="test"):
    decoder = calibrated(person, settings, targets)
    return streamed(person, run, decoder.settings, decoder)


def selections(responses, cued=True):
    """Of a recording that names its cells."""
    groups = (list(group) for _, group in groupby(responses, lambda response: response.event.selection))
    return [each for each in groups if each[0].event.cells and bool(each[0].event.cue) == cued]


def a_repetition(responses):
    return len({response.event.cells for response in responses})


def print_table(header, rows):
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
