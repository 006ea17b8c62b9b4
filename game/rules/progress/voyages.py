"""Voyages: the endless levels after the last lantern. Each is generated from its number."""

import numpy as np

from ....assets.language import mark, mark_aloud
from ..flashing.pictures import Home, Scenery
from ..games.lantern import Act, LanternScene
from ..games.things import CARGOES, FROM_EGGS, FROM_SEEDS, OPPONENTS, SHIPS, SPELLS, VISITORS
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
_HARBOUR_PLOTS: dict[Act, tuple[str, str, str]] = {
    "grow": _PLOTS["grow"],
    "shower": (CARGOES, *_PLOTS["shower"][1:]),
    "parade": (SHIPS, *_PLOTS["parade"][1:]),
}
_SCENERIES: dict[Home, tuple[Scenery, ...]] = {
    "isle": ("meadow", "reef", "cave", "peaks"),
    "harbour": ("headland", "harbour", "gardens", "market"),
}


def voyage(profile: Profile, number: int) -> tuple[Stage, World]:
    """The voyage with this number, from 1. It has the rules of the profile's last game by hand.

    The profile's guardians return in turn, in every other voyage.
    """
    rng = np.random.default_rng(number)
    plots = _PLOTS if profile.home == "isle" else _HARBOUR_PLOTS
    act = list(plots)[rng.integers(len(plots))]
    pictures, promise, ending = plots[act]
    scene = LanternScene(act=act, cast="".join(rng.permutation(list(pictures))[:5]), ending=ending)
    title = VOYAGE.format(number=number)
    level = profile.offered_games[(number - 1) % len(profile.offered_games)]
    level = level.model_copy(update={"title": title, "intro": promise, "scene": scene})
    last = [each for each in profile.stages if each.kind == "training" and each.level.is_played_by_hand][-1]
    sea = (number - 1) // _ON_A_SEA
    sceneries = _SCENERIES[profile.home]
    world = World(
        title=_SEAS[sea % len(_SEAS)],
        scenery=sceneries[sea % len(sceneries)],
        story=mark("Past the last lantern there are more isles, and each needs a light."),
    )
    guardians = [stage.guardian for stage in profile.stages if stage.guardian]
    guardian = guardians[number // 2 % len(guardians)] if guardians and number % 2 else None
    changes = {"id": f"voyage-{number}", "level": level, "world": None, "guardian": guardian}
    return last.model_copy(update=changes), world
