"""A player's runs, awards and time played, over all their sessions."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from datetime import date

from ...rules.flashing.run import Run
from ...rules.games.things import PATHS, TOP_RANK
from ...rules.progress.awards import Award
from ...rules.progress.history import RunResult
from ..database.store import Player, Store
from ..sessions.record import RunRecord, SessionRecord, StoredSession


@dataclass(frozen=True)
class RunMeasures:
    """How long a run's board was up, and what its flashes showed.

    `separation` is the run's focus, and `bad_signal` the unusable share of its channels' epochs. Stars went
    by this `part` of the response, which had this `size` over this many `targets`, and then this `usual`. The
    `gauge` that measured it is named if it is final, so that sizes of one name can be compared.
    """

    seconds: float
    decoder: str
    usual: float | None
    separation: float | None = None
    bad_signal: float = 0
    p300_focus: float | None = None
    part: str | None = None
    gauge: str | None = None
    size: float | None = None
    size_error: float | None = None
    targets: int | None = None


def run_record(run: Run, measures: RunMeasures, result: RunResult | None) -> RunRecord:
    """A finished run as it is stored. Only a training run has a `result`."""
    played = {
        "stage": run.stage,
        "stage_name": run.stage_name,
        "target": run.target,
        "spelled": run.spelled,
        "repetitions": run.repetitions,
        "correct": run.right,
    }
    return RunRecord.model_validate((asdict(result) if result else {}) | asdict(measures) | played)


@dataclass(frozen=True)
class Results:
    """One player's results from one origin. Simulated play never counts toward play with a headset."""

    store: Store
    player: Player
    origin: str

    def runs(self) -> list[RunResult]:
        """The training runs outside studies, oldest first.

        Those of an excluded session keep the levels that they cleared, but do not set the difficulty.
        """
        return [
            (run if session.counts else run.without_difficulty()).result_on(record.started.date())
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
    """Each award once. Paths and things are counted afresh, as two computers each give "the first path"."""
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
