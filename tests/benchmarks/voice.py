"""Whether a speech recogniser understands the English voice. Needs the `voice` extra.

Every spoken message is put together as the game does it, and the pictures, letters and numbers take turns in
its gaps. Whisper is told nothing of the game.
"""

import sys
from io import BytesIO
from itertools import cycle
from string import ascii_uppercase, digits

import jiwer
import numpy as np
import soundfile
from scipy.signal import resample_poly
from transformers import WhisperForConditionalGeneration, WhisperProcessor

from assets.recordings import sentences_of
from assets.scripts.messages import find_messages
from assets.speech import speech_of

RECOGNISER = "openai/whisper-small"
MOST_WRONG = 0.1
RATE_HZ = 16000
WINDOW = 28 * RATE_HZ
PAUSE = round(0.6 * RATE_HZ)


def utterances():
    """By their kind."""
    spoken = [found for found in find_messages() if found.is_spoken and "{symbol}" not in found.text]
    pictures = [found.text for found in spoken if found.file.name == "picture_names.py"]
    symbols = [f"the letter {letter}" for letter in ascii_uppercase] + [f"the number {n}" for n in digits]
    texts = dict.fromkeys(each for found in spoken for each in sentences_of(found.text))
    whole = [text for text in texts if "{" not in text and text not in pictures]
    gapped = cycle(text for text in texts if "{" in text and "{count}" not in text)
    return {
        "instructions and results": [text for text in whole if len(text.split()) > 3],
        "labels and phrases of up to three words": [text for text in whole if len(text.split()) <= 3],
        "sentences that name a picture": [
            next(gapped).format_map(dict.fromkeys(("thing", "target", "sleeper", "picture"), name))
            for name in pictures
        ],
        "letters, digits and counts": [f"Watch {symbol}." for symbol in symbols]
        + [f"The answer is {count}." for count in range(2, 21)],
    }


def sound_of(text):
    samples, rate = soundfile.read(BytesIO(speech_of(text, "en").wav))
    return resample_poly(samples, RATE_HZ, rate)


def in_windows(texts):
    """Whisper hears half a minute at a time, so each window holds several, with a pause after each."""
    said, sounds = [], []
    for text in texts:
        sound = np.pad(sound_of(text), (0, PAUSE))
        if sum(map(len, sounds)) + len(sound) > WINDOW:
            yield " ".join(said), np.concatenate(sounds)
            said, sounds = [], []
        said.append(text if text[-1] in ".!?" else f"{text}.")
        sounds.append(sound)
    yield " ".join(said), np.concatenate(sounds)


def main():
    processor = WhisperProcessor.from_pretrained(RECOGNISER)
    model = WhisperForConditionalGeneration.from_pretrained(RECOGNISER)

    def recognise(sound):
        features = processor(sound, sampling_rate=RATE_HZ, return_tensors="pt").input_features
        return processor.batch_decode(model.generate(features, language="en"), skip_special_tokens=True)[0]

    def words(text):
        """In one spelling, and without joining the numbers of two sentences."""
        return " ".join(map(processor.tokenizer.normalize, sentences_of(text)))

    met = True
    for kind, texts in utterances().items():
        said, heard = zip(
            *((words(text), words(recognise(sound))) for text, sound in in_windows(texts)), strict=True
        )
        result = jiwer.process_words(list(said), list(heard))
        print(jiwer.visualize_error_counts(result), file=sys.stderr)
        count = sum(map(len, result.references))
        print(f"{len(texts)} {kind}: {result.wer:.1%} of {count} words are wrong", flush=True)
        met &= result.wer <= MOST_WRONG
    return met


if __name__ == "__main__":
    sys.exit(not main())
