"""The guided measurement of the set-up's delay."""

from functools import partial

from ....decoding.delay import Delay
from ...session import scenes
from ...session.config import SessionConfig
from ...session.delay import DelayTest
from ..play.playfield import Patch
from ..timeline import TimelineScreen
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Page
from ..toolkit.theme import Ink

_STEPS = (
    "1.  Tape a photodiode over the black square at the left edge of the screen.\n\n"
    "2.  Plug it into one of the headset's channels, or into its trigger input.\n\n"
    "3.  Press Measure. The square then blinks slowly for about 15 seconds."
)
_STEADY_S = 0.01


class DelayScreen(TimelineScreen):
    def __init__(self, test: DelayTest, config: SessionConfig, leave: Action) -> None:
        super().__init__(test, config.headset.origin, leave)
        self._preferences = config.preferences
        self._driver = config.headset.driver.name

    def build_scene(self, page: Page, scene: scenes.Scene) -> None:
        if not isinstance(scene, scenes.DelayGuide | scenes.MeasuringDelay):
            super().build_scene(page, scene)
            return
        self.title, page.scenery = "Delay", None
        page.heading("The set-up's delay", 90)
        page.panel(CENTRE, 376, 960, 400)
        page.emblem("back", 100, 396, 44, Ink.ACCENT)
        patch = Patch(page)
        page.animations.append(lambda _: patch.show(getattr(self.timeline.scene, "lit", False)))
        if isinstance(scene, scenes.MeasuringDelay):
            self.title = "Measuring"
            page.text("Measuring. Hold the photodiode still.", CENTRE, 376, 22)
            page.button_row({"Stop": self.timeline.pause})
            return
        actions: dict[str, Action] = {"Measure": self.timeline.proceed}
        if scene.delay:
            self._result(page, scene.delay)
            actions = {
                "Use this delay": partial(self._keep, scene.delay.delay_s),
                "Measure again": self.timeline.proceed,
            }
        else:
            page.paragraph(_STEPS, CENTRE, 320, 860, 230, anchor="left")
            why = "The game can then place each flash where its light really lies in the EEG."
            page.paragraph(
                scene.problem or why, CENTRE, 500, 860, 110, 16, Ink.AMBER if scene.problem else Ink.MUTED
            )
            if self._preferences.delay_s(self._driver) is not None:
                actions["Forget the delay"] = partial(self._keep, None)
        page.button_row(actions | {"Back": self.timeline.stop})

    def _result(self, page: Page, delay: Delay) -> None:
        self.title = "Delay measured"
        page.text(f"{1000 * delay.delay_s:.1f} ms", CENTRE, 280, 60, Ink.ACCENT, bold=True)
        seen = f"Seen on {delay.source}, in {delay.seen} of {delay.flashes} flashes."
        page.text(f"Jitter: {1000 * delay.jitter_s:.1f} ms. {seen}", CENTRE, 372, 18, max_width=900)
        advice = "With a new delay, players calibrate afresh once. Measure again if the set-up changes."
        if unsteady := delay.jitter_s > _STEADY_S:
            advice = "This much jitter blurs the response. Play on the full screen, without picture effects."
        page.paragraph(advice, CENTRE, 470, 860, 110, 16, Ink.AMBER if unsteady else Ink.MUTED)

    def _keep(self, delay_s: float | None) -> None:
        self._preferences.set_delay(self._driver, delay_s)
        self.timeline.stop()

    @property
    def leaves_at_once(self) -> bool:
        return self.timeline.outcome == "stopped"

    def on_escape(self) -> None:
        if isinstance(self.timeline.scene, scenes.DelayGuide):
            self.timeline.stop()
        else:
            super().on_escape()
