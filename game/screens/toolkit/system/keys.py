"""How long ago the key or button that is being handled went down, by the system's own stamp.

The game takes events only between frames, so the time at which it sees one is up to a frame late.
"""

import sys
import time
from typing import Any

_WRAP_MS = 2**32
# Beyond this, the stamp is on another clock, as that of a remote display.
_OLDEST_S = 1


def event_age_s(x11_event: Any) -> float | None:
    """None where the system gives no usable stamp. That of Windows moves in steps as long as a frame."""
    if sys.platform == "darwin":
        from pyglet.libs.darwin.cocoapy import ObjCClass

        event = ObjCClass("NSApplication").sharedApplication().currentEvent()
        age_s = ObjCClass("NSProcessInfo").processInfo().systemUptime() - event.timestamp() if event else -1
    elif x11_event is None:
        return None
    else:
        # Key and button events hold their time in the same place, in whole milliseconds.
        age_s = (1000 * time.monotonic() - x11_event.xkey.time) % _WRAP_MS / 1000
    return float(age_s) if 0 <= age_s < _OLDEST_S else None
