"""Finds what most likely kept some turns' rings from filling."""

from collections.abc import Sequence
from statistics import fmean

from ....assets.language import aloud
from ....decoding.thresholds import LEARNING_Z, NOTHING_Z
from ...acquisition.responses import flash_contrast, late_contrast
from .plan import TurnOutcome

# A flash's precision is about 1 in the player's usual noise.
_NOISY_UNDER = 0.55


def tip_after(fizzles: Sequence[TurnOutcome], in_spot: bool) -> str:
    """The sentence that should help most after these turns."""
    responses = [response for turn in fizzles for response in turn.responses]
    if 2 * sum(turn.is_void for turn in fizzles) >= len(fizzles):
        return aloud("Blinks got in the way. Blink between turns, and keep your eyes still while you count.")
    if fmean(response.late[1] for response in responses) < _NOISY_UNDER:
        return aloud("The signal is noisy. Sit still, and let your jaw and your shoulders go loose.")
    if (p300 := late_contrast(responses)) and p300.z >= LEARNING_Z:
        return aloud("Your wave is there, and the ring was close. Keep counting to the very end.")
    if in_spot or ((whole := flash_contrast(responses)) and whole.z >= LEARNING_Z + NOTHING_Z):
        return aloud("Looking is not enough. Say each number in your head, at the moment that yours comes.")
    return aloud("Your eyes may have wandered. Keep them on your pick until the ring is full.")
