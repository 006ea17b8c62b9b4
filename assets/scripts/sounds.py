"""Soft chimes on one pentatonic scale, so that any two sound well together. None of them scolds."""

import wave
from pathlib import Path

import numpy as np

from .art.pen import Floats

_RATE_HZ = 22050
MIDDLE_C_HZ = 261.63
# A music box: each partial's multiple of the pitch, its strength, and how much faster it dies.
_PARTIALS = ((1, 1, 1), (2, 0.28, 1.8), (4.02, 0.1, 3.5))

# The start in seconds, semitones above middle C, seconds to fall silent, and loudness.
Note = tuple[float, int, float, float]


def _run(step_s: float, ring_s: float, *pitches: int) -> list[Note]:
    return [(step_s * place, pitch, ring_s, 0.26) for place, pitch in enumerate(pitches)]


ALL: dict[str, list[Note]] = {
    "move": [(0, 19, 0.06, 0.1)],
    "press": [(0, 12, 0.1, 0.18), (0.04, 19, 0.14, 0.18)],
    "cue": [(0, 16, 0.45, 0.2)],
    "right": _run(0.07, 0.6, 12, 16, 19, 24),
    "near": _run(0.11, 0.5, 12, 14),
    "wrong": [(0, 4, 0.5, 0.2)],
    "star-1": _run(0.04, 0.6, 12, 19),
    "star-2": _run(0.04, 0.6, 16, 21),
    "star-3": _run(0.04, 0.9, 19, 24, 28),
    "lantern": [*_run(0.11, 0.9, 0, 7, 12, 16, 19, 24), (0.66, 28, 1.3, 0.2), (0.66, 12, 1.3, 0.2)],
    "badge": _run(0.06, 0.7, 21, 24, 26, 28, 31),
    "rest": _run(0.32, 1.5, 16, 12, 7, 0),
    "fizzle": _run(0.09, 0.4, 14, 9, 7),
    "crack": [(0, 28, 0.05, 0.2), (0.07, 24, 0.05, 0.2), (0.16, 19, 0.5, 0.22)],
    "hop": _run(0.12, 0.25, 7, 14, 12),
    "drop": [(0, 12, 0.12, 0.15), (0.4, 0, 0.25, 0.3), (0.52, 0, 0.15, 0.12)],
    "flip": _run(0.05, 0.12, 14, 21),
    "prize": [*_run(0.09, 0.5, 7, 12, 16, 19), (0.45, 24, 1, 0.24), (0.45, 16, 1, 0.18)],
}


def write(path: Path, notes: list[Note]) -> None:
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, _RATE_HZ, 0, "NONE", ""))
        file.writeframes((np.tanh(_chimes(notes)) * 32767).astype("<i2").tobytes())


def _chimes(notes: list[Note]) -> Floats:
    times_s = np.arange(round(_RATE_HZ * max(start + ring for start, _, ring, _ in notes))) / _RATE_HZ
    sound = np.zeros_like(times_s)
    for start_s, pitch, ring_s, loudness in notes:
        since_s, pitch_hz = np.clip(times_s - start_s, 0, None), MIDDLE_C_HZ * 2 ** (pitch / 12)
        envelope = loudness * np.clip(since_s / 0.004, 0, 1) * np.clip(1 - since_s / ring_s, 0, 1)
        for multiple, strength, haste in _PARTIALS:
            partial = np.sin(2 * np.pi * multiple * pitch_hz * since_s)
            sound += strength * envelope * partial * np.exp(-3 * haste * since_s / ring_s)
    return sound
