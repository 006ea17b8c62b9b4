"""Fits a decoder to a headset and to the flashes gathered so far."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...assets.language import _
from ...decoding.decoders import Decoder, OnProgress, Trained, make_decoder
from ...decoding.errors import DecodingError
from ...decoding.settings import DecoderSettings
from ...decoding.validation import Flashes, area_under_curve
from ...drivers.channels import is_photodiode
from ...drivers.montage import nearest_channel
from ..acquisition.pipeline import Response


def adapt_channels(settings: DecoderSettings, channels: Sequence[str]) -> tuple[DecoderSettings, list[str]]:
    """Settings that name this headset's own EEG channels, and a notice for whatever was replaced."""
    channels = [name for name in channels if not is_photodiode(name)] or channels
    present = {name.casefold(): name for name in channels}
    missing = [site for site in settings.channels if site.casefold() not in present]
    found = [present.get(site.casefold()) or nearest_channel(site, channels) for site in settings.channels]
    used = tuple(dict.fromkeys(name for name in found if name)) or tuple(channels)
    notices = [
        _("The signal has no {missing}, so {name} uses {used}.").format(
            missing=", ".join(missing), name=settings.name, used=", ".join(used)
        )
    ]
    return settings.model_copy(update={"channels": used}), notices if missing else []


def labelled(responses: Iterable[Response]) -> Flashes:
    """Flashes without a label, such as idle ones, or without an epoch, are left out."""
    usable = [
        response
        for response in responses
        if response.epoch is not None and response.event.is_target is not None
    ]
    if not usable:
        raise DecodingError(
            _(
                "Calibration has no target or non-target flash with a complete signal: each one lacks a "
                "label, is cut off, or holds missing values."
            )
        )
    usable.sort(key=lambda response: response.event.onset_s)
    return Flashes(
        np.array([response.epoch for response in usable]),
        np.array([response.event.is_target for response in usable]),
        np.array([response.event.onset_s for response in usable]),
        np.array([response.event.selection or 0 for response in usable]),
    )


def fit_decoder(settings: DecoderSettings, responses: Iterable[Response], progress: OnProgress) -> Decoder:
    decoder = make_decoder(settings)
    return decoder.fit(labelled(responses), progress) if isinstance(decoder, Trained) else decoder


def flash_auc(responses: Iterable[Response]) -> float | None:
    """Over the targets and non-targets that have a score, or None without both."""
    scored = [
        response
        for response in responses
        if response.event.is_target is not None and response.score is not None
    ]
    is_target = np.array([response.event.is_target for response in scored], bool)
    if is_target.all() or not is_target.any():
        return None
    return area_under_curve(is_target, np.array([response.score for response in scored]))


def fit_notices(decoder: Decoder) -> list[str]:
    """What the player should know of a new decoder's channels."""
    if not isinstance(decoder, Trained):
        return []
    notices = []
    channels = zip(decoder.settings.channels, decoder.channels.kept, strict=False)
    if left_out := [name for name, kept in channels if not kept]:
        notice = _("The decoder leaves out {channels}: flat, missing, or a copy of another channel.")
        notices.append(notice.format(channels=", ".join(left_out)))
    if decoder.channels.saw_blinks:
        notices.append(
            _("Blinks seem to follow your letter's flashes. They do not count, so save them for the pauses.")
        )
    return notices
