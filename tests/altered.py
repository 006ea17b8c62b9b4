"""Real recordings, altered as a player who stares, or a signal that comes late, would alter them."""

from dataclasses import replace

import numpy as np
from scipy import signal


def without_p300(recording):
    """With the mean response to targets from 250 to 800 ms, less the non-targets', taken from each target."""
    rate_hz = recording.info.rate_hz
    samples_uv = np.nan_to_num(recording.samples_uv.astype(float))
    filtered_uv = signal.sosfiltfilt(
        signal.butter(2, [0.5, 30], "bandpass", fs=rate_hz, output="sos"), samples_uv
    )
    late = np.arange(round(0.25 * rate_hz), round(0.8 * rate_hz))

    def spans(is_target):
        onsets = [
            round(flash.onset_s * rate_hz) for flash in recording.flashes if flash.is_target is is_target
        ]
        return [onset + late for onset in onsets if onset + late[-1] < samples_uv.shape[1]]

    def mean(is_target):
        epochs_uv = np.array([filtered_uv[:, span] for span in spans(is_target)])
        sizes_uv = epochs_uv.std(axis=(1, 2))
        return epochs_uv[sizes_uv < 3 * np.median(sizes_uv)].mean(axis=0)

    response_uv = mean(True) - mean(False)
    for span in spans(True):
        samples_uv[:, span] -= response_uv
    return replace(recording, samples_uv=samples_uv.astype(np.float32))


def delayed(recording, seconds):
    """With the signal, and its breaks, this late against the flashes, or early if `seconds` is negative."""
    shift = round(seconds * recording.info.rate_hz)
    samples_uv = np.pad(recording.samples_uv, [(0, 0), (max(shift, 0), 0)], "edge")[:, max(-shift, 0) :]
    events = [
        replace(event, onset_s=event.onset_s + seconds) if event.trial_type == "boundary" else event
        for event in recording.events
    ]
    return replace(recording, samples_uv=samples_uv, events=sorted(events, key=lambda event: event.onset_s))


def with_blinks(recording, pattern_uv, after_s, every=1):
    """With a blink this long after one target in `every`. Its pattern names the channels that it reaches."""
    times_s = np.arange(recording.samples_uv.shape[1]) / recording.info.rate_hz
    peaks_s = [flash.onset_s + after_s for flash in recording.flashes if flash.is_target][::every]
    course = sum(np.exp(-0.5 * ((times_s - peak_s) / 0.06) ** 2) for peak_s in peaks_s)
    blinks_uv = np.outer([pattern_uv.get(name, 0) for name in recording.info.channels], course)
    return replace(recording, samples_uv=(recording.samples_uv + blinks_uv).astype(np.float32))
