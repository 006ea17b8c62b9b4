from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from ...drivers.events import events_path
from ...drivers.recording import Recording, late_flashes, read_recording
from .options import (
    EncodingOption,
    MarkerSourceOption,
    NamesOption,
    NontargetCodesOption,
    RateOption,
    TargetCodesOption,
    UnitOption,
    file_hints,
)
from .output import JsonFlag, note, reporting


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    names: NamesOption = None,
    rate: RateOption = None,
    target_codes: TargetCodesOption = None,
    nontarget_codes: NontargetCodesOption = None,
    marker_source: MarkerSourceOption = None,
    unit: UnitOption = None,
    encoding: EncodingOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Say what Mindspell reads in a recording: its EEG channels, rate, length and flashes."""
    with reporting(as_json, encoding) as report:
        recording = read_recording(
            file, file_hints(names, rate, target_codes, nontarget_codes, marker_source, unit)
        )
        info = recording.info
        flashes = recording.flashes
        name = recording.format
        spread_uv = _spread_uv(recording)
        warnings = [*recording.warnings, *late_flashes(recording)]
        report.facts |= {
            "format": name,
            "rate": info.rate_hz,
            "channels": info.channels,
            "seconds": recording.seconds,
            "other_channels": recording.others,
            "spread_uv": spread_uv,
            "flashes": len(flashes),
            "breaks": len(recording.events) - len(flashes),
            "codes": recording.codes,
            "marker_source": recording.marker_source,
            "marker_sources": recording.sources,
            "columns": [asdict(column) for column in recording.columns],
            "simulated": recording.simulated,
            "warnings": warnings,
        }
        targets = sum(bool(flash.is_target) for flash in flashes)
        found = f"{len(flashes)}, of which {targets} are targets, from {recording.marker_source}"
        missing = f"none; they would be in {events_path(file).name}"
        label = f"{name}, simulated" if recording.simulated else name
        report.lines += [
            f"{label}: {recording.seconds:.1f} s at {info.rate_hz:g} Hz",
            f"EEG ({len(info.channels)}): {', '.join(info.channels)}",
        ]
        if recording.others:
            report.lines.append(f"Not EEG ({len(recording.others)}): {', '.join(recording.others)}")
        report.lines += [
            *_column_lines(recording),
            f"Spread: {spread_uv:,.1f} µV, the median channel's standard deviation before any filter",
            f"Flashes: {found if flashes else missing}",
        ]
        for source, codes in recording.sources.items() if not flashes else ():
            counts = ", ".join(f"{code} ({count})" for code, count in codes.items())
            report.lines.append(f"Markers in {source!r}, for --target-codes and --nontarget-codes: {counts}")
        for warning in warnings:
            note(warning)


def _spread_uv(recording: Recording) -> float:
    """The median channel's standard deviation, over the samples that have values."""
    known = (row[np.isfinite(row)] for row in recording.samples_uv)
    return float(np.median([row.std(dtype=float) if len(row) else 0 for row in known]))


def _column_lines(recording: Recording) -> list[str]:
    """A line for each role and unit, with the numbers of the columns that have it."""
    groups: dict[str, list[str]] = {}
    for number, column in enumerate(recording.columns, 1):
        if column.role == "eeg":
            role = f"EEG in {column.unit}" if column.unit else "EEG without a unit, as µV"
        else:
            role = f"{column.role} in {column.unit}" if column.unit else column.role
        if column.role != "unused":
            groups.setdefault(role, []).append(f"{number} {column.label}".strip())
    return [f"Taken for {role}: {', '.join(columns)}" for role, columns in groups.items()]
