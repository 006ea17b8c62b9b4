"""Applies a session's decoders to its recording, also to runs that were played with another."""

from collections import defaultdict

import numpy as np

from ...decoding.channels import ChannelTracker
from ...decoding.decoders import Decoder
from ..records.sessions.epochs import recorded_epochs
from ..records.sessions.reading import SessionFiles
from ..rules.flashing.evidence import Reading, Tally


def choices(files: SessionFiles, decoder: Decoder, numbers: set[int], abstain: bool) -> dict[int, str | None]:
    """What this decoder makes of each of these selections."""
    flashes = []
    epochs = []
    for flash, epoch in recorded_epochs(files, decoder.settings, numbers):
        flashes.append(flash)
        epochs.append(epoch)
    evidence = decoder.score(np.array(epochs), ChannelTracker()).evidence if epochs else np.empty((0, 1))
    symbols = dict.fromkeys(cell for flash in flashes for cell in flash.cells)
    tallies: dict[int | None, Tally] = defaultdict(lambda: Tally(symbols, Reading(True, abstain, None)))
    for flash, row in zip(flashes, evidence, strict=True):
        tallies[flash.selection].add(flash.cells, row if np.isfinite(row).all() else None)
    return {number: tallies[number].choice() if number in tallies else None for number in numbers}
