"""Keeps one session's records: its folder, and its rows in the database."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version

from ...drivers import StreamInfo
from ..catalog import LoadedProfile
from ..headsets import Headset
from ..records.preferences import Preferences
from ..records.recorder import Recorder
from ..records.store import Effort, Player, Store
from ..rules.pictures import ThemeName
from ..rules.progress import PastRun, Progress
from ..rules.scoring import Run


@dataclass(frozen=True)
class Setup:
    """Who plays what, with which headset. In a demo a simulated player does, and nobody is asked.

    `start_at` is the level that was chosen on the map.
    """

    store: Store
    player: Player
    loaded: LoadedProfile
    headset: Headset
    demo: bool = False
    check_fit: bool = False
    synced: bool = True
    start_at: str | None = None
    now: Callable[[], datetime] = datetime.now

    @property
    def preferences(self) -> Preferences:
        return Preferences(self.store, self.player)

    @property
    def theme(self) -> ThemeName:
        """A study looks the same to every player."""
        profile = self.loaded.profile
        return profile.theme or ("lantern" if profile.study else self.preferences.theme)

    def seconds_today(self) -> float:
        origin = self.headset.origin
        return 0 if self.demo else self.store.seconds_played(self.player, origin, self.now().date())

    def progress(self) -> Progress:
        origin = self.headset.origin
        past = [] if self.demo else self.store.past_runs(self.player, self.loaded.name, origin)
        return Progress.after(self.loaded.profile, past)


class Journal:
    def __init__(self, setup: Setup, info: StreamInfo, seed: int, frame_s: float, notices: list[str]) -> None:
        driver, started = setup.headset.driver, setup.now().astimezone()
        self.notices = notices
        self.delay_s = setup.preferences.delay_s(driver.name) or 0.0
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
            "synced": setup.synced,
            "delay_s": self.delay_s,
            "theme": setup.theme,
            "notices": notices,
            "profile_name": setup.loaded.name,
            "profile": setup.loaded.profile.model_dump(mode="json"),
        }
        self.recorder = Recorder(self.folder, info, setup.headset.simulated, facts)

    def add_run(self, run: Run, effort: Effort, result: PastRun | None) -> None:
        self._store.add_run(self.folder.name, run, effort, result)

    def close(self, outcome: str, message: str) -> None:
        try:
            self._store.end_session(self.folder.name, outcome)
            self.recorder.log({"type": "end", "outcome": outcome, "message": message})
        finally:
            self.recorder.close()
