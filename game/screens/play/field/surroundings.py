"""What every board has around it: its title, distractors, a cue for neglect, and the photodiode's patch."""

import math

import arcade
from arcade.types import Color

from ....rules.dots import Side
from ....session.timeline.scenes import Look, Playing
from ....wording import level_name
from ...toolkit.canvas import CENTRE, HEIGHT, Canvas
from ...toolkit.drawing.art import colour_of
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import Point, drifting_emblem
from ...toolkit.page import Action, Page
from ..board import MIDDLE_Y

_PATCH = 56
_BECKON_S = 1.4
_CUE_Y = 290
_FACING_LEFT = "🐟🐳🐢🐌🐝"
_DISTRACTOR_SIDE = 84
_LANES_TOP = 88
_LANES_HEIGHT = 564
# From one take-off to the next at a speed of 1, and the share of that which is flown.
_HOP_S = 3.6
_FLOWN_SHARE = 0.45
_DISSOLVE_S = 0.3
# Each hop goes these shares across and down its lane, wrapping round, which spreads the places evenly.
_STRIDES = 0.618, 0.447


class Patch:
    """A square for a photodiode, level with the board's middle so that both are scanned out together."""

    def __init__(self, canvas: Canvas) -> None:
        with canvas.moving():
            self._square = canvas.block(0, MIDDLE_Y, _PATCH, _PATCH, arcade.color.BLACK)
        self._square.center_x = self._square.width / 2

    def show(self, lit: bool) -> None:
        self._square.color = arcade.color.WHITE if lit else arcade.color.BLACK


class SideCue:
    """A bright bar at the page's neglected edge, with an arrow that beckons there until the flashes begin."""

    def __init__(self, page: Page, side: Side) -> None:
        self._page = page
        self._way = -1 if side == "left" else 1
        stretch = page.stretch
        page.panel(
            CENTRE + self._way * (CENTRE - 8 * stretch), HEIGHT / 2, 12 * stretch, 540, Ink.GOLD, radius=6
        )
        with page.moving():
            self._arrow = page.emblem("back" if side == "left" else "forward", 0, 0, 56 * stretch, Ink.GOLD)

    def show(self, shown_s: float, beckons: bool) -> None:
        sway = (1 - math.cos(math.tau * shown_s / _BECKON_S)) / 2 if beckons else 1
        from_edge = (66 - 22 * sway) * self._page.stretch
        self._arrow.position = self._page.at(CENTRE + self._way * (CENTRE - from_edge), _CUE_Y)


class Distractor:
    """A picture beside the board that dissolves into a glow, flies to another place, and appears there.

    A moving picture's stripes and eyes would flash each spot that they pass. So the picture stands still,
    and only the plain glow moves, in a lane that no other distractor enters.
    """

    def __init__(self, page: Page, look: Look, number: int, board_width: float) -> None:
        picture = look.distractors[number]
        lane, side = divmod(number, 2)
        lane_height = _LANES_HEIGHT / len(look.distractors[side::2])
        self._page = page
        self._number = number
        self._is_right = side == 0
        self._turns_round = picture in _FACING_LEFT
        self._hop_s = _HOP_S * (1 + 0.05 * number) / look.distractor_speed
        self._top = _LANES_TOP + lane * lane_height + _DISTRACTOR_SIDE / 2
        self._room = CENTRE - board_width / 2 - 100, lane_height - _DISTRACTOR_SIDE
        self._glow = drifting_emblem(page, "halo", _DISTRACTOR_SIDE, colour_of(picture))
        with page.moving():
            self._picture = page.glyph(picture, 0, 0, _DISTRACTOR_SIDE)

    def _perch(self, hop: int) -> Point:
        """Where this hop ends."""
        step = hop + 5 * self._number
        x = 50 + self._room[0] * (step * _STRIDES[0] % 1)
        y = self._top + self._room[1] * (step * _STRIDES[1] % 1)
        return 2 * CENTRE - x if self._is_right else x, y

    def show(self, shown_s: float) -> None:
        hop, share = divmod(shown_s / self._hop_s + 0.38 * self._number, 1)
        start = self._perch(int(hop) - 1)
        end = self._perch(int(hop))
        along = (1 - math.cos(math.pi * min(share / _FLOWN_SHARE, 1))) / 2
        self._glow.position = self._page.exactly_at(
            start[0] + along * (end[0] - start[0]), start[1] + along * (end[1] - start[1])
        )
        from_flight_s = self._hop_s * min(share - _FLOWN_SHARE, 1 - share)
        solid = min(max(from_flight_s / _DISSOLVE_S, 0), 1)
        self._glow.alpha = round(255 * (1 - solid))
        self._picture.alpha = round(255 * solid)
        self._picture.position = self._page.at(*end)
        self._picture.scale_x = -1 if self._turns_round and end[0] > start[0] else 1


class Surroundings:
    """They are made after the board, which is this wide."""

    def __init__(self, page: Page, look: Look, board_width: float, pause: Action) -> None:
        page.scenery_opacity = 0.6
        if look.colours.background:
            page.scenery = None
            page.background = Color.from_hex_string(look.colours.background)
        y, width = page.either((30, 270), (18, 960))
        page.text(level_name(look.title), 24, y, 17, bold=True, anchor="left", max_width=width)
        if not page.is_narrow:
            page.text(look.detail, 24, 58, 14, Ink.MUTED, anchor="left", max_width=290)
        page.pause_button(pause)
        self._distractors = [
            Distractor(page, look, number, board_width) for number in range(len(look.distractors))
        ]
        self._cue = SideCue(page, look.neglected) if look.neglected else None
        self._patch = Patch(page) if page.window.patch else None

    def update(self, scene: Playing, shown_s: float) -> None:
        for distractor in self._distractors:
            distractor.show(shown_s)
        if self._cue:
            self._cue.show(shown_s, beckons=scene.phase in ("choose", "cue"))
        if self._patch:
            self._patch.show(bool(scene.lit) or scene.unseen_flash)
