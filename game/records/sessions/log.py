"""The events of a session's `log.jsonl`, and how one becomes a line and is read again."""

import json
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field, model_serializer, model_validator

from ...rules.controllers import Reason
from ...rules.course.check_up import Answered, Half
from ...rules.dots import Result, Side
from ...rules.flashing.board import BoardSide
from ...rules.flashing.forecast import Forecast
from ...rules.flashing.run import RunRecord, StageKind
from ...rules.progress.awards import Award
from ...rules.schema.stage import CalibrationMode
from ...rules.schema.tasks import Phase

# A whole number is written back without a decimal point.
Number = int | float
_MEASURES_IN_A_LINE = {"stars", "amplitude_ratio", "p300_d_prime", "amplitude", "amplitude_error"}
_MEASURES_IN_A_LINE |= {"in_spot", "guardian", "attention_z", "attended"}


class LogEvent(BaseModel):
    """One line of the log. A field that was never set is not written, and aliases are the keys."""

    model_config = ConfigDict(frozen=True, populate_by_name=True, serialize_by_alias=True)
    TYPE: ClassVar[str]


class StageReached(LogEvent):
    """Play came to the stage with this index, or past the last."""

    TYPE = "stage"
    index: int


class RunStarted(LogEvent):
    """A run's board came up. Calibration has no decoder."""

    TYPE = "start"
    stage: StageKind
    name: str
    decoder: str | None


class SelectionMade(LogEvent):
    """A selection's flashes are over. Only a decoder gives `chosen` and what follows it."""

    TYPE = "selection"
    selection: int
    cue: str | None
    feedback: bool
    flashes: int
    triggered: int
    late_frames: int
    chosen: str | None = None
    by_repetitions: tuple[str | None, ...] = ()
    scores: dict[str, float] = {}
    probabilities: dict[str, float] = {}
    tries: int = 1
    d_prime: float | None = Field(default=None, alias="focus")
    d_prime_error: float | None = Field(default=None, alias="focus_error")
    lapse: bool | None = None
    blinks: bool = False
    side: BoardSide | None = None
    charge: float | None = None
    ring_factor: float | None = None
    pictures: dict[str, str] | None = None

    @property
    def is_right(self) -> bool | None:
        """Whether the cue was chosen, or None without a cue or a decoder."""
        return self.chosen == self.cue if self.cue and self.by_repetitions else None


class SelectionAbandoned(LogEvent):
    """A selection was broken off, and does not count."""

    TYPE = "abandoned"
    selection: int
    cause: str


class AsideMade(LogEvent):
    """A selection that is no turn of a run: a hands-free `pick` or a `lesson`. It has no labels."""

    TYPE = "aside"
    selection: int
    purpose: str
    chosen: str | None


class FlashesCounted(LogEvent):
    """The player was asked how often the target flashed. The `answer` is None if they lost count."""

    TYPE = "count"
    selection: int
    target_flashes: int = Field(alias="winks")
    answer: int | None


class CycleEnded(LogEvent):
    """One repetition with size feedback ended, with these scores and sizes by cell."""

    TYPE = "cycle"
    selection: int
    scores: dict[str, float]
    sizes: dict[str, Number]


class DecisionMade(LogEvent):
    """A controller set its level's next repetitions. The `reason` is in the player's language.

    Its `code` and `numbers`, which version 1 lacks, let a report say it in another.
    """

    TYPE = "decision"
    controller: str
    was: int
    repetitions: int
    reason: str
    code: Reason | None = None
    numbers: dict[str, Number] = {}
    limited: bool = False


class RunFinished(LogEvent):
    """A run's record, and the awards that it earned. Its line has the keys that the manual promises."""

    TYPE = "run"
    run: RunRecord
    awards: tuple[Award, ...] = ()

    @model_serializer
    def _to_line(self) -> dict[str, object]:
        run = self.run
        line = run.summary() | {"symbols": run.symbols, "seconds": run.seconds, "passed": run.passed}
        line |= run.model_dump(include=_MEASURES_IN_A_LINE, exclude_none=True)
        if run.tier:
            line |= {"tier": run.tier, "ending": run.ending}
        optional = {"awards": self.awards, "challenge": run.challenge, "measure": run.component}
        return line | {key: value for key, value in optional.items() if value}

    @model_validator(mode="before")
    @classmethod
    def _from_line(cls, line: dict[str, Any]) -> dict[str, Any]:
        if "run" in line:
            return line
        shares = line.get("accuracy_by_repetitions", ())
        renamed = {
            "stage_name": line["name"],
            "part": line.get("measure"),
            "by_hand": "game" in line,
            "right_by_repetitions": [round(share * len(line["target"])) for share in shares],
        }
        return {"run": line | renamed, "awards": line.get("awards", ())}


class RestTaken(LogEvent):
    """The player rested."""

    TYPE = "break"
    seconds: float


class TimePlayed(LogEvent):
    """The session's seconds toward the dose so far, so that a crash forgets only the last few."""

    TYPE = "played"
    seconds: float


class DecoderChecked(LogEvent):
    """A returning player's saved decoder was tried."""

    TYPE = "check"
    auc: float | None
    passed: bool
    lag_s: float = 0


class DecoderFitted(LogEvent):
    """A decoder was fitted. Its `auc` and `accuracy` are of held-out flashes."""

    TYPE = "fit"
    decoder: str
    mode: CalibrationMode
    flashes: int
    auc: float
    folds: int | None = None
    accuracy: float | None = None
    forecast: Forecast | None
    lag_s: float = 0


class DecoderResumed(LogEvent):
    """A decoder was taken over from the session that this one resumes."""

    TYPE = "resumed"
    decoder: str
    mode: CalibrationMode


class TaskStarted(LogEvent):
    """A level before or after training began. Moving dots tell the screen for which they were sized."""

    TYPE = "task-start"
    phase: Phase
    name: str
    kind: str
    width_cm: Number | None = None
    distance_cm: Number | None = None


class TaskFinished(LogEvent):
    """A level before or after training was played to its end."""

    TYPE = "task"
    phase: Phase
    name: str
    kind: str


class TaskSkipped(LogEvent):
    """The player skipped the level before or after training that had begun."""

    TYPE = "task-skipped"


class TrialFinished(LogEvent):
    """One stretch of coherent motion, and the response to it."""

    TYPE = "trial"
    onset: float
    practice: int
    duration: float
    interval_s: float
    coherence: float
    side: Side
    result: Result
    response_s: float | None
    exact: bool | None
    false_alarms: int
    late_frames: int


class PictureAnswered(LogEvent):
    """One picture of a check-up, and the time to any press for it."""

    TYPE = "picture"
    onset: float
    half: Half
    picture: str
    is_target: bool
    response_s: float | None

    @property
    def answer(self) -> Answered:
        """What the check-up's measures need of it."""
        return Answered(self.half, self.is_target, self.response_s)


class TrialAbandoned(LogEvent):
    """A dot-motion trial or a check-up's picture was broken off, and does not count."""

    TYPE = "trial-abandoned"
    cause: str


class QuestionAnswered(LogEvent):
    """An answer, or None for a question that was skipped."""

    TYPE = "answer"
    question: str
    value: int | None


class SignalChanged(LogEvent):
    """The headset's fault or its warnings came or went."""

    TYPE = "signal"
    onset: float
    fault: str | None
    warnings: tuple[str, ...]


class NoticeGiven(LogEvent):
    """Something that the player was told."""

    TYPE = "notice"
    message: str


class SessionEnded(LogEvent):
    """The last line of a log."""

    TYPE = "end"
    outcome: str
    message: str


EVENTS = {event.TYPE: event for event in LogEvent.__subclasses__()}


def line_of(event: LogEvent) -> bytes:
    """The event as it stands in the file."""
    entry = {"type": event.TYPE, **event.model_dump(exclude_unset=True)}
    return (json.dumps(entry, ensure_ascii=False) + "\n").encode()


def event_of(line: str) -> LogEvent | None:
    """The event in a line, or None for a type that is not known. Raises ValueError for damage."""
    entry = json.loads(line)
    if not (isinstance(entry, dict) and isinstance(entry.get("type"), str)):
        raise ValueError("no event")
    event = EVENTS.get(entry["type"])
    try:
        return event.model_validate(entry) if event else None
    except (KeyError, TypeError) as error:
        raise ValueError("not a whole event") from error
