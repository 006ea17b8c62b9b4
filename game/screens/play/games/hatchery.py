"""The view of Hatchery."""

from math import ceil

from .....assets.language import aloud
from ....picture_names import called
from ....rules.games.hand import CELL_IDS
from ....rules.games.hatchery import Egg, HatcheryLevel, Nest
from ....rules.games.things import FROM_SEEDS
from ...toolkit.drawing import art
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, fade, wobble
from ...toolkit.page import Page
from ..board import Arena, BoardView
from ..lanterns import draw_pips
from .hand_view import HandView

_STAGES = 3
_POTS = 3
_SWELLING = 0.35
_HATCHES_AT_S = 0.8


def _face(egg: Egg, needed: int) -> art.Face:
    stage = min(ceil(_STAGES * egg.warmth / (needed - 1)), _STAGES)
    if egg.holds in FROM_SEEDS:
        layers = (f"pieces/pot_{egg.shell % _POTS}", f"pieces/sprout_{stage}")
    else:
        layers = (f"pieces/egg_{egg.shell}", f"pieces/crack_{stage}")
    return layers if stage else layers[:1]


class View(HandView[Nest]):
    """Eggs and pots, of which the pick swells with its ring, each above the dots of its warmth."""

    def arena(self) -> Arena:
        faces = {
            cell: _face(egg, self.now.needed) for cell, egg in zip(CELL_IDS, self.now.eggs, strict=False)
        }
        return self.grid(faces, y=356, height=540, most=250, fill=0.76, is_round=True)

    def draw_over(self, board: BoardView) -> None:
        page = self.page
        reach = 0.47 * board.side
        for cell, egg in zip(CELL_IDS, self.now.eggs, strict=False):
            x, y = board.places[cell]
            if egg.warmth:
                draw_pips(page, egg.warmth, self.now.needed, x, y + 0.65 * board.side)
            if egg.is_new:
                page.emblem("spark", x - reach, y - reach, 0.18 * board.side, Ink.GOLD)
            if egg.warmth and self.now.shadows:
                page.shadow(egg.holds, x + reach, y - reach, 0.26 * board.side)

    def show_charge(self, board: BoardView, share: float) -> None:
        board.swell(self.scene.targets[-1], 1 + _SWELLING * share)

    def first_focus(self) -> str | None:
        warmest = max(self.now.eggs, key=lambda egg: egg.warmth)
        return CELL_IDS[self.now.eggs.index(warmest)]

    def prompt(self) -> str:
        if any(egg.warmth for egg in self.now.eggs):
            return aloud("Pick it again until its dots are full, or try another.")
        return aloud("Pick one, and warm it with your attention.")

    def show_move(self, board: BoardView, after: Nest, move: str, at_s: float) -> str:
        page = self.page
        egg = after.eggs[CELL_IDS.index(move)]
        is_seed = egg.holds in FROM_SEEDS
        board.empty(move)
        shell = board.place(_face(egg, after.needed), move)
        wobble(page, shell, at_s)
        x, y = board.places[move]
        with page.moving():
            draw_pips(page, egg.warmth, after.needed, x, y + 0.65 * board.side)
        page.window.speaker.play("right" if is_seed else "crack")
        if not after.ending:
            return aloud("It has grown.") if is_seed else aloud("The shell is cracking.")
        fade(page, shell, at_s + _HATCHES_AT_S, 0.3, (255, 0))
        arrive(page, board.place(egg.holds, move), at_s + _HATCHES_AT_S)
        burst(page, x, y, 0.8 * board.side, at_s + _HATCHES_AT_S)
        sentence = aloud("You have grown {thing}.") if is_seed else aloud("You have hatched {thing}.")
        return sentence.format(thing=called(egg.holds))

    @classmethod
    def illustrate(cls, page: Page, level: HatcheryLevel, tier: int, x: float, y: float) -> None:
        page.glyph(("pieces/pot_0", "pieces/sprout_2"), x - 110, y + 10, 110)
        page.glyph(("pieces/egg_0", "pieces/crack_3"), x, y, 145)
        page.glyph(("pieces/egg_1",), x + 110, y + 16, 100)
