"""Whether play rewards attention, with simulated players: `python -m tests.benchmarks.training [PART]…`."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

# Before numpy loads, as each core gets a process of its own.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.reports.attention import Attention, selection_minutes
from mindspell.game.simulation.players import SimulatedPlayer, play_day, preview

from ..support import FIELD, new_session
from .decoders.people import print_table

FIRST_SEED = int(os.environ.get("MINDSPELL_FIRST_SEED", 100))
BACKGROUNDS = {
    "synthetic": {},
    "children, calibration": {"background": FIELD / "children" / "calibration_eeg.vhdr"},
    "children, test": {"background": FIELD / "children" / "test_eeg.vhdr"},
    "muse-s1": {"background": FIELD / "muse-s1" / "otherday_eeg.vhdr"},
}
CHILDREN = [name for name in BACKGROUNDS if name.startswith("children")]
CHEATS = {"blinks": "blink", "clenches": "clench", "idles": "none"}
FADING_HEADSET = {"rate": 64, "channels": "Fz,Cz,Pz,Oz"}


def seeds(count):
    return range(FIRST_SEED, FIRST_SEED + count)


def in_parallel(function, cases):
    with ProcessPoolExecutor() as pool:
        return list(pool.map(function, *zip(*cases, strict=True)))


def days_of(player, sessions, seed):
    return preview(load_profile("child"), sessions, seed, lambda done: None, {"custom": player})["custom"]


def total(days, measure):
    return sum(getattr(day, measure) for day in days)


def runs_in(days):
    return sum(len(day.runs) for day in days)


def weak():
    rows = []
    met = True
    for name in CHILDREN:
        player = SimulatedPlayer(BACKGROUNDS[name] | {"attention": 0.5})
        players = in_parallel(days_of, [(player, 4, seed) for seed in seeds(8)])
        later = [day for days in players for day in days[1:]]
        shares = [total(days[1:], "successes") / total(days[1:], "selections") for days in players]
        share = total(later, "successes") / total(later, "selections")
        opening = max(day.opening_minutes for days in players for day in days)
        met &= share >= 0.65 and opening <= 4
        rows.append(
            [
                name,
                f"{np.mean([days[0].opening_minutes for days in players]):.1f}",
                f"{np.mean([day.opening_minutes for day in later]):.1f}",
                f"{opening:.1f}",
                f"{share:.0%} ({min(shares):.0%}–{max(shares):.0%})",
                f"{total(later, 'selections') / len(later):.0f}",
                f"{total(later, 'stars') / runs_in(later):.1f}",
            ]
        )
    header = ["Background", "Opening, day 1", "Later", "Longest", "Succeed", "Turns a day", "Stars a run"]
    print_table(header, rows)
    return met


def cheating_row(name, doing, counts):
    """Two days of cheating, from the start and after an honest day. Their totals are added to `counts`."""
    cheats = {"attention": 0, "cheat": CHEATS[doing]}
    honest = BACKGROUNDS[name] | {"attention": 0.5 if name in CHILDREN else 1}
    cases = [(SimulatedPlayer(honest, cheats), 3, seed) for seed in seeds(3)]
    cases += [(SimulatedPlayer(honest | cheats), 2, seed) for seed in seeds(3)]
    players = in_parallel(days_of, cases)
    row = [name, doing]
    for group in (players[3:], players[:3]):
        days = [day for days in group for day in days[-2:]]
        counts.append(
            np.array(
                [total(days, "successes"), total(days, "selections"), total(days, "stars"), runs_in(days)]
            )
        )
        row.append(f"{total(days, 'successes')}/{total(days, 'selections')}")
        row.append(f"{total(days, 'stars')}, {total(days, 'runs_won')}/{runs_in(days)}")
    return row


def cheating():
    counts = []
    header = ["From the start: turns", "Stars, runs won", "After an honest day: turns", "Stars, runs won"]
    rows = (cheating_row(name, doing, counts) for doing, name in product(CHEATS, BACKGROUNDS))
    print_table(["Background", "The player", *header], rows)
    successes, turns, stars, runs = np.transpose(counts)
    print(
        f"\nIn all, {successes.sum()} of {turns.sum()} turns, and {stars.sum()} stars in {runs.sum()} runs."
    )
    # One case has some 20 runs, in which a single star by luck would miss the target.
    by_case = np.reshape(counts, (len(CHEATS), len(BACKGROUNDS), -1, 4)).sum(axis=2)
    totals = np.vstack([by_case.sum(axis=0), by_case.sum(axis=1)])
    return bool((successes <= 0.05 * turns).all() and (totals[:, 2] <= 0.05 * totals[:, 3]).all())


def staring():
    rows = []
    for name, attention in (("synthetic", 1), ("synthetic", 0.6), ("children, calibration", 1)):
        player = SimulatedPlayer(BACKGROUNDS[name] | {"attention": attention}, {"p300": 0})
        players = in_parallel(days_of, [(player, 4, seed) for seed in seeds(4)])
        by_day = list(zip(*players, strict=True))
        stars = [f"{total(days, 'stars') / max(runs_in(days), 1):.2f}" for days in by_day]
        p300 = [f"{np.mean([day.p300_d_prime for day in by_day[index]]):.2f}" for index in (0, -1)]
        rows.append([f"{name}, {attention}", *stars, *p300])
    header = ["Stars a run, attending", "Staring, day 2", "3", "4", "P300 focus, attending", "Day 4"]
    print_table(["Background, attention", *header], rows)


def play_tiring(config, day, seed, missed_at_the_end):
    """Play a day, and miss a share of the flashes that grows steadily through the dose."""
    rng = np.random.default_rng([seed, day])
    dose_s = 60 * config.loaded.profile.daily_minutes
    missed = 0

    def tire(session):
        nonlocal missed
        missed = missed_at_the_end * min(session.clock() / dose_s, 1)

    return play_day(config, day, seed, lambda scene: None if rng.random() < missed else scene.suggested, tire)


def fading_of(missed_at_the_end, seed):
    """What each session's report says of fading, and what the report over time says."""
    with TemporaryDirectory() as home:
        config = new_session(Path(home), "child", demo=False, attention=0.7, **FADING_HEADSET).config
        folders = [play_tiring(config, day, seed, missed_at_the_end).folder for day in range(6)]
        sessions = [(files, selection_minutes(files)) for files in map(SessionFiles, folders)]
        return [Attention([session]).trend for session in sessions], Attention(sessions).trend


def fading():
    rows = []
    for name, missed in {"unchanged": 0, "tires": 0.5}.items():
        found = in_parallel(fading_of, [(missed, seed) for seed in seeds(10)])
        reports = {
            "on a session": [trend for trends, _overall in found for trend in trends],
            "over time": [overall for _trends, overall in found],
        }
        for report, trends in reports.items():
            rows.append(
                [name, report, *map(trends.count, ("improving", "no clear change", "declining", None))]
            )
    print_table(["The player", "Report", "Grew", "No clear change", "Faded", "Too few runs"], rows)


PARTS = {"weak": weak, "cheating": cheating, "staring": staring, "fading": fading}

if __name__ == "__main__":
    if not FIELD.is_dir():
        sys.exit(f"There are no recordings in {FIELD}.")
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"There is no part {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
    missed = []
    for part in sys.argv[1:] or PARTS:
        print(f"\n## {part}\n", flush=True)
        if PARTS[part]() is False:
            missed.append(part)
    sys.exit(f"A target was missed in: {', '.join(missed)}." if missed else 0)
