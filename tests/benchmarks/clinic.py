"""A clinic after years: a report on 200 sessions, and the longest that the window stands still."""

import os
import random
import shutil
import string
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from mindspell.game.profiles.editing import Draft
from mindspell.game.records.roster import Roster
from mindspell.game.records.rows import merge, rows_of
from mindspell.game.records.store import Store
from mindspell.game.reports.measures import keep_measures
from mindspell.game.session.simulation import play_day

from ..offscreen import open_offscreen
from ..support import MINDSPELL, new_session

SESSIONS, REPORT_S = 200, 20
PLAYERS, WORDS, STILL_S = 30, 2000, 0.2


def fill(home):
    """One simulated session of Standard training with 32 channels, stored on 200 days, with its measures."""
    config = new_session(home, "standard", demo=False, channels="biosemi32", rate=256).config
    store = config.store
    folder = play_day(config, 0).folder
    keep_measures(store.sessions())
    rows = rows_of(store, config.player.id)
    (first,) = rows.sessions
    for day in range(1, SESSIONS):
        started = datetime.fromisoformat(first.started) + timedelta(days=day)
        copy = first.model_copy(update={"id": f"{started:%Y%m%d}", "started": started.isoformat()})
        shutil.copytree(folder, folder.with_name(copy.id), copy_function=os.link)
        rows.sessions.append(copy)
    with store.connection() as db:
        merge(db, rows)


def report_s(home):
    began_s = time.perf_counter()
    command = [*MINDSPELL, "report", "--player", "Tester", "--out", home / "a.html"]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began_s


def add_players(home):
    """Each has a profile of their own, with as many words as one may have."""
    roster = Roster(Store(home))
    rng = random.Random(1)
    draft = Draft("standard")
    draft.set("words", ["".join(rng.choices(string.ascii_uppercase, k=5)) for _ in range(WORDS)])
    for number in range(PLAYERS):
        draft.set("title", f"Words {number}")
        draft.save(home / "profiles" / f"words-{number}.toml", replace=False)
        roster.assign(roster.add(f"Patient {number}"), f"words-{number}")


def waits_s(home):
    """For each thing that is done, the longest time from one frame to the next without a progress bar."""
    waits = {}
    with open_offscreen((1280, 720)) as game:
        from mindspell.game.screens.toolkit.jobs import JobScreen

        shown_s, has_bar = [0], [False]

        def drawn():
            if not has_bar[0]:
                waits[doing] = max(waits.get(doing, 0), time.perf_counter() - shown_s[0])
            shown_s[0], has_bar[0] = time.perf_counter(), isinstance(game.screen, JobScreen)

        game.start(home, noise=1)
        game.on_frame = drawn
        office = ["I understand", "Therapist", "More", "More", "More", "Tester", "Sessions", "Back", "Back"]
        editor = ["Data", "Back", "Profiles", "Words 0  (yours)", "Edit", "break_s", "9", "Levels"]
        leaving = ["down:2", "Save", "Back", "Back", "Back", "Patient 0", "No, never", "Map", "Back"]
        playing = ["Settings", "Change player", "More", "More", "More", "Tester", "No, never", "Map"]
        for step in (*office, *editor, *leaving, *playing):
            doing = f"{game.title}: {step}"
            shown_s[0] = time.perf_counter()
            game.type(step) if step.isdigit() else game.click(step)
    return waits


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        os.environ["MINDSPELL_HOME"] = str(home)
        fill(home)
        add_players(home)
        waits = waits_s(home)
        for doing in sorted(waits, key=waits.get, reverse=True)[:5]:
            print(f"{waits[doing]:.2f} s  {doing}")
        print(f"A report on {SESSIONS} sessions takes {(took_s := report_s(home)):.1f} s")
    sys.exit(int(took_s > REPORT_S or max(waits.values()) > STILL_S))
