"""How an isle is drawn: its ground, its paths, and the things that live there."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import arcade
import numpy as np
from arcade.types import Color

from ...rules.flashing.pictures import PICTURES
from ...rules.games.things import PATHS, ROOTED, Habitat, habitat_of
from ...rules.progress.isle import Isle
from ..toolkit.canvas import CENTRE, HEIGHT, WIDTH
from ..toolkit.drawing import art
from ..toolkit.drawing.theme import Ink
from ..toolkit.motion import Point, fireflies
from ..toolkit.page import Page

_DARK = np.array([62, 70, 130])
_DAWN_AT = 0.7
_PATH_COLOUR = Color(245, 217, 166)
_BUILDINGS = "🏠🗼🏰🌉⛺🌈⛲🌴🌲🐳"
_ROAMS = {"land": (16, 5), "water": (22, 4), "sky": (34, 10)}


def _is_in(habitat: Habitat, x: float, y: float) -> bool:
    reach = ((x - CENTRE) / 510) ** 2 + ((y - 392) / 172) ** 2
    if habitat == "land":
        return ((x - CENTRE) / 455) ** 2 + ((y - 372) / 145) ** 2 < 1
    if habitat == "sky":
        return 550 < x < WIDTH - 70 and 84 < y < 170
    is_under_the_words = abs(x - CENTRE) < 330 and y > 500
    return reach > 1.22 and 62 < x < WIDTH - 62 and 236 < y < 584 and not is_under_the_words


@cache
def _spots(habitat: Habitat) -> list[Point]:
    """A place for every picture that could live in the habitat, each far from those before it."""
    grid = np.random.default_rng(7).uniform(0, (WIDTH, HEIGHT), (4000, 2))
    free = np.array([point for point in grid if _is_in(habitat, *point)])
    spots = [free[np.argmin(np.abs(free - free.mean(axis=0)).sum(axis=1))]]
    room = np.full(len(free), np.inf)
    for _picture in (picture for picture in PICTURES if habitat_of(picture) == habitat):
        room = np.minimum(room, np.hypot(*(free - spots[-1]).T))
        spots.append(free[np.argmax(room)])
    return [(float(x), float(y)) for x, y in spots]


def places_on(isle: Isle, arrangement: Mapping[str, Sequence[float]]) -> dict[str, Point]:
    """Each thing's place: where the player has put it, or else the next spot of its habitat."""
    spots = {habitat: iter(_spots(habitat)) for habitat in {habitat_of(thing) for thing in isle.things}}
    places = {}
    for thing in isle.things:
        spot = next(spots[habitat_of(thing)])
        x, y = arrangement.get(PICTURES[thing], spot)
        places[thing] = x, y
    return places


def box_of(thing: str, isle: Isle) -> float:
    """Things are large while there are few, and grow with their rank."""
    room = float(np.interp(len(isle.things), (8, 70), (100, 60)))
    return 4 * round(room * (1.35 if thing in _BUILDINGS else 1) * (0.88 + 0.12 * isle.things[thing]) / 4)


def draw_ground(page: Page, isle: Isle) -> None:
    page.scenery = "sea-lit" if isle.light >= _DAWN_AT else "sea"
    page.has_music = True
    ground = art.wide_drawing("pieces/isle", (page.pixels(WIDTH), page.pixels(HEIGHT)))
    light = _DARK + (255 - _DARK) * isle.light**0.6
    page.sprite(ground, CENTRE, HEIGHT / 2, Color(*map(int, light)))
    for path in range(isle.paths):
        for step in range(5):
            turn = math.tau * (path + step / 5) / PATHS + math.pi / 2
            x = CENTRE + (350 + 26 * math.sin(5 * turn)) * math.cos(turn)
            y = 396 + (92 + 8 * math.sin(5 * turn)) * math.sin(turn)
            page.disc(x, y, 18, _PATH_COLOUR).scale_y = 0.5
        page.emblem("lantern_lit", x, y - 18, 38)
    fireflies(page)


def draw_things(page: Page, isle: Isle, places: Mapping[str, Point]) -> dict[str, arcade.Sprite]:
    """Draw the things from back to front, each in its own pool of light."""
    for thing, place in places.items():
        if habitat_of(thing) == "land":
            page.emblem("halo", *place, 150, Ink.GOLD).alpha = round(20 + 90 * (1 - isle.light))
    with page.moving():
        return {
            thing: page.glyph(thing, *places[thing], box_of(thing, isle))
            for thing in sorted(places, key=lambda thing: places[thing][1])
        }


def bring_to_life(page: Page, sprites: Mapping[str, arcade.Sprite], places: Mapping[str, Point]) -> None:
    """Let whatever is not rooted roam around its place."""
    pace = 0.6 if page.calm else 1

    def animate(age_s: float) -> None:
        for thing, sprite in sprites.items():
            if thing in ROOTED:
                continue
            phase = ord(thing)
            time = pace * age_s * (0.4 + phase % 7 / 16) + phase
            wide, high = _ROAMS[habitat_of(thing)]
            hop = abs(math.sin(6 * time)) * max(math.cos(time), 0) if habitat_of(thing) == "land" else 0
            x, y = places[thing]
            y += high * math.sin(1.7 * time) - 7 * pace * hop
            sprite.position = page.exactly_at(x + wide * math.sin(time), y)
            sprite.angle = 4 * math.cos(time)

    page.animations.append(animate)
