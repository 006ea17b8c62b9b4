"""The view of Word spells."""

from .....assets.language import aloud
from ....picture_names import called
from ....rules.games.puzzles import Puzzle
from ....rules.games.things import SPELLS
from ....rules.games.word_spells import Scroll, WordSpellsLevel
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import Point, arrive, burst, glide
from ...toolkit.page import Page
from ..board import Arena, BoardView
from ..lanterns import draw_pips
from ..words import draw_sign
from .hand_view import HandView

_WORD_Y = 196
_WIDEST = 620
_PICTURE = 130
_SQUARE = 36
_FLIGHT_S = 0.7
_FAINT = 140


class View(HandView[Scroll]):
    """The word in hand with its picture or its clue, above the rack. A crossword shows all of its words."""

    emblem = "📖"
    _places: list[Point]

    @property
    def _is_crossword(self) -> bool:
        return self.now.puzzles[-1].is_down

    @property
    def is_opening(self) -> bool:
        return super().is_opening and not self.now.laid

    def arena(self) -> Arena:
        now = self.now
        cells = self.scene.look.board.symbols
        faces = {cell: " " if cell in now.out or cell in now.laid else now.tile(cell) for cell in cells}
        if self._is_crossword or len(cells) > 10:
            return self.grid(faces, y=498, height=290, most=170)
        return self.grid(faces, y=472, height=330, most=180)

    def draw_over(self, board: BoardView) -> None:
        for cell in self.now.laid:
            self.page.emblem("undo", *board.places[cell], 0.3 * board.side, Ink.HINT)

    def draw_behind(self, arena: Arena) -> None:
        if self._is_crossword:
            self._draw_crossword()
        else:
            self._draw_line()
        self._draw_word_in_hand()

    def _draw_line(self) -> None:
        page = self.page
        now = self.now
        puzzle = now.puzzle
        self._box = box = min(84 * page.stretch, page.either(_WIDEST, 740) / len(puzzle.word))
        beside = _PICTURE + 20 if puzzle.picture else 0
        left = CENTRE - (box * len(puzzle.word) + beside) / 2
        self._places = [(left + beside + box * (at + 0.5), _WORD_Y) for at in range(len(puzzle.word))]
        page.panel(CENTRE, 186, page.either(830, 940), 200)
        if puzzle.picture:
            page.glyph(puzzle.picture, left + _PICTURE / 2, _WORD_Y - 14, _PICTURE + 10)
        page.paragraph(puzzle.clue, CENTRE, 118, page.either(790, 910), 56, 22)
        draw_pips(page, now.number, len(now.puzzles), CENTRE, 266)

    def _draw_crossword(self) -> None:
        page = self.page
        now = self.now
        self._box = square = page.either(_SQUARE, 64)
        x, y = page.either((770, 212), (CENTRE, 236))
        columns = [column for puzzle in now.puzzles for column, _row in puzzle.places]
        rows = len(now.puzzles[-1].word)

        def points(puzzle: Puzzle) -> list[Point]:
            middle = (min(columns) + max(columns)) / 2
            step = square / page.stretch
            return [
                (x + square * (column - middle), y + step * (row - (rows - 1) / 2))
                for column, row in puzzle.places
            ]

        page.panel(CENTRE, *page.either((212, 830, 272), (202, 940, 300)))
        page.paragraph(now.puzzle.clue, *page.either((365, 212, 240, 220), (CENTRE, 86, 910, 56)), 22)
        self._places = points(now.puzzle)
        for point in {point for puzzle in now.puzzles for point in points(puzzle)}:
            page.block(*point, square - 3, square - 3, Ink.RAISED)
        for puzzle in now.puzzles[: now.number]:
            for point, letter in zip(points(puzzle), puzzle.word, strict=True):
                page.glyph(letter, *point, square)

    def _draw_word_in_hand(self) -> None:
        """A round's first recipe shows what its gaps lack. In later ones, the other half tells."""
        page = self.page
        now = self.now
        box = self._box
        laid = dict(zip(now.gaps, now.laid, strict=False))
        for at, (point, letter) in enumerate(zip(self._places, now.puzzle.word, strict=True)):
            if at not in now.gaps:
                page.glyph(letter, *point, box)
                continue
            is_next = at == now.gaps[len(now.laid)]
            ink, outline = (Ink.GOLD, 3) if is_next else (Ink.ACCENT, 1)
            page.panel(*point, 0.92 * box, box / page.stretch, ink, outline, box / 7 / page.stretch)
            if at in laid:
                page.glyph(now.tile(laid[at]), *point, box, Ink.ACCENT)
            elif now.is_recipe and not now.number and now.shadows:
                page.shadow(letter, *point, 0.9 * box)
            elif now.is_recipe and not now.number:
                page.glyph(letter, *point, 0.9 * box).alpha = _FAINT

    def first_focus(self) -> str | None:
        return self.now.laid[-1:] or None

    def prompt(self) -> str:
        if self.now.is_recipe:
            return aloud("Both halves are the same. Pick the picture for the golden frame.")
        if self.scene.steps and self.scene.options:
            return aloud("Pick the last letter, and cast the word with your attention.")
        return aloud("Pick the letter for the golden frame.")

    def refusal(self, cell: str) -> str:
        return aloud("That tile is empty.")

    def show_move(self, board: BoardView, after: Scroll, move: str, at_s: float) -> str:
        page = self.page
        now = self.now
        end = self._places[now.gaps[-1]]
        board.empty(move)
        with page.moving():
            flying = page.glyph(now.tile(move), *end, self._box, Ink.ACCENT)
        glide(page, flying, board.places[move], end, at_s, _FLIGHT_S, arc=40)
        for gap in now.gaps:
            x, y = self._places[gap]
            corner = 0.4 * self._box
            with page.moving():
                verdict = draw_sign(
                    page, "wrong" if gap in after.gaps else "right", x + corner, y + corner, 18
                )
            for sprite in verdict:
                arrive(page, sprite, at_s + _FLIGHT_S)
        page.sounds.append((at_s + _FLIGHT_S, "near" if after.gaps else "right"))
        if after.gaps:
            return aloud("Not quite. What fits will stay, and the rest falls back.")
        burst(page, *end, 110, at_s + _FLIGHT_S)
        if after.thing and after.ending:
            return aloud("The spell is whole, and it makes {thing}.").format(thing=called(after.thing))
        if after.was_early and not after.ending:
            return aloud("That was quick, so the next one will be easier.")
        return aloud("That fits.")

    @classmethod
    def illustrate(cls, page: Page, level: WordSpellsLevel, tier: int, x: float, y: float) -> None:
        page.glyph(next(iter(level.tiers[tier].things), next(iter(SPELLS))), x - 100, y, 140)
        for place in range(3):
            page.panel(x + 2 + 62 * place, y, 54, 66, Ink.ACCENT, outline=2, radius=10)
        page.emblem("spark", x + 64, y, 38, Ink.GOLD)
