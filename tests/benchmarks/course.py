"""Six weeks of each preset, with twins: `python -m tests.benchmarks.course [PRESET]…`.

The recorded people are dealt out among the presets. With MINDSPELL_KEEP set to a folder, their data stays.
"""

# First, as it sets numpy's threads.
from .courses import EVERYBODY, SEED, in_parallel, p300_focus, twin

# isort: split

import os
import sys
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.simulation.players import SimulatedSession, play_day

from ..support import new_session
from .decoders.people import print_table

PRESETS = ("standard", "older-adult", "campaign", "child", "gentle-start")
SESSIONS = 30


def course(preset, player):
    with TemporaryDirectory() as scratch:
        home = Path(os.environ.get("MINDSPELL_KEEP", scratch), f"{preset}-{player}")
        config = new_session(home, preset, demo=False, **twin(player)).config
        days, filled, games, met = [], 0, [], set()
        for day in range(SESSIONS):
            session = play_day(config, day, SEED)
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
        f"{p300_focus(games):.2f}",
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
    dealt = sorted(zip(cycle(PRESETS), EVERYBODY))
    rows = in_parallel(course, [case for case in dealt if case[0] in (sys.argv[1:] or PRESETS)])
    header = ["Preset", "Twin of", "P300 focus", "Dose filled", "Something new", "Turns that succeed"]
    header += ["A game's minutes; within 2–4", "Repetitions", "Highest challenge", "Lanterns", "Things"]
    print_table(header, rows)
    sys.exit(
        0 if all(row[3] == row[4] == SESSIONS for row in rows) else "A session was short or held nothing new."
    )
