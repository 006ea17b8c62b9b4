"""Reads a recording: EEG in one of several formats, with the events table that lies beside it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from textwrap import shorten

import numpy as np
from numpy.typing import NDArray

from ..assets.language import _
from .api import DriverError, StreamInfo
from .events import Event, events_path, read_events
from .files import bci2000, through_mne, unicorn, xdf
from .files.signals import Signals, cut_off
from .montage import standard_names

SIMULATED_MARK = "Simulated EEG: no person was recorded."
FORMATS: dict[str, tuple[str, Callable[[Path], Signals]]] = {
    ".vhdr": ("BrainVision", through_mne.read_brainvision),
    ".bdf": ("BDF", through_mne.read_edf),
    ".edf": ("EDF", through_mne.read_edf),
    ".gdf": ("GDF", through_mne.read_gdf),
    ".fif": ("FIF", through_mne.read_fif),
    ".cnt": ("ANT", through_mne.read_cnt),
    ".xdf": ("XDF", xdf.read_xdf),
    ".csv": ("Unicorn CSV", unicorn.read_unicorn),
    ".dat": ("BCI2000", bci2000.read_bci2000),
}


@dataclass(frozen=True)
class Recording:
    """`others` names the channels that are not EEG, and were left out."""

    path: Path
    info: StreamInfo
    samples_uv: NDArray[np.float32]
    events: list[Event]
    simulated: bool
    others: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def seconds(self) -> float:
        return float(self.samples_uv.shape[1] / self.info.rate_hz)

    @property
    def flashes(self) -> list[Event]:
        return [event for event in self.events if event.trial_type != "boundary"]


def read_recording(path: Path) -> Recording:
    """Load the EEG channels in µV. An events table takes the place of the file's own flashes."""
    if not path.is_file():
        raise DriverError(_("There is no file {path}.").format(path=path))
    if path.suffix.lower() not in FORMATS:
        raise DriverError(
            _("{path} is not a recording that Mindspell reads. Give one of: {formats}.").format(
                path=path, formats=", ".join(FORMATS)
            )
        )
    name, read = FORMATS[path.suffix.lower()]
    try:
        if not path.stat().st_size:
            raise cut_off(path, _("it is empty"))
        signals = read(path)
    except DriverError:
        raise
    except FileNotFoundError as error:
        raise DriverError(
            _("{path} needs a file that is missing: {filename}.").format(
                path=path, filename=error.filename or error
            )
        ) from error
    except Exception as error:  # The libraries report a damaged file through many exception types.
        cause = shorten(str(getattr(error, "strerror", None) or error), 400, placeholder=" …").rstrip(".")
        raise DriverError(
            _(
                "{path} cannot be read as {name}: {cause}. It may be cut off, damaged, or in another format."
            ).format(path=path, name=name, cause=cause)
        ) from error
    table = events_path(path)
    return Recording(
        path,
        StreamInfo(standard_names(signals.labels), signals.rate_hz, signals.reference),
        signals.samples_uv.astype(np.float32),
        read_events(table) if table.exists() else signals.events,
        is_simulated(path),
        tuple(signals.others),
        tuple(signals.warnings),
    )


def is_simulated(header: Path) -> bool:
    try:
        return header.suffix.lower() == ".vhdr" and SIMULATED_MARK.encode() in header.read_bytes()
    except OSError:
        return False
