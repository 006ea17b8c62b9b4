"""Six weeks of each preset, with simulated players: `python -m tests.benchmarks.course [PRESET]…`.

With MINDSPELL_KEEP set to a folder, each player's data stays there.
"""

import os
import sys
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from .training import FIRST_SEED, in_parallel  # isort: skip

import numpy as np
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.simulation.players import ATTENTION, SMALL_HEADSET, SimulatedSession, play_day

from ..support import new_session
from .decoders.people import print_table

PRESETS = ("standard", "older-adult", "campaign", "child", "gentle-start")
SESSIONS = 30


def course(preset, player):
    with TemporaryDirectory() as scratch:
        home = Path(os.environ.get("MINDSPELL_KEEP", scratch), f"{preset}-{player}")
        config = new_session(home, preset, demo=False, attention=ATTENTION[player], **SMALL_HEADSET).config
        days, filled, games, met = [], 0, [], set()
        for day in range(SESSIONS):
            session = play_day(config, day, FIRST_SEED)
            days.append(SimulatedSession.of(session, met))
            met |= set(days[-1].firsts)
            filled += session.parts.dose.time.is_reached
            # The day's last game is planned to fit what is left of the dose.
            games += [run for run in SessionFiles(session.folder).runs if run.tier][:-1]
        progress = config.progress()
    minutes = np.array([run.seconds / 60 for run in games])
    all_lit = [number for number, day in enumerate(days, 1) if day.levels_cleared == len(progress.levels)]
    row = [
        preset,
        player,
        filled,
        sum(bool(day.firsts) for day in days),
        f"{sum(day.successes for day in days) / sum(day.selections for day in days):.0%}",
        f"{np.median(minutes):.1f}, {np.mean((minutes >= 2) & (minutes <= 4)):.0%}",
        f"{np.median([run.repetitions for run in games]):g}",
        max(run.challenge for run in games),
        f"all on day {all_lit[0]}" if all_lit else f"{progress.lanterns} of {len(progress.levels)}",
        len(progress.isle.things),
    ]
    print(*row, file=sys.stderr, flush=True)
    return row


if __name__ == "__main__":
    rows = in_parallel(course, list(product(sys.argv[1:] or PRESETS, ("weak", "strong"))))
    header = ["Preset", "Player", "Dose filled", "Something new", "Turns that succeed"]
    header += ["A game's minutes; within 2–4", "Repetitions", "Highest challenge", "Lanterns", "Things"]
    print_table(header, rows)
    sys.exit(
        0 if all(row[2] == row[3] == SESSIONS for row in rows) else "A session was short or held nothing new."
    )
