"""The ids of stored notes."""

import hashlib


def note_id(written: str, text: str) -> str:
    """It follows from a note as it was first written, so that an export without ids merges too."""
    return hashlib.sha256(f"{written}\n{text}".encode()).hexdigest()[:24]
