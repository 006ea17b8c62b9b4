"""Simulated people who play as real ones do: day by day, through every screen's question."""

from dataclasses import replace
from datetime import datetime, timedelta

from mindspell.game.session.clock import VirtualClock
from mindspell.game.session.headless import FRAME_S, run_headless
from mindspell.game.session.scenes import Playing
from mindspell.game.session.session import Session
from support import new_session

ATTENTION = {"weak": 0.35, "middling": 0.6, "strong": 1.0}
SMALL_HEADSET = {"rate": 128, "channels": "Fz,Cz,Pz,P3,P4,PO7,PO8,Oz"}
_GIVES_UP_AFTER_S = 4 * 3600


def attentively(scene):
    return scene.target or "HI✓"[min(len(scene.marks), 2)]


def play_day(setup, day, seed=0, look=attentively, react=lambda session: None):
    """`react` sees each scene first. The session's `seen` lists them."""
    setup = replace(setup, demo=False, now=lambda: datetime(2026, 1, 1, 10) + timedelta(days=day))
    session = Session(setup, 1000 * seed + day, VirtualClock(), FRAME_S)
    session.seen = []

    def watch():
        scene = session.scene
        if isinstance(scene, Playing):
            session.gaze = look(scene)
        else:
            session.seen.append(scene)
            session.proceed()
        react(session)
        assert session.clock() < _GIVES_UP_AFTER_S, "The player is stuck."

    run_headless(session, watch)
    return session


def play_through(setup, seed=0, most_days=40):
    """Until every lantern is lit. Returns each day's results."""
    setup, days = replace(setup, demo=False), []
    while not all(each.lit for each in setup.progress().standings.values()):
        assert len(days) < most_days, "The player is stuck."
        results = play_day(setup, len(days), seed).scene.results
        days.append([each for each in results if each.run.stage == "training"])
    return days


def campaign_setup(home, **settings):
    return new_session(home, "campaign", demo=False, **SMALL_HEADSET | settings).setup
