"""The view of Word spells."""

from .....assets.language import aloud
from ....picture_names import called
from ....rules.games.things import SPELLS
from ....rules.games.word_spells import Scroll, WordSpellsLevel
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import burst, glide
from ...toolkit.page import Page
from ..board import Arena, BoardView
from .hand_view import HandView

_WORD_Y = 150
_WIDEST = 640
_PICTURE = 130
_FLIGHT_S = 0.7
_FAINT = 70


class View(HandView[Scroll]):
    """The thing and its word with gaps, above the letters. A recipe's gaps show what they lack."""

    hides_options = True
    hides_symbols = False

    def arena(self) -> Arena:
        return self.grid({}, y=440, height=390, most=180)

    def draw_behind(self, arena: Arena) -> None:
        page = self.page
        now = self.now
        self._box = box = min(104 if now.is_recipe else 84, _WIDEST / len(now.word))
        beside = _PICTURE + 20 if now.thing else 0
        width = box * len(now.word) + beside
        left = CENTRE - width / 2
        self._xs = [left + beside + box * (place + 0.5) for place in range(len(now.word))]
        page.panel(CENTRE, _WORD_Y, width + 50, 140)
        if now.thing:
            page.glyph(now.thing, left + _PICTURE / 2, _WORD_Y, _PICTURE + 10)
        for x, letter in zip(self._xs, now.word, strict=True):
            if letter not in now.missing:
                page.glyph(letter, x, _WORD_Y, box)
                continue
            page.panel(x, _WORD_Y, 0.9 * box, 1.06 * box, Ink.ACCENT, outline=2, radius=12)
            if now.is_recipe and now.shadows:
                page.shadow(letter, x, _WORD_Y, 0.9 * box)
            elif now.is_recipe:
                page.glyph(letter, x, _WORD_Y, 0.9 * box).alpha = 2 * _FAINT

    def first_focus(self) -> str | None:
        return None

    def prompt(self) -> str:
        if self.now.is_recipe:
            return aloud("Pick a picture that the spell still needs.")
        return aloud("Pick a letter that is missing.")

    def refusal(self, cell: str) -> str:
        if cell in self.now.word:
            return aloud("The spell has that one already.")
        return aloud("That one is not in this spell. Try another.")

    def show_move(self, board: BoardView, after: Scroll, move: str, at_s: float) -> str:
        page = self.page
        for x, letter in zip(self._xs, after.word, strict=True):
            if letter == move:
                with page.moving():
                    flying = page.glyph(move, x, _WORD_Y, self._box, Ink.GOLD)
                glide(page, flying, board.places[move], (x, _WORD_Y), at_s, _FLIGHT_S, arc=40)
                burst(page, x, _WORD_Y, 80, at_s + _FLIGHT_S)
        page.window.speaker.play("right")
        if not after.ending:
            return aloud("That fits.")
        if after.thing:
            return aloud("The spell is whole, and it makes {thing}.").format(thing=called(after.thing))
        return aloud("The word is whole.")

    @classmethod
    def illustrate(cls, page: Page, level: WordSpellsLevel, tier: int, x: float, y: float) -> None:
        page.glyph(next(iter(level.tiers[tier].things), next(iter(SPELLS))), x - 100, y, 140)
        for place in range(3):
            page.panel(x + 2 + 62 * place, y, 54, 66, Ink.ACCENT, outline=2, radius=10)
        page.emblem("spark", x + 64, y, 38, Ink.GOLD)
