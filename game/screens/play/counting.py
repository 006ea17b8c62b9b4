"""The counting question."""

from functools import partial

from ....assets.language import _, aloud, ngettext
from ...rules.progress.journey import STARS_IN_A_CHEST
from ...session.timeline.scenes import Counting
from ..scene_view import SceneView
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.motion import burst, glide, hover
from ..toolkit.page import Button, Control, Page

_ANSWERS_Y = 400
_STEP = 122
_SIDE = 104


class CountingView(SceneView[Counting]):
    """A row of numbers, and then the right one."""

    def build(self, page: Page, scene: Counting) -> None:
        self.title = _("Counting")
        page.scenery_opacity = 0.6
        if scene.has_chest:
            self._draw_chest(page, scene.opens_chest)
        else:
            hover(page, "wisp", CENTRE, 140, 140)
        page.speech = aloud("How many times did it light up?")
        page.heading(page.speech, 264)
        for place, number in enumerate(scene.answers):
            x = CENTRE + _STEP * (place - (len(scene.answers) - 1) / 2)
            is_true = number == scene.target_flashes
            page.disc(x, _ANSWERS_Y, _SIDE, Ink.RIGHT if is_true else Ink.RAISED)
            page.text(str(number), x, _ANSWERS_Y, 32, bold=True)
            if is_true and number == scene.given:
                burst(page, x, _ANSWERS_Y, 130, 0)
            if scene.target_flashes is None:
                answer = partial(self.timeline.answer, scene, number)
                ring = page.ring(x, _ANSWERS_Y, _SIDE + 12)
                page.add(Control(f"count:{number}", x, _ANSWERS_Y, _SIDE, _SIDE, answer, ring, str(number)))
        if scene.target_flashes is None:
            page.button_row(
                [Button("lost-count", aloud("I lost count"), self.timeline.proceed), self.finish_button()]
            )
            return
        if scene.given == scene.target_flashes:
            told = ngettext("Yes, {count} time.", "Yes, {count} times.", scene.target_flashes)
        else:
            told = ngettext("It was {count} time.", "It was {count} times.", scene.target_flashes)
        spoken = (
            aloud("Yes, that is right.")
            if scene.given == scene.target_flashes
            else aloud("The answer is {count}.")
        )
        page.speech = spoken.format(count=scene.target_flashes)
        page.text(told.format(count=scene.target_flashes), CENTRE, 520, 24, bold=True)

    def _draw_chest(self, page: Page, is_open: bool) -> None:
        page.glyph(("pieces/open_chest" if is_open else "pieces/chest",), CENTRE, 140, 190)
        for number in range(STARS_IN_A_CHEST if is_open else 0):
            with page.moving():
                star = page.emblem("star", CENTRE, 140, 64, Ink.GOLD)
            glide(page, star, (CENTRE, 140), (CENTRE + 160 * (-1) ** number, 110), 0.2, 0.8, arc=50)
        if is_open:
            page.sounds.append((0.2, "prize"))

    def on_escape(self) -> None:
        if self.host.screen.page.buttons:
            super().on_escape()
