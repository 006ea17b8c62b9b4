"""Offline measures of the responses to flashes, after Arvaneh, Robertson and Ward 2019."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Mask

Indices = NDArray[np.int64]
EPOCH_S = (-0.15, 0.55)
POWER_S = (0.15, 0.55)
ALPHA_S = (0, 0.15)
PEAK_S = (0.25, 0.55)
BEFORE_S = (-0.5, 0)
BAND_HZ = (0.5, 35)
ALPHA_HZ = (7, 12)
ORDER = 4
# This also rejects every step of over 150 µV, which is the paper's second rule.
REJECT_UV = 75
ERSP_HZ = np.arange(4.0, 31, 2)
_MOST_RATE_HZ = 512
_WAVELET_SD_S = 1 / (4 * np.pi)
_RESAMPLES = 400


@dataclass(frozen=True)
class Responses:
    """The ERP measures of a recording's flashes.

    `whole` epochs lie within unbroken signal, and those `kept` are also clean. These masks and the two powers
    are shaped (flashes,). `waves_uv` (flashes, times) and `spectra` (flashes, frequencies, times) are at one
    site. `means_uv` is shaped (2, channels, times): the kept non-targets' mean, and then the targets'.
    """

    times_s: Floats
    whole: Mask
    kept: Mask
    waves_uv: Floats
    power_uv2: Floats
    alpha_uv2: Floats
    spectra: NDArray[np.float32]
    spectra_times_s: Floats
    means_uv: Floats


class _Cuts:
    """Cuts epochs out of a recording, one channel at a time. `whole` ones lie within unbroken signal."""

    def __init__(
        self,
        samples_uv: NDArray[np.floating],
        rate_hz: float,
        onsets_s: Floats,
        span_s: tuple[float, float],
        breaks_s: Sequence[float],
        reference: int | None,
    ) -> None:
        self.step = step = max(int(rate_hz // _MOST_RATE_HZ), 1)
        offsets = np.arange(round(span_s[0] * rate_hz / step), round(span_s[1] * rate_hz / step) + 1) * step
        places = np.round(onsets_s * rate_hz).astype(int)[:, None] + offsets
        count = samples_uv.shape[1]
        self._edges = sorted({0, count, *(min(round(break_s * rate_hz), count) for break_s in breaks_s)})
        first, last = np.searchsorted(self._edges, (places[:, 0], places[:, -1]), "right")
        self.whole: Mask = (first == last) & (places[:, 0] >= 0) & (places[:, -1] < count)
        self.times_s = offsets / rate_hz
        self.places = places.clip(0, count - 1)
        self._samples_uv = samples_uv
        self._rate_hz = rate_hz
        self._reference_uv = np.array(samples_uv[reference], float) if reference is not None else 0

    def of(self, row: int) -> tuple[Floats, Floats, Mask]:
        """The filtered signal, its epochs less their mean up to the onset, and which of them lack samples."""
        signal_uv = np.array(self._samples_uv[row], float) - self._reference_uv
        missing = ~np.isfinite(signal_uv)
        signal_uv[missing] = np.median(signal_uv[~missing]) if missing.any() and not missing.all() else 0
        signal_uv = _filtered(signal_uv, self._rate_hz, BAND_HZ, self._edges)
        epochs_uv = signal_uv[self.places]
        baseline_uv = epochs_uv[:, self.times_s <= 0].mean(axis=1, keepdims=True)
        return signal_uv, epochs_uv - baseline_uv, missing[self.places].any(axis=1)

    def alpha_uv2(self, signal_uv: Floats, span_s: tuple[float, float]) -> Floats:
        """Each epoch's alpha power within a span of time, shaped (flashes,)."""
        alpha_uv = _filtered(signal_uv, self._rate_hz, ALPHA_HZ, self._edges)
        return np.asarray((alpha_uv[self.places[:, _within(self.times_s, span_s)]] ** 2).mean(axis=1))


def alpha_before(
    samples_uv: NDArray[np.floating],
    rate_hz: float,
    onsets_s: Floats,
    breaks_s: Sequence[float],
    reference: int | None,
    sites: Sequence[int],
) -> Floats:
    """Alpha power over the `sites` in the half second before each onset, where that is whole and clean."""
    if not (len(onsets_s) and samples_uv.size):
        return np.empty(0)
    cuts = _Cuts(samples_uv, rate_hz, onsets_s, BEFORE_S, breaks_s, reference)
    kept = cuts.whole
    alpha_uv2 = np.zeros(len(onsets_s))
    for row in sites:
        signal_uv, epochs_uv, missing = cuts.of(row)
        kept &= ~missing & (np.abs(epochs_uv).max(axis=1) <= REJECT_UV)
        alpha_uv2 += cuts.alpha_uv2(signal_uv, BEFORE_S) / len(sites)
    return alpha_uv2[kept]


def measure(
    samples_uv: NDArray[np.floating],
    rate_hz: float,
    onsets_s: Floats,
    is_target: Mask,
    breaks_s: Sequence[float],
    reference: int | None,
    sites: Sequence[int],
    progress: Callable[[float], None] = lambda done: None,
) -> Responses:
    """Filter, epoch and measure a recording shaped (channels, samples), one channel at a time.

    `reference` and `sites` are rows. Power and rejection are over the sites, and waves and spectra are at
    the first of them.
    """
    cuts = _Cuts(samples_uv, rate_hz, onsets_s, EPOCH_S, breaks_s, reference)
    step = cuts.step
    times_s = cuts.times_s
    places = cuts.places
    whole = cuts.whole
    sums_uv = np.zeros((2, len(samples_uv), len(times_s)))
    power = np.zeros(len(places))
    alpha = np.zeros(len(places))
    clean = whole.copy()
    at_sites = {}
    for row in sites:
        signal_uv, at_sites[row], missing = cuts.of(row)
        whole &= ~missing
        clean &= np.abs(at_sites[row]).max(axis=1) <= REJECT_UV
        power += (at_sites[row][:, _within(times_s, POWER_S)] ** 2).mean(axis=1) / len(sites)
        alpha += cuts.alpha_uv2(signal_uv, ALPHA_S) / len(sites)
        if row == sites[0]:
            every = max(round(rate_hz / step / 64), 1)
            spectra = _spectra(signal_uv[::step], rate_hz / step, places[:, ::every] // step)
        progress(len(at_sites) / (len(samples_uv) + len(sites)) * 2)
    kept = clean & whole
    for row in range(len(samples_uv)):
        epochs_uv = at_sites[row] if row in at_sites else cuts.of(row)[1]
        sums_uv[:, row] = [epochs_uv[kept & (is_target == kind)].sum(axis=0) for kind in (False, True)]
        progress(max(2 * len(sites), len(sites) + row + 1) / (len(samples_uv) + len(sites)))
    counts = np.maximum([(kept & ~is_target).sum(), (kept & is_target).sum()], 1)[:, None, None]
    return Responses(
        times_s, whole, kept, at_sites[sites[0]], power, alpha, spectra, times_s[::every], sums_uv / counts
    )


def _within(times_s: Floats, span_s: tuple[float, float]) -> Mask:
    return (times_s >= span_s[0] - 1e-9) & (times_s <= span_s[1] + 1e-9)


def _filtered(signal_uv: Floats, rate_hz: float, band_hz: tuple[float, float], edges: list[int]) -> Floats:
    """Zero-phase Butterworth, on each unbroken stretch by itself."""
    from scipy.signal import butter, sosfiltfilt

    sections = butter(
        ORDER, (band_hz[0], min(band_hz[1], 0.45 * rate_hz)), "bandpass", fs=rate_hz, output="sos"
    )
    return np.concatenate(
        [
            sosfiltfilt(sections, signal_uv[start:stop], padlen=min(round(3 * rate_hz), stop - start - 1))
            for start, stop in pairwise(edges)
        ]
    )


def _spectra(signal_uv: Floats, rate_hz: float, places: Indices) -> NDArray[np.float32]:
    """Power by Morlet wavelets with half as many cycles as hertz, so that all are equally long."""
    from scipy.signal import oaconvolve

    reach = int(5 * _WAVELET_SD_S * rate_hz)
    times_s = np.arange(-reach, reach + 1) / rate_hz
    spectra = []
    for hz in ERSP_HZ:
        carrier = np.exp(2j * np.pi * hz * times_s) - np.exp(-2 * (np.pi * hz * _WAVELET_SD_S) ** 2)
        wavelet = carrier * np.exp(-0.5 * (times_s / _WAVELET_SD_S) ** 2)
        spectra.append((np.abs(oaconvolve(signal_uv, wavelet, "same")[places]) ** 2).astype(np.float32))
    return np.stack(spectra, axis=1)


def ersp_db(responses: Responses, flashes: Mask) -> Floats:
    """The event-related spectral perturbation of these flashes, shaped (frequencies, times)."""
    power = np.maximum(responses.spectra[flashes].mean(axis=0, dtype=float), 1e-20)
    return np.asarray(
        10 * np.log10(power / power[:, responses.spectra_times_s <= 0].mean(axis=1, keepdims=True))
    )


def peaks(times_s: Floats, waves_uv: Floats) -> tuple[Floats, Floats]:
    """The P300's peak in µV and its latency in seconds, from waves shaped (flashes, times).

    Each is shaped (1 + resamples,): the mean wave's own, and then its bootstrap resamples.
    """
    window = _within(times_s, PEAK_S)
    count = len(waves_uv)
    weights = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), _RESAMPLES)
    means_uv = np.vstack([np.ones(count), weights]) @ waves_uv[:, window] / count
    return means_uv.max(axis=1), times_s[window][means_uv.argmax(axis=1)]
