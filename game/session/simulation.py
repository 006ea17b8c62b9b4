"""Simulated people who play a profile as real ones do: day by day, answering every screen."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from ...drivers.simulated import SimulatedDriver
from ..acquisition.headsets import configure
from ..clock import VirtualClock
from ..profiles.loading import LoadedProfile
from ..records.store import Store
from ..rules.flashing.run import Run
from .config import SessionConfig
from .headless import FRAME_S, run_headless
from .scenes import Playing, Rest
from .session import Session

ATTENTION = {"weak": 0.35, "middling": 0.6, "strong": 1.0}
SMALL_HEADSET = {"rate": 128, "channels": "Fz,Cz,Pz,P3,P4,PO7,PO8,Oz"}
LONGEST_MINUTES = 90


def attentively(scene: Playing) -> str | None:
    """Where a simulated player looks who does as the game asks."""
    return scene.suggested


def play_day(
    config: SessionConfig,
    day: int,
    seed: int = 0,
    look: Callable[[Playing], str | None] = attentively,
    react: Callable[[Session], None] = lambda session: None,
) -> Session:
    """Play a day's session. The player rests through each break, and gives up after `LONGEST_MINUTES`."""
    config = replace(config, demo=False, now=lambda: datetime(2026, 1, 1, 10) + timedelta(days=day))
    session = Session(config, 1000 * seed + day, VirtualClock(), FRAME_S)

    def watch() -> None:
        scene = session.scene
        if isinstance(scene, Playing):
            session.gaze = look(scene)
        elif not (isinstance(scene, Rest) and scene.left_s):
            session.proceed()
        react(session)
        if session.clock() > 60 * LONGEST_MINUTES:
            session.stop()

    run_headless(session, watch)
    return session


@dataclass(frozen=True)
class SimulatedSession:
    """A session in brief. `minutes` include calibration and breaks, but not the time to read the screens."""

    minutes: float
    outcome: str
    runs: list[Run]
    levels_cleared: int

    @property
    def accuracy(self) -> float | None:
        return (
            sum(run.right for run in self.runs) / sum(len(run.target) for run in self.runs)
            if self.runs
            else None
        )


def preview(
    loaded: LoadedProfile, sessions: int, seed: int, progress: Callable[[float], None]
) -> dict[str, list[SimulatedSession]]:
    """Each kind of player's first sessions, through the whole data path. Nothing is kept."""
    found: dict[str, list[SimulatedSession]] = {player: [] for player in ATTENTION}
    usual_s = 60 * (loaded.profile.daily_minutes or 25)

    def report(session: Session) -> None:
        done = sum(map(len, found.values())) + session.clock() / (session.clock() + usual_s / 4)
        progress(done / sessions / len(ATTENTION))

    for player, attention in ATTENTION.items():
        with TemporaryDirectory() as scratch:
            store = Store(Path(scratch))
            headset = configure(SimulatedDriver, {"attention": attention, **SMALL_HEADSET})
            config = SessionConfig(store, store.player_named(player), loaded, headset)
            for day in range(sessions):
                session = play_day(config, day, seed, react=report)
                if session.error:
                    raise session.error
                runs = [run for run in session.runs if run.stage == "training" and run.target]
                lit = session.progress.lanterns
                found[player].append(SimulatedSession(session.clock() / 60, str(session.outcome), runs, lit))
    return found
