"""A clinic after years: a report on 200 sessions, and the longest that the window stands still.

The names of some of `standstill`'s walks choose only those.
"""

import os
import random
import shutil
import string
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from mindspell.game.profiles.editing import Draft
from mindspell.game.records.database.store import Store
from mindspell.game.records.exchange.backup import back_up
from mindspell.game.records.players.pin import set_pin
from mindspell.game.records.players.prescription import Prescriptions
from mindspell.game.reports.measures import keep_measures
from mindspell.game.simulation.players import play_day

from ..support import MINDSPELL, new_session
from ..x11 import virtual_display
from .standstill import PIN, WALKS

SESSIONS, REPORT_S = 200, 20
PLAYERS, WORDS = 30, 2000
SCREEN = "1920x1080"
HEADSET = {"channels": "biosemi32", "rate": 256}


def day_after(record):
    started = record.started + timedelta(days=1)
    return record.model_copy(update={"id": f"{started:%Y%m%d}", "started": started, "follows": (record.id,)})


def fill(home):
    """One simulated session of Standard training with 32 channels, stored on 200 days, with its measures."""
    config = new_session(home, "standard", demo=False, **HEADSET).config
    store = config.store
    folder = play_day(config, 0).folder
    keep_measures(store.sessions())
    (record,) = store.records(config.player).values()
    for _day in range(1, SESSIONS):
        record = day_after(record)
        shutil.copytree(folder, folder.with_name(record.id), copy_function=os.link)
        store.put_session(config.player.id, record)


def report_s(home):
    began_s = time.perf_counter()
    command = [*MINDSPELL, "report", "--player", "Tester", "--out", home / "a.html"]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began_s


def add_players(home):
    """Each has a profile of their own, with as many words as one may have."""
    store = Store(home)
    rng = random.Random(1)
    draft = Draft("standard")
    draft.set("words", ["".join(rng.choices(string.ascii_uppercase, k=5)) for _ in range(WORDS)])
    for number in range(PLAYERS):
        draft.set("title", f"Words {number}")
        draft.save(home / "profiles" / f"words-{number}.toml", replace=False)
        Prescriptions(store, store.player_named(f"Patient {number}")).assign(f"words-{number}")


def set_up_computer(home, files):
    """A PIN, a simulated headset of 32 channels, and the backup of a smaller clinic."""
    store = Store(home)
    set_pin(store, PIN)
    store.remember_headset("simulated", HEADSET)
    other = Store(files / "other")
    other.player_named("Somebody")
    back_up(other, files / "small.zip", lambda done: None)


def stays_lively(walk, files):
    """Walk through the real window, in a process that has done nothing else."""
    with virtual_display(SCREEN) as display:
        command = [sys.executable, "-m", "tests.benchmarks.standstill", walk, files]
        return subprocess.run(command, env=os.environ | {"DISPLAY": display}).returncode == 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        files = Path(scratch)
        home = files / "home"
        os.environ["MINDSPELL_HOME"] = str(home)
        fill(home)
        add_players(home)
        set_up_computer(home, files)
        print(f"A report on {SESSIONS} sessions takes {(took_s := report_s(home)):.1f} s", flush=True)
        are_met = [stays_lively(walk, files) for walk in sys.argv[1:] or WALKS]
    sys.exit(int(took_s > REPORT_S or not all(are_met)))
