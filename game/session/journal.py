"""Keeps one session's records: its folder, and its rows in the database."""

from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version

from ...drivers import StreamInfo
from ..catalog import LoadedProfile
from ..headsets import Headset
from ..records.recorder import Recorder
from ..records.store import Player, Store
from ..rules.progress import PastRun, Standing, standings
from ..rules.scoring import Run


@dataclass(frozen=True)
class Setup:
    """Who plays what, with which headset. In a demo a simulated player does, and nobody is asked."""

    store: Store
    player: Player
    loaded: LoadedProfile
    headset: Headset
    demo: bool = False
    check_fit: bool = False

    def standings(self) -> dict[str, Standing]:
        origin = self.headset.origin
        past = [] if self.demo else self.store.past_runs(self.player, self.loaded.name, origin)
        return standings(self.loaded.profile, past)


class Journal:
    def __init__(self, setup: Setup, info: StreamInfo, seed: int, frame_s: float, notices: list[str]) -> None:
        driver, started = setup.headset.driver, datetime.now().astimezone()
        self._store = setup.store
        self.folder = setup.store.begin_session(
            setup.player, started, setup.loaded.name, driver.name, setup.headset.origin
        )
        facts = {
            "mindspell": version("mindspell"),
            "player": setup.player.id,
            "started": started.isoformat(timespec="seconds"),
            "seed": seed,
            "origin": setup.headset.origin,
            "driver": driver.name,
            "driver_settings": setup.headset.settings.model_dump(mode="json"),
            "frame_s": frame_s,
            "notices": notices,
            "profile_name": setup.loaded.name,
            "profile": setup.loaded.profile.model_dump(mode="json"),
        }
        self.recorder = Recorder(self.folder, info, setup.headset.simulated, facts)

    def add_run(self, run: Run, result: PastRun | None) -> None:
        self._store.add_run(self.folder.name, run, result)

    def close(self, outcome: str, message: str) -> None:
        try:
            self._store.end_session(self.folder.name, outcome)
            self.recorder.log({"type": "end", "outcome": outcome, "message": message})
        finally:
            self.recorder.close()
