"""Turns text into sound: by the English recordings where they have it, and else by the system's voice."""

from dataclasses import dataclass
from functools import cache, lru_cache
from io import BytesIO
from pathlib import Path

import numpy as np

from .language import ENGLISH
from .recordings import RECORDINGS, recordings_for, sentences_of
from .system_voice import NoVoiceError, render

_BETWEEN_SENTENCES_S = 0.35


@dataclass(frozen=True)
class Speech:
    """The content of a WAV file, and how long it lasts."""

    wav: bytes
    seconds: float


@cache
def _recorded() -> frozenset[str]:
    return frozenset(path.name for path in RECORDINGS.glob("*.ogg"))


def _recordings(text: str) -> list[list[Path | BytesIO]]:
    """The files of each sentence, which are none where it is not recorded."""
    names = (recordings_for(sentence, _recorded()) or () for sentence in sentences_of(text))
    return [[RECORDINGS / name for name in each] for each in names]


@lru_cache(maxsize=64)
def speech_of(text: str, language: str) -> Speech:
    """Raises `NoVoiceError` if nothing on this computer can say any of it."""
    recordings = _recordings(text) if language == ENGLISH else []
    if recordings and all(recordings):
        return _joined(recordings)
    try:
        return _joined([[BytesIO(render(" ".join(text.split()), language))]])
    except NoVoiceError:
        if any(recordings):
            return _joined([files for files in recordings if files])
        raise


def _joined(sentences: list[list[Path | BytesIO]]) -> Speech:
    import soundfile

    parts = []
    for files in sentences:
        for file in files:
            samples, rate = soundfile.read(file, always_2d=True)
            parts.append(samples[:, 0])
        parts.append(np.zeros(round(_BETWEEN_SENTENCES_S * rate)))
    whole = np.concatenate(parts[:-1]).clip(-1, 1)
    wav = BytesIO()
    soundfile.write(wav, whole, rate, "PCM_16", format="WAV")
    return Speech(wav.getvalue(), len(whole) / rate)
