"""Applies a session's decoders to its recording, also to runs that were played with another."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...decoding.decoders import ChannelWatch, Decoder
from ...decoding.epochs import Epocher
from ...drivers.events import Event
from ..records.reading import SessionFiles
from ..rules.flashing.evidence import Reading, Tally

_PIECE_S = 60


def choices(files: SessionFiles, decoder: Decoder, numbers: set[int], abstain: bool) -> dict[int, str | None]:
    """What this decoder makes of each of these selections."""
    flashes, epochs = [], []
    for flash, epoch in _epochs(files, decoder, [each for each in files.events if each.selection in numbers]):
        flashes.append(flash)
        epochs.append(epoch)
    evidence = decoder.evidence(np.array(epochs), ChannelWatch()) if epochs else np.empty((0, 1))
    symbols = dict.fromkeys(cell for flash in flashes for cell in flash.cells)
    tallies: dict[int | None, Tally] = defaultdict(lambda: Tally(symbols, Reading(True, abstain, None)))
    for flash, row in zip(flashes, evidence, strict=True):
        tallies[flash.selection].add(flash.cells, row if np.isfinite(row).all() else None)
    return {number: tallies[number].choice() if number in tallies else None for number in numbers}


def _epochs(
    files: SessionFiles, decoder: Decoder, flashes: list[Event]
) -> Iterator[tuple[Event, np.ndarray]]:
    """Through the same causal filter as in play, a minute at a time."""
    epocher, rate_hz, samples_uv = (
        Epocher(decoder.settings, files.channels, files.rate_hz),
        files.rate_hz,
        files.samples_uv(),
    )
    breaks = {min(round(each * rate_hz), files.sample_count) for each in files.breaks_s}
    edges = sorted({*breaks, *range(0, files.sample_count, round(_PIECE_S * rate_hz)), files.sample_count})
    waiting = flashes[::-1]
    for start, stop in pairwise(edges):
        epocher.push(np.array(samples_uv[:, start:stop], float), start in breaks)
        while waiting and epocher.is_complete(onset := round(waiting[-1].onset_s * rate_hz)):
            flash, epoch = waiting.pop(), epocher.cut(onset)
            if epoch is not None:
                yield flash, epoch
        epocher.forget_before(stop - round(_PIECE_S * rate_hz))
