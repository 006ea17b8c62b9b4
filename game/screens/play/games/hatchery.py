"""The view of Hatchery."""

from math import ceil

from .....assets.language import aloud
from ....picture_names import called
from ....rules.games.hatchery import HatcheryLevel, Hatchling, Nest
from ....rules.games.things import FROM_SEEDS
from ...toolkit.drawing import art
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, fade, glide, wobble
from ...toolkit.page import Page
from ..board import Arena, BoardView
from ..lanterns import draw_pips
from ..words import draw_sign
from .hand_view import HandView

_STAGES = 3
_POTS = 3
_SWELLING = 0.35
_EGG = (322, 160)
_EGG_BOX = 170
_CARD = (200, 180)
_CARD_Y = 166
_WISH_Y = 222
_FLIGHT_S = 0.6
_HATCHES_AT_S = 1.1


def _is_seed(nest: Nest) -> bool:
    return all(each.thing in FROM_SEEDS for each in nest.hatchlings)


def _face(nest: Nest) -> art.Face:
    stage = min(ceil(_STAGES * len(nest.given) / (nest.needed - 1)), _STAGES)
    if _is_seed(nest):
        layers = (f"pieces/pot_{nest.shell % _POTS}", f"pieces/sprout_{stage}")
    else:
        layers = (f"pieces/egg_{nest.shell}", f"pieces/crack_{stage}")
    return layers if stage else layers[:1]


class View(HandView[Nest]):
    """The egg, a card for each hatchling with its wishes, and the gifts. The pick swells with its ring."""

    emblem = ("pieces/egg_0",)
    hides_symbols = False

    def arena(self) -> Arena:
        return self.grid({}, y=460, height=370, most=220, fill=0.8, is_round=True)

    def draw_behind(self, arena: Arena) -> None:
        page = self.page
        now = self.now
        with page.moving():
            self._egg = page.glyph(_face(now), *_EGG, _EGG_BOX)
        draw_pips(page, len(now.given), now.needed, _EGG[0], _EGG[1] + 88)
        self._wishes: list[tuple[str, float]] = []
        for place, hatchling in enumerate(now.hatchlings):
            self._draw_card(hatchling, 530 + (_CARD[0] + 12) * place)

    def _draw_card(self, hatchling: Hatchling, x: float) -> None:
        page = self.page
        now = self.now
        page.panel(x, _CARD_Y, *_CARD)
        if now.given and hatchling == now.leader:
            page.panel(x, _CARD_Y, *_CARD, Ink.GOLD, outline=3)
        if now.shadows:
            page.glyph(hatchling.thing, x, _CARD_Y - 28, 120)
        else:
            page.emblem("question", x, _CARD_Y - 28, 76, Ink.HINT)
        if hatchling.is_new:
            page.emblem("spark", x - 76, _CARD_Y - 66, 28, Ink.GOLD)
        step = min(54, (_CARD[0] - 12) / now.needed)
        for place, wish in enumerate(hatchling.wishes):
            wish_x = x + step * (place - (now.needed - 1) / 2)
            self._wishes.append((wish, wish_x))
            page.glyph(wish, wish_x, _WISH_Y, 1.1 * step)
            if wish in now.given:
                draw_sign(page, "right", wish_x + 10, _WISH_Y + 16, 20)

    def show_charge(self, board: BoardView, share: float) -> None:
        board.swell(self.scene.targets[-1], 1 + _SWELLING * share)

    def first_focus(self) -> str | None:
        return None

    def prompt(self) -> str:
        if _is_seed(self.now):
            return aloud("Pick what to give the seed. The plant that gets most of its needs will grow.")
        return aloud("Pick a gift for the egg. Whoever gets most of their wishes will hatch.")

    def show_move(self, board: BoardView, after: Nest, move: str, at_s: float) -> str:
        page = self.page
        is_seed = _is_seed(after)
        board.empty(move)
        gift = board.place(move, move)
        glide(page, gift, board.places[move], _EGG, at_s, _FLIGHT_S, arc=60)
        landed_s = at_s + _FLIGHT_S
        fade(page, gift, landed_s - 0.2, 0.3, (255, 0))
        granted = after.given.removeprefix(self.now.given)
        with page.moving():
            egg = page.glyph(_face(after), *_EGG, _EGG_BOX)
            draw_pips(page, len(after.given), after.needed, _EGG[0], _EGG[1] + 88)
            for x in (x for wish, x in self._wishes if wish in granted):
                for sprite in draw_sign(page, "right", x + 10, _WISH_Y + 16, 20):
                    arrive(page, sprite, landed_s)
        self._egg.visible = False
        wobble(page, egg, landed_s)
        page.sounds.append((landed_s, "right" if is_seed else "crack"))
        if not after.ending:
            if len(granted) > 1:
                return aloud("That was quick, so a second gift comes with it.")
            return aloud("It has grown.") if is_seed else aloud("The shell is cracking.")
        thing = after.leader.thing
        fade(page, egg, at_s + _HATCHES_AT_S, 0.3, (255, 0))
        with page.moving():
            arrive(page, page.glyph(thing, *_EGG, _EGG_BOX), at_s + _HATCHES_AT_S)
        burst(page, *_EGG, 130, at_s + _HATCHES_AT_S)
        sentence = (
            aloud("You have grown {thing}.") if thing in FROM_SEEDS else aloud("You have hatched {thing}.")
        )
        return sentence.format(thing=called(thing))

    @classmethod
    def illustrate(cls, page: Page, level: HatcheryLevel, tier: int, x: float, y: float) -> None:
        has_only_seeds = all(thing in FROM_SEEDS for each in level.tiers for thing in each.things)
        page.glyph("☀", x - 110, y, 84)
        page.glyph(("pieces/pot_0", "pieces/sprout_3") if has_only_seeds else cls.emblem, x, y, 145)
        page.glyph("💧", x + 110, y, 84)
