"""A lantern while it is played for: who waits there, and how near it is to being lit."""

from arcade.types import Color

from ...session.timeline.scenes import Lantern
from ..toolkit.drawing import art
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Page

_IN_THE_DARK = Color(150, 158, 205)
_MOST_PIPS = 8


def draw_pips(page: Page, filled: int, count: int, x: float, y: float, side: float = 14) -> None:
    """Draw a row of dots, or a fraction if they would be too many."""
    if count > _MOST_PIPS:
        page.text(f"{filled} / {count}", x, y, 14, Ink.GOLD, bold=True)
        return
    for place in range(count):
        at = x + 1.5 * side * (place - (count - 1) / 2)
        page.disc(at, y, side, Ink.GOLD if place < filled else Ink.HINT, outline=0 if place < filled else 2)


def draw_hero(page: Page, lantern: Lantern, x: float, y: float, box: float) -> None:
    """Draw the first of a scene's cast. Until the lantern is lit, that is a sleeper, a chest or a shadow."""
    if not (scene := lantern.scene):
        return
    hero = scene.cast[0]
    if lantern.wins == lantern.needed:
        page.glyph(hero, x, y, box)
    elif scene.act in ("wake", "sing"):
        page.glyph((art.path_of(hero, "asleep"),), x, y, box).color = _IN_THE_DARK
        page.emblem("sleep", x + 0.42 * box, y - 0.42 * box, 0.26 * box, Ink.MUTED)
    elif scene.act == "shower":
        page.glyph(("pieces/chest",), x, y, box).color = _IN_THE_DARK
    else:
        page.shadow(hero, x, y, box, Ink.RAISED)


def draw_lantern(page: Page, lantern: Lantern, x: float, y: float, side: float) -> None:
    """Draw the lantern, which glows more with each win, above a dot for each that it needs."""
    page.emblem("lantern_dark", x, y, side)
    share = lantern.wins / lantern.needed
    page.emblem("lantern_lit", x, y, side).alpha = round(255 * (share if share == 1 else 0.6 * share))
    draw_pips(page, lantern.wins, lantern.needed, x, y + 0.52 * side, side / 8)
