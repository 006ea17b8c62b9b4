"""A player's runs, awards and time played, over all their sessions."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from ...rules.flashing.run import RunRecord
from ...rules.games.things import PATHS, TOP_RANK
from ...rules.progress.awards import Award
from ..database.store import Player, Store
from ..sessions.record import SessionRecord, StoredSession


@dataclass(frozen=True)
class Results:
    """One player's results from one origin. Simulated play never counts toward play with a headset."""

    store: Store
    player: Player
    origin: str

    def runs(self) -> list[RunRecord]:
        """The training runs outside studies, oldest first.

        Those of an excluded session keep the levels that they cleared, but do not set the difficulty.
        """
        return [
            (run if session.counts else run.without_difficulty()).changed(day=record.started.date())
            for session, record in self._records()
            for run in record.training
            if not record.study
        ]

    def awards(self) -> list[Award]:
        """All that the player has earned, oldest first."""
        return _added_up(award for _session, record in self._records() for award in record.awards)

    def seconds_played(self, day: date) -> float:
        """The time at a flashing board in the sessions that began on this day, excluded or not."""
        return sum(session.played_s for session in self._sessions() if session.started.date() == day)

    def _sessions(self) -> list[StoredSession]:
        own = [
            session for session in reversed(self.store.history(self.player)) if session.standing != "moved"
        ]
        return [session for session in own if session.origin == self.origin]

    def _records(self) -> list[tuple[StoredSession, SessionRecord]]:
        sessions = self._sessions()
        records = self.store.records(self.player)
        return [(session, records[session.id]) for session in sessions]


def _added_up(awards: Iterable[Award]) -> list[Award]:
    """The awards without duplicates. Paths and things are recounted, as two computers each give a first."""
    paths = 0
    things: Counter[str] = Counter()
    counted = []
    for award in awards:
        if award.kind == "path":
            paths += 1
            award = replace(award, key=str(min(paths, PATHS)))
        elif award.kind == "thing":
            things[award.key] += 1
            award = replace(award, rank=min(things[award.key], TOP_RANK))
        counted.append(award)
    return list(dict.fromkeys(counted))
