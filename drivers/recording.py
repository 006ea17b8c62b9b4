"""Reads a recording: BrainVision EEG, with the events table that lies beside it."""

import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import shorten

import numpy as np
from numpy.typing import NDArray

from .api import DriverError, StreamInfo
from .events import Event, events_path, read_events

SIMULATED_MARK = "Simulated EEG: no person was recorded."


@dataclass(frozen=True)
class Recording:
    path: Path
    info: StreamInfo
    samples_uv: NDArray[np.float32]
    events: list[Event]
    simulated: bool

    @property
    def seconds(self) -> float:
        return float(self.samples_uv.shape[1] / self.info.rate_hz)

    @property
    def flashes(self) -> list[Event]:
        return [event for event in self.events if event.trial_type != "boundary"]


def read_recording(path: Path) -> Recording:
    """Load the EEG channels in µV. Without an events table, the recording has no events."""
    if not path.is_file():
        raise DriverError(f"There is no file {path}.")
    if path.suffix.lower() != ".vhdr":
        raise DriverError(f"{path} is not a BrainVision header. Give the recording's .vhdr file.")
    import mne

    try:
        raw = mne.io.read_raw_brainvision(path, verbose="error").pick("eeg")
        samples_uv = raw.get_data(units="uV").astype(np.float32)
    except FileNotFoundError as error:
        raise DriverError(f"{path} needs a file that is missing: {error.filename or error}.") from error
    except Exception as error:  # MNE reports a damaged file through many exception types.
        raise DriverError(f"{path} cannot be read as BrainVision EEG: {_cause(path, error)}") from error
    table, header = events_path(path), path.read_bytes().decode(errors="replace")
    reference = re.search(r"^Reference: (\S[ -~]*?)\s*$", header, re.MULTILINE)
    return Recording(
        path=path,
        info=StreamInfo(
            tuple(raw.ch_names), float(raw.info["sfreq"]), reference[1] if reference else "unknown"
        ),
        samples_uv=samples_uv,
        events=read_events(table) if table.exists() else [],
        simulated=is_simulated(path),
    )


def is_simulated(header: Path) -> bool:
    try:
        return header.suffix.lower() == ".vhdr" and SIMULATED_MARK.encode() in header.read_bytes()
    except OSError:
        return False


def _cause(header: Path, error: Exception) -> str:
    if not isinstance(error, OSError) and b"\0" in header.read_bytes():
        return "the header is not UTF-8 text. Save the file as UTF-8."
    return shorten(str(error), 400, placeholder=" …")
