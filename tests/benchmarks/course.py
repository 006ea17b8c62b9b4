"""Six weeks of each preset, for a weak and a strong player: `python -m tests.benchmarks.course [PRESET]…`.

The strong ones are twins. The weak one has the simulator's responses at half their size, over children's EEG.
 With MINDSPELL_KEEP set to a folder, their data stays.
"""

# First, as it sets numpy's threads.
from .courses import SEED, in_parallel, p300_focus, share_filled, twin

# isort: split

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from mindspell.game.simulation.players import SimulatedSession, play_day

from ..support import FIELD, new_session
from .decoders.people import print_table

# Each preset's strong player, with the longest sessions first.
TWINS = {
    "standard": "br41n-s1",
    "older-adult": "guger-s8",
    "campaign": "mobilab",
    "teenager": "br41n-s3",
    "hands-free": "br41n-s1",
    "child": "guger-s10",
    "gentle-start": "mobilab",
}
WEAK = {"background": FIELD / "children" / "test_eeg.vhdr", "attention": 0.5}
DAYS, MOST_DAYS = 30, 36
NOVELTIES = ("game:", "tier:", "guardian:")


def course(preset, player):
    """A row of the table, and whether its targets are met. Play goes on past the course until all is lit."""
    with TemporaryDirectory() as scratch:
        home = Path(os.environ.get("MINDSPELL_KEEP", scratch), f"{preset}-{player}")
        config = new_session(home, preset, demo=False, **WEAK if player == "weak" else twin(player)).config
        lanterns = len(config.progress().levels)
        days, met = [], set()
        while len(days) < DAYS or (len(days) < MOST_DAYS and days[-1].levels_cleared < lanterns):
            days.append(SimulatedSession.of(play_day(config, len(days), SEED), met))
            met |= set(days[-1].firsts)
        progress = config.progress()
    runs = [run for day in days for run in day.runs if run.tier]
    guarded = [run for run in runs if run.guardian]
    # The day's last game is planned to fit what is left of the dose.
    minutes = np.array([run.seconds / 60 for day in days for run in day.runs[:-1] if run.tier])
    lit_on = next((number for number, day in enumerate(days, 1) if day.levels_cleared == lanterns), None)
    new_on = [
        n for n, day in enumerate(days[:DAYS], 1) if any(id_.startswith(NOVELTIES) for id_ in day.firsts)
    ]
    row = [
        preset,
        player,
        f"{p300_focus(runs):.2f}",
        f"{share_filled(runs):.0%}, {share_filled(guarded):.0%}",
        f"{np.median(minutes):.1f}",
        f"{max(day.longest_turn_s for day in days):.1f}",
        lit_on or f"{days[-1].levels_cleared} of {lanterns}",
        f"{len(new_on)}, {new_on[-1]}",
        len(progress.isle.things),
        progress.stars_earned,
    ]
    print(*row, file=sys.stderr, flush=True)
    return row, bool(lit_on and lit_on >= 25 and len(new_on) >= 20 and new_on[-1] >= 26)


if __name__ == "__main__":
    cases = [(preset, player) for preset in sys.argv[1:] or TWINS for player in ("weak", TWINS[preset])]
    rows, met = zip(*in_parallel(course, cases), strict=True)
    header = ["Preset", "Player", "P300 focus", "Rings filled; against guardians", "A game's minutes"]
    header += [
        "Longest turn, s",
        "Last lantern, on day",
        "Days with something new; the last",
        "Things",
        "Stars",
    ]
    print_table(header, rows)
    sys.exit(0 if all(met) else "A course missed a target of its pacing.")
