"""A study's arms: what each changes in its profile, and which one comes next."""

from collections.abc import Sequence
from hashlib import sha256
from typing import Any

from .profile import Arm, Profile


def in_arm(profile: Profile, arm: Arm) -> dict[str, Any]:
    """The profile with an arm's changes, as a table that has yet to be validated."""
    table = profile.model_dump(mode="json")
    table |= arm.model_dump(mode="json", include={"flash_ms", "gap_ms"}, exclude_none=True)
    for stage in table["stages"]:
        if arm.level:
            stage["level"] = arm.level.model_dump(mode="json")
        if stage["kind"] == "training":
            stage |= arm.training.model_dump(mode="json", exclude_none=True)
    return table


def randomised(names: Sequence[str], block_size: int, seed: int, place: int) -> str:
    """The arm of the player at this place, from 0, in a block-randomised list.

    Each block holds every arm equally often. Blocks are shuffled by a hash, as a library's random numbers may
    change in the middle of a study.
    """
    block, within = divmod(place, block_size)
    order = sorted(range(block_size), key=lambda slot: sha256(f"{seed}/{block}/{slot}".encode()).digest())
    return names[order[within] % len(names)]


def in_turn(arms: Sequence[Arm], sessions_done: int) -> str:
    """The arm of a player's next session, where every player takes the arms in turn, round and round."""
    names = [arm.name for arm in arms for _ in range(arm.sessions or 1)]
    return names[sessions_done % len(names)]
