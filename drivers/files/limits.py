"""How large a recording may be, so that reading and replaying it stays under 2 GB of memory."""

from pathlib import Path

from ...assets.language import _
from ..api import DriverError

MOST_VALUES = 250_000_000
MOST_SAMPLES = 15_000_000
MOST_CELLS = 125_000_000
LARGEST_WHOLE_MB = 500


def check_length(path: Path, samples: int) -> None:
    """Refuse more samples than there is memory for the times of."""
    if samples > MOST_SAMPLES:
        message = _(
            "{path} has over {most:,} samples in each channel. Export a shorter part or a lower rate."
        )
        raise DriverError(message.format(path=path, most=MOST_SAMPLES))


def check_values(path: Path, channels: int, samples: int) -> None:
    """Refuse more EEG than is held in memory."""
    if channels * samples > MOST_VALUES:
        message = _(
            "{path} has {channels} channels of {samples:,} samples, and at most {most:,} values are read. "
            "Choose fewer electrodes with --names, or export a shorter part or a lower rate."
        )
        raise DriverError(message.format(path=path, channels=channels, samples=samples, most=MOST_VALUES))


def check_cells(path: Path, cells: int) -> None:
    """Refuse a text table with more cells than are read in a minute or two."""
    if cells > MOST_CELLS:
        message = _("{path} has over {most:,} cells, which is the limit for text. Export it as EDF or BDF.")
        raise DriverError(message.format(path=path, most=MOST_CELLS))


def check_whole(path: Path, copies: int = 1) -> None:
    """Refuse a large file of a format that can only be loaded whole, and is held in so many `copies`."""
    most_mb = LARGEST_WHOLE_MB // copies
    if path.stat().st_size > most_mb * 10**6:
        message = _("{path} has over {most} MB, which is the limit for its format. Export it as EDF or BDF.")
        raise DriverError(message.format(path=path, most=most_mb))
