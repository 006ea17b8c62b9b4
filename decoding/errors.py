"""Why a signal cannot be decoded, as a code that the game puts into words."""

from typing import Literal

ErrorCode = Literal[
    "band-too-high", "missing-channels", "no-flashes", "too-few-flashes", "flat-signal", "only-markers"
]


class DecodingError(Exception):
    """The signal does not allow decoding. `code` names the cause, and `facts` give its numbers and names."""

    def __init__(self, code: ErrorCode, **facts: object) -> None:
        super().__init__(code)
        self.code = code
        self.facts = facts
