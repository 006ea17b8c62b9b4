"""A session's results. Its folder holds them as `record.json`, and the database holds a copy."""

import json
from dataclasses import dataclass, fields
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BaseModel, Field, model_validator

from ...files import new_file, newer_error
from ...rules.games.game import Ending
from ...rules.progress.awards import Award
from ...rules.progress.history import RunResult

RECORD = "record.json"
RECORD_FORMAT = 1
# It is also a folder's name.
Id = Annotated[str, Field(pattern=r"^[0-9A-Za-z][0-9A-Za-z-]{0,63}$")]
Standing = Literal["counts", "excluded", "moved"]


class RunRecord(BaseModel, frozen=True):
    """A finished run: what was played, what it meant for the player's progress, and what its flashes showed.

    `RunResult` explains the fields of progress, which only training has, and `RunMeasures` the measures.
    """

    stage: str
    stage_name: str
    target: str
    spelled: str
    repetitions: int
    correct: int

    passed: bool | None = None
    next_repetitions: int | None = None
    stage_id: str | None = None
    fingerprint: str | None = None
    cleared: bool = False
    steps_back_to: str | None = None
    game: str | None = None
    tier: int | None = None
    ending: Ending | None = None
    next_challenge: int | None = None
    stars: int | None = None
    focus: float | None = None

    seconds: float = 0
    decoder: str | None = None
    usual: float | None = None
    separation: float | None = None
    bad_signal: float | None = None
    part: str | None = None
    gauge: str | None = None
    size: float | None = None
    targets: int | None = None

    def result_on(self, day: date) -> RunResult:
        """This training run, as the rules of progress take it."""
        progress = {name: getattr(self, name) for name in RESULT_FIELDS}
        return RunResult(**progress, day=day, right=self.correct)

    def without_difficulty(self) -> Self:
        """The same run, with no say in how hard the next ones are."""
        return self.model_copy(update={"next_repetitions": None, "next_challenge": None})


RESULT_FIELDS = {field.name for field in fields(RunResult)} & RunRecord.model_fields.keys()


class SessionRecord(BaseModel, frozen=True):
    """All that the database knows of a session. It has no `outcome` while it runs.

    It `follows` the latest sessions that its computer knew of, which gives an order that no clock can upset.
    It `ignores` those that were excluded when it began, and so has learned nothing from them.
    `usual_focus` is what it left as the player's usual, for each set-up that has no gauge.
    """

    format: int = RECORD_FORMAT
    id: Id
    started: datetime
    profile: str
    driver: str
    origin: str
    outcome: str | None = None
    study: str | None = None
    setup: str | None = None
    follows: tuple[str, ...] = ()
    ignores: tuple[str, ...] = ()
    played_s: float = 0
    usual_focus: dict[str, float] = {}
    runs: tuple[RunRecord, ...] = ()
    awards: tuple[Award, ...] = ()

    @model_validator(mode="after")
    def _check_quests(self) -> Self:
        for award in self.awards:
            if award.kind == "quest":
                date.fromisoformat(award.key)
        return self

    @property
    def text(self) -> str:
        """The record as JSON, without the fields that are empty."""
        return self.model_dump_json(exclude_none=True)

    @property
    def training(self) -> list[RunRecord]:
        return [run for run in self.runs if run.stage == "training"]

    @property
    def extent(self) -> tuple[int, float, bool, bool]:
        """How far into the session this record reaches. A copy that was made during play falls short."""
        has_ended = self.outcome is not None
        return len(self.runs), self.played_s, has_ended, has_ended and self.outcome != "interrupted"

    def as_trace(self) -> Self:
        """What stays behind when the session moves to another player: only its place among the others."""
        return self.model_copy(update={"runs": (), "awards": (), "usual_focus": {}})

    def completed_by(self, other: "SessionRecord") -> Self:
        """This record, with whatever another record of the same session adds to it."""
        fuller = other if other.extent > self.extent else self
        added = {
            "runs": self.runs + other.runs[len(self.runs) :],
            "awards": tuple(dict.fromkeys(self.awards + other.awards)),
            "played_s": max(self.played_s, other.played_s),
            "outcome": fuller.outcome,
            "usual_focus": self.usual_focus | fuller.usual_focus,
        }
        return self.model_copy(update=added)


@dataclass(frozen=True)
class StoredSession:
    """A session in brief. `selections` and `right` count its training. It has no outcome while it runs.

    Its last stars went by this `part` of the response. That had this mean `size` on its last final `gauge`.
    """

    folder: Path
    player_id: str
    player_name: str
    started: datetime
    follows: list[str]
    ignores: list[str]
    standing: Standing
    profile: str
    driver: str
    origin: str
    outcome: str | None
    study: str | None
    setup: str | None
    played_s: float
    selections: int
    right: int
    bad_signal: float | None
    part: str | None
    gauge: str | None
    size: float | None

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def counts(self) -> bool:
        """Whether trends, reports, exports and the player's decoders may use it."""
        return self.standing == "counts"


def read_record(folder: Path) -> SessionRecord | None:
    """The record in a session's folder, or None if it is missing or damaged."""
    try:
        content = json.loads((folder / RECORD).read_bytes())
        if content["format"] > RECORD_FORMAT:
            raise newer_error(folder / RECORD)
        return SessionRecord.model_validate(content | {"id": folder.name})
    except (OSError, ValueError, KeyError, TypeError):
        return None


def write_record(folder: Path, record: SessionRecord) -> None:
    """Replace the record in a session's folder. The old one stays whole until the new one is on the disk."""
    with new_file(folder / RECORD, replace=True) as draft:
        draft.write_text(record.text, encoding="utf-8")
