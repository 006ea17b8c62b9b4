"""The pages that tell of a new world, and of a guardian."""

from ....assets.language import _, aloud
from ...rules.flashing.guardians import GUARDIANS
from ...session.timeline.scenes import GuardianAppears, WorldBegins
from ...wording import guardian_rules
from ..scene_view import SceneView
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.motion import arrive, fireflies, hover
from ..toolkit.page import Page


class WorldView(SceneView[WorldBegins]):
    """The world's scenery, its dark lanterns and its story."""

    def build(self, page: Page, scene: WorldBegins) -> None:
        self.title = _("A new world")
        page.has_music = page.shows_place = True
        page.heading(_(scene.world.title))
        for place in range(5):
            page.emblem("lantern_dark", CENTRE + 170 * (place - 2), 330 + 24 * (-1) ** place, 120)
        if not page.calm:
            hover(page, "wisp", CENTRE, 220, 130)
        page.panel(CENTRE, 510, 1000, 130)
        page.speech = _(scene.world.story)
        page.paragraph(page.speech, CENTRE, 510, 940, 110, 22)
        fireflies(page)
        self.go_on_row(page, aloud("Go on"))


class GuardianView(SceneView[GuardianAppears]):
    """The guardian before the lantern that it guards, and its rules."""

    def build(self, page: Page, scene: GuardianAppears) -> None:
        self.title = _("A guardian")
        guardian = GUARDIANS[scene.guardian]
        page.has_music = page.shows_place = True
        page.heading(_(guardian.title), 90)
        page.emblem("halo", CENTRE, 290, 460, Ink.ACCENT).alpha = 120
        page.emblem("lantern_dark", CENTRE + 230, 320, 130)
        with page.moving():
            arrive(page, page.glyph(guardian.picture, CENTRE, 290, 300), 0.3)
        page.sounds.append((0.3, "badge"))
        lead = aloud("This lantern has a guardian, and a rule of its own.")
        rules = guardian_rules(scene.guardian)
        page.speech = f"{_(guardian.title)}. {lead} {rules}"
        page.panel(CENTRE, 520, 1000, 150)
        page.text(lead, CENTRE, 476, 17, Ink.MUTED, max_width=940)
        page.paragraph(rules, CENTRE, 542, 940, 84, 22)
        self.go_on_row(page, aloud("I am ready"))
