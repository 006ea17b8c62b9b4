"""Training data and statistics from flashes that have been through the pipeline."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...decoding.arrays import Flashes, Floats
from ...decoding.blinks import blinks_follow
from ...decoding.contrast import Contrast, contrast_of
from ...decoding.errors import DecodingError
from ...decoding.lag import epochs_at
from ...decoding.validation import area_under_curve
from ...drivers.events import TrialType
from .pipeline import Response


def labelled(responses: Iterable[Response], lag_s: float | None = None) -> Flashes:
    """The flashes that have a label and an epoch, in order of onset. With a lag, epochs are cut at that.

    They carry their late epochs where a trained decoder's own differ from those.
    """
    cut = _with_labels((response, _epoch(response, lag_s)) for response in responses)
    flashes = _flashes(cut)
    settings = cut[0][0].settings
    if settings == settings.late or cut[0][0].late_settings != settings.late:
        return flashes
    late_epochs = np.full((*flashes.epochs.shape[:2], settings.late.bins), np.nan)
    for row, (response, _own) in enumerate(cut):
        if (epoch := _epoch(_as_late(response), lag_s)) is not None:
            late_epochs[row] = epoch
    return replace(flashes, late_epochs=late_epochs)


def labelled_as(target: str, responses: Iterable[Response]) -> list[Response]:
    """Copies of the responses, labelled as if this cell had been their target."""
    copies = []
    for response in responses:
        trial_type: TrialType = "target" if target in response.event.cells else "nontarget"
        copies.append(replace(response, event=replace(response.event, trial_type=trial_type)))
    return copies


def labelled_extended(responses: Iterable[Response]) -> Flashes:
    """The labelled flashes with their extended epochs, which span every lag, in order of onset."""
    return _flashes(_with_labels((response, response.extended_epoch) for response in responses))


def labelled_late(responses: Iterable[Response]) -> Flashes:
    """The labelled flashes with the epochs that their late responses were measured in, in order of onset."""
    return _flashes(_with_labels((response, response.late_epoch) for response in responses))


def _as_late(response: Response) -> Response:
    """A copy whose own epochs are the late ones."""
    return replace(
        response,
        settings=response.late_settings or response.settings,
        epoch=response.late_epoch,
        extended_epoch=response.late_extended_epoch,
    )


def _epoch(response: Response, lag_s: float | None) -> Floats | None:
    if lag_s is None or lag_s == response.lag_s:
        return response.epoch
    if response.extended_epoch is None:
        return None
    return epochs_at(response.extended_epoch, response.settings, lag_s)


def _with_labels(cut: Iterable[tuple[Response, Floats | None]]) -> list[tuple[Response, Floats]]:
    """The pairs that have an epoch and a label, in order of onset."""
    usable = [
        (response, epoch)
        for response, epoch in cut
        if epoch is not None and response.event.is_target is not None
    ]
    if not usable:
        raise DecodingError("no-flashes")
    return sorted(usable, key=lambda pair: pair[0].event.onset_s)


def _flashes(cut: list[tuple[Response, Floats]]) -> Flashes:
    events = [response.event for response, _epoch in cut]
    return Flashes(
        np.array([epoch for _response, epoch in cut]),
        np.array([event.is_target for event in events]),
        np.array([event.onset_s for event in events]),
        np.array([event.selection or 0 for event in events]),
    )


def flash_auc(responses: Iterable[Response]) -> float | None:
    """The AUC of the flashes that have a label and a score, or None without both classes."""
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


def late_contrast(responses: Iterable[Response]) -> Contrast | None:
    """How far the targets' late responses stand out. Nothing is fitted to them, so its z is a fair test.

    Noise that follows the targets, as from a clenched jaw, comes in rare large values, and widens the error.
    """
    known = [response for response in responses if response.event.is_target is not None]
    values, precisions = np.reshape([response.late for response in known], (-1, 2)).T
    is_target = np.array([response.event.is_target for response in known], bool)
    if not (contrast := contrast_of(values, precisions, is_target)):
        return None
    louder = max(precisions[~is_target].mean() / precisions[is_target].mean(), 1)
    return replace(contrast, error=contrast.error * float(np.sqrt(louder)))


def shows_blinks(responses: Sequence[Response]) -> bool:
    """Whether blinks followed the targets, beyond what the decoder or the P300's filter removes."""
    return _blinks_follow((each.traces, each.event.is_target) for each in responses) or _blinks_follow(
        (each.late_traces, each.event.is_target) for each in responses
    )


def _blinks_follow(flashes: Iterable[tuple[Floats | None, bool | None]]) -> bool:
    known = [
        (trace, is_target) for trace, is_target in flashes if trace is not None and is_target is not None
    ]
    traces = np.array([trace for trace, _is_target in known])
    return blinks_follow(traces, np.array([is_target for _trace, is_target in known], bool))
