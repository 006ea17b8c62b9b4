"""Reads a recording: EEG in one of several formats, with its flashes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import shorten

import numpy as np
from numpy.typing import NDArray

from ..assets.language import _
from .api import DriverError, StreamInfo
from .channels import microvolts_in
from .electrodes import choose_electrodes
from .events import LARGEST_MB, Event, events_path, parse_events
from .files import bci2000, edf, gdf, text, through_mne, xdf
from .files.markers import Marker, changes_in, code_counts, flashes_among
from .files.other_events import foreign_markers
from .files.signals import Hints, Signals, cut_off
from .files.timing import Placing
from .textfile import read_text

SIMULATED_MARK = "Simulated EEG: no person was recorded."
FORMATS: dict[str, tuple[str, Callable[[Path, Hints], Signals]]] = {
    ".vhdr": ("BrainVision", through_mne.read_brainvision),
    ".bdf": ("BDF", edf.read_edf),
    ".edf": ("EDF", edf.read_edf),
    ".gdf": ("GDF", gdf.read_gdf),
    ".fif": ("FIF", through_mne.read_fif),
    ".set": ("EEGLAB", through_mne.read_eeglab),
    ".cnt": ("ANT", through_mne.read_cnt),
    ".xdf": ("XDF", xdf.read_xdf),
    ".csv": ("CSV", text.read_text_file),
    ".txt": ("CSV", text.read_text_file),
    ".dat": ("BCI2000", bci2000.read_bci2000),
}
# Above these bits of its status, a BioSemi file keeps the amplifier's state.
_TRIGGER_BITS = 0xFFFF
_NO_HINTS = Hints()


@dataclass(frozen=True)
class Recording:
    """`others` names the signals that are not EEG, and were left out. `codes` counts its markers."""

    path: Path
    info: StreamInfo
    samples_uv: NDArray[np.float32]
    events: list[Event]
    simulated: bool
    others: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    format: str = ""
    codes: dict[str, int] = field(default_factory=dict)

    @property
    def seconds(self) -> float:
        return float(self.samples_uv.shape[1] / self.info.rate_hz)

    @property
    def flashes(self) -> list[Event]:
        return [event for event in self.events if event.trial_type != "boundary"]


def read_recording(path: Path, hints: Hints = _NO_HINTS) -> Recording:
    """Load the electrodes in µV, on the file's own times."""
    if not path.is_file():
        raise DriverError(_("There is no file {path}.").format(path=path))
    if path.suffix.lower() not in FORMATS:
        message = _("{path} is not a recording that Mindspell reads. Give one of: {formats}.")
        raise DriverError(message.format(path=path, formats=", ".join(FORMATS)))
    name, read = FORMATS[path.suffix.lower()]
    try:
        if not path.stat().st_size:
            raise cut_off(path, _("it is empty"))
        return _recording(path, read(path, hints), hints)
    except DriverError:
        raise
    except FileNotFoundError as error:
        message = _("{path} needs a file that is missing: {filename}.")
        raise DriverError(message.format(path=path, filename=error.filename or error)) from error
    except Exception as error:  # The libraries report a damaged file through many exception types.
        cause = shorten(str(getattr(error, "strerror", None) or error), 400, placeholder=" …").rstrip(".")
        raise DriverError(
            _(
                "{path} cannot be read as {name}: {cause}. It may be cut off, damaged, or in another format."
            ).format(path=path, name=name, cause=cause)
        ) from error


def _recording(path: Path, signals: Signals, hints: Hints) -> Recording:
    channels = signals.channels
    electrodes = choose_electrodes(channels, hints.names, signals.read, signals.vouched)
    if not (rows := list(electrodes.names)):
        message = _("{path} has no EEG channel, only {every}. If some of them are, list them in --names.")
        raise DriverError(message.format(path=path, every=", ".join(electrodes.others[:20])))
    if not hints.names and not channels[rows[0]].may_be_voltage:
        message = _(
            "{path} is in {unit!r}, which is no voltage. To read it as µV, list its electrodes in --names."
        )
        raise DriverError(message.format(path=path, unit=channels[rows[0]].unit))
    gains = [[microvolts_in(channels[row].unit) if channels[row].may_be_voltage else 1] for row in rows]
    samples_uv = signals.read(rows)
    samples_uv *= gains
    warnings = list(signals.warnings)
    placing = Placing(signals.rate_hz, np.arange(samples_uv.shape[1]), np.empty(0, np.int64))
    if signals.stamps_s is not None:
        placing = Placing.by(signals.stamps_s, signals.rate_hz, signals.are_exact)
        warnings += placing.remarks(path, signals.rate_hz)
    markers = signals.markers + _triggers(signals, rows, placing)
    events = _events(path, signals, markers, hints, warnings)
    events += [Event(float(place / placing.rate_hz), None, "boundary") for place in placing.breaks]
    reference = signals.reference if signals.reference != "unknown" else electrodes.reference
    return Recording(
        path,
        StreamInfo(tuple(electrodes.names.values()), placing.rate_hz, reference or "unknown"),
        placing.apply(samples_uv).astype(np.float32),
        events,
        is_simulated(path),
        tuple(label for label in electrodes.others if not label.endswith("DF Annotations")),
        tuple(warnings),
        signals.format,
        code_counts(markers),
    )


def _triggers(signals: Signals, eeg: list[int], placing: Placing) -> list[Marker]:
    """The markers on the trigger channels. A column of text has none."""
    markers = []
    for row, channel in enumerate(signals.channels):
        if channel.is_trigger and row not in eeg:
            try:
                values = np.nan_to_num(signals.read([row])[0])
            except ValueError:
                continue
            if channel.label == "Status":
                values = (np.rint(values).astype(np.int64) & _TRIGGER_BITS).astype(float)
            markers += changes_in(values, placing.places / placing.rate_hz, channel.label)
    return markers


def _events(
    path: Path, signals: Signals, markers: list[Marker], hints: Hints, warnings: list[str]
) -> list[Event]:
    """By the codes that the user names, or else from our table, from the file's board, or from any markers.

    The rows of another tool's table are added to `markers`.
    """
    table = events_path(path)
    if table.exists():
        text = read_text(table, LARGEST_MB)
        foreign = foreign_markers(text)
        if foreign is None and not hints.targets:
            return parse_events(text, table)
        markers[:0] = foreign or []
        if foreign is not None and not flashes_among(foreign, hints.targets, hints.nontargets):
            warnings.append(_("{table} is another tool's, and lists no flashes.").format(table=table))
    flashes = flashes_among(markers, hints.targets, hints.nontargets)
    if hints.targets and not flashes:
        message = _("{path} does not have both a target's code and a non-target's. Its codes are: {codes}.")
        raise DriverError(message.format(path=path, codes=", ".join(code_counts(markers)) or _("none")))
    breaks = [Event(onset_s, None, "boundary") for onset_s in signals.breaks_s]
    return (flashes if hints.targets else signals.flashes or flashes) + breaks


def is_simulated(header: Path) -> bool:
    try:
        return header.suffix.lower() == ".vhdr" and SIMULATED_MARK.encode() in header.read_bytes()
    except OSError:
        return False
