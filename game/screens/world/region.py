"""How one region of a player's home is drawn: its scenery, its buildings, and the things that live there."""

import math
from collections.abc import Collection, Mapping, Sequence

import arcade
from arcade.types import Color

from ...rules.flashing.pictures import PICTURES, Home
from ...rules.games.things import CREATURES, PATHS, THINGS
from ...rules.progress.homes import HOMES, Region, Site, site_key, treat_key
from ...rules.progress.isle import Isle
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing import figures
from ..toolkit.drawing.theme import Ink
from ..toolkit.motion import Point, fireflies
from ..toolkit.page import Page

SITE_SIDE = 210
_HORIZON_Y = 358
_SITE_STEP = 310
# The height of the middle of a thing in each row, and its size there.
_ROWS = ((400, 78), (474, 78), (556, 82))
_SKY = (104, 76)
_LARGE = "🏠🗼🏰🌉⛺🌈⛲🌴🌲🐳🛳🚢⛴🦒🦕🐘"
_UNBUILT = Color(78, 82, 128)
_SHADOW = Color(0, 0, 0, 150)


class RegionPicture:
    """The region with this `number`, with a player's things, what they have `bought` and their arrangement.

    `places` has the middle of each thing that is there.
    """

    def __init__(
        self,
        home: Home,
        number: int,
        isle: Isle,
        bought: Collection[str],
        arrangement: Mapping[str, Sequence[float]],
    ) -> None:
        self.region = HOMES[home][number]
        self._home = home
        self._number = number
        self._isle = isle
        self._bought = bought
        self._usual = {
            thing: spot for thing, spot in _spots(self.region, number).items() if thing in isle.things
        }
        self.places: dict[str, Point] = {}
        for thing, (usual, _side) in self._usual.items():
            x, y = arrangement.get(PICTURES[thing], usual)
            self.places[thing] = x, y

    def is_built(self, site: Site) -> bool:
        """Whether stars have been spent on this site."""
        return site_key(self._home, site) in self._bought

    def place_of(self, site: Site) -> Point:
        """The middle of a site's building."""
        return CENTRE + _SITE_STEP * (self.region.sites.index(site) - 1), _HORIZON_Y - SITE_SIDE / 2 + 4

    def side_of(self, thing: str) -> float:
        """A thing's size, which grows with its rank."""
        rank = self._isle.things[thing]
        return 4 * round(self._usual[thing][1] * (1.4 if thing in _LARGE else 1) * (0.9 + 0.1 * rank) / 4)

    def draw_ground(self, page: Page) -> None:
        """Draw the scenery, which each building brightens, the buildings, and the lanterns of the paths."""
        region = self.region
        built = [site for site in region.sites if self.is_built(site)]
        is_whole = len(built) == len(region.sites)
        page.scenery = f"{region.scenery}-lit" if is_whole else region.scenery
        page.scenery_opacity = 0.85 if is_whole else 0.7 + 0.15 * len(built)
        page.has_music = page.shows_place = True
        for site in region.sites:
            x, y = self.place_of(site)
            if site in built:
                page.emblem("halo", x, y + 50, 330, Ink.GOLD).alpha = 70
            draw_building(page, site, x, y, SITE_SIDE, site in built)
        regions = len(HOMES[self._home])
        for place, path in enumerate(range(self._number, PATHS, regions)):
            if path < self._isle.paths:
                x = CENTRE + _SITE_STEP * (place - 0.5)
                page.block(x, _HORIZON_Y - 16, 4, 44, Ink.RAISED)
                page.emblem("lantern_lit", x, _HORIZON_Y - 52, 52)
        fireflies(page)

    def draw_things(self, page: Page) -> dict[str, arcade.Sprite]:
        """Draw the things from back to front. Those on land stand on their shadows."""
        sprites = {}
        for thing in sorted(self.places, key=lambda thing: self.places[thing][1]):
            x, y = self.places[thing]
            side = self.side_of(thing)
            if self._is_on_land(thing):
                page.emblem("halo", x, y + 0.42 * side, 1.3 * side, _SHADOW).scale_y = 0.3
            with page.moving():
                figure = figures.standing(thing, page.pixels(side), page.calm, self._is_afloat(thing))
                sprites[thing] = page.sprite(figure, x, y)
                if treat_key(PICTURES[thing]) in self._bought:
                    page.emblem("heart", x + 0.38 * side, y - 0.42 * side, 18, Ink.WRONG)
        return sprites

    def bring_to_life(self, page: Page, sprites: Mapping[str, arcade.Sprite]) -> None:
        """Let creatures stir, and whatever floats or flies drift around its place."""
        pace = 0.6 if page.calm else 1
        restless = [thing for thing in sprites if thing in CREATURES or not self._is_on_land(thing)]

        def animate(age_s: float) -> None:
            for thing in restless:
                time = pace * age_s * (0.4 + ord(thing) % 7 / 16) + ord(thing)
                if self._is_on_land(thing):
                    dx, dy = 7 * math.sin(time), -5 * pace * abs(math.sin(6 * time)) * max(math.cos(time), 0)
                else:
                    dx, dy = 12 * math.sin(time), 3 * math.sin(1.7 * time)
                x, y = self.places[thing]
                sprites[thing].position = page.exactly_at(x + dx, y + dy)

        page.animations.append(animate)

    def _is_afloat(self, thing: str) -> bool:
        return self.region.has_water and thing in "".join(self.region.rows[:-1])

    def _is_on_land(self, thing: str) -> bool:
        return not (thing in self.region.sky or self._is_afloat(thing))


def draw_building(page: Page, site: Site, x: float, y: float, side: float, is_built: bool) -> arcade.Sprite:
    """Draw a building, which is only a dark shape until it is built."""
    sprite = page.glyph((f"pieces/{site.id}",), x, y, side / 0.88)
    if not is_built:
        sprite.color = _UNBUILT
    return sprite


def region_of(home: Home, thing: str) -> int:
    """The number of the region in which a thing lives. One that no region names lives in the first."""
    return next((number for number, region in enumerate(HOMES[home]) if thing in region.things), 0)


def _spots(region: Region, number: int) -> dict[str, tuple[Point, float]]:
    """The usual place and size of everything that can live in the region."""
    spots: dict[str, tuple[Point, float]] = {}
    for place, thing in enumerate(region.sky):
        spots[thing] = (1150 - 140 * place, _SKY[0] + 14 * (place % 2)), _SKY[1]
    strangers = "".join(picture for picture in PICTURES if picture not in THINGS and not number)
    rows = [*zip(region.rows, _ROWS, strict=True), (strangers, (440, 56))]
    for depth, (row, (y, side)) in enumerate(rows):
        for place, thing in enumerate(row):
            # The rows are staggered, so that nobody stands right behind another.
            x = 70 + 1140 * (place + 0.5 + 0.25 * (-1) ** depth) / len(row)
            spots[thing] = (x, y + 5 * (-1) ** place - (12 if thing in _LARGE else 0)), side
    return spots
