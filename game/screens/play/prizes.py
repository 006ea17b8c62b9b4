"""How a prize is drawn."""

import arcade

from ...rules.prize import Prize
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Page


def draw_prize(page: Page, prize: Prize, x: float, y: float, box: float) -> list[arcade.Sprite]:
    """Draw a prize within a square of side `box`, and return its sprites."""
    if prize.kind in ("path", "chest"):
        return [page.glyph(("pieces/path" if prize.kind == "path" else "pieces/open_chest",), x, y, box)]
    if prize.kind == "card":
        card = page.glyph(("pieces/card",), x, y, 1.1 * box)
        return [card, page.disc(x, y, 0.56 * box, Ink.BACKGROUND), page.glyph(prize.symbol, x, y, 0.6 * box)]
    return [page.glyph(prize.symbol, x, y, box)]
