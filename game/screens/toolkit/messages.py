"""The panel on which a screen says one thing, and the bar that shows how far a job has come."""

from collections.abc import Callable
from math import cos, tau

from .canvas import CENTRE
from .drawing.theme import Ink
from .motion import hover
from .page import Page

_BAR_WIDTH = 640
_SHORTEST_SHARE = 0.02
_SWAY_S = 4


def message(page: Page, title: str, text: str, ink: Ink = Ink.MUTED, emblem: str = "wisp") -> None:
    width, taller = page.either((900, 0), (1240, 70))
    page.panel(CENTRE, 370 + taller / 2, width, 280 + taller)
    if page.scenery:
        hover(page, emblem, CENTRE, 190, 150 * page.stretch)
    page.heading(title, 310)
    page.paragraph(text, CENTRE, 420 + taller / 2, width - 80, 150 + taller, 18, ink)


def waiting_message(page: Page, title: str, share: Callable[[], float] = lambda: 0) -> None:
    """What is being waited for, above its bar. It has no mascot, as the look may not be known yet."""
    message(page, f"{title}…", "", emblem="lantern_lit")
    moving_bar(page, CENTRE, 400, share)


def moving_bar(page: Page, x: float, y: float, share: Callable[[], float]) -> None:
    """A bar that is filled to a share. Until there is one, its stub sways to and fro."""
    page.panel(x, y, _BAR_WIDTH + 16, 28, Ink.RAISED, radius=8)
    with page.moving():
        bar = page.block(x, y, _BAR_WIDTH, 14, Ink.ACCENT)
    left = bar.left
    full = bar.width

    def animate(age_s: float) -> None:
        done = share()
        bar.width = full * max(done, _SHORTEST_SHARE)
        sway = 0 if done else (1 - cos(tau * age_s / _SWAY_S)) / 2
        bar.center_x = left + bar.width / 2 + sway * (full - bar.width)

    page.animations.append(animate)
