"""Writes one session's folder as the session runs."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from ....assets.language import _
from ....decoding.decoders import Decoder
from ....drivers import Chunk, StreamInfo
from ....drivers.events import COLUMNS, MISSING, Event, events_path
from ....drivers.recording import SIMULATED_MARK
from ...errors import GameError
from ...files import storage_errors
from .backlog import Backlog
from .brainvision import BrainVisionWriter
from .log import LogEvent, line_of
from .syncing import Syncer

SESSION_FORMAT = 1
SCORE_COLUMNS = ("onset", "score")
TIMING_COLUMNS = ("onset", "planned_onset", "planned_duration", "late_frames")


def score_row(onset_s: float, *scores: float | None) -> list[str]:
    """A row of `scores.tsv`: a flash's onset and its scores."""
    return [f"{onset_s:.6f}", *(MISSING if score is None else f"{score:.9g}" for score in scores)]


def row_text(row: Sequence[str]) -> str:
    """A row as one line of tab-separated text."""
    csv.writer(text := io.StringIO(), delimiter="\t", lineterminator="\n").writerow(row)
    return text.getvalue()


class Recorder:
    """Appends to a session's files, without buffering, so that a crash leaves them readable, and syncs them.

    Once the files exist, what the disk refuses waits in the `backlog`. No samples are written if `has_eeg` is
    false among the `facts`.
    """

    def __init__(self, folder: Path, info: StreamInfo, simulated: bool, facts: Mapping[str, object]) -> None:
        self.folder = folder
        self.backlog = Backlog(folder)
        header = folder / "session_eeg.vhdr"
        with storage_errors(folder), ExitStack() as files:
            folder.mkdir(parents=True, exist_ok=True)
            stream = {"channels": info.channels, "rate_hz": float(info.rate_hz), "reference": info.reference}
            self._write_json("session.json", {"simulated": simulated, **stream, **facts})
            self._eeg: BrainVisionWriter | None = None
            if facts.get("has_eeg", True):
                comment = SIMULATED_MARK if simulated else ""
                self._eeg = BrainVisionWriter(header, info, comment, self.backlog.append)
                files.callback(self._eeg.close)
            tables = events_path(header), folder / "scores.tsv", folder / "timing.tsv"
            self._events, self._scores, self._timing, self._log = (
                files.enter_context(io.FileIO(path, "x")) for path in (*tables, folder / "log.jsonl")
            )
            self._add_row(self._events, COLUMNS)
            self._add_row(self._scores, (*SCORE_COLUMNS, "frozen_score"))
            self._add_row(self._timing, TIMING_COLUMNS)
            files.callback(Syncer(folder).close)
            self._files = files.pop_all()

    def add_samples(self, chunk: Chunk) -> None:
        """Append a chunk to the EEG."""
        if self._eeg:
            self._eeg.append(chunk)

    def add_event(self, event: Event, score: float | None = None, frozen_score: float | None = None) -> None:
        """Append a flash with its scores, or a boundary, to the tables."""
        self._add_row(self._events, event.to_row())
        if event.trial_type != "boundary":
            self._add_row(self._scores, score_row(event.onset_s, score, frozen_score))

    def add_timing(self, onset_s: float, planned_s: float, duration_s: float, late_frames: int) -> None:
        """Append a flash's true onset, planned onset and planned duration to `timing.tsv`."""
        self._add_row(
            self._timing, [f"{onset_s:.6f}", f"{planned_s:.6f}", f"{duration_s:.6f}", str(late_frames)]
        )

    def log(self, event: LogEvent) -> None:
        """Append an event to the log."""
        self.backlog.append(self._log, line_of(event))

    def add_decoder(self, name: str, decoder: Decoder) -> None:
        """Save a decoder's arrays and settings under this name."""

        def write() -> None:
            np.savez(self.folder / f"{name}.npz", allow_pickle=False, **decoder.arrays)
            self._write_json(f"{name}.json", {"settings": decoder.settings.model_dump(mode="json")})

        self.backlog.do(write)

    def close(self) -> None:
        """Write what is waiting, and close the files. Raises a `GameError` if the disk still refuses."""
        if self._log.closed:
            return
        self.backlog.retry(last_chance=True)
        with storage_errors(self.folder):
            self._files.close()
        if self.backlog.fault:
            raise GameError(_("{fault} What came before that is kept.").format(fault=self.backlog.fault))

    def _add_row(self, table: io.FileIO, row: Sequence[str]) -> None:
        self.backlog.append(table, row_text(row).encode())

    def _write_json(self, name: str, content: Mapping[str, object]) -> None:
        text = json.dumps({"format": SESSION_FORMAT, **content}, indent=2, ensure_ascii=False)
        (self.folder / name).write_text(text + "\n", encoding="utf-8")
