"""The recorded people, taken through the path that `mindspell replay` takes."""

from functools import cache
from itertools import groupby

from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers.recording import read_recording
from mindspell.game.clock import VirtualClock
from mindspell.game.replay.calibration import calibrate, gather
from mindspell.game.replay.replay import Replay
from mindspell.game.session.timeline.headless import FRAME_S, run_headless

from ...support import FIELD, RECORDINGS

PEOPLE = sorted(header.parent.name for header in RECORDINGS.glob("*/test_eeg.vhdr"))
FIELD_PEOPLE = sorted(header.parent.name for header in FIELD.glob("*/test_eeg.vhdr"))
DEFAULT = DecoderSettings.model_validate({})


@cache
def recording(person, run):
    return read_recording((FIELD if person in FIELD_PEOPLE else RECORDINGS) / person / f"{run}_eeg.vhdr")


@cache
def calibration(person, settings=DEFAULT, targets=None):
    return calibrate(gather(recording(person, "calibration"), settings, targets), lambda done: None)


def calibrated(person, settings=DEFAULT, targets=None):
    return calibration(person, settings, targets).decoder


def streamed(person, run, settings, decoder=None):
    return played_through(recording(person, run), settings, decoder)


def played_through(recorded, settings, decoder, **keys):
    played = Replay(recorded, settings, decoder, VirtualClock(), FRAME_S, **keys)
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
