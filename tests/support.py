"""What the tests and the benchmarks share."""

import csv
import json
import os
import re
import shutil
import sysconfig
from pathlib import Path

import pytest
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.clock import VirtualClock
from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.database.store import Store
from mindspell.game.session.config import SessionConfig
from mindspell.game.session.session import Session
from mindspell.game.session.timeline.headless import FRAME_S, run_headless
from mindspell.game.simulation.demo import Demo
from mindspell.game.simulation.players import play_day
from sklearn.metrics import roc_auc_score

CHECKOUT = Path(__file__).parents[1]
MINDSPELL = [str(Path(sysconfig.get_path("scripts")) / "mindspell")]
RECORDINGS = Path(os.environ.get("MINDSPELL_RECORDINGS", CHECKOUT.parent / "shared" / "recordings"))


FIELD = RECORDINGS.with_name("field")


def require(present, reason):
    """Skip for what this machine lacks, except in CI, where every test must run."""
    if not present:
        (pytest.fail if os.environ.get("MINDSPELL_REQUIRE_ALL") else pytest.skip)(reason)


def new_session(home, profile, seed=1, demo=True, driver=SimulatedDriver, clock=None, **settings):
    store = Store(home)
    config = SessionConfig(
        store, store.player_named("Tester"), load_profile(str(profile)), configure(driver, settings)
    )
    return (Demo if demo else Session)(config, seed, clock or VirtualClock(), FRAME_S)


def simulate(home, profile, seed=1, **settings):
    session = new_session(home, profile, seed, **settings)
    run_headless(session)
    return session


def read_table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def read_log(folder, kind):
    entries = map(json.loads, (folder / "log.jsonl").read_text(encoding="utf-8").splitlines())
    return [entry for entry in entries if entry["type"] == kind]


def session_auc(folder):
    """Over the flashes that were scored live, by a decoder that was fitted before they appeared."""
    flashes = zip(read_table(folder / "session_events.tsv"), read_table(folder / "scores.tsv"), strict=True)
    scored = [(a["trial_type"] == "target", float(b["score"])) for a, b in flashes if b["score"] != "n/a"]
    return roc_auc_score(*zip(*scored, strict=True))


def text_of(path):
    """A report's words. Its page must run no script, and load nothing."""
    page = path.read_text(encoding="utf-8")
    assert "<script" not in page
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))
    return " ".join(re.sub(r"<[^>]*>", " ", page.partition("</head>")[2]).split())


def doc_example(page, heading, language):
    """The first code block in this language after a heading of the manual."""
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    return text.split(f"# {heading}\n")[1].split(f"```{language}\n")[1].partition("```")[0]


def turning_cheat(after_targets):
    """A simulated player who attends to this many targets, and from then on only cheats."""

    class TurningCheat(SimulatedDriver):
        looks = 0

        def on_flash(self, flash):
            self.looks += flash.looked_at
            onset_s, honest = flash.onset_s - self._started_s, self.looks <= after_targets
            self._head.see(onset_s, flash.looked_at and honest)
            if flash.looked_at and not honest:
                getattr(self._head, self.settings.cheat)(onset_s)

    return TurningCheat


def crash(config, after_runs):
    """Play, and leave the data folder as it was at this moment. Returns the session's folder."""
    home, copy = config.store.folder, config.store.folder.with_name("at-the-crash")

    def react(session):
        if len(session.runs) == after_runs and not session.outcome:
            shutil.copytree(home, copy)
            session.stop()

    folder = play_day(config, 0, react=react).folder
    shutil.rmtree(home)
    copy.rename(home)
    return folder
