"""Runs simulated players through each arm of a study, and compares the arms' training."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ...drivers import DriverSettings
from ...drivers.simulated import SimulatedDriver
from ..acquisition.headsets import Headset, configure
from ..clock import VirtualClock
from ..errors import GameError
from ..profiles.loading import LoadedProfile
from ..records.database.store import Store
from ..records.sessions.reading import SessionFiles
from ..reports.html import render
from ..rules.flashing.run import RunRecord
from ..session.config import SessionConfig
from ..session.session import Session
from ..session.timeline.headless import FRAME_S, run_headless
from ..simulation.demo import Demo
from ..simulation.players import ATTENTION
from .cohort import EVERYONE
from .figures import Panel, panels
from .pool import in_parallel

_HEADSET = {"rate": 256, "channels": "Fz,C3,Cz,C4,P3,Pz,P4,Oz"}
# Mean repetitions by run, with feedback, in Arvaneh, Robertson and Ward 2019.
PUBLISHED = {2: 6.78, 3: 5.21, 4: 4.14}


@dataclass(frozen=True)
class Simulated:
    """One session. `runs` are those of training, and `seconds` is how long they took."""

    arm: str
    player: str
    headset: DriverSettings
    runs: list[RunRecord]
    seconds: float


@dataclass(frozen=True)
class ArmResult:
    """Over the players who trained. Each list holds a value for each of them, and runs count from 1."""

    stopped: int
    repetitions: dict[int, list[float]]
    accuracy: dict[int, list[float]]
    length: list[float]
    minutes: list[float]

    @classmethod
    def of(cls, players: list[Simulated]) -> "ArmResult":
        trained = [player for player in players if player.runs]
        numbers = range(1, max((len(player.runs) for player in trained), default=0) + 1)
        runs = {n: [player.runs[n - 1] for player in trained if len(player.runs) >= n] for n in numbers}
        return cls(
            len(players) - len(trained),
            {n: [run.repetitions for run in played] for n, played in runs.items()},
            {n: [run.right / len(run.target) for run in played] for n, played in runs.items()},
            [sum(run.repetitions for run in player.runs[1:]) for player in trained],
            [player.seconds / 60 for player in trained],
        )

    def in_words(self) -> list[str]:
        """The mean repetitions by run, the accuracy over all runs, and the length."""
        if not self.length:
            return []
        by_run = " ".join(f"{np.mean(counts):.2f}" for counts in self.repetitions.values())
        return [
            by_run,
            f"{np.concatenate(list(self.accuracy.values())).mean():.0%}",
            f"{np.mean(self.length):.1f}",
        ]

    def to_json(self) -> dict[str, object]:
        return {
            "trained": len(self.length),
            "stopped": self.stopped,
            "repetitions": [float(np.mean(counts)) for counts in self.repetitions.values()],
            "accuracy": [float(np.mean(shares)) for shares in self.accuracy.values()],
            "training_length": float(np.mean(self.length)) if self.length else None,
            "training_minutes": float(np.mean(self.minutes)) if self.minutes else None,
        }


@dataclass(frozen=True)
class Simulation:
    """To `keep` the players in a data folder, they play the whole profile.

    `settings` change the simulated headset's, and `react` follows each step of a session.
    """

    loaded: LoadedProfile
    seed: int = 0
    settings: Mapping[str, object] = field(default_factory=dict)
    keep: Path | None = None
    react: Callable[[Session], None] = lambda session: None

    def run(self, count: int, jobs: int | None, progress: Callable[[float], None]) -> list[Simulated]:
        """Randomised arms share the players, and the others take each once.

        Every arm gets the same even spread of attention, from weak to strong.
        """
        loaded = self.loaded
        arms = [loaded] if loaded.arm or not loaded.arms else list(map(loaded.in_arm, loaded.arms))
        groups = [[arm] for arm in arms] if loaded.profile.randomises else [arms]
        if not loaded.profile.study:
            raise GameError(f"{loaded.name} is no study. Try: mindspell profile preview {loaded.name}")
        if count < len(groups):
            raise GameError(f"{loaded.name} has {len(arms)} arms, so it needs at least as many players.")
        if self.keep:
            Store(self.keep)
        calls: list[tuple[LoadedProfile, str, Headset]] = []
        for number in range(count):
            place, group = divmod(number, len(groups))
            share = (place + 0.5) / len(range(group, count, len(groups)))
            attention = ATTENTION["weak"] + share * (ATTENTION["strong"] - ATTENTION["weak"])
            headset = configure(SimulatedDriver, {**_HEADSET, "attention": attention, **self.settings})
            calls += [(arm, f"Simulated {number + 1}", headset) for arm in groups[group]]
        seeds = np.random.SeedSequence(self.seed).generate_state(len(calls)).tolist()
        return in_parallel(self._play, [(*a, b) for a, b in zip(calls, seeds, strict=True)], jobs, progress)

    def _play(self, loaded: LoadedProfile, name: str, headset: Headset, seed: int) -> Simulated:
        if not self.keep:
            loaded = replace(loaded, profile=loaded.profile.model_copy(update={"before": (), "after": ()}))
        with TemporaryDirectory() as scratch:
            store = Store(self.keep or Path(scratch))
            config = SessionConfig(store, store.player_named(name), loaded, headset)
            session = Demo(config, seed, VirtualClock(), FRAME_S)
            run_headless(session, lambda: self.react(session))
            if session.error:
                raise session.error
            assert session.folder
            seconds = sum(run.seconds for run in SessionFiles(session.folder).runs if run.stage == "training")
        runs = [run for run in session.runs if run.stage == "training" and run.target]
        return Simulated(loaded.arm or EVERYONE, name, headset.settings, runs, seconds)


def by_arm(players: list[Simulated]) -> dict[str, ArmResult]:
    arms = dict.fromkeys(player.arm for player in players)
    return {arm: ArmResult.of([player for player in players if player.arm == arm]) for arm in arms}


def published_for(loaded: LoadedProfile) -> dict[int, float]:
    """Arvaneh's published repetitions by run, or none unless this study adapts, as theirs did."""
    profiles = loaded.arms.values() or [loaded.profile]
    adapts = any(stage.controller.name != "fixed" for profile in profiles for stage in profile.stages)
    return PUBLISHED if adapts else {}


def page(loaded: LoadedProfile, players: list[Simulated], seed: int) -> str:
    arms = by_arm(players)
    published = published_for(loaded)

    def by_run(key: str) -> dict[str, dict[str, list[float]]]:
        return {
            arm: {str(n): values for n, values in getattr(summary, key).items()}
            for arm, summary in arms.items()
        }

    people = {"people, Arvaneh 2019": {str(n): value for n, value in published.items()}} if published else {}
    chart = panels(
        [
            Panel("Simulated repetitions", by_run("repetitions"), "Training run", published=people),
            Panel("Simulated accuracy", by_run("accuracy"), "Training run", percent=True),
            Panel(
                "Simulated length of training",
                {arm: {"repetitions after run 1": summary.length} for arm, summary in arms.items()},
            ),
        ]
    )
    return render(
        "simulation.html",
        name=f"{loaded.profile.title}, simulated",
        arms={arm: summary.to_json() for arm, summary in arms.items()},
        runs=max(len(summary.repetitions) for summary in arms.values()),
        players=players,
        seed=seed,
        chart=chart,
        published=published,
        headset=players[0].headset,
    )
