"""Quiet pieces of about three minutes, on the scale of the chimes.

Each is a round of sections with their own chords. A section's tune is drawn from a seed: a phrase, the same
phrase on other chords, a second phrase, and a close.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import oaconvolve

from .art.pen import Floats
from .sounds import MIDDLE_C_HZ

_RATE_HZ = 44100
_SECONDS = 180
_EIGHTHS = 8
_BARS = 8
_CHORDS = {
    "C": (0, 4, 7),
    "d": (2, 5, 9),
    "e": (4, 7, 11),
    "F": (5, 9, 12),
    "G": (-5, -1, 2),
    "a": (-3, 0, 4),
}
_SCALE = (0, 2, 4, 7, 9, 12, 14, 16, 19)
# The eighths, of two bars, on which a phrase has its notes.
_RHYTHMS = ((0, 2, 4, 8), (0, 3, 4, 6, 8, 12), (0, 4, 6, 8, 10, 12), (2, 4, 6, 8), (0, 1, 2, 4, 8, 11, 12))
_ARPEGGIOS = ((0, None, 1, None, 2, None, 1, None), (0, 1, 2, None, 1, None, 2, None), (0, None, None, 2) * 2)
# Each partial's multiple of the pitch, its strength, and how much faster it dies.
Timbre = tuple[tuple[float, float, float], ...]
_MUSIC_BOX: Timbre = ((1, 1, 1), (2, 0.28, 1.8), (4.02, 0.1, 3.5), (6.3, 0.03, 6))
_HARP: Timbre = ((1, 1, 1), (2, 0.4, 1.6), (3, 0.16, 2.4), (4, 0.06, 3.2))
_PIANO: Timbre = tuple((n * (1 + 2e-4 * n * n), 0.85 / n**1.5, 0.6 + 0.4 * n) for n in range(1, 9))
_REVERB_S = 2.4
_LOUDNESS = 0.06


@dataclass(frozen=True)
class Piece:
    """The seconds to an eighth, the tune's timbre, and each section's eight chords. Minor ones are small."""

    eighth_s: float
    timbre: Timbre
    sections: tuple[str, ...]


ALL = {
    "sea": Piece(0.42, _MUSIC_BOX, ("CaFGCaGC", "FGeaFGCC", "aFCGaFGG")),
    "meadow": Piece(0.34, _MUSIC_BOX, ("CFCGCFGC", "aeFCdaFG", "FCGaFCGC")),
    "reef": Piece(0.44, _HARP, ("FCFGFCGC", "daFCdaGG", "CeFCaeFG")),
    "cave": Piece(0.5, _HARP, ("aFaGaFea", "daeadaGG", "FGaaFGea")),
    "peaks": Piece(0.4, _MUSIC_BOX, ("FGaCFGCC", "aeFCaeFG", "dGCadGCC")),
    "harbour": Piece(0.42, _PIANO, ("CeaFCGFC", "adGCFdGG", "FGeadGCC")),
    "gardens": Piece(0.48, _PIANO, ("FCdaFCGC", "aGFCdaGG", "CGaeFCGC")),
}


def _tune(chords: str, rng: np.random.Generator) -> Iterator[tuple[int, int]]:
    """One section's notes: the eighth of each, and its semitones above middle C."""
    phrases = [
        (_RHYTHMS[rng.integers(len(_RHYTHMS))], rng.choice([-2, -1, -1, 1, 1, 2], 8)) for _ in range(2)
    ]
    close = (0, 4, 8), np.full(3, -1)
    degree = 4
    for number, (rhythm, steps) in enumerate((phrases[0], phrases[0], phrases[1], close)):
        for eighth, step in zip(rhythm, steps, strict=False):
            at = 2 * _EIGHTHS * number + eighth
            degree = int(np.clip(degree + step, 1, len(_SCALE) - 1))
            if eighth % 4 == 0:
                chord = {pitch % 12 for pitch in _CHORDS[chords[at // _EIGHTHS]]}
                fitting = [place for place, pitch in enumerate(_SCALE) if pitch % 12 in chord]
                degree = fitting[np.abs(np.subtract(fitting, degree)).argmin()]
            yield at, _SCALE[degree]


def _note(timbre: Timbre, pitch: int, seconds: float) -> Floats:
    times_s = np.arange(round(seconds * _RATE_HZ)) / _RATE_HZ
    turns = 2 * np.pi * MIDDLE_C_HZ * 2 ** (pitch / 12) * times_s
    partials = (
        size * np.sin(multiple * turns) * np.exp(-1.6 * haste * times_s) for multiple, size, haste in timbre
    )
    return np.asarray(sum(partials) * np.minimum(times_s / 0.006, 1) * (1 - times_s / seconds))


def _pad(chord: tuple[int, ...], seconds: float) -> Floats:
    times_s = np.arange(round(seconds * _RATE_HZ)) / _RATE_HZ
    pitches_hz = [
        MIDDLE_C_HZ * 2 ** (pitch / 12 - 1) * detuned for pitch in chord for detuned in (0.998, 1.002)
    ]
    waves = sum(np.sin(2 * np.pi * pitch_hz * times_s) for pitch_hz in pitches_hz)
    return np.asarray(waves * np.sin(np.pi * times_s / seconds) ** 2)


def write(path: Path, piece: Piece) -> None:
    """What rings on past the end is added to the start, so that the loop has no seam."""
    rng = np.random.default_rng(list(path.stem.encode()))
    bar_s = _EIGHTHS * piece.eighth_s
    sections = int(np.ceil(_SECONDS / (_BARS * bar_s)))
    length = round(sections * _BARS * bar_s * _RATE_HZ)
    dry = np.zeros((length + 10 * _RATE_HZ, 2))

    def play(sound: Floats, at_s: float, loudness: float, right: float) -> None:
        start = round(at_s * _RATE_HZ)
        dry[start : start + len(sound)] += np.outer(loudness * sound, np.sqrt([1 - right, right]))

    for number, chords in zip(range(sections), cycle(piece.sections)):
        start_s = number * _BARS * bar_s
        arpeggio = _ARPEGGIOS[rng.integers(len(_ARPEGGIOS))]
        for bar, name in enumerate(chords):
            chord = _CHORDS[name]
            at_s = start_s + bar * bar_s
            play(_pad(chord, 1.3 * bar_s), at_s, 0.035, 0.5)
            play(_note(_HARP, chord[0] % 12 - 24, bar_s), at_s, 0.5, 0.5)
            for eighth, voice in enumerate(arpeggio):
                if voice is not None:
                    broken = _note(_HARP, chord[voice] - 12, 2)
                    play(broken, at_s + eighth * piece.eighth_s, rng.uniform(0.25, 0.35), 0.3)
        # The tune rests in every fourth section.
        for eighth, pitch in _tune(chords, rng) if number % 4 != 3 else ():
            play(_note(piece.timbre, pitch, 3), start_s + eighth * piece.eighth_s, rng.uniform(0.6, 0.8), 0.6)

    decay = np.exp(-np.linspace(0, 7, round(_REVERB_S * _RATE_HZ)))[:, None]
    room = rng.normal(size=(len(decay), 2)) * decay
    wet = dry + 0.45 * oaconvolve(dry, room / np.linalg.norm(room, axis=0), axes=0)[: len(dry)]
    wet[: len(wet) - length] += wet[length:]
    loop = wet[:length] * _LOUDNESS / wet[:length].std()
    with soundfile.SoundFile(path, "w", _RATE_HZ, 2, "VORBIS", compression_level=0.6) as file:
        # The encoder overflows its stack on a long block.
        for start in range(0, length, _RATE_HZ):
            file.write(loop[start : start + _RATE_HZ])
