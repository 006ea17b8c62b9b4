"""Cuts flashes' epochs from a session's recording, as play did."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ....decoding.epochs import Epocher
from ....decoding.settings import DecoderSettings
from ....drivers.events import Event
from ...errors import decoding_errors
from .reading import SessionFiles

_PIECE_S = 60


def recorded_epochs(
    files: SessionFiles, settings: DecoderSettings, selections: set[int]
) -> Iterator[tuple[Event, np.ndarray]]:
    """Each whole flash of these selections with its epoch, through the causal filter, a minute at a time."""
    rate_hz = files.rate_hz
    with decoding_errors():
        epocher = Epocher(settings, files.channels, rate_hz)
    samples_uv = files.samples_uv()
    piece = round(_PIECE_S * rate_hz)
    breaks = {min(round(break_s * rate_hz), files.sample_count) for break_s in files.breaks_s}
    edges = sorted({*breaks, *range(0, files.sample_count, piece), files.sample_count})
    waiting = [event for event in reversed(files.events) if event.selection in selections]
    for start, stop in pairwise(edges):
        epocher.push(np.array(samples_uv[:, start:stop], float), start in breaks)
        while waiting and epocher.is_complete(onset := round(waiting[-1].onset_s * rate_hz)):
            flash = waiting.pop()
            epoch = epocher.cut(onset)
            if epoch is not None:
                yield flash, epoch
        epocher.forget_before(stop - piece)
