from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from ...drivers.events import events_path
from ...drivers.recording import read_recording
from .options import (
    EncodingOption,
    NamesOption,
    NontargetCodesOption,
    RateOption,
    TargetCodesOption,
    file_hints,
)
from .output import JsonFlag, note, reporting


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    names: NamesOption = None,
    rate: RateOption = None,
    target_codes: TargetCodesOption = None,
    nontarget_codes: NontargetCodesOption = None,
    encoding: EncodingOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Say what Mindspell reads in a recording: its EEG channels, rate, length and flashes."""
    with reporting(as_json, encoding) as report:
        recording = read_recording(file, file_hints(names, rate, target_codes, nontarget_codes))
        info = recording.info
        flashes = recording.flashes
        name = recording.format
        spreads_uv = np.ma.masked_invalid(recording.samples_uv).std(axis=1, dtype=float).filled(0)
        spread_uv = float(np.median(spreads_uv))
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
            "simulated": recording.simulated,
            "warnings": recording.warnings,
        }
        targets = sum(bool(flash.is_target) for flash in flashes)
        missing = f"none; they would be in {events_path(file).name}"
        label = f"{name}, simulated" if recording.simulated else name
        report.lines += [
            f"{label}: {recording.seconds:.1f} s at {info.rate_hz:g} Hz",
            f"EEG ({len(info.channels)}): {', '.join(info.channels)}",
        ]
        if recording.others:
            report.lines.append(f"Not EEG ({len(recording.others)}): {', '.join(recording.others)}")
        report.lines += [
            f"Spread: {spread_uv:,.1f} µV, the median channel's standard deviation before any filter",
            f"Flashes: {f'{len(flashes)}, of which {targets} are targets' if flashes else missing}",
        ]
        if recording.codes and not flashes:
            counts = ", ".join(f"{code} ({count})" for code, count in recording.codes.items())
            report.lines.append(f"Markers, for --target-codes and --nontarget-codes: {counts}")
        for warning in recording.warnings:
            note(warning)
