"""Takes a real recording apart, into the person's responses to its flashes and the EEG that remains."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...assets.language import _
from ..api import DriverError
from ..recording import Recording
from .recorded import whole_pieces
from .responses import PersonsResponses, Waveform, recovery
from .scalp import Floats

_STEP_S = 1 / 64
_BAND_HZ = (0.5, 20)
# Points of the response to any flash, and of what a target adds.
_POINTS = (32, 60)
_FEWEST_OF_A_CLASS = 10
# The early part fades into the late one over this span.
_EARLY_TO_LATE_S = (0.23, 0.27)
_FADE_OUT_S = 0.1
# A sample is an artefact if its channels are this many times their usual size.
_ARTEFACT = 4
# A steady pace hides part of the response to any flash. That part is held at zero.
_RIDGE = 0.01
_NULL_FITS = 120


def take_apart(recording: Recording) -> tuple[PersonsResponses, Recording]:
    """The person's responses, and the recording without them.

    Responses overlap, so all of them are regressed out at once.
    """
    onsets_s = np.array(sorted(flash.onset_s for flash in recording.flashes))
    targets_s = np.array(sorted(flash.onset_s for flash in recording.flashes if flash.is_target))
    if min(len(targets_s), len(onsets_s) - len(targets_s)) < _FEWEST_OF_A_CLASS:
        message = _("{path} cannot be a person, as it needs {count} target flashes and as many others.")
        raise DriverError(message.format(path=recording.path, count=_FEWEST_OF_A_CLASS))
    any_flash, target = _regress(recording, onsets_s, targets_s)
    remaining_uv = recording.samples_uv.copy()
    times_s = np.arange(remaining_uv.shape[1]) / recording.info.rate_hz
    for values_uv, starts_s in ((any_flash, onsets_s), (target, targets_s)):
        for start_s in starts_s:
            response = Waveform(values_uv, _STEP_S, start_s)
            span = slice(*np.searchsorted(times_s, response.span_s))
            remaining_uv[:, span] -= response.at(times_s[span])
    is_late = np.interp(np.arange(target.shape[1]) * _STEP_S, _EARLY_TO_LATE_S, [0, 1])
    # The head shrinks a P300 by the time since the last one, as the recording's own pace has done already.
    recovered = np.mean([recovery(interval_s) for interval_s in np.diff(targets_s)])
    parts = (any_flash, target * (1 - is_late), target * is_late / recovered)
    responses = PersonsResponses(*(Waveform(part, _STEP_S) for part in parts))
    return responses, replace(recording, samples_uv=remaining_uv)


def _regress(recording: Recording, onsets_s: Floats, targets_s: Floats) -> tuple[Floats, Floats]:
    """The response to any flash and what a target adds, in µV, each shaped (channels, points)."""
    from scipy import sparse

    places, signal_uv = _clean_signal(recording)
    count = round(recording.seconds / _STEP_S) + sum(_POINTS)
    design = sparse.hstack([_design(onsets_s, _POINTS[0], count), _design(targets_s, _POINTS[1], count)])
    design = design.tocsr()[places]
    products = (design.T @ design).toarray()
    ridge = _RIDGE * np.repeat([len(onsets_s), len(targets_s)], _POINTS)
    solver = np.linalg.inv(products + np.diag(ridge))
    fitted = solver @ (design.T @ signal_uv.T)
    residuals_uv = signal_uv.T - design @ fitted
    shifts = np.linspace(0, len(places), _NULL_FITS + 2, dtype=int)[1:-1]
    nulls = np.array([(solver @ (design.T @ np.roll(residuals_uv, shift, axis=0))).T for shift in shifts])
    any_flash, target = (
        _faded(_denoised(fitted.T[:, part], nulls[:, :, part]))
        for part in (slice(_POINTS[0]), slice(_POINTS[0], None))
    )
    return any_flash, target


def _clean_signal(recording: Recording) -> tuple[np.ndarray, Floats]:
    """The numbers of the steps that hold no artefact, and their band-passed EEG, shaped (channels, steps)."""
    from scipy import ndimage, signal

    rate_hz = recording.info.rate_hz
    band_pass = signal.butter(
        2, [_BAND_HZ[0], min(_BAND_HZ[1], 0.4 * rate_hz)], "bandpass", fs=rate_hz, output="sos"
    )
    places = []
    pieces_uv = []
    for start, stop in whole_pieces(recording):
        filtered_uv = signal.sosfiltfilt(
            band_pass, np.nan_to_num(recording.samples_uv[:, start:stop].astype(float))
        )
        steps = np.arange(np.ceil(start / rate_hz / _STEP_S), (stop - 1) / rate_hz / _STEP_S, dtype=int)
        places.append(steps)
        pieces_uv.append(
            [np.interp(steps * _STEP_S * rate_hz, np.arange(start, stop), row) for row in filtered_uv]
        )
    signal_uv = np.hstack(pieces_uv)
    scaled = signal_uv / np.maximum(1.4826 * np.median(np.abs(signal_uv), axis=1, keepdims=True), 1e-9)
    is_artefact = ndimage.maximum_filter1d(
        np.square(scaled).mean(axis=0) > _ARTEFACT**2, round(0.5 / _STEP_S)
    )
    return np.concatenate(places)[~is_artefact], signal_uv[:, ~is_artefact]


def _design(onsets_s: Floats, points: int, count: int) -> Any:
    """A sparse matrix from a waveform's points to the steps of the signal, shaped (count, points)."""
    from scipy import sparse

    before, share = np.divmod(onsets_s / _STEP_S, 1)
    rows = (before[:, None] + np.arange(points)).astype(int).ravel()
    columns = np.tile(np.arange(points), len(onsets_s))
    shares = np.repeat(share, points)
    rows, columns, weights = np.r_[rows, rows + 1], np.r_[columns, columns], np.r_[1 - shares, shares]
    within = (rows >= 0) & (rows < count)
    return sparse.coo_array((weights[within], (rows[within], columns[within])), (count, points))


def _denoised(estimate: Floats, nulls: Floats) -> Floats:
    """An estimate shaped (channels, points), less the energy that noise alone gives such `nulls`.

    Noise that stayed in it would be played at every flash, and make a twin easier to read than its person.
    """
    # The nulls that give the whitening would seem smaller under it than any other noise.
    for_whitening, for_size = nulls[::2], nulls[1::2]
    spatial = _root(np.einsum("nap,nbp->ab", for_whitening, for_whitening))
    whitened = np.linalg.solve(spatial, for_whitening)
    temporal = _root(np.einsum("ncp,ncq->pq", whitened, whitened))
    unmixing = np.linalg.inv(temporal).T
    patterns, sizes, courses = np.linalg.svd(
        np.linalg.solve(spatial, estimate) @ unmixing, full_matrices=False
    )
    noise = np.square(np.linalg.svd(np.linalg.solve(spatial, for_size) @ unmixing, compute_uv=False))
    noise = noise.mean(axis=0)
    kept = np.sqrt(np.maximum(sizes**2 - noise, 0))
    return np.asarray(spatial @ (patterns * kept) @ courses @ temporal.T)


def _root(covariance: Floats) -> Floats:
    """The Cholesky factor, with a little added to the diagonal so that it exists."""
    return np.asarray(np.linalg.cholesky(covariance + np.diag(1e-3 * np.diag(covariance) + 1e-18)), float)


def _faded(values_uv: Floats) -> Floats:
    """A waveform that begins and ends at zero."""
    times_s = np.arange(values_uv.shape[1]) * _STEP_S
    return np.asarray(
        values_uv * np.clip(np.minimum(times_s / (2 * _STEP_S), times_s[::-1] / _FADE_OUT_S), 0, 1)
    )
