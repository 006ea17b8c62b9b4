"""The English voice's recordings: which file holds a phrase, and which phrases make up a sentence."""

import hashlib
import re
from collections.abc import Container
from pathlib import Path

RECORDINGS = Path(__file__).with_name("voice")


def sentences_of(text: str) -> list[str]:
    return [sentence for sentence in re.split(r"(?<=[.!?…])\s+|\n+", text.strip()) if words_of(sentence)]


def words_of(phrase: str) -> list[str]:
    return re.findall(r"[\w']+", phrase.casefold())


def recording_name(phrase: str) -> str:
    """A phrase's file. Only its words count, and the name is short enough for any path on Windows."""
    return hashlib.sha256(" ".join(words_of(phrase)).encode()).hexdigest()[:12] + ".ogg"


def recordings_for(sentence: str, recorded: Container[str]) -> list[str] | None:
    """The fewest files that say a sentence, or None if those that are `recorded` cannot."""
    words = words_of(sentence)
    up_to: dict[int, list[str]] = {0: []}
    for end in range(1, len(words) + 1):
        names = {start: recording_name(" ".join(words[start:end])) for start in up_to}
        ways = [[*up_to[start], name] for start, name in names.items() if name in recorded]
        if ways:
            up_to[end] = min(ways, key=len)
    return up_to.get(len(words))
