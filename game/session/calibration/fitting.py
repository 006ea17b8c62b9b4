"""Fits a decoder to a headset and to the flashes gathered so far."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ....assets.language import _, mark_aloud
from ....decoding.arrays import Flashes, Floats
from ....decoding.blinks import blinks_follow
from ....decoding.channels import ChannelTracker
from ....decoding.contrast import Contrast, contrast_of
from ....decoding.decoders import Decoder, OnProgress, TrainedDecoder
from ....decoding.errors import DecodingError
from ....decoding.lag import epochs_at, lags_s, likelier_lag_s
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import CERTAIN_Z
from ....decoding.validation import area_under_curve
from ....drivers.channels import Channel
from ....drivers.montage import nearest_channel
from ...acquisition.pipeline import Response
from ...rules.flashing.forecast import still_fits

# Another lag is taken only if the held-out targets stand out by this much more there.
_WORTH_A_LAG = 1.05
# In standard errors: for one look at a saved decoder, and for the best of many.
_CHECK_Z = 2.3
_REPEATED_CHECK_Z = 3.3
_NOTICEABLE_LAG_S = 0.1
BLINKS = mark_aloud("Blinks seem to follow your flashes. They do not count, so save them for the pauses.")


@dataclass(frozen=True)
class Fit:
    """A trained decoder, and the flashes behind it."""

    decoder: TrainedDecoder
    flashes: Flashes


def adapt_channels(settings: DecoderSettings, channels: Sequence[str]) -> tuple[DecoderSettings, list[str]]:
    """Settings that name this headset's own EEG channels, and a notice for whatever was replaced."""
    channels = [name for name in channels if not Channel(name).is_known_as_other] or channels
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


def labelled(responses: Iterable[Response], lag_s: float | None = None) -> Flashes:
    """The flashes that have a label and an epoch: the one that was cut, or else the one at this lag."""
    return _flashes([(response, _epoch(response, lag_s)) for response in responses])


def _epoch(response: Response, lag_s: float | None) -> Floats | None:
    if lag_s is None or lag_s == response.lag_s:
        return response.epoch
    return (
        None
        if response.extended_epoch is None
        else epochs_at(response.extended_epoch, response.settings, lag_s)
    )


def _flashes(cut: Iterable[tuple[Response, Floats | None]]) -> Flashes:
    usable = [
        (response.event, epoch)
        for response, epoch in cut
        if epoch is not None and response.event.is_target is not None
    ]
    if not usable:
        raise DecodingError("no-flashes")
    usable.sort(key=lambda pair: pair[0].onset_s)
    return Flashes(
        np.array([epoch for _event, epoch in usable]),
        np.array([event.is_target for event, _epoch in usable]),
        np.array([event.onset_s for event, _epoch in usable]),
        np.array([event.selection or 0 for event, _epoch in usable]),
    )


def fit_at(
    lag_s: float, settings: DecoderSettings, flashes: Flashes, progress: OnProgress, folds: int | None = None
) -> Fit:
    """Fit on epochs that were cut at this lag."""
    return Fit(TrainedDecoder.fit(settings, flashes, progress, folds, lag_s), flashes)


def fit_afresh(
    assumed_s: float,
    settings: DecoderSettings,
    responses: Sequence[Response],
    progress: OnProgress,
    folds: int | None = None,
) -> Fit:
    """Fit at the lag that is assumed, or at another if the flashes' strips show the response there."""
    fit = fit_at(assumed_s, settings, labelled(responses, assumed_s), progress, folds)
    with suppress(DecodingError):
        strips = _flashes((response, response.extended_epoch) for response in responses)
        if (lag_s := likelier_lag_s(strips, settings, assumed_s)) is not None:
            moved = fit_at(lag_s, settings, labelled(responses, lag_s), progress, folds)
            is_better = moved.decoder.calibration.d_prime > _WORTH_A_LAG * fit.decoder.calibration.d_prime
            # The lag was picked on these same flashes, which flatters it.
            if is_better and moved.decoder.held_out_z >= CERTAIN_Z:
                return moved
    return fit


def lag_that_fits(saved: TrainedDecoder, responses: Sequence[Response], again: bool = False) -> float | None:
    """The lag at which a saved decoder still reads these flashes: its own, or else the best other.

    Trying many lags, or its own `again` and again, gives luck more chances, and so asks for more.
    """
    z, fits = _trial(saved, responses, saved.lag_s)
    if fits and z >= (_REPEATED_CHECK_Z if again else _CHECK_Z):
        return saved.lag_s
    if again:
        return None
    trials = {float(lag_s): _trial(saved, responses, lag_s) for lag_s in lags_s(saved.settings)}
    best_s = max(trials, key=lambda lag_s: trials[lag_s])
    z, fits = trials[best_s]
    return best_s if fits and z >= _REPEATED_CHECK_Z else None


def _trial(saved: TrainedDecoder, responses: Sequence[Response], lag_s: float) -> tuple[float, bool]:
    """By how many standard errors the targets stand out at a lag, and whether about as far as before."""
    try:
        flashes = labelled(responses, lag_s)
    except DecodingError:
        return 0, False
    scores = saved.score(flashes.epochs, ChannelTracker())
    contrast = contrast_of(scores.values, scores.precisions, flashes.is_target)
    if not contrast or blinks_follow(scores.traces, flashes.is_target):
        return 0, False
    auc = area_under_curve(flashes.is_target, np.nan_to_num(scores.evidence[:, 0]))
    return contrast.z, still_fits(auc, saved.held_out_auc)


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


def flash_contrast(responses: Iterable[Response]) -> Contrast | None:
    """How far the decoder's values for the targets stand above those for the non-targets."""
    known = [response for response in responses if response.event.is_target is not None]
    return contrast_of(
        np.array([response.value for response in known]),
        np.array([response.precision for response in known]),
        np.array([response.event.is_target for response in known], bool),
    )


def shows_blinks(responses: Iterable[Response]) -> bool:
    """Whether blinks followed the targets among these flashes, beyond what their decoder removes."""
    known = [
        (response.traces, response.event.is_target)
        for response in responses
        if response.traces is not None and response.event.is_target is not None
    ]
    traces = np.array([trace for trace, _is_target in known])
    return blinks_follow(traces, np.array([is_target for _trace, is_target in known], bool))


def fit_notices(decoder: Decoder) -> list[str]:
    """What the player should know of a new decoder's channels and timing."""
    if not isinstance(decoder, TrainedDecoder):
        return []
    notices = []
    if leaking := list(compress(decoder.settings.channels, decoder.leaking)):
        notice = _("The decoder refuses {channels}: that signal carries the flashes' labels, and is not EEG.")
        notices.append(notice.format(channels=", ".join(leaking)))
    channels = zip(decoder.settings.channels, decoder.channels.kept | decoder.leaking, strict=False)
    if left_out := [name for name, kept in channels if not kept]:
        notice = _("The decoder leaves out {channels}: flat, missing, a bad contact, or a copy of another.")
        notices.append(notice.format(channels=", ".join(left_out)))
    if decoder.channels.saw_blinks:
        notices.append(_(BLINKS))
    if decoder.lag_s > _NOTICEABLE_LAG_S:
        notice = _("The response comes about {seconds:.1f} s late, and the decoder allows for that delay.")
        notices.append(notice.format(seconds=decoder.lag_s))
    return notices
