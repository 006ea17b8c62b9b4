"""Twins of all the recorded people play the Child preset: `python -m tests.benchmarks.twins`."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

# Before numpy loads, as each core gets a process of its own.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.acquisition.responses import flash_contrast
from mindspell.game.records.players.caseload import LEAST_CHANGE
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.reports.attention import Attention, selection_minutes
from mindspell.game.rules.statistics import trend
from mindspell.game.simulation.players import play_day

from ..support import FIELD, new_session
from .decoders.people import FIELD_PEOPLE, PEOPLE, print_table, recording, replayed

SEED = int(os.environ.get("MINDSPELL_FIRST_SEED", 100))
# The P300 of each day: four days unchanged, and then two at half as large again.
COURSE = (1, 1, 1, 1, 1.5, 1.5)
UNCHANGED, GROWN = slice(1, 4), slice(4, None)
SESSIONS = 24
SCATTER = 0.15


@dataclass
class Day:
    runs: list
    fading: str | None
    amplitude: float | None


def course_of(person):
    """The person's focus in their real test run, and their twin's days."""
    days = []
    with TemporaryDirectory() as home:
        config = new_session(Path(home), "child", demo=False).config
        for number, p300 in enumerate(COURSE):
            headset = configure(
                SimulatedDriver, {"person": recording(person, "calibration").path, "p300": p300}
            )
            session = play_day(replace(config, headset=headset), number, SEED)
            files = SessionFiles(session.folder)
            runs = [run for run in session.runs if run.stage == "training"]
            fading = Attention([(files, selection_minutes(files))]).trend
            days.append(Day(runs, fading, config.store.sessions()[0].amplitude))
    return flash_contrast(replayed(person).responses).d_prime, days


def runs_of(days):
    return [run for day in days for run in day.runs]


def three_star_share(runs):
    return np.mean([run.stars == 3 for run in runs])


def print_trends(courses):
    """Draw courses of 24 sessions, with the twins' own error of measurement and a scatter between days."""
    amplitudes = [[day.amplitude for day in days[UNCHANGED]] for days in courses]
    error = np.sqrt(np.mean([np.var(np.log(each), ddof=1) for each in amplitudes if all(each)]))
    drawn = np.random.default_rng(SEED).lognormal(0, np.hypot(error, SCATTER), (1000, SESSIONS))
    verdicts = [{trend(each[:count], LEAST_CHANGE) for count in range(4, SESSIONS + 1)} for each in drawn]
    ever_false = np.mean([seen != {"no clear change"} for seen in verdicts])

    def share_found(gain):
        return np.mean(
            [trend(each, LEAST_CHANGE) == "improving" for each in drawn * np.linspace(1, 1 + gain, SESSIONS)]
        )

    gain = next(gain for gain in np.arange(0.1, 3, 0.05) if share_found(gain) >= 0.8)
    print(
        f"A session's amplitude errs by {error:.0%}. {ever_false:.0%} of unchanged players ever get a trend."
    )
    print(f"A steady gain of {gain:.0%} over {SESSIONS} sessions is found four times in five.")
    return ever_false


def main():
    people = PEOPLE + FIELD_PEOPLE
    with ProcessPoolExecutor() as pool:
        real, courses = zip(*pool.map(course_of, people), strict=True)
    unchanged = [runs_of(days[UNCHANGED]) for days in courses]
    grown = [runs_of(days[GROWN]) for days in courses]
    ratios = np.array([np.mean([run.d_prime for run in runs]) for runs in unchanged]) / real
    print_table(
        ["Person", "Focus", "Twin's, as a share", "P300 focus", "Stars go by", "Three stars", "Once grown"],
        (
            [
                person,
                f"{focus:.2f}",
                f"{ratio:.2f}",
                f"{np.mean([run.p300_d_prime or 0 for run in before]):.2f}",
                before[-1].component,
                f"{three_star_share(before):.0%}",
                f"{three_star_share(after):.0%}",
            ]
            for person, focus, ratio, before, after in zip(
                people, real, ratios, unchanged, grown, strict=True
            )
        ),
    )
    before, after = (three_star_share([run for runs in each for run in runs]) for each in (unchanged, grown))
    changes = [first.stars != second.stars for runs in unchanged for first, second in pairwise(runs)]
    verdicts = [day.fading for days in courses for day in days[1:] if day.fading]
    off = np.abs(ratios - 1).mean()
    false = len(verdicts) - verdicts.count("no clear change")
    print(f"\nA twin's focus is {ratios.mean():.2f} of its person's, and {off:.0%} off, on average.")
    print(f"Three stars come in {before:.0%} of unchanged runs, and in {after:.0%} once the P300 has grown.")
    print(f"Stars change between {np.mean(changes):.0%} of successive unchanged runs.")
    print(f"{false} of {len(verdicts)} sessions are falsely said to fade or grow.")
    ever_false = print_trends(courses)
    stars_hold = before <= 0.25 and after > 0.5
    return off <= 0.3 and stars_hold and false <= 0.05 * len(verdicts) and ever_false <= 0.15


if __name__ == "__main__":
    if not FIELD.is_dir():
        sys.exit(f"There are no recordings in {FIELD}.")
    sys.exit(0 if main() else "A target was missed.")
