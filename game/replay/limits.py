"""How many epochs a replay keeps, so that a long recording stays under 2 GB of memory."""

from ...decoding.settings import DecoderSettings

# A fit needs about 100 bytes for each value of its epochs.
_MOST_EPOCH_VALUES = 8_000_000


def most_epochs(settings: DecoderSettings) -> int:
    """How many flashes are fitted on or measured at once, with settings that name their channels."""
    return _MOST_EPOCH_VALUES // (max(len(settings.channels), 1) * max(settings.bins, settings.late.bins))
