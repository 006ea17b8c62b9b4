"""Fits a decoder to a headset and to the flashes gathered so far."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...decoding.decoders import Decoder, Progress, make_decoder
from ...decoding.errors import DecodingError
from ...decoding.settings import DecoderSettings
from ...drivers.montage import nearest_channel
from .pipeline import Response


def adapt_channels(settings: DecoderSettings, channels: Sequence[str]) -> tuple[DecoderSettings, list[str]]:
    """Settings that name this headset's own channels, and a notice for whatever was replaced."""
    present = {name.casefold(): name for name in channels}
    missing = [site for site in settings.channels if site.casefold() not in present]
    found = [present.get(site.casefold()) or nearest_channel(site, channels) for site in settings.channels]
    used = tuple(dict.fromkeys(name for name in found if name)) or tuple(channels)
    notices = [f"The signal has no {', '.join(missing)}, so {settings.name} uses {', '.join(used)}."]
    return settings.model_copy(update={"channels": used}), notices if missing else []


def fit_decoder(settings: DecoderSettings, responses: Iterable[Response], progress: Progress) -> Decoder:
    """Flashes without a label or an epoch are left out."""
    decoder = make_decoder(settings)
    if not settings.needs_calibration:
        return decoder
    usable = [
        (response.epoch, response.event.is_target)
        for response in responses
        if response.epoch is not None and response.event.is_target is not None
    ]
    if not usable:
        raise DecodingError(
            "Calibration has no target or non-target flash with a complete signal: "
            "each one lacks a label, is cut off, or holds missing values."
        )
    epochs, labels = zip(*usable, strict=True)
    return decoder.fit(np.stack(epochs), np.array(labels), progress)
