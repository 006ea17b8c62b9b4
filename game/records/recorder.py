"""Writes one session's folder as the session runs."""

import csv
import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TextIO

import numpy as np

from ...decoding.decoders import Decoder
from ...drivers import Chunk, StreamInfo
from ...drivers.events import COLUMNS, MISSING, Event, events_path
from ...drivers.recording import SIMULATED_MARK
from .brainvision import BrainVisionWriter
from .home import storage_errors

SESSION_FORMAT = 1
SCORE_COLUMNS = ("onset", "score")
TIMING_COLUMNS = ("onset", "planned_onset", "planned_duration", "late_frames")


def score_row(onset_s: float, *scores: float | None) -> list[str]:
    return [f"{onset_s:.6f}", *(MISSING if score is None else f"{score:.9g}" for score in scores)]


def write_row(table: TextIO, row: Sequence[str]) -> None:
    csv.writer(table, delimiter="\t", lineterminator="\n").writerow(row)


class Recorder:
    """Everything is handed to the operating system as it is written, so a crash leaves readable files."""

    def __init__(self, folder: Path, info: StreamInfo, simulated: bool, facts: Mapping[str, object]) -> None:
        self.folder = folder
        header = folder / "session_eeg.vhdr"
        with storage_errors(folder), ExitStack() as files:
            folder.mkdir(parents=True)
            stream = {"channels": info.channels, "rate_hz": float(info.rate_hz), "reference": info.reference}
            self._write_json("session.json", {"simulated": simulated, **stream, **facts})
            self._eeg = BrainVisionWriter(header, info, SIMULATED_MARK if simulated else "")
            files.callback(self._eeg.close)
            tables = events_path(header), folder / "scores.tsv", folder / "timing.tsv"
            self._events, self._scores, self._timing, self._log = (
                files.enter_context(path.open("x", buffering=1, encoding="utf-8", newline=""))
                for path in (*tables, folder / "log.jsonl")
            )
            write_row(self._events, COLUMNS)
            write_row(self._scores, (*SCORE_COLUMNS, "frozen_score"))
            write_row(self._timing, TIMING_COLUMNS)
            self._files = files.pop_all()

    def add_samples(self, chunk: Chunk) -> None:
        with storage_errors(self.folder):
            self._eeg.append(chunk)

    def add_event(self, event: Event, score: float | None = None, frozen_score: float | None = None) -> None:
        with storage_errors(self.folder):
            write_row(self._events, event.to_row())
            if event.trial_type != "boundary":
                write_row(self._scores, score_row(event.onset_s, score, frozen_score))

    def add_timing(self, onset_s: float, planned_s: float, duration_s: float, late_frames: int) -> None:
        with storage_errors(self.folder):
            write_row(
                self._timing, [f"{onset_s:.6f}", f"{planned_s:.6f}", f"{duration_s:.6f}", str(late_frames)]
            )

    def log(self, entry: Mapping[str, object]) -> None:
        with storage_errors(self.folder):
            self._log.write(json.dumps(entry, ensure_ascii=False) + "\n")

    def add_decoder(self, name: str, decoder: Decoder) -> None:
        with storage_errors(self.folder):
            np.savez(self.folder / f"{name}.npz", allow_pickle=False, **decoder.arrays)
            self._write_json(f"{name}.json", {"settings": decoder.settings.model_dump(mode="json")})

    def close(self) -> None:
        with storage_errors(self.folder):
            self._files.close()

    def _write_json(self, name: str, content: Mapping[str, object]) -> None:
        text = json.dumps({"format": SESSION_FORMAT, **content}, indent=2, ensure_ascii=False)
        (self.folder / name).write_text(text + "\n", encoding="utf-8")
