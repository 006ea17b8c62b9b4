"""Reads a session's folder, even one that is still being written or was cut off."""

import csv
import json
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ...drivers.events import Event, parse_events
from ..errors import GameError
from ..files import newer_error
from ..rules.flashing.run import StageKind
from ..rules.schema.profile import Profile
from ..rules.schema.stage import CalibrationMode
from . import log
from .recorder import SESSION_FORMAT

_Event = TypeVar("_Event", bound=log.LogEvent)


class RecordedSelection(log.SelectionMade):
    """A finished selection, with the number of its run, from 1, and what that was played with."""

    run: int
    stage: StageKind
    name: str
    decoder: str | None


class RecordedRun(log.RunFinished):
    """A finished run, with its number and the controller's decision."""

    run: int
    decision: log.DecisionMade | None


class RecordedTask(log.TaskStarted):
    """A finished level before or after training, with its trials and each question's last answer."""

    trials: list[log.TrialFinished]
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
    """

    def __init__(self, folder: Path, whole_runs: bool = False) -> None:
        self.folder = folder
        self._whole_runs = whole_runs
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
        path = self.folder / "session_events.tsv"
        return parse_events("\n".join(lines), path) if (lines := whole_lines(path)) else []

    def table(self, name: str) -> list[dict[str, str]]:
        return list(csv.DictReader(whole_lines(self.folder / name), delimiter="\t"))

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
            finished = {run.run for run in self.runs}
            return {number: selection for number, selection in found.items() if selection.run in finished}
        return found

    @cached_property
    def runs(self) -> list[RecordedRun]:
        """The finished runs. One that was broken off takes up a number too."""
        found = []
        decision = None
        number = 0
        for event in self.log_events:
            if isinstance(event, log.RunStarted):
                decision = None
                number += 1
            elif isinstance(event, log.DecisionMade):
                decision = event
            elif isinstance(event, log.RunFinished):
                found.append(RecordedRun(**dict(event), run=number, decision=decision))
        return found

    @cached_property
    def tasks(self) -> list[RecordedTask]:
        """The finished levels before and after training."""
        found = []
        task = None
        for event in self.log_events:
            if isinstance(event, log.TaskStarted):
                task = RecordedTask(**dict(event), trials=[], answers={})
            elif task and isinstance(event, log.TrialFinished):
                task.trials.append(event)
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
        return [event.onset_s for event in self.events if event.trial_type == "boundary"]

    def with_earlier(self) -> list["SessionFiles"]:
        """The sessions that this one resumes, oldest first, and then itself."""
        chain = [self]
        while before := chain[0].facts.get("resumes"):
            chain.insert(0, SessionFiles(self.folder.with_name(before), self._whole_runs))
        return chain

    @cached_property
    def sample_count(self) -> int:
        path = self.folder / "session_eeg.eeg"
        return path.stat().st_size // (4 * len(self.channels)) if path.is_file() else 0

    @property
    def seconds(self) -> float:
        return self.sample_count / self.rate_hz

    def samples_uv(self) -> NDArray[np.float32]:
        """Shaped (channels, samples), and read from the disk only as they are used."""
        shape = (self.sample_count, len(self.channels))
        if not self.sample_count:
            return np.empty(shape, np.float32).T
        return np.memmap(self.folder / "session_eeg.eeg", "<f4", "r", shape=shape).T
