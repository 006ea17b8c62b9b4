"""How stars and badges are drawn."""

from ....assets.language import _
from ...rules.progress.awards import Award
from ...rules.progress.journey import WHOLE_JOURNEY
from ...wording import badge_picture, badge_title
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Page


def draw_stars(page: Page, earned: int, x: float, y: float, side: float) -> None:
    """Draw three stars in a row, of which those that are earned are filled."""
    for place in range(3):
        star_x = x + 1.05 * side * (place - 1)
        if place < earned:
            page.emblem("star", star_x, y, side, Ink.GOLD)
        else:
            page.emblem("star_empty", star_x, y, side, Ink.HINT)


def shown_title(page: Page, badge: Award) -> str:
    """A badge's title. That of a whole journey is the profile's, which a discreet game does not show."""
    return _("Your training") if page.window.discreet and badge.key == WHOLE_JOURNEY else badge_title(badge)


def draw_badge(page: Page, badge: Award, x: float, y: float, side: float) -> None:
    page.emblem("medal", x, y, side)
    page.glyph(badge_picture(badge), x, y, 0.62 * side)
