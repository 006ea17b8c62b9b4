"""The screens behind a click in a region: a site that stars can build, a thing's card, and moving a thing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ....assets.language import _, aloud
from ...errors import GameError
from ...picture_names import called
from ...rules.flashing.pictures import PICTURES, SYMBOLS
from ...rules.games.things import CREATURES
from ...rules.progress.homes import TREAT_STARS, Site, site_key, stars_left, treat_key
from ...rules.progress.journey import Progress
from ...session.config import SessionConfig
from ..toolkit.canvas import CENTRE, HEIGHT, WIDTH
from ..toolkit.drawing import figures
from ..toolkit.drawing.theme import Ink
from ..toolkit.jobs import store_setting
from ..toolkit.menus import TextScreen
from ..toolkit.motion import arrive, burst, glide
from ..toolkit.page import Action, Button, Control, Page, back_button
from ..toolkit.screen import ARROWS, Screen
from .region import RegionPicture, draw_building

_CARD_Y = 330
_LONGEST_NAME = 20
_WISHES = "🍓🍏🧶🥕🪁🐚🍇🥁"
_KEY_STEP = 24
_EDGE = 40
_TOP = 90
_BOTTOM = 580


@dataclass(frozen=True)
class Estate:
    """A player's home, with what they have spent their stars on."""

    config: SessionConfig
    progress: Progress

    @property
    def bought(self) -> frozenset[str]:
        """The keys of the sites that are built, and of the treats that were given."""
        return self.config.preferences.bought(self.config.headset.origin)

    @property
    def stars(self) -> int:
        """The stars that are left to spend."""
        return stars_left(self.progress.stars_earned, self.bought)

    def region(self, number: int) -> RegionPicture:
        """The region with this number, as it is now."""
        home = self.progress.profile.home
        return RegionPicture(
            home, number, self.progress.isle, self.bought, self.config.preferences.arrangement
        )

    def buy(self, bought: str, then: Action) -> None:
        """Spend stars on what has this key."""
        store_setting(partial(self.config.preferences.buy, self.config.headset.origin, bought), then)


class _Card(Screen):
    """A panel in front of a region."""

    def __init__(self, title: str, estate: Estate, number: int, back: Action) -> None:
        super().__init__(title, back)
        self._estate = estate
        self._number = number

    def _draw_card(self, page: Page, heading: str, sentence: str) -> None:
        self._estate.region(self._number).draw_ground(page)
        page.panel(CENTRE, _CARD_Y, 820, 520, Ink.BACKGROUND)
        page.text(heading, CENTRE, 118, 30, bold=True, max_width=560)
        page.paragraph(sentence, CENTRE, 530, 760, 80, 20)
        page.emblem("star", 960, 110, 30, Ink.GOLD)
        page.text(str(self._estate.stars), 982, 111, 18, bold=True, anchor="left")


class SiteScreen(_Card):
    """A building, its price, and the button that builds it."""

    def __init__(self, estate: Estate, number: int, site: Site, back: Action) -> None:
        super().__init__(_("Building"), estate, number, back)
        self._site = site

    def build(self, page: Page) -> None:
        estate = self._estate
        site = self._site
        is_built = estate.region(self._number).is_built(site)
        buttons = [back_button(self._back)]
        if is_built:
            page.speech = sentence = aloud("Your stars have built this.")
        elif site.stars > estate.stars:
            page.speech = aloud("Earn a few more stars, and you can build this.")
            sentence = _("This costs {stars} stars, and you have {count}.")
            sentence = sentence.format(stars=site.stars, count=estate.stars)
        else:
            page.speech = aloud("You have enough stars to build this.")
            sentence = _("You can build this for {stars} stars.").format(stars=site.stars)
            bought = site_key(estate.progress.profile.home, site)
            buttons.insert(0, Button("build", aloud("Build"), partial(estate.buy, bought, self._show_built)))
        page.speech = f"{_(site.title)}. {page.speech}"
        self._draw_card(page, _(site.title), sentence)
        page.emblem("halo", CENTRE, _CARD_Y, 460, Ink.GOLD if is_built else Ink.HINT).alpha = 130
        with page.moving():
            building = draw_building(page, site, CENTRE, 316, 310, is_built)
        if is_built:
            arrive(page, building, 0.1)
            burst(page, CENTRE, _CARD_Y, 240, 0.2)
            page.sounds.append((0.1, "lantern"))
        page.button_row(buttons)

    def _show_built(self) -> None:
        self.window.show_view(SiteScreen(self._estate, self._number, self._site, self._back))


class ThingScreen(_Card):
    """A thing, which can be moved. A creature also answers, takes a name and a treat, and can come along."""

    def __init__(self, estate: Estate, number: int, thing: str, back: Action) -> None:
        super().__init__(_("Visit"), estate, number, back)
        self._thing = thing
        self._key = PICTURES[thing]
        self._preferences = estate.config.preferences

    def build(self, page: Page) -> None:
        thing = self._thing
        usual_name = called(thing)
        name = self._preferences.names.get(self._key) or usual_name[:1].upper() + usual_name[1:]
        is_creature = thing in CREATURES
        is_fed = treat_key(self._key) in self._estate.bought
        wish = _WISHES[ord(thing) % len(_WISHES)]
        if not is_creature:
            page.speech = aloud("You won this with your attention.")
        elif is_fed:
            page.speech = aloud("Thank you for my present! It is good to see you.")
        else:
            page.speech = aloud("Hello! I would love to have {thing}.").format(thing=called(wish))
        self._draw_card(page, name, page.speech)
        with page.moving():
            figure = page.sprite(figures.standing(thing, page.pixels(290), page.calm), CENTRE, _CARD_Y)
        buttons = [Button("move", aloud("Move"), self._move)]
        if is_creature:
            glide(page, figure, (CENTRE, _CARD_Y), (CENTRE, _CARD_Y), 0.3, 0.7, arc=14 if page.calm else 44)
            page.sounds.append((0.3, "hop"))
            self._draw_wish(page, wish, is_fed)
            buttons = [*self._creatures_buttons(is_fed), *buttons]
        if self._key in self._preferences.arrangement:
            put_back = self._changing(arrangement={self._key: None})
            buttons.append(Button("put-back", aloud("Put it back"), put_back))
        page.button_row([*buttons, back_button(self._back)], width=184)
        page.focus_on_id("back")

    def _draw_wish(self, page: Page, wish: str, is_fed: bool) -> None:
        page.disc(880, 290, 130, Ink.RAISED)
        page.glyph(wish, 880, 290, 110)
        if is_fed:
            page.emblem("heart", 880, 384, 40, Ink.WRONG)
        else:
            page.emblem("star", 866, 384, 30, Ink.GOLD)
            page.text(str(TREAT_STARS), 888, 385, 18, bold=True, anchor="left")

    def _creatures_buttons(self, is_fed: bool) -> list[Button]:
        estate = self._estate
        buttons = [Button("name", aloud("Give a name"), self._ask_name)]
        if not is_fed and estate.stars >= TREAT_STARS:
            give = partial(estate.buy, treat_key(self._key), self._show_afresh)
            buttons.append(Button("treat", aloud("Give it"), give))
        if self._preferences.companion == self._key:
            return [*buttons, Button("stay-home", aloud("Stay at home"), self._changing(companion=None))]
        return [*buttons, Button("come-along", aloud("Come along"), self._changing(companion=self._key))]

    def _changing(self, **own: object) -> Action:
        return partial(store_setting, partial(self._preferences.change, **own), self._show_afresh)

    def _show_afresh(self) -> None:
        self.window.companion = SYMBOLS.get(self._preferences.companion or "")
        self.window.show_view(ThingScreen(self._estate, self._number, self._thing, self._back))

    def _ask_name(self) -> None:
        def accept(typed: str) -> None:
            name = " ".join(typed.split())
            if len(name) > _LONGEST_NAME:
                raise GameError(_("A name can have up to {count} letters.").format(count=_LONGEST_NAME))
            self._changing(names={self._key: name or None})()

        name = self._preferences.names.get(self._key, "")
        self.window.show_view(TextScreen(_("What shall it be called?"), accept, self._show_afresh, name))

    def _move(self) -> None:
        def keep(place: tuple[float, float]) -> None:
            store_setting(partial(self._preferences.change, arrangement={self._key: place}), self._back)

        self.window.show_view(MoveScreen(self._estate.region(self._number), self._thing, keep, self._back))


class MoveScreen(Screen):
    """A thing follows the pointer or the arrow keys, until a click or Enter has `keep` store its place."""

    def __init__(
        self, region: RegionPicture, thing: str, keep: Callable[[tuple[float, float]], None], back: Action
    ) -> None:
        super().__init__(_("Move"), back)
        self._region = region
        self._thing = thing
        self._keep = keep

    def build(self, page: Page) -> None:
        self._region.draw_ground(page)
        self._sprite = self._region.draw_things(page)[self._thing]
        self._sprite.scale = 1.2
        page.speech = aloud("Move it, and put it down with a click or Enter.")
        page.text(page.speech, CENTRE, 40, 20, bold=True)
        page.add(Control("put-down", CENTRE, HEIGHT / 2, WIDTH, HEIGHT, self._put_down, lambda on: None))

    def _move_to(self, x: float, y: float) -> None:
        place = round(min(max(x, _EDGE), WIDTH - _EDGE)), round(min(max(y, _TOP), _BOTTOM))
        self._region.places[self._thing] = place
        self._sprite.position = self.page.at(*place)

    def _put_down(self) -> None:
        self._keep(self._region.places[self._thing])

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        self._move_to(*self.page.on_canvas(self.window.in_pixels(x, y)))

    def on_key(self, symbol: int, modifiers: int) -> None:
        if symbol in ARROWS:
            x, y = self._region.places[self._thing]
            self._move_to(x + _KEY_STEP * ARROWS[symbol][0], y + _KEY_STEP * ARROWS[symbol][1])
        else:
            super().on_key(symbol, modifiers)
