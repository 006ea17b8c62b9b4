"""The album: everything that can be won, with what is still to come as shadows."""

from dataclasses import replace

from ....assets.language import _
from ...rules.flashing.pictures import Home
from ...rules.games.table import GAMES, AlbumPage
from ...rules.games.things import CREATURES, FINDS, RARE, SHIPS, VISITORS
from ...rules.progress.isle import Isle
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.jobs import show_when_loaded
from ..toolkit.page import Action, Button, Page, back_button
from ..toolkit.screen import Screen

_COLUMNS = 9
_ROWS = 4
_STEP = 116


def _sheets(isle: Isle, home: Home) -> list[AlbumPage]:
    """The quests' page and each game's, with translated titles, split into sheets that fit the screen.

    What belongs to the other home is left out, unless the player has it.
    """
    pages = [AlbumPage(VISITORS + FINDS, title=_("From quests"))]
    pages += [
        replace(row.album, title=_(row.album.title or row.title)) for row in GAMES.values() if row.album
    ]
    elsewhere = set(SHIPS + FINDS) if home == "isle" else set(CREATURES + RARE) - set(FINDS)
    hidden = elsewhere - isle.things.keys() - isle.cards
    pages = [
        replace(page, pictures="".join(each for each in page.pictures if each not in hidden))
        for page in pages
    ]
    at_once = _COLUMNS * _ROWS
    return [
        replace(page, pictures=page.pictures[at : at + at_once])
        for page in pages
        for at in range(0, len(page.pictures), at_once)
    ]


class AlbumScreen(Screen):
    """The album, one sheet at a time."""

    def __init__(self, isle: Isle, home: Home, back: Action) -> None:
        super().__init__(_("Album"), back)
        self._isle = isle
        self._sheets = _sheets(isle, home)
        self._scenery = "sea" if home == "isle" else "harbour"
        self._number = 0

    def build(self, page: Page) -> None:
        page.scenery = self._scenery
        page.has_music = True
        sheets = self._sheets
        sheet = sheets[self._number]
        pictures = sheet.pictures
        are_cards = sheet.kind == "card"
        held = self._isle.cards if are_cards else self._isle.things
        page.heading(sheet.title, 52)
        count = _("{found} of {count} found").format(
            found=len(set(pictures) & set(held)), count=len(pictures)
        )
        page.text(count, CENTRE, 100, 16, Ink.MUTED)
        page.panel(CENTRE, 366, _STEP * _COLUMNS + 30, _STEP * _ROWS + 20)
        for place, picture in enumerate(pictures):
            x = CENTRE + _STEP * (place % _COLUMNS - (_COLUMNS - 1) / 2)
            y = 366 + _STEP * (place // _COLUMNS - (_ROWS - 1) / 2)
            if picture not in held:
                page.shadow(picture, x, y, 96, Ink.RAISED)
                continue
            if are_cards:
                page.panel(x, y, 92, 106, Ink.TEXT, outline=3, radius=12)
            page.glyph(picture, x, y, 96)
            grown = 0 if are_cards else self._isle.things[picture] - 1
            for star in range(grown):
                page.emblem("star", x + 42 - 20 * star, y + 42, 22, Ink.GOLD)
        page.button_row([Button("more", _("Next page"), self._turn), back_button(self._back)])
        page.text(f"{self._number + 1} / {len(sheets)}", 1130, 650, 15, Ink.MUTED)

    def _turn(self) -> None:
        self._number = (self._number + 1) % len(self._sheets)
        show_when_loaded(self, self._back)
