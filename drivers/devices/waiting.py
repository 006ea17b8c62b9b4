"""Waiting for a device while it opens or closes."""

import time
from collections.abc import Iterator

from ...assets.language import _
from ..api import DriverContext, DriverError


def patiently(context: DriverContext | None, within_s: float, every_s: float = 0.01) -> Iterator[None]:
    """Loop for this much real time. With a context, raises if the user cancels."""
    deadline_s = time.monotonic() + within_s
    yield
    while time.monotonic() < deadline_s:
        if context and context.cancelled():
            raise DriverError(_("Connecting was cancelled."))
        time.sleep(every_s)
        yield
