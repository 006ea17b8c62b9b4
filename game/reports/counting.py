"""The answers to the counting question, which is a measure of attention that needs no EEG."""

from collections.abc import Sequence

from ..records.sessions.log import FlashesCounted
from ..records.sessions.reading import SessionFiles
from .performance import Hits


class Counts:
    """The questions of one session or several. One on which the player lost count is a miss."""

    def __init__(self, sessions: Sequence[SessionFiles]) -> None:
        self._asked = [asked for files in sessions for asked in files.logged(FlashesCounted)]
        self.lost = sum(asked.answer is None for asked in self._asked)

    def within(self, error: int) -> Hits:
        """The answers that were off by no more than this."""
        near = [
            asked
            for asked in self._asked
            if asked.answer and abs(asked.answer - asked.target_flashes) <= error
        ]
        return Hits(len(near), len(self._asked))
