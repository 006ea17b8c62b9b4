"""Ends a command cleanly when the system asks it to."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def unwinding_on_termination() -> Iterator[None]:
    """Within this, SIGTERM unwinds the stack, which removes the drafts that may hold names.

    The signal can leave a library half-way, so that its clean-up fails. That is no fault to report.
    """
    received: list[int] = []

    def unwind(number: int, _frame: object) -> None:
        received.append(number)
        sys.exit(128 + number)

    signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    finally:
        if received:
            sys.exit(128 + received[0])
