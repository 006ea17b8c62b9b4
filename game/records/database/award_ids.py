"""The ids of stored awards."""

import json
import uuid

from ...rules.progress.awards import Award

_NAMESPACE = uuid.UUID("6f1d0c9e-52b7-4c0a-9a55-0d3b7c1e8a42")


def award_id(player_id: str, origin: str, award: Award) -> str:
    """An id that is the same on every computer for the same award, so that two lists merge by union."""
    return uuid.uuid5(_NAMESPACE, json.dumps([player_id, origin, award.kind, award.key, award.rank])).hex
