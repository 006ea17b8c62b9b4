"""A player's runs, awards, usual focus and time played, in the database."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from datetime import date, datetime
from typing import Any

from ...rules.flashing.run import Run
from ...rules.progress.awards import Award
from ...rules.progress.history import RunResult
from ..database.award_ids import award_id
from ..database.store import Player, Store

_NO_RESULT = dict.fromkeys(field.name for field in fields(RunResult)) | {"cleared": False}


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


@dataclass(frozen=True)
class Results:
    """One player's results from one origin. Simulated play never counts toward play with a headset."""

    store: Store
    player: Player
    origin: str

    def add_run(
        self,
        session: str,
        run: Run,
        measures: RunMeasures,
        result: RunResult | None = None,
        awards: Sequence[Award] = (),
    ) -> None:
        """Store a run and what it earned, all or nothing. Only a training run has a `result`."""
        row = {
            **(asdict(result) if result else _NO_RESULT),
            **asdict(measures),
            "session": session,
            "stage": run.stage,
            "stage_name": run.stage_name,
            "target": run.target,
            "spelled": run.spelled,
            "repetitions": run.repetitions,
            "correct": run.right,
        }
        with self.store.connection() as db:
            row["run"] = db.execute(
                "INSERT INTO runs VALUES (NULL, :session, :stage, :stage_name, :target, :spelled, "
                ":repetitions, :correct, :passed, :next_repetitions, :stage_id, :fingerprint, :cleared, "
                ":steps_back_to, :game, :tier, :ending, :next_challenge)",
                row,
            ).lastrowid
            db.execute(
                "INSERT INTO efforts VALUES "
                "(:run, :seconds, :decoder, :stars, :focus, :usual, :separation, :bad_signal, "
                ":part, :gauge, :size, :targets)",
                row,
            )
            owner = {"player": self.player.id, "origin": self.origin, "session": session}
            db.executemany(
                "INSERT OR IGNORE INTO awards VALUES "
                "(:id, :player, :origin, :kind, :key, :rank, :title, :session)",
                [
                    {"id": award_id(self.player.id, self.origin, award), **owner, **asdict(award)}
                    for award in awards
                ],
            )

    def runs(self) -> list[RunResult]:
        """The training runs outside studies, in the order in which they were played."""
        with self.store.connection() as db:
            rows = db.execute(
                "SELECT stage_id, stage_name, passed, repetitions, next_repetitions, started, stars, focus, "
                "fingerprint, cleared, steps_back_to, game, tier, ending, next_challenge, "
                'correct AS "right", coalesce(seconds, 0) AS seconds '
                "FROM runs JOIN sessions ON session = sessions.id LEFT JOIN efforts ON run = runs.id "
                "WHERE player = ? AND origin = ? AND stage = 'training' AND study IS NULL "
                "ORDER BY datetime(started), runs.id",
                (self.player.id, self.origin),
            )
            names = [column[0] for column in rows.description]
            return [_result(**dict(zip(names, row, strict=True))) for row in rows]

    def awards(self) -> list[Award]:
        with self.store.connection() as db:
            rows = db.execute(
                "SELECT kind, key, rank, title FROM awards WHERE player = ? AND origin = ? ORDER BY rowid",
                (self.player.id, self.origin),
            )
            return [Award(*row) for row in rows]

    def usual_focus(self) -> dict[str, float]:
        """The player's usual focus where there is no gauge, by the id of the set-up."""
        with self.store.connection() as db:
            return dict(
                db.execute("SELECT setup, usual FROM usual_focus WHERE player = ?", (self.player.id,))
            )

    def set_usual_focus(self, setup: str, usual: float) -> None:
        with self.store.connection() as db:
            db.execute("REPLACE INTO usual_focus VALUES (?, ?, ?)", (self.player.id, setup, usual))

    def seconds_played(self, day: date) -> float:
        """The time at a flashing board in the sessions that began on this day."""
        with self.store.connection() as db:
            (seconds,) = db.execute(
                "SELECT total(played_s) FROM sessions "
                "WHERE player = ? AND origin = ? AND substr(started, 1, 10) = ?",
                (self.player.id, self.origin, day.isoformat()),
            ).fetchone()
        return float(seconds)

    def set_seconds_played(self, session: str, seconds: float) -> None:
        with self.store.connection() as db:
            db.execute("UPDATE sessions SET played_s = ? WHERE id = ?", (seconds, session))


def _result(started: str, passed: int, cleared: int, **columns: Any) -> RunResult:
    day = datetime.fromisoformat(started).date()
    return RunResult(day=day, passed=bool(passed), cleared=bool(cleared), **columns)
