"""What a session starts from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from ..acquisition.headsets import Headset
from ..profiles.loading import LoadedProfile
from ..records.enrolment import Enrolment
from ..records.preferences import Preferences
from ..records.store import Player, Store
from ..rules.flashing.pictures import ThemeName
from ..rules.progress.journey import Progress
from ..rules.schema.arms import in_turn


@dataclass(frozen=True)
class SessionConfig:
    """Who plays what, with which headset. In a demo a simulated player does, and nobody is asked.

    `start_at` is the level that was chosen on the map. `synced` is None without a window, and
    `resumes` is the folder of a session that was cut off.
    """

    store: Store
    player: Player
    loaded: LoadedProfile
    headset: Headset
    demo: bool = False
    check_signal: bool = False
    synced: bool | None = None
    resumes: Path | None = None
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

    @property
    def progress_key(self) -> str:
        return f"{self.headset.origin}/{self.loaded.name}"

    def in_own_arm(self) -> "SessionConfig":
        """A study enrols its player. A demo, or a try without a headset, takes no place on its list."""
        loaded, origin = self.loaded, self.headset.origin
        if loaded.arm or not loaded.arms:
            return self
        arm = next(iter(loaded.arms))
        if not (self.demo or loaded.profile.randomises):
            sessions = [
                (each.profile, each.origin, each.outcome) for each in self.store.sessions(self.player)
            ]
            arm = in_turn(loaded.profile.arms, sessions.count((loaded.name, origin, "completed")))
        elif not self.demo:
            enrolment = Enrolment(self.store, loaded.study)
            enrolled = enrolment.of(self.player)
            if not enrolled and origin == "headset":
                enrolled = enrolment.enrol(self.player, loaded.profile)
            arm = enrolled.arm if enrolled else arm
        return replace(self, loaded=loaded.in_arm(arm))

    def tasks_are_due(self) -> bool:
        every = self.loaded.profile.tasks_every_days
        last = self.preferences.tasks_day(self.progress_key) if every and not self.demo else None
        return not (every and last and 0 <= (self.now().date() - last).days < every)

    def seconds_today(self) -> float:
        origin = self.headset.origin
        return 0 if self.demo else self.store.seconds_played(self.player, origin, self.now().date())

    def progress(self) -> Progress:
        origin = self.headset.origin
        past = [] if self.demo else self.store.past_runs(self.player, self.loaded.name, origin)
        return Progress.after(self.loaded.profile, past)
