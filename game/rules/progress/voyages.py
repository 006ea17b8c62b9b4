"""Voyages: the endless levels after the last lantern. Each is generated from its number."""

from typing import get_args

import numpy as np

from ....assets.language import mark, mark_aloud
from ..flashing.pictures import Scenery
from ..games.lantern import Act, LanternScene
from ..games.things import FROM_EGGS, FROM_SEEDS, OPPONENTS, SPELLS, VISITORS
from ..schema.profile import Profile
from ..schema.stage import Stage, World

VOYAGE = mark("Voyage {number}")
_ON_A_SEA = 6
_SEAS = (
    mark("The Amber Sea"),
    mark("The Whispering Sound"),
    mark("The Sunken Stair"),
    mark("The Far North"),
    mark("The Drifting Gardens"),
    mark("The Pearl Shallows"),
    mark("The Ember Caves"),
    mark("The Edge of the Sky"),
)
_CREATURES = FROM_EGGS + OPPONENTS + VISITORS
# Each act's pictures, what is promised, and what then happens.
_PLOTS: dict[Act, tuple[str, str, str]] = {
    "gather": (
        _CREATURES,
        mark_aloud("Someone is hiding on this shore."),
        mark_aloud("Out they come, one by one."),
    ),
    "grow": (
        FROM_SEEDS,
        mark_aloud("Nothing has grown here for years."),
        mark_aloud("The bare shore is a garden now."),
    ),
    "shower": (
        "".join(SPELLS),
        mark_aloud("A chest has washed up here."),
        mark_aloud("The chest springs open."),
    ),
    "parade": (
        _CREATURES,
        mark_aloud("They cannot find their way home."),
        mark_aloud("They follow your light home."),
    ),
    "stars": (
        _CREATURES,
        mark_aloud("The sky is empty above this isle."),
        mark_aloud("New stars shine over the isle."),
    ),
}


def voyage(profile: Profile, number: int) -> tuple[Stage, World]:
    """The voyage with this number, from 1. It has the rules of the profile's last game by hand."""
    rng = np.random.default_rng(number)
    act = list(_PLOTS)[rng.integers(len(_PLOTS))]
    pictures, promise, ending = _PLOTS[act]
    scene = LanternScene(act=act, cast="".join(rng.permutation(list(pictures))[:5]), ending=ending)
    title = VOYAGE.format(number=number)
    level = profile.games[(number - 1) % len(profile.games)]
    level = level.model_copy(update={"title": title, "intro": promise, "scene": scene})
    last = [each for each in profile.stages if each.kind == "training" and each.level.is_played_by_hand][-1]
    sea = (number - 1) // _ON_A_SEA
    sceneries = get_args(Scenery)
    world = World(
        title=_SEAS[sea % len(_SEAS)],
        scenery=sceneries[sea % len(sceneries)],
        story=mark("Past the last lantern there are more isles, and each needs a light."),
    )
    return last.model_copy(update={"id": f"voyage-{number}", "level": level, "world": None}), world
