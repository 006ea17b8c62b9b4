"""Records the English voice: `python -m assets.scripts.voice`, with the `voice` extra installed.

Only phrases without a recording are rendered, and recordings that no message needs are removed.
"""

import re
from string import ascii_uppercase, digits
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import resample_poly

from ..recordings import RECORDINGS, recording_name, sentences_of, words_of
from .messages import find_messages

_HUB = "rhasspy/piper-voices"
_MODEL = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
_RATE_HZ = 24000
_SLOWER = 1.1
_HIGHEST_COUNT = 30
_LOUDNESS = 0.12
_MARGIN_S = 0.05


def phrases() -> dict[str, str]:
    """What is to be recorded, by its file. A sentence is cut where something is filled in."""
    spoken = [
        str(found.text) for found in find_messages() if found.is_spoken and "{symbol}" not in found.text
    ]
    texts = [part for text in spoken for each in sentences_of(text) for part in re.split(r"\{\w+\}", each)]
    texts += [f"the letter {letter}" for letter in ascii_uppercase]
    texts += [f"the number {digit}" for digit in digits]
    texts += map(str, range(_HIGHEST_COUNT + 1))
    return {recording_name(text): text.lstrip(" ,.?").strip() for text in texts if words_of(text)}


def _render(voice: Any, phrase: str) -> NDArray[np.float64]:
    from piper import SynthesisConfig

    # The model slurs the end of a phrase that has no stop.
    closed = phrase if phrase[-1] in ".!?" else f"{phrase}."
    chunks = list(voice.synthesize(closed, SynthesisConfig(length_scale=_SLOWER)))
    samples = np.concatenate([chunk.audio_float_array for chunk in chunks])
    samples = resample_poly(samples, _RATE_HZ, chunks[0].sample_rate)
    heard = np.flatnonzero(np.abs(samples) > 0.01)
    samples = np.pad(samples[heard[0] : heard[-1]], round(_MARGIN_S * _RATE_HZ))
    return np.asarray(samples * min(_LOUDNESS / samples.std(), 0.95 / np.abs(samples).max()))


def record() -> None:
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice

    voice = PiperVoice.load(hf_hub_download(_HUB, _MODEL), hf_hub_download(_HUB, f"{_MODEL}.json"))
    wanted = phrases()
    RECORDINGS.mkdir(exist_ok=True)
    for file in RECORDINGS.glob("*.ogg"):
        if file.name not in wanted:
            file.unlink()
    for name, phrase in wanted.items():
        if not (RECORDINGS / name).exists():
            samples = _render(voice, phrase)
            soundfile.write(RECORDINGS / name, samples, _RATE_HZ, "OPUS", compression_level=0.9)
    listed = sorted(wanted.items(), key=lambda item: item[1].casefold())
    (RECORDINGS / "phrases.txt").write_text("".join(f"{name}  {text}\n" for name, text in listed), "utf-8")


if __name__ == "__main__":
    record()
