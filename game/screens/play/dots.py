"""The dot-motion task, and its briefing."""

import numpy as np
from arcade import key
from arcade.types import Color

from ...rules.dots import DotField, Side
from ...session.scenes import DotsBriefing, MovingDots
from ...wording import counted
from ..toolkit.canvas import CENTRE, HEIGHT
from ..toolkit.page import Action, Page
from ..toolkit.theme import Ink

KEYS: dict[int, Side] = {key.LEFT: "left", key.F: "left", key.RIGHT: "right", key.J: "right"}
_FEEDBACK = {
    "hit": "Correct",
    "wrong": "They moved the other way",
    "miss": "Missed: they moved together just now",
    "false alarm": "They were not moving together",
}
_INSTRUCTIONS = (
    "Watch the middle of the dots. They move at random, but now and then some of them drift left or right "
    "together, for about {seconds:.0f} s.\n\n"
    "As soon as you are sure which way, press that arrow key. F and J, or the two mouse buttons, do the same."
)
_MOST_FRAMES_AT_ONCE = 30


def briefing(page: Page, scene: DotsBriefing) -> None:
    level, practice = scene.level, scene.practice
    above = f"PRACTICE {practice} OF {scene.practice_blocks}" if practice else "THE TASK"
    page.text(above, CENTRE, 44, 14, Ink.ACCENT, bold=True)
    page.heading(level.title, 90)
    page.panel(CENTRE, 346, 960, 400)
    text = "\n\n".join(filter(None, (level.intro, _INSTRUCTIONS.format(seconds=max(level.coherent_s, 1)))))
    page.paragraph(text, CENTRE, 300, 860, 260, 19)
    trials = level.practice_trials if practice else level.trials
    minutes = max(round(trials * (float(np.mean(level.intervals_s)) + level.coherent_s) / 60), 1)
    told = "You are told how each one went." if practice else "You are not told how they go."
    page.text(f"{counted(trials, 'turn')}, about {counted(minutes, 'minute')}. {told}", CENTRE, 462, 16)
    if scene.hits:
        page.text(
            "In the last practice, {} of {} were correct.".format(*scene.hits), CENTRE, 502, 15, Ink.MUTED
        )


class DotsView:
    """Sizes follow the screen and the viewing distance, and not the window."""

    def __init__(self, page: Page, scene: MovingDots, frame_s: float, pause: Action) -> None:
        level, self._frame_s = scene.level, frame_s
        self.field = DotField(level, frame_s, np.random.default_rng(scene.seed))
        self.pixels_a_degree = scene.viewing.pixels_a_degree(page.window.screen_pixels)
        self._middle = np.array(page.at(CENTRE, HEIGHT / 2))
        self._side = max(round(level.dot_deg * self.pixels_a_degree), 1)
        self._shown_s: float | None = None
        page.scenery, page.background = None, Color.from_hex_string(level.background)
        ink = Color.from_hex_string(level.dot_colour)
        page.pause_button(pause, ink)
        below = HEIGHT / 2 + min(level.aperture_deg / 2 * self.pixels_a_degree / page.scale + 44, 300)
        with page.moving():
            self.dots = [page.block(0, 0, 1, 1, ink) for _ in range(level.dots)]
            self._captions = {
                name: page.text(text, CENTRE, below, 20, ink, bold=True) for name, text in _FEEDBACK.items()
            }
        for dot in self.dots:
            dot.size = self._side, self._side

    def update(self, scene: MovingDots, shown_s: float) -> None:
        """After a late frame the dots catch up, which keeps their speed."""
        frames = round((shown_s - self._shown_s) / self._frame_s) if self._shown_s is not None else 1
        self._shown_s = shown_s
        for _ in range(min(max(frames, 1), _MOST_FRAMES_AT_ONCE)):
            self.field.advance(scene.coherence, scene.side)
        # Each dot's edges fall on whole pixels, so that all are the same size.
        places = np.round(self._middle + self.field.places * self.pixels_a_degree - self._side / 2)
        for dot, place in zip(self.dots, (places + self._side / 2).tolist(), strict=True):
            dot.position = tuple(place)
        for name, caption in self._captions.items():
            caption.visible = name == scene.feedback
