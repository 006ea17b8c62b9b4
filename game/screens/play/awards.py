"""How stars and badges are drawn."""

from ...rules.progress.awards import Award
from ...wording import badge_picture
from ..toolkit.page import Page
from ..toolkit.theme import Ink


def draw_stars(page: Page, earned: int, x: float, y: float, side: float) -> None:
    """Draw three stars in a row, of which those that are earned are filled."""
    for place in range(3):
        star_x = x + 1.05 * side * (place - 1)
        if place < earned:
            page.emblem("star", star_x, y, side, Ink.GOLD)
        else:
            page.emblem("star_empty", star_x, y, side, Ink.HINT)


def draw_badge(page: Page, badge: Award, x: float, y: float, side: float) -> None:
    page.emblem("medal", x, y, side)
    page.glyph(badge_picture(badge), x, y, 0.62 * side)
