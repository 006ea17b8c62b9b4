"""An LSL stream of flashes and choices, for a lab that records other signals beside the game."""

import json
from dataclasses import replace

from ....drivers.devices.lsl.library import load_pylsl
from ....drivers.events import Event
from ...clock import Clock
from ...profiles.loading import LoadedProfile
from ...records.sessions.log import SelectionMade
from ...rules.schema.stage import Stage

STREAM = "Mindspell"


class MarkerStream:
    """A stream of JSON markers. Sending does not wait for a listener, so it may happen on a frame.

    liblsl takes listeners on every interface, whatever its settings, so no marker gives away free text.
    """

    def __init__(self, clock: Clock, delay_s: float, loaded: LoadedProfile) -> None:
        """The light comes `delay_s` after a flash's stamp."""
        self._pylsl = pylsl = load_pylsl(network=False)
        self._clock = clock
        self._delay_s = delay_s
        self._loaded = loaded
        described = pylsl.StreamInfo(
            STREAM, "Markers", 1, pylsl.IRREGULAR_RATE, "string", "mindspell-markers"
        )
        self._outlet = pylsl.StreamOutlet(described)

    def flash(self, event: Event, stage: Stage) -> None:
        """Send a flash, stamped with the time of its light."""
        if self._has_free_text(stage):
            event = replace(event, cells=(), cue=None)
        said = {
            "trial_type": event.trial_type,
            "selection": event.selection,
            "cells": event.cells,
            "cue": event.cue,
        }
        self._send({"type": "flash", **said}, event.onset_s + self._delay_s)

    def choice(self, made: SelectionMade, stage: Stage) -> None:
        """Send a selection's outcome."""
        if self._has_free_text(stage):
            made = made.model_copy(update={"cue": None, "chosen": None})
        self._send(
            {"type": "choice", **made.model_dump(include={"selection", "cue", "chosen"})}, self._clock()
        )

    def close(self) -> None:
        """End the stream."""
        self._outlet = None

    def _has_free_text(self, stage: Stage) -> bool:
        """Whether a stage's symbols may spell what the player or a profile's author wrote, such as a name.

        A profile's own words or alphabet also fill the boards of stages that do not spell them.
        """
        if not stage.level.has_right_answers:
            return True
        profile = self._loaded.profile
        has_words = any((profile.words, profile.alphabet, stage.words, stage.level.words))
        return has_words and not self._loaded.is_built_in

    def _send(self, marker: dict[str, object], at_s: float) -> None:
        if outlet := self._outlet:
            outlet.push_sample([json.dumps(marker)], self._pylsl.local_clock() - (self._clock() - at_s))
