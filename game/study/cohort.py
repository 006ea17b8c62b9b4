"""Finds a study's participants, and which of their sessions count."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import GameError, suggestion
from ..records.database.store import DEMO_PLAYER, Store
from ..records.sessions.coverage import is_completed
from ..records.sessions.reading import SessionFiles
from ..records.sessions.record import StoredSession
from ..rules.schema.profile import Profile
from ..wording import counted

EVERYONE = "all"
_UNFINISHED = {
    "gate-failed": "the decoder did not pass the evaluation",
    "stopped": "the session was stopped early",
    "failed": "the session ended with a fault",
    "interrupted": "the session was cut off",
    None: "the session is still running",
}


@dataclass(frozen=True)
class Sitting:
    """A completed session, which may resume earlier ones. `number` counts the player's in this arm."""

    player: str
    arm: str
    number: int
    folder: Path


@dataclass
class Cohort:
    """`excluded` has each player's reason, and `allocated` the arm of everyone who began."""

    study: str
    origin: str
    profiles: dict[str, Profile] = field(default_factory=dict)
    sittings: list[Sitting] = field(default_factory=list)
    allocated: dict[str, str] = field(default_factory=dict)
    excluded: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def profile(self) -> Profile:
        return next(iter(self.profiles.values()))

    @property
    def in_turn(self) -> bool:
        return bool(self.profile.arms) and not self.profile.randomises

    @property
    def arms(self) -> list[str]:
        """Those that were played, in the profile's order."""
        order = dict.fromkeys([*(arm.name for arm in self.profile.arms), *self.profiles])
        return [arm for arm in order if arm in self.profiles]


def gather(store: Store, study: str | None) -> Cohort:
    """Sessions with a headset, or where the study has none, the others. Each demo counts as a player."""
    played: dict[str, list[tuple[StoredSession, SessionFiles]]] = {}
    unused = []
    excluded = set()
    for session in reversed(store.sessions()):
        try:
            files = SessionFiles(session.folder)
        except GameError as error:
            unused.append(f"A session of {session.profile} is left out. {error}")
            continue
        name = files.facts.get("study")
        if name and (not session.counts or files.facts["resumes"] in excluded):
            excluded.add(session.id)
            unused.append(f"The session {session.id} is left out, as it or a part before it was excluded.")
        elif name:
            played.setdefault(name, []).append((session, files))
    name = _chosen(study, list(played), store)
    origins = {session.origin for session, _ in played[name]}
    cohort = Cohort(
        name, next(origin for origin in ("headset", "recording", "simulation") if origin in origins)
    )
    sessions = [sitting for sitting in played[name] if sitting[0].origin == cohort.origin]
    cohort.remarks += unused
    if others := len(played[name]) - len(sessions):
        cohort.remarks.append(f"Left out: {counted(others, 'session')} without a live headset.")
    _sort_out(cohort, sessions)
    return cohort


def _chosen(study: str | None, played: list[str], store: Store) -> str:
    if not played:
        raise GameError(f"No study has been played in {store.folder}.")
    wanted = None if study is None else Path(study.strip()).name.casefold().removesuffix(".toml")
    if len(found := [name for name in played if wanted in (None, name.casefold())]) == 1:
        return found[0]
    fault = f"No session is of {study!r}{suggestion(study, played)}" if study else "Name the study"
    raise GameError(f"{fault}. These have been played: {', '.join(played)}.")


def _sort_out(cohort: Cohort, sessions: list[tuple[StoredSession, SessionFiles]]) -> None:
    """A player's first completed session counts, or where arms are taken in turn, each one."""
    numbers: Counter[tuple[str, str]] = Counter()
    remarks: dict[str, None] = {}
    resumed = {files.facts["resumes"] for _, files in sessions}
    for session, files in sessions:
        player = session.folder.name if session.player_name == DEMO_PLAYER else session.player_id
        arm = files.facts["arm"] or EVERYONE
        profile = files.profile
        if cohort.profiles.setdefault(arm, profile) != profile:
            remarks[f"The profile changed while the study ran, in the arm {arm}."] = None
        has_completed = player in cohort.allocated and player not in cohort.excluded
        if session.folder.name in resumed:
            continue
        if has_completed and not cohort.in_turn:
            remarks[f"{player} played again after their first completed session, which alone counts."] = None
        elif is_completed(session):
            if reason := cohort.excluded.pop(player, None):
                remarks[f"{player} began again after {reason}, and so has had more practice."] = None
            numbers[player, arm] += 1
            cohort.sittings.append(Sitting(player, arm, numbers[player, arm], session.folder))
            cohort.allocated[player] = EVERYONE if cohort.in_turn else arm
        elif has_completed:
            remarks[f"A session of {player} is left out, as {_UNFINISHED[session.outcome]}."] = None
        else:
            cohort.allocated[player] = EVERYONE if cohort.in_turn else arm
            cohort.excluded[player] = _UNFINISHED[session.outcome]
    cohort.remarks += remarks
