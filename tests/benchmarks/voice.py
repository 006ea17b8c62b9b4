"""Whether a speech recogniser understands the English voice. Needs the `voice` extra.

Every spoken message is put together as the game does it, and the pictures, letters and numbers take turns in
its gaps. Whisper is told nothing of the game.
"""

import sys
from io import BytesIO
from itertools import cycle
from string import ascii_uppercase, digits

import jiwer
import soundfile
from scipy.signal import resample_poly
from transformers import WhisperForConditionalGeneration, WhisperProcessor

from assets.recordings import sentences_of
from assets.scripts.messages import find_messages
from assets.speech import speech_of

RECOGNISER = "openai/whisper-base"
MOST_WRONG = 0.1
AT_ONCE = 16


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
    return resample_poly(samples, 16000, rate)


def main():
    processor = WhisperProcessor.from_pretrained(RECOGNISER)
    model = WhisperForConditionalGeneration.from_pretrained(RECOGNISER)

    def recognise(texts):
        features = processor(list(map(sound_of, texts)), sampling_rate=16000, return_tensors="pt")
        tokens = model.generate(features.input_features, language="en", max_new_tokens=40)
        return processor.batch_decode(tokens, skip_special_tokens=True)

    rates = []
    for kind, texts in utterances().items():
        heard = [text for at in range(0, len(texts), AT_ONCE) for text in recognise(texts[at : at + AT_ONCE])]
        said, heard = (list(map(processor.tokenizer.normalize, each)) for each in (texts, heard))
        wrong = [(one, other) for one, other in zip(said, heard, strict=True) if one != other]
        for one, other in wrong:
            print(f"{one} | {other}", file=sys.stderr)
        rates.append(jiwer.wer(said, heard))
        print(f"{kind}: {rates[-1]:.1%} of words wrong, {len(texts) - len(wrong)} of {len(texts)} exact")
    return max(rates[0], *rates[2:]) <= MOST_WRONG


if __name__ == "__main__":
    sys.exit(not main())
