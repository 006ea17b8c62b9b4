"""The view of Lantern trail."""

from arcade.types import Color

from .....assets.language import aloud
from ....rules.games.lantern_trail import Place, Trail, TrailLevel
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.art import Face
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, fade, glide, wobble
from ...toolkit.page import Page
from ..board import Arena, BoardView
from .hand_view import HandView

_STONE = ("pieces/stepping_stone",)
_FIREFLY = ("pieces/glowfly",)
_WATER = Color(28, 62, 116, 235)
_POND_Y = 384
_POUCH_Y = 78
_HOP_S = 0.6


class View(HandView[Trail]):
    """A pond with its stones, under a row of the fireflies and keys that have been gathered."""

    has_wisp = True

    @property
    def _walker(self) -> Face:
        return ("emblems/wisp-calm",) if self.page.calm else ("emblems/wisp",)

    def _face(self, trail: Trail, place: Place) -> Face:
        """What is on a stone, apart from the walker."""
        pond = trail.pond
        if place == pond.lantern:
            return ("emblems/halo", "emblems/halo", "emblems/lantern_dark")
        if place in pond.twins:
            return ("pieces/whirlpool",)
        if place not in trail.walker.left:
            return _STONE
        if place in pond.fireflies:
            return _FIREFLY
        return "🔑" if place in pond.keys else ("pieces/gate",)

    def arena(self) -> Arena:
        pond = self.now.pond
        faces = {pond.cell_at(place): self._face(self.now, place) for place in pond.stones}
        faces[pond.cell_at(self.now.walker.place)] = self._walker
        return self.grid(faces, y=_POND_Y, height=490, most=165, fill=0.94, is_round=True)

    def draw_behind(self, arena: Arena) -> None:
        page = self.page
        pond = self.now.pond
        pitch = arena.side / 0.94
        water = _WATER if page.theme.has_scenery else Ink.RAISED
        page.panel(CENTRE, _POND_Y, pitch * pond.columns + 24, pitch * pond.rows + 24, water, radius=60)
        flown = len(pond.fireflies - self.now.walker.left)
        for place in range(len(pond.fireflies)):
            page.glyph(_FIREFLY, self._pouch_x(place), _POUCH_Y, 64).alpha = 255 if place < flown else 70
        for place in range(pond.keys_held(self.now.walker)):
            page.glyph("🔑", self._pouch_x(len(pond.fireflies) + place), _POUCH_Y, 56)

    def _pouch_x(self, place: int) -> float:
        pond = self.now.pond
        return CENTRE + 60 * (place - (len(pond.fireflies) + len(pond.keys) - 1) / 2)

    def draw_over(self, board: BoardView) -> None:
        for cell in self.scene.options:
            self.page.disc(*board.places[cell], 0.94 * board.side, Ink.GOLD, outline=2)

    def first_focus(self) -> str | None:
        return None

    def prompt(self) -> str:
        if self.now.pond.fireflies & self.now.walker.left:
            return aloud("Pick a stone to hop to. The lantern needs every firefly.")
        return aloud("Pick a stone to hop to, on your way to the lantern.")

    def refusal(self, cell: str) -> str:
        pond = self.now.pond
        place = pond.place_of(cell)
        if place not in pond.neighbours[self.now.walker.place]:
            return aloud("Pick one of the stones with a golden ring.")
        if place == pond.lantern:
            return aloud("Gather the fireflies first.")
        return aloud("This gate needs a key.")

    def show_move(self, board: BoardView, after: Trail, move: str, at_s: float) -> str:
        page = self.page
        pond = after.pond
        place = pond.place_of(move)
        left = pond.cell_at(self.now.walker.place)
        board.empty(left)
        board.place(self._face(after, self.now.walker.place), left)
        board.empty(move)
        found = board.place(self._face(self.now, place), move)
        walker = board.place(self._walker, left)
        glide(page, walker, board.places[left], board.places[move], at_s, _HOP_S, arc=60)
        page.window.speaker.play("hop")
        at_s += _HOP_S
        if place in pond.twins:
            twin = pond.cell_at(after.walker.place)
            fade(page, walker, at_s, 0.3, (255, 0))
            arrive(page, board.place(self._walker, twin), at_s + 0.4)
            return aloud("The whirlpool carries you across.")
        if after.ending:
            fade(page, walker, at_s, 0.3, (255, 0))
            arrive(page, board.place(("emblems/lantern_lit",), move), at_s)
            burst(page, *board.places[move], 160, at_s)
            return aloud("The lantern is lit, and a path opens.")
        if place in (pond.fireflies | pond.keys) & self.now.walker.left:
            glide(page, found, board.places[move], (CENTRE, _POUCH_Y), at_s, 0.7)
            fade(page, found, at_s + 0.7, 0.3, (255, 0))
            page.sounds.append((at_s, "right"))
            return aloud("You have the key.") if place in pond.keys else aloud("A firefly comes with you.")
        fade(page, found, at_s - 0.2, 0.5, (255, 0))
        if place in pond.gates & self.now.walker.left:
            wobble(page, found, at_s - _HOP_S)
            return aloud("The gate swings open.")
        return aloud("One stone further.")

    @classmethod
    def illustrate(cls, page: Page, level: TrailLevel, tier: int, x: float, y: float) -> None:
        for dx, dy in ((-120, 36), (0, 46), (120, 36)):
            page.glyph(_STONE, x + dx, y + dy, 100)
        page.glyph(("emblems/wisp-calm" if page.calm else "emblems/wisp",), x - 120, y - 14, 120)
        page.glyph("🔑" if "gate" in level.tiers[tier].barriers else _FIREFLY, x, y, 84)
        page.emblem("lantern_lit", x + 120, y - 14, 110)
