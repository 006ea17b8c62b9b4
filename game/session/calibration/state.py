"""Where a session's decoder stands, and what moves it on."""

from enum import Enum, auto
from typing import Literal

Change = Literal["doubted", "trusted", "gathered", "fitted", "extended", "saved"]


class DecoderState(Enum):
    """The state of a session's trained decoder."""

    # Nothing waits to be fitted or saved.
    KEPT = auto()
    # The saved decoder has not been seen to read the player today.
    DOUBTED = auto()
    # Finished runs of calibration wait for a fit.
    GATHERING = auto()
    # The same, while the saved decoder is in doubt.
    RECALIBRATING = auto()
    # The decoder or its flashes are newer than the saved ones.
    UNSAVED = auto()

    def after(self, change: Change) -> "DecoderState":
        """The state that a change leads to. One that the table does not list leaves the state as it is."""
        return _TRANSITIONS[change].get(self, self)

    @property
    def doubts_saved(self) -> bool:
        """Whether the saved decoder is in doubt."""
        return self in (DecoderState.DOUBTED, DecoderState.RECALIBRATING)

    @property
    def awaits_fit(self) -> bool:
        """Whether there are flashes of calibration that no fit has used."""
        return self in (DecoderState.GATHERING, DecoderState.RECALIBRATING)


_KEPT, _DOUBTED, _GATHERING, _RECALIBRATING, _UNSAVED = DecoderState
_TRANSITIONS: dict[Change, dict[DecoderState, DecoderState]] = {
    "doubted": dict.fromkeys(DecoderState, _DOUBTED),
    "trusted": {_DOUBTED: _KEPT, _RECALIBRATING: _GATHERING},
    "gathered": {_KEPT: _GATHERING, _UNSAVED: _GATHERING, _DOUBTED: _RECALIBRATING},
    "fitted": dict.fromkeys(DecoderState, _UNSAVED),
    "extended": {_KEPT: _UNSAVED},
    "saved": {_UNSAVED: _KEPT},
}
