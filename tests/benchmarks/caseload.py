"""`players list` on a caseload of 500 sessions and on one of 5000, which may take ten times as long."""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from mindspell.game.cli import build_app
from mindspell.game.records.database import session_rows
from mindspell.game.records.database.store import Store
from mindspell.game.simulation.players import SMALL_HEADSET, play_day
from typer.testing import CliRunner

from ..support import new_session
from .clinic import day_after

FEW, MANY = 500, 5000


def one_session(home):
    config = new_session(home, "campaign", demo=False, **SMALL_HEADSET).config
    play_day(config, 0)
    (record,) = config.store.records(config.player).values()
    return record


def fill(home, record, players, sessions):
    store = Store(home)
    for number in range(players):
        player = store.player_named(f"Patient {number}")
        with store.connection() as db:
            for _session in range(sessions // players):
                session_rows.put(db, player.id, record := day_after(record))


def listing_s(home):
    """The median of five runs, without the start of Python."""
    os.environ["MINDSPELL_HOME"] = str(home)
    times_s = []
    for _run in range(5):
        began_s = time.perf_counter()
        CliRunner().invoke(build_app("players"), ["players", "list", "--json"], catch_exceptions=False)
        times_s.append(time.perf_counter() - began_s)
    return median(times_s)


if __name__ == "__main__":
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        record = one_session(Path(scratch, "first"))
        for growth, players in (("more players", (10, 100)), ("longer courses", (10, 10))):
            times_s = []
            for count, sessions in zip(players, (FEW, MANY), strict=True):
                fill(home := Path(scratch, f"{growth}-{sessions}"), record, count, sessions)
                times_s.append(listing_s(home))
            ratios.append(times_s[1] / times_s[0])
            print(f"With {growth}: {times_s[0]:.3f} s, then {times_s[1]:.3f} s: {ratios[-1]:.1f} times")
    sys.exit(int(max(ratios) > MANY / FEW))
