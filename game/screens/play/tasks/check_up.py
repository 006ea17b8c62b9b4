"""The check-up, and its briefing."""

from arcade import key

from .....assets.language import _, aloud, ngettext
from ....picture_names import called
from ....rules.course.check_up import PICTURES
from ....session.timeline.scenes import CheckUpBriefing, CheckUpPicture
from ...scene_view import SceneView
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import THEMES, Ink
from ...toolkit.page import Page
from .. import lens
from ..field.surroundings import Patch


class CheckUpBriefingView(SceneView[CheckUpBriefing]):
    """What to do in the check-up, and how long it takes."""

    shows_warning = True

    def build(self, page: Page, scene: CheckUpBriefing) -> None:
        self.title = _("Check-up")
        page.heading(self.title, 70)
        page.panel(CENTRE, 356, 1160, 460)
        for place, picture in enumerate(PICTURES):
            page.glyph(picture, CENTRE + 190 * (place - 2), 210, 170)
        page.speech = aloud(
            "Pictures come one after another. You are shown which one is yours. Each time it comes, press as "
            "quickly as you can. Do not press for the others."
        )
        page.paragraph(page.speech, CENTRE, 370, 1080, 160, 21)
        outlook = [
            _("Press the space bar, click, or use your switch."),
            ngettext("It takes about {count} minute.", "It takes about {count} minutes.", scene.minutes),
            _("There are no stars here, and you are not told how it goes."),
        ]
        page.paragraph(" ".join(outlook).format(count=scene.minutes), CENTRE, 515, 1080, 110, 16, Ink.MUTED)
        self.go_on_row(page, aloud("Start"))

    def on_key(self, symbol: int) -> bool:
        """A switch may send a space, and so can start too."""
        if symbol == key.SPACE:
            self.timeline.proceed()
        return symbol == key.SPACE


class CheckUpView(SceneView[CheckUpPicture]):
    """A block's cue and its pictures. They look alike in every theme. Any key but Escape is a press."""

    def layout_of(self, scene: CheckUpPicture) -> object:
        return scene.number

    def fades_in(self, scene: CheckUpPicture) -> bool:
        return False

    def build(self, page: Page, scene: CheckUpPicture) -> None:
        self.title = _("Check-up")
        page.scenery = None
        page.theme = THEMES["lantern"]
        page.window.set_mouse_visible(False)
        page.pause_button(self.timeline.pause)
        page.speech = aloud("Press for {picture}.").format(picture=called(scene.target))
        part = _("Part {number} of {count}").format(number=scene.number, count=scene.count)
        lens.draw_glass(page)
        with page.moving():
            self._captions = [
                page.text(page.speech, CENTRE, 84, 28, bold=True),
                page.text(part, CENTRE, 630, 16, Ink.MUTED),
            ]
        with page.moving(), page.at_full_size():
            self._pictures = {each: page.glyph(each, *lens.MIDDLE, lens.PICTURE_BOX) for each in PICTURES}
        self._patch = Patch(page) if page.window.patch else None

    def update(self, scene: CheckUpPicture) -> None:
        if not scene.is_cue:
            self.host.screen.window.speaker.hush()
        for caption in self._captions:
            caption.visible = scene.is_cue
        for picture, sprite in self._pictures.items():
            sprite.visible = picture == scene.picture
        if self._patch:
            self._patch.show(bool(scene.picture) and not scene.is_cue)

    def on_key(self, symbol: int) -> bool:
        if symbol != key.ESCAPE:
            self.host.press(None)
        return symbol != key.ESCAPE

    def on_mouse_button(self, button: int, is_repeat: bool) -> None:
        self.host.press(None)
