"""A session's results. Its folder holds them as `record.json`, and the database holds a copy."""

import json
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BaseModel, Field, model_validator

from ...files import new_file, newer_error
from ...rules.course.check_up import CheckUp
from ...rules.flashing.run import RunRecord
from ...rules.progress.awards import Award

RECORD = "record.json"
RECORD_FORMAT = 1
# An id must be safe as a folder's name.
Id = Annotated[str, Field(pattern=r"^[0-9A-Za-z][0-9A-Za-z-]{0,63}$")]
Standing = Literal["counts", "excluded", "moved"]


class SessionRecord(BaseModel, frozen=True):
    """All that the database knows of a session. It has no `outcome` while it runs.

    It `follows` the latest sessions that its computer knew of, which gives an order that no clock can upset.
    It `ignores` those that were excluded when it began, and so has learned nothing from them.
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
    runs: tuple[RunRecord, ...] = ()
    awards: tuple[Award, ...] = ()
    check_up: CheckUp | None = None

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
        """The runs of training."""
        return [run for run in self.runs if run.stage == "training"]

    @property
    def extent(self) -> tuple[int, float, bool, bool]:
        """A sort key for how much of the session this record covers. A copy made during play covers less."""
        has_ended = self.outcome is not None
        return len(self.runs), self.played_s, has_ended, has_ended and self.outcome != "interrupted"

    def as_placeholder(self) -> Self:
        """The record without its results. It holds the place of a session that was moved away."""
        return self.model_copy(update={"runs": (), "awards": (), "check_up": None})

    def completed_by(self, other: "SessionRecord") -> Self:
        """This record, with whatever another record of the same session adds to it."""
        fuller = other if other.extent > self.extent else self
        added = {
            "runs": self.runs + other.runs[len(self.runs) :],
            "awards": tuple(dict.fromkeys(self.awards + other.awards)),
            "played_s": max(self.played_s, other.played_s),
            "outcome": fuller.outcome,
            "check_up": self.check_up or other.check_up,
        }
        return self.model_copy(update=added)


@dataclass(frozen=True)
class StoredSession:
    """A session's summary, for lists and trends. It has no `outcome` while it runs.

    `selections` and `right` count its training. Its last stars were rated by this `component`, whose mean
    `amplitude` was measured with the amplitude filter `filter_id`.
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
    component: str | None
    filter_id: str | None
    amplitude: float | None

    @property
    def id(self) -> str:
        """The session's id, which is the name of its folder."""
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
