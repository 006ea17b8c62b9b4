"""Reads a session's folder, even one that is still being written or was cut off."""

import json
import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from ....assets.language import _
from ....drivers.events import MISSING, Event, parse_events
from ...errors import GameError
from ...files import newer_error
from ...rules.flashing.run import RunRecord, StageKind
from ...rules.progress.awards import Award
from ...rules.schema.profile import Profile
from ...rules.schema.stage import CalibrationMode
from . import log
from .recorder import SCORE_COLUMNS, SESSION_FORMAT, TIMING_COLUMNS

_Event = TypeVar("_Event", bound=log.LogEvent)
REMOVED = "removed.json"
MEASURES = "measures.json"
REPORT = "report.html"
EEG_PARTS = ("session_eeg.eeg", "session_eeg.vhdr", "session_eeg.vmrk")


class Removal(BaseModel):
    """A mark that a session's files were removed on purpose, with the `seconds` that it had lasted.

    What a light export `left-out`, or what was removed on `another_computer`, may come with a later import.
    """

    what: Literal["eeg", "left-out", "session"]
    seconds: float
    another_computer: bool = False

    def keeps_out(self, name: str) -> bool:
        """Whether the file of this name was removed here on purpose, and so must not come back."""
        is_gone = self.what == "session" or (self.what == "eeg" and name in EEG_PARTS)
        return is_gone and not self.another_computer


def removal_of(folder: Path) -> Removal | None:
    """The mark of a removal in a session's folder, or None."""
    try:
        return Removal.model_validate_json((folder / REMOVED).read_bytes())
    except (OSError, ValueError):
        return None


class RecordedSelection(log.SelectionMade):
    """A finished selection, with its run's number (from 1), stage, level name and decoder."""

    run: int
    stage: StageKind
    name: str
    decoder: str | None


class LoggedRun(RunRecord):
    """A run's record, with what the log says around it.

    Its `number` counts from 1, and includes runs that were broken off. `mode` is that of its trained decoder.
    It was `refitted` if a fit came straight after it.
    """

    number: int
    stage_index: int
    mode: CalibrationMode | None
    selections: tuple[int, ...]
    decision: log.DecisionMade | None
    awards: tuple[Award, ...]
    refitted: bool = False


class RecordedTask(log.TaskStarted):
    """A finished task, with its trials or pictures, or each question's last answer."""

    trials: list[log.TrialFinished]
    pictures: list[log.PictureAnswered]
    answers: dict[str, int | None]


def whole_lines(path: Path) -> list[str]:
    """A file's lines, without a last one that was cut off."""
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        return []
    except OSError as error:
        raise GameError(
            _("Cannot read {path}: {strerror}.").format(path=path, strerror=error.strerror)
        ) from error
    return data[: data.rfind(b"\n") + 1].decode(errors="replace").split("\n")[:-1]


class SessionFiles:
    """One session's folder. Each file is read when it is first needed. `facts` is `session.json`.

    With `whole_runs`, the selections of a run that was broken off are left out, as a resume plays them again.
    Damage that can be read around is noted in `damage`, in sentences.
    """

    def __init__(self, folder: Path, whole_runs: bool = False) -> None:
        self.folder = folder
        self.damage: list[str] = []
        self.removal = removal_of(folder)
        self._whole_runs = whole_runs
        if self.removal and self.removal.what == "session":
            raise GameError(_("It has been removed."))
        try:
            self.facts: dict[str, Any] = json.loads((folder / "session.json").read_text(encoding="utf-8"))
            if self.facts["format"] > SESSION_FORMAT:
                raise newer_error(folder)
            self.channels: tuple[str, ...] = tuple(self.facts["channels"])
            self.rate_hz: float = self.facts["rate_hz"]
        except (OSError, ValueError, KeyError, TypeError) as error:
            cause = getattr(error, "strerror", None) or _("it is damaged")
            raise GameError(
                _("Cannot read {folder}: {cause}.").format(folder=folder / "session.json", cause=cause)
            ) from error

    @cached_property
    def profile(self) -> Profile:
        """The profile as it was played."""
        try:
            return Profile.model_validate(self.facts["profile"])
        except (KeyError, ValueError) as error:
            raise GameError(_("{path} is damaged.").format(path=self.folder / "session.json")) from error

    @cached_property
    def log_events(self) -> list[log.LogEvent]:
        """The whole log, in order."""
        path = self.folder / "log.jsonl"
        events = []
        for number, line in enumerate(whole_lines(path), 1):
            try:
                events.append(log.event_of(line))
            except ValueError as error:
                message = _("{path} is damaged in line {number}.")
                raise GameError(message.format(path=path, number=number)) from error
        return [event for event in events if event]

    def logged(self, kind: type[_Event]) -> list[_Event]:
        """The log's events of one kind."""
        return [event for event in self.log_events if isinstance(event, kind)]

    @cached_property
    def events(self) -> list[Event]:
        """The flashes and boundaries in the events table."""
        path = self.folder / "session_events.tsv"
        return parse_events("\n".join(lines), path) if (lines := whole_lines(path)) else []

    def check(self) -> None:
        """Raise a `GameError` if the log or the flashes cannot be read, and note any lesser damage."""
        if not whole_lines(self.folder / "session_events.tsv"):
            raise GameError(_("{path} is empty or missing.").format(path=self.folder / "session_events.tsv"))
        if self.events and not self.log_events:
            raise GameError(_("{path} is empty or missing.").format(path=self.folder / "log.jsonl"))
        self.note_obvious_damage()

    def note_obvious_damage(self) -> None:
        """Note the damage that shows without parsing: no EEG, or a table that is empty or holds zeros."""
        if self.had_headset and not (self.removal or self.has_eeg):
            self._note_damage(_("Its EEG is missing or damaged."))
        for path in (self.folder / "scores.tsv", self.folder / "timing.tsv"):
            lines = whole_lines(path)
            if not lines or any("\0" in line for line in lines):
                self._note_damaged_rows(path)

    def _note_damaged_rows(self, path: Path) -> None:
        self._note_damage(_("{path} is damaged, so some or all of its rows are left out.").format(path=path))

    def _note_damage(self, sentence: str) -> None:
        if sentence not in self.damage:
            self.damage.append(sentence)

    def table(self, name: str) -> list[dict[str, float | None]]:
        """The rows of a table of numbers, without those that are damaged."""
        header, *lines = whole_lines(self.folder / name) or [""]
        columns = header.rstrip("\r").split("\t")
        has_header = tuple(columns) in (SCORE_COLUMNS, (*SCORE_COLUMNS, "frozen_score"), TIMING_COLUMNS)
        rows = []
        for line in lines if has_header else ():
            with suppress(ValueError):
                values = [None if text == MISSING else float(text) for text in line.rstrip("\r").split("\t")]
                rows.append(dict(zip(columns, values, strict=True)))
        if len(rows) < len(lines) or not has_header:
            self._note_damaged_rows(self.folder / name)
        return rows

    @cached_property
    def selections(self) -> dict[int, RecordedSelection]:
        """The finished selections, by their number."""
        found = {}
        run: dict[str, Any] = {"run": 0}
        for event in self.log_events:
            if isinstance(event, log.RunStarted):
                run = dict(event, run=run["run"] + 1)
            elif isinstance(event, log.SelectionMade) and run["run"]:
                found[event.selection] = RecordedSelection(**dict(event), **run)
        if self._whole_runs:
            finished = {run.number for run in self.runs}
            return {number: selection for number, selection in found.items() if selection.run in finished}
        return found

    @cached_property
    def runs(self) -> list[LoggedRun]:
        """The finished runs."""
        modes = self.decoder_modes
        found: list[LoggedRun] = []
        afresh = {"mode": None, "selections": (), "decision": None}
        around: dict[str, Any] = {"number": 0, "stage_index": 0, **afresh}
        for event in self.log_events:
            if isinstance(event, log.StageReached):
                around["stage_index"] = event.index
            elif isinstance(event, log.RunStarted):
                around["number"] += 1
                around |= afresh | {"mode": modes.get(event.decoder or "")}
            elif isinstance(event, log.SelectionMade):
                around["selections"] += (event.selection,)
            elif isinstance(event, log.DecisionMade):
                around["decision"] = event
            elif isinstance(event, log.RunFinished):
                found.append(LoggedRun(**dict(event.run), **around, awards=event.awards))
            elif isinstance(event, log.DecoderFitted) and found:
                found[-1] = found[-1].changed(refitted=True)
        return found

    @cached_property
    def tasks(self) -> list[RecordedTask]:
        """The finished levels before and after training."""
        found = []
        task = None
        for event in self.log_events:
            if isinstance(event, log.TaskStarted):
                task = RecordedTask(**dict(event), trials=[], pictures=[], answers={})
            elif task and isinstance(event, log.TrialFinished):
                task.trials.append(event)
            elif task and isinstance(event, log.PictureAnswered):
                task.pictures.append(event)
            elif task and isinstance(event, log.QuestionAnswered):
                task.answers[event.question] = event.value
            elif task and isinstance(event, log.TaskFinished):
                found.append(task)
        return found

    @property
    def decoder_modes(self) -> dict[str, CalibrationMode]:
        """Each trained decoder's mode of calibration, by its name, oldest first."""
        return {
            event.decoder: event.mode
            for event in self.log_events
            if isinstance(event, log.DecoderFitted | log.DecoderResumed)
        }

    @property
    def breaks_s(self) -> list[float]:
        """The times in the recording at which the signal broke."""
        return [event.onset_s for event in self.events if event.trial_type == "boundary"]

    def filled_samples(self) -> list[int]:
        """The indices of the samples that were lost on the way, and interpolated."""
        lines = whole_lines(self.folder / "session_eeg.vmrk")
        marks = filter(None, (re.match(r"Mk\d+=Comment,Interpolated,(\d+),(\d+),", line) for line in lines))
        stretches = ((int(mark[1]) - 1, int(mark[2])) for mark in marks)
        return [
            at for first, count in stretches for at in range(first, min(first + count, self.sample_count))
        ]

    def with_earlier(self) -> list["SessionFiles"]:
        """The sessions that this one resumes, oldest first, and then itself."""
        chain = [self]
        while before := chain[0].facts.get("resumes"):
            chain.insert(0, SessionFiles(self.folder.with_name(before), self._whole_runs))
        return chain

    @property
    def check_up_pictures(self) -> list[log.PictureAnswered]:
        """The pictures of a check-up that was finished."""
        return [picture for task in self.tasks for picture in task.pictures]

    @property
    def had_headset(self) -> bool:
        """Whether any EEG was recorded. A check-up can be taken without."""
        return bool(self.facts.get("has_eeg", True))

    @cached_property
    def sample_count(self) -> int:
        """The number of whole samples of each channel in the EEG file."""
        path = self.folder / "session_eeg.eeg"
        return path.stat().st_size // (4 * len(self.channels)) if path.is_file() else 0

    @cached_property
    def has_eeg(self) -> bool:
        """Whether there are samples, with a header and markers that other programs can open."""
        _data, header, markers = (self.folder / name for name in EEG_PARTS)
        channels = [line for line in whole_lines(header) if re.match(r"Ch\d+=", line)]
        is_marked = any(line.startswith("[Marker Infos]") for line in whole_lines(markers))
        return bool(self.sample_count and is_marked and len(channels) == len(self.channels))

    @property
    def seconds(self) -> float:
        """How long the session lasted, also if its EEG is gone."""
        if self.sample_count:
            return self.sample_count / self.rate_hz
        if self.removal:
            return self.removal.seconds
        onsets_s = [event.onset_s for event in self.events] + [each.onset for each in self.check_up_pictures]
        return max(onsets_s, default=-1) + 1

    def samples_uv(self) -> NDArray[np.float32]:
        """The EEG, shaped (channels, samples). It is read from the disk only as it is used."""
        shape = (self.sample_count, len(self.channels))
        if not self.sample_count:
            return np.empty(shape, np.float32).T
        return np.memmap(self.folder / "session_eeg.eeg", "<f4", "r", shape=shape).T
