"""The choice of a game, under the lantern that it is played for."""

from functools import partial

from ....assets.language import _, aloud
from ...rules.flashing.guardians import GUARDIANS
from ...session.timeline.scenes import Choosing, GameOffer, Lantern
from ...wording import game_name, level_name
from ..scene_view import SceneView
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Control, Page
from .games.hand_view import hand_view_of
from .lanterns import draw_hero, draw_lantern
from .quest import draw_quest

_CARD_Y = 366
_CARD = (386, 290)


class ChoosingView(SceneView[Choosing]):
    """A card for each game. Any of them counts toward the lantern."""

    shows_warning = True

    def build(self, page: Page, scene: Choosing) -> None:
        self.title = _("Choose a game")
        page.has_music = page.shows_place = True
        standing = scene.standing
        level = standing.stage.level
        page.heading(level_name(standing.name), 70)
        page.paragraph(_(level.intro), CENTRE, 134, 720, 64, 18, Ink.MUTED)
        lantern = Lantern.of(standing)
        draw_lantern(page, lantern, 1100, 112, 110)
        if guardian := standing.guardian(scene.day):
            page.glyph(GUARDIANS[guardian].picture, 180, 116, 170)
        else:
            draw_hero(page, lantern, 180, 116, 160)
        for place, offer in enumerate(scene.offers):
            self._card(page, scene, offer, CENTRE + 406 * (place - (len(scene.offers) - 1) / 2))
        page.speech = _(level.intro)
        is_charged = standing.wins + 1 >= standing.stage.run_count
        choose = aloud("Choose a game. Any of them brings light.") if len(scene.offers) > 1 else ""
        if is_charged and not standing.is_due(scene.day):
            choose = aloud("This lantern lights on another day. Today, play for prizes and stars.")
        if choose:
            page.speech += f" {choose}"
            page.text(choose, CENTRE, 196, 15, Ink.ACCENT, bold=True, max_width=page.either(760, 1240))
        page.paragraph("\n".join(scene.notices), CENTRE, 552, 1140, 64, 13, Ink.AMBER)
        if scene.quest:
            draw_quest(page, scene.quest, page.either(250, 394), 640)
        page.button(
            self.finish_button(),
            page.either(1100, 1030) if scene.quest else CENTRE,
            650,
            page.either(260, 470),
        )
        page.focus_on_id(f"game:{scene.suggested}")

    def _card(self, page: Page, scene: Choosing, offer: GameOffer, x: float) -> None:
        level = offer.level
        page.panel(x, _CARD_Y, *_CARD)
        hand_view_of(level.game).illustrate(page, level, offer.tier, x, _CARD_Y - 54)
        page.text(game_name(level.game), x, _CARD_Y + 62, 26, bold=True, max_width=356)
        detail = _("Go on where you left off") if offer.goes_on else _(level.tiers[offer.tier].title)
        page.text(detail, x, _CARD_Y + 106, 16, Ink.MUTED, max_width=356)
        if offer.is_new:
            page.emblem("spark", x - 162, _CARD_Y - 116, 30, Ink.GOLD)
            page.text(
                _("New").upper(),
                x - 142,
                _CARD_Y - 116,
                12,
                Ink.GOLD,
                bold=True,
                anchor="left",
                max_width=80 * page.stretch,
            )
        choose = partial(self.timeline.answer, scene, level.game)
        outline = page.outline(x, _CARD_Y, *_CARD)
        page.add(Control(f"game:{level.game}", x, _CARD_Y, *_CARD, choose, outline, game_name(level.game)))
