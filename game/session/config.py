"""What a session starts from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from ..acquisition.headsets import Headset
from ..profiles.loading import LoadedProfile
from ..records.database.store import Player, Store
from ..records.players.enrolment import Enrolment
from ..records.players.preferences import Preferences
from ..records.players.results import Results
from ..records.sessions.coverage import is_completed
from ..rules.flashing.pictures import ThemeName
from ..rules.progress.dose import Dose
from ..rules.progress.journey import Progress
from ..rules.schema.arms import in_turn
from ..rules.schema.translated import translated


@dataclass(frozen=True)
class SessionConfig:
    """Who plays what, with which headset.

    `start_at` is the id of the level that was chosen on the map. `synced` is None without a window, and
    `resumes` is the folder of a session that was not finished. With `markers`, it sends those to LSL
    whatever this computer's setting.
    """

    store: Store
    player: Player
    loaded: LoadedProfile
    headset: Headset
    check_signal: bool = False
    synced: bool | None = None
    resumes: Path | None = None
    start_at: str | None = None
    markers: bool = False
    now: Callable[[], datetime] = datetime.now

    @property
    def preferences(self) -> Preferences:
        """The player's settings, and this computer's."""
        return Preferences(self.store, self.player)

    @property
    def results(self) -> Results:
        """The player's runs and awards with this kind of headset."""
        return Results(self.store, self.player, self.headset.origin)

    @property
    def theme(self) -> ThemeName:
        """The colours. A study looks the same to every player."""
        profile = self.loaded.profile
        return profile.theme or ("lantern" if profile.study else self.preferences.theme)

    @property
    def calm(self) -> bool:
        """Whether the look is the one for adults, without the mascot."""
        calm = self.loaded.profile.calm
        return self.preferences.calm if calm is None else calm

    @property
    def speaks(self) -> bool:
        """Whether instructions are spoken. A study has only what its paper describes."""
        return self.preferences.voice and self.preferences.sound and not self.loaded.profile.study

    @property
    def delay_s(self) -> float:
        """The measured time from a flash's stamp to its light."""
        return self.preferences.delay_s(self.headset.driver.name) or 0.0

    @property
    def tasks_key(self) -> str:
        """The key of the preference that holds the day on which the tasks were last played."""
        return f"{self.headset.origin}/{self.loaded.name}"

    def in_own_arm(self) -> "SessionConfig":
        """A copy with the player's arm of a study chosen, which enrols them.

        A try without a headset takes no place on the study's list.
        """
        loaded = self.loaded
        origin = self.headset.origin
        if loaded.arm or not loaded.arms:
            return self
        arm = next(iter(loaded.arms))
        if not loaded.profile.randomises:
            sessions = [session for session in self.store.sessions(self.player) if session.counts]
            own = [
                session for session in sessions if (session.profile, session.origin) == (loaded.name, origin)
            ]
            arm = in_turn(loaded.profile.arms, sum(map(is_completed, own)))
        else:
            enrolment = Enrolment(self.store, loaded.study)
            enrolled = enrolment.of(self.player)
            if not enrolled and origin == "headset":
                enrolled = enrolment.enrol(self.player, loaded.profile)
            arm = enrolled.arm if enrolled else arm
        return replace(self, loaded=loaded.in_arm(arm))

    def translated(self) -> "SessionConfig":
        """A copy with its words and boards in the language in use."""
        return replace(self, loaded=replace(self.loaded, profile=translated(self.loaded.profile)))

    def tasks_are_due(self) -> bool:
        """Whether the tasks before and after training are played today."""
        every = self.loaded.profile.tasks_every_days
        last = self.preferences.tasks_day(self.tasks_key) if every else None
        return not (every and last and 0 <= (self.now().date() - last).days < every)

    def dose(self) -> Dose:
        """Today's dose so far."""
        return Dose(self.loaded.profile, self.results.seconds_played(self.now().date()))

    def progress(self) -> Progress:
        """Where the player stands. A study starts afresh each time."""
        profile = self.loaded.profile
        if profile.study:
            return Progress(profile)
        return Progress(profile, self.results.runs(), self.results.awards())
