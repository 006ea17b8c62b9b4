"""Reads a session's folder, even one that is still being written or was cut off."""

import csv
import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ...drivers.events import Event, parse_events
from ..errors import GameError
from ..files import newer_error
from .recorder import SESSION_FORMAT

Entry = dict[str, Any]


def whole_lines(path: Path) -> list[str]:
    """A last line without its end was cut off."""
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
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.facts: Entry = json.loads((folder / "session.json").read_text(encoding="utf-8"))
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
    def log(self) -> list[Entry]:
        try:
            return [json.loads(line) for line in whole_lines(self.folder / "log.jsonl")]
        except ValueError as error:
            raise GameError(
                _("{folder} is damaged: {error}.").format(folder=self.folder / "log.jsonl", error=error)
            ) from error

    def entries(self, kind: str) -> list[Entry]:
        return [entry for entry in self.log if entry["type"] == kind]

    @cached_property
    def events(self) -> list[Event]:
        path = self.folder / "session_events.tsv"
        return parse_events("\n".join(lines), path) if (lines := whole_lines(path)) else []

    def table(self, name: str) -> list[dict[str, str]]:
        return list(csv.DictReader(whole_lines(self.folder / name), delimiter="\t"))

    @cached_property
    def selections(self) -> dict[int, Entry]:
        """The finished ones by number, each with its run's `run` (from 1), `stage`, `name` and `decoder`."""
        found, start, number = {}, {}, 0
        for entry in self.log:
            if entry["type"] == "start":
                number += 1
                start = {"run": number} | {key: entry[key] for key in ("stage", "name", "decoder")}
            elif entry["type"] == "selection":
                found[entry["selection"]] = entry | start
        return found

    @cached_property
    def runs(self) -> list[Entry]:
        """The finished ones, each with its `run` number and the controller's `decision`, if any."""
        found, decision, number = [], None, 0
        for entry in self.log:
            if entry["type"] == "start":
                decision, number = None, number + 1
            elif entry["type"] == "decision":
                decision = entry
            elif entry["type"] == "run":
                found.append(entry | {"run": number, "decision": decision})
        return found

    @cached_property
    def tasks(self) -> list[Entry]:
        """The finished levels before and after training, each with its `trials` and its last `answers`."""
        found, task = [], Entry()
        for entry in self.log:
            if entry["type"] == "task-start":
                task = entry | {"trials": [], "answers": {}}
            elif entry["type"] == "trial":
                task["trials"].append(entry)
            elif entry["type"] == "answer":
                task["answers"][entry["question"]] = entry["value"]
            elif entry["type"] == "task":
                found.append(task)
        return found

    @property
    def decoder_modes(self) -> dict[str, str]:
        """Each trained decoder's mode of calibration, by its name, oldest first."""
        return {each["decoder"]: each["mode"] for each in self.log if each["type"] in ("fit", "resumed")}

    @property
    def breaks_s(self) -> list[float]:
        return [each.onset_s for each in self.events if each.trial_type == "boundary"]

    def with_earlier(self) -> list["SessionFiles"]:
        """The sessions that this one resumes, oldest first, and then itself."""
        chain = [self]
        while before := chain[0].facts.get("resumes"):
            chain.insert(0, SessionFiles(self.folder.with_name(before)))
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
