"""The short check with which a returning player starts."""

import numpy as np

from ....assets.language import mark
from ..flashing.ring import most_repetitions
from ..flashing.schedule import flash_schedule
from .profile import Profile
from .stage import Stage

NAME = mark("Welcome back")
# Of the 30 s allowed, the rest goes to the pause after the cue, the last response and whole frames.
_SECONDS = 26
_FEWEST_TARGETS = 8
_MOST_TARGETS = 30


def check_stage(profile: Profile) -> Stage | None:
    """The returning player's check: one selection on the board of the last opening stage.

    It is None if that board cannot flash enough targets in the time allowed.
    """
    if not (stages := [stage for stage in profile.opening if profile.is_trained(stage)]):
        return None
    level = stages[-1].level
    level = level.model_copy(update={"cue_s": min(level.cue_s, 3), "result_s": min(level.result_s, 1.5)})
    slot_s = (level.flash_ms + level.gap_ms) / 1000
    targets_each = level.flashes_each
    schedule = flash_schedule(level.pattern, _MOST_TARGETS // targets_each, slot_s, np.random.default_rng(0))
    ends_s = level.cue_s + level.result_s + slot_s * np.cumsum(list(map(len, schedule)))
    repetitions = int((ends_s <= _SECONDS).sum())
    if level.is_played_by_hand:
        repetitions = min(repetitions, most_repetitions(len(level.groups) * slot_s))
    if repetitions * targets_each < _FEWEST_TARGETS:
        return None
    if level.is_played_by_hand:
        return Stage(kind="evaluation", level=level.model_copy(update={"turns": 1}), repetitions=repetitions)
    return Stage(kind="evaluation", level=level, repetitions=repetitions, random_targets=1)
