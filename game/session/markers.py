"""An LSL stream of flashes and choices, for a lab that records other signals beside the game."""

import json

from ...drivers.devices.lsl_library import load_pylsl
from ...drivers.events import Event
from ..clock import Clock
from ..records.sessions.log import SelectionMade

STREAM = "Mindspell"


class MarkerStream:
    """Each marker is one JSON object. Sending does not wait for a listener, so it may happen on a frame."""

    def __init__(self, clock: Clock, delay_s: float) -> None:
        """The light comes `delay_s` after a flash's stamp."""
        self._pylsl = pylsl = load_pylsl(network=False)
        self._clock = clock
        self._delay_s = delay_s
        described = pylsl.StreamInfo(
            STREAM, "Markers", 1, pylsl.IRREGULAR_RATE, "string", "mindspell-markers"
        )
        self._outlet = pylsl.StreamOutlet(described)

    def flash(self, event: Event) -> None:
        said = {
            "trial_type": event.trial_type,
            "selection": event.selection,
            "cells": event.cells,
            "cue": event.cue,
        }
        self._send({"type": "flash", **said}, event.onset_s + self._delay_s)

    def choice(self, made: SelectionMade) -> None:
        self._send(
            {"type": "choice", **made.model_dump(include={"selection", "cue", "chosen"})}, self._clock()
        )

    def close(self) -> None:
        self._outlet = None

    def _send(self, marker: dict[str, object], at_s: float) -> None:
        if outlet := self._outlet:
            outlet.push_sample([json.dumps(marker)], self._pylsl.local_clock() - (self._clock() - at_s))
