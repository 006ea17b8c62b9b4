"""A quiet loop for each scenery, on the scale of the chimes: a tune, broken chords and a soft pad."""

from pathlib import Path

import numpy as np

from .sounds import MIDDLE_C_HZ, Note, chimes, save

_RATE_HZ = 11025
_C, _A_MINOR, _F, _G = (-12, -5, 4), (-15, -8, 0), (-19, -12, -3), (-17, -10, 2)
_EIGHTHS = 8

# Seconds to an eighth, each bar's chord, and the tune in eighths: semitones above middle C, or a rest.
ALL = {
    "sea": (
        0.42,
        (_C, _A_MINOR, _F, _G),
        "7 . 9 . 12 . . . 9 . 7 . 4 . . . 9 . 12 . 14 . 12 9 7 . . . 2 . . .",
    ),
    "meadow": (
        0.34,
        (_C, _F, _C, _G),
        "4 7 12 . 7 . 4 . 9 12 14 . 12 . 9 . 7 4 7 . 12 . 16 . 14 . 9 7 2 . . .",
    ),
    "reef": (0.44, (_F, _C, _F, _G), "12 . . 9 . . 12 . 7 . . 4 . . 7 . 9 . . 12 . . 16 . 14 . . . 7 . . ."),
    "cave": (
        0.5,
        (_A_MINOR, _F, _A_MINOR, _G),
        "9 . . . 4 . . . 12 . 9 . . . . . 4 . . . 9 . 7 . 2 . . . . . . .",
    ),
    "peaks": (
        0.4,
        (_F, _G, _A_MINOR, _C),
        "9 . 12 . 16 . . . 14 . 7 . 14 . . . 16 . 14 12 9 . 7 . 12 . . . . . . .",
    ),
}


def write(path: Path, eighth_s: float, chords: tuple[tuple[int, ...], ...], tune: str) -> None:
    """What rings on past the end is added to the start, so that the loop has no seam."""
    bar_s = _EIGHTHS * eighth_s
    notes: list[Note] = [
        (place * eighth_s, int(pitch), 2.2, 0.11) for place, pitch in enumerate(tune.split()) if pitch != "."
    ]
    for bar, chord in enumerate(chords):
        notes += [
            (bar * bar_s + 2 * beat * eighth_s, chord[(0, 1, 2, 1)[beat]], 2.6, 0.06) for beat in range(4)
        ]
    played = chimes(notes, _RATE_HZ)
    length = round(len(chords) * bar_s * _RATE_HZ)
    loop = np.zeros(length)
    np.add.at(loop, np.arange(len(played)) % length, played)
    pad_s = np.arange(round(1.5 * bar_s * _RATE_HZ)) / _RATE_HZ
    swell = 0.022 * np.sin(np.pi * pad_s / pad_s[-1]) ** 2
    for bar, chord in enumerate(chords):
        pad = sum(np.sin(2 * np.pi * MIDDLE_C_HZ * 2 ** (pitch / 12) * pad_s) for pitch in chord)
        np.add.at(
            loop, (round((bar - 0.25) * bar_s * _RATE_HZ) + np.arange(len(pad_s))) % length, swell * pad
        )
    save(path, loop + 0.25 * np.roll(loop, round(1.5 * eighth_s * _RATE_HZ)), _RATE_HZ)
