"""Simulated people who play a profile as real ones do: day by day, answering every screen."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from ...drivers.simulated import SimulatedDriver
from ..acquisition.headsets import configure
from ..clock import VirtualClock
from ..profiles.loading import LoadedProfile
from ..records.database.store import Store
from ..rules.flashing.run import RunRecord
from ..session.config import SessionConfig
from ..session.session import Session
from ..session.timeline.headless import FRAME_S, run_headless
from ..session.timeline.scenes import Playing, Rest

ATTENTION = {"weak": 0.35, "middling": 0.6, "strong": 1.0}
SMALL_HEADSET = {"rate": 128, "channels": "Fz,Cz,Pz,P3,P4,PO7,PO8,Oz"}
LONGEST_MINUTES = 90


def attentively(scene: Playing) -> str | None:
    """Where a simulated player looks who does as the game asks."""
    return scene.suggested


def on_day(config: SessionConfig, day: int) -> SessionConfig:
    """The same player, on this day of their course."""
    return replace(config, now=lambda: datetime(2026, 1, 1, 10) + timedelta(days=day))


def play_day(
    config: SessionConfig,
    day: int,
    seed: int = 0,
    look: Callable[[Playing], str | None] = attentively,
    react: Callable[[Session], None] = lambda session: None,
) -> Session:
    """Play a day's session. The player rests through each break, and gives up after `LONGEST_MINUTES`.

    They take the game and the move that are suggested, and lose count when asked.
    """
    session = Session(on_day(config, day), 1000 * seed + day, VirtualClock(), FRAME_S)

    def watch() -> None:
        scene = session.scene
        if isinstance(scene, Playing) and scene.phase != "choose":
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
    """A session in brief. `minutes` include calibration and breaks, but not the time to read the screens.

    The other minutes are those at a board. The runs are those of training that had targets, and each d′
    is their mean. The decoder is for the board, so on a day in the spot its d′ is that of the check.
    """

    minutes: float
    opening_minutes: float
    longest_stretch_minutes: float
    longest_turn_s: float
    outcome: str
    runs: list[RunRecord]
    runs_won: int
    stars: int
    d_prime: float | None
    p300_d_prime: float | None
    levels_cleared: int
    games: list[str]
    firsts: list[str]

    @classmethod
    def of(cls, session: Session, met_before: Collection[str]) -> "SimulatedSession":
        """The summary of a session that has ended. `met_before` are the firsts of earlier ones."""
        assert session.parts
        training = [run for run in session.runs if run.stage == "training"]
        runs = [run for run in training if run.target]
        checks = [run for run in session.runs if run.stage == "evaluation"]
        time = session.parts.dose.time
        opening_s = session.parts.runs.player.opening_s
        return cls(
            minutes=session.clock() / 60,
            opening_minutes=(time.session_s if opening_s is None else opening_s) / 60,
            longest_stretch_minutes=time.longest_stretch_s / 60,
            longest_turn_s=session.parts.runs.player.turns.counts.longest_flashing_s,
            outcome=str(session.outcome),
            runs=runs,
            runs_won=sum(bool(run.passed) for run in runs),
            stars=sum(run.stars or 0 for run in runs),
            d_prime=_mean(run.d_prime for run in [run for run in runs if not run.in_spot] or checks or runs),
            p300_d_prime=_mean(run.p300_d_prime for run in runs),
            levels_cleared=session.progress.lanterns,
            games=list(dict.fromkeys(run.game for run in training if run.game)),
            firsts=[first for first in session.progress.met if first not in met_before],
        )

    @property
    def selections(self) -> int:
        return sum(len(run.target) for run in self.runs)

    @property
    def successes(self) -> int:
        return sum(run.right for run in self.runs)

    @property
    def three_star_runs(self) -> int:
        """How many of the runs earned three stars."""
        return sum(run.stars == 3 for run in self.runs)

    @property
    def accuracy(self) -> float | None:
        return self.successes / self.selections if self.runs else None


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


@dataclass(frozen=True)
class SimulatedPlayer:
    """The simulated driver's settings for a player, and those that change from their second session on."""

    settings: Mapping[str, object]
    later: Mapping[str, object] = field(default_factory=dict)


USUAL_PLAYERS = {name: SimulatedPlayer({"attention": attention}) for name, attention in ATTENTION.items()}


def preview(
    loaded: LoadedProfile,
    sessions: int,
    seed: int,
    progress: Callable[[float], None],
    players: Mapping[str, SimulatedPlayer] = USUAL_PLAYERS,
) -> dict[str, list[SimulatedSession]]:
    """Each player's first sessions, through the whole data path. Nothing is kept."""
    found: dict[str, list[SimulatedSession]] = {name: [] for name in players}
    usual_s = 60 * (loaded.profile.daily_minutes or 25)

    def report(session: Session) -> None:
        done = sum(map(len, found.values())) + session.clock() / (session.clock() + usual_s / 4)
        progress(done / sessions / len(players))

    for name, player in players.items():
        first = configure(SimulatedDriver, {**SMALL_HEADSET, **player.settings})
        later = configure(SimulatedDriver, {**SMALL_HEADSET, **player.settings, **player.later})
        with TemporaryDirectory() as scratch:
            store = Store(Path(scratch))
            for day in range(sessions):
                config = SessionConfig(store, store.player_named(name), loaded, later if day else first)
                session = play_day(config, day, seed, react=report)
                if session.error:
                    raise session.error
                met = {first for earlier in found[name] for first in earlier.firsts}
                found[name].append(SimulatedSession.of(session, met))
    return found
