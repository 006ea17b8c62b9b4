from functools import cache
from math import isfinite
from pathlib import Path
from typing import Annotated

import typer

from ...drivers.electrodes import left_out_notice
from ...drivers.plugins.installed import find_drivers
from ..acquisition.capture import Capture
from ..acquisition.headsets import configure
from ..errors import GameError
from ..records.sessions.brainvision import parts_of
from ..wording import counted
from .options import SetOption, parse_settings
from .output import JsonFlag, Report, note, progress_bar, reporting


def record(
    driver: Annotated[str, typer.Option(metavar="NAME", help="The headset's driver.")],
    seconds: Annotated[float, typer.Option(metavar="S", help="How much EEG to write.")],
    out: Annotated[Path, typer.Option(metavar="FILE.vhdr", help="The new recording's header.")],
    pairs: SetOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a driver's EEG, unfiltered, to BrainVision files. Ctrl+C ends it early."""
    with reporting(as_json) as report:
        if not (isfinite(seconds) and seconds > 0):
            raise GameError(f"--seconds needs a number above 0, not {seconds:g}.")
        headset = configure(find_drivers().named(driver), parse_settings(pairs))
        capture = Capture(headset, _destination(out.expanduser()), seconds)
        warnings = []

        def warn(message: str) -> None:
            if message not in warnings:
                warnings.append(message)
                note(f"Warning: {message}")

        try:
            with progress_bar() as progress:
                capture.run(cache(note), warn, lambda done: progress("Recording", done))
        except KeyboardInterrupt:
            warn("The recording was stopped early.")
        finally:
            report.facts["warnings"] = warnings
            _describe(report, capture)


def _destination(header: Path) -> Path:
    if header.suffix != ".vhdr":
        raise GameError(f"--out needs a name that ends in .vhdr, not {header}.")
    if not header.absolute().parent.is_dir():
        raise GameError(f"--out needs a folder that exists, and {header.parent} does not.")
    if taken := [part for part in parts_of(header) if part.exists()]:
        raise GameError(f"{taken[0]} exists, and a recording is never overwritten. Choose another name.")
    return header


def _describe(report: Report, capture: Capture) -> None:
    if not (info := capture.info):
        return
    seconds = capture.samples / info.rate_hz
    report.facts |= {
        "file": str(capture.header),
        "channels": info.channels,
        "other_channels": capture.left_out,
        "rate": info.rate_hz,
        "reference": info.reference,
        "seconds": seconds,
        "filled": capture.filled,
        "boundaries": capture.boundaries,
        "simulated": capture.headset.simulated,
    }
    what = "simulated EEG" if capture.headset.simulated else "EEG"
    report.lines.append(
        f"Wrote {seconds:.1f} s of {what} to {capture.header}: "
        f"{counted(len(info.channels), 'channel')} at {info.rate_hz:g} Hz, reference {info.reference}."
    )
    if capture.left_out:
        report.lines.append(left_out_notice(capture.left_out))
    if capture.filled:
        report.lines.append(f"{counted(capture.filled, 'sample')} lost and interpolated.")
    if capture.boundaries:
        report.lines.append(f"{counted(capture.boundaries, 'break')} in the signal.")
