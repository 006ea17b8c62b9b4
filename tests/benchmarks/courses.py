"""Twins of the recorded people, and other simulated players, who play the Child preset day by day."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from shutil import copytree
from tempfile import TemporaryDirectory

# Before numpy loads, as each core gets a process of its own.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from mindspell.decoding.settings import DecoderSettings
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.reports.attention import Attention, selection_minutes
from mindspell.game.simulation.players import SimulatedSession, attentively, play_day

from ..support import FIELD, new_session
from .decoders.people import FIELD_PEOPLE, PEOPLE, recording

SEED = int(os.environ.get("MINDSPELL_FIRST_SEED", 100))
EVERYBODY = PEOPLE + FIELD_PEOPLE


@dataclass
class Day:
    """A session in `brief`, with what its report says of `fading`, and its `amplitude` for the trend."""

    brief: SimulatedSession
    fading: str | None
    amplitude: float | None


def twin(person):
    return {"person": recording(person, "calibration").path}


class Player:
    """A simulated player with these settings, whose data lasts as long as a `with` block."""

    def __init__(self, settings, seed=SEED, decoder=None, like=None):
        self._scratch = TemporaryDirectory()
        self._home = Path(self._scratch.name) / "home"
        self._arguments = settings, seed, decoder
        if like:
            copytree(like._home, self._home)
        self._days = count(len(new_session(self._home, "child").config.store.sessions()))

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self._scratch.cleanup()

    def copy(self):
        """The same player with all that they have played, who can go on in another way."""
        return Player(*self._arguments, like=self)

    def play(self, look=attentively, react=lambda session: None, **changes):
        """Play the next day, with these settings changed."""
        settings, seed, decoder = self._arguments
        config = new_session(self._home, "child", demo=False).config
        profile = config.loaded.profile.model_copy(update={"decoder": DecoderSettings(**decoder or {})})
        if not profile.decoder.needs_calibration:
            trained = tuple(stage for stage in profile.stages if stage.kind != "calibration")
            profile = profile.model_copy(update={"stages": trained})
        config = replace(
            config,
            loaded=replace(config.loaded, profile=profile),
            headset=configure(SimulatedDriver, settings | changes),
        )
        session = play_day(config, next(self._days), seed, look, react)
        if session.error:
            raise session.error
        files = SessionFiles(session.folder)
        fading = Attention([(files, selection_minutes(files))]).trend
        return Day(SimulatedSession.of(session, ()), fading, config.store.sessions()[0].amplitude)


def runs_of(days):
    return [run for day in days for run in day.brief.runs]


def share_filled(runs):
    return sum(run.right for run in runs) / max(sum(len(run.target) for run in runs), 1)


def p300_focus(runs):
    """The mean over the runs on a board, or if there are none, over those in the spot."""
    return np.mean([run.p300_d_prime or 0 for run in [run for run in runs if not run.in_spot] or runs])


def in_parallel(function, cases):
    with ProcessPoolExecutor() as pool:
        return list(pool.map(function, *zip(*cases, strict=True)))


def run_parts(parts):
    """Run the parts that the command names, or all of them. A part returns False for a missed target."""
    if not FIELD.is_dir():
        sys.exit(f"There are no recordings in {FIELD}.")
    if unknown := set(sys.argv[1:]) - parts.keys():
        sys.exit(f"There is no part {unknown.pop()}. Choose from: {', '.join(parts)}.")
    missed = []
    for part in sys.argv[1:] or parts:
        print(f"\n## {part}\n", flush=True)
        if parts[part]() is False:
            missed.append(part)
    sys.exit(f"A target was missed in: {', '.join(missed)}." if missed else 0)
