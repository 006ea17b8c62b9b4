"""The pages before and between runs: briefing, fitting, advice, breaks and pauses."""

import math
from collections.abc import Callable

from ...rules.flashing.pictures import DONE
from ...session.scenes import Briefing, CannotSave, Fitting, Look, Rest, SignalLost
from ...wording import counted
from ..toolkit.canvas import CENTRE
from ..toolkit.motion import hover
from ..toolkit.page import Page
from ..toolkit.theme import Ink
from .games.view import view_of
from .showcase import showcase

_STAGES = {
    "calibration": "CALIBRATION",
    "evaluation": "CHECK",
    "training": "TRAINING",
    "after": "AFTER TRAINING",
}
_ADVICE = {
    "headset": "•  Check that every electrode touches the skin, above all at the back of the head.\n\n"
    "•  Sit still, relax your jaw, and save your blinks for the pauses.\n\n"
    "•  Look only at your letter, and count its flashes in your head.",
    "pointer": "•  The pointer is your gaze. Move it onto each letter that you are asked for.\n\n"
    "•  Keep it there until the flashing stops, during calibration too.",
    "deaf": "•  A recording or a test signal cannot respond to this screen. To play, choose another headset.",
}
_BREATH_S = 10
_BAR_WIDTH = 640


def _noun_for(look: Look) -> str:
    return "picture" if look.board.has_pictures else "letter"


def briefing(page: Page, scene: Briefing, by_pointer: bool, halted: Callable[[], bool]) -> None:
    """A study's has no showcase, as its players see nothing that the paper does not describe."""
    stage, look = scene.stage, scene.look
    page.text(_STAGES[stage.kind], CENTRE, 44, 14, Ink.ACCENT, bold=True)
    page.heading(look.title, 90)
    x, width = (930, 540) if look.scenery else (CENTRE, 960)
    page.panel(x, 346, width, 400)
    view = view_of(look.game)
    view.illustrate(page, scene, x, 216, width - 50)
    page.paragraph("\n\n".join(view.instructions(scene, by_pointer)), x, 376, width - 70, 210, 18)
    pace = f"{counted(scene.repetitions, 'repetition')} for each {_noun_for(look)}"
    if stage.stop_when_sure:
        pace = f"Up to {counted(scene.repetitions, 'repetition')}: the better you attend, the fewer"
    page.text(pace, x, 512, 15, Ink.MUTED, max_width=width - 40)
    page.paragraph("\n".join(scene.notices), CENTRE, 582, 1140, 64, 13, Ink.AMBER)
    if look.scenery:
        page.panel(350, 346, 540, 400)
        target = (scene.target or [each for each in look.board.symbols if each != DONE])[0]
        showcase(page, stage.level, look, target, (350, 346), halted, stage.mode == "single-stimulus")


def advice(page: Page, origin: str, by_pointer: bool) -> None:
    page.heading("The game could not read you yet")
    page.text("That is common on a first try. Before you calibrate again:", CENTRE, 180, 19, Ink.MUTED)
    page.panel(CENTRE, 385, 960, 280)
    text = _ADVICE["pointer" if by_pointer else "headset" if origin == "headset" else "deaf"]
    page.paragraph(text, CENTRE, 385, 880, 240, anchor="left")


def message(page: Page, title: str, text: str, ink: Ink = Ink.MUTED) -> None:
    page.panel(CENTRE, 370, 900, 280)
    if page.scenery:
        hover(page, "wisp", CENTRE, 190, 150)
    page.heading(title, 310)
    page.paragraph(text, CENTRE, 420, 820, 150, 18, ink)


def fitting(page: Page, scene: Fitting, share: Callable[[], float]) -> None:
    title, text = "Learning your response…", ""
    if forecast := scene.forecast:
        ending = "Calibration is done" if forecast.accuracy >= 0.5 else "The game cannot read you well yet"
        title = "A little more, to be sure" if scene.goes_on else ending
        text = (
            f"\nForecast: about {min(forecast.accuracy, 0.99):.0%} right,\n"
            f"on a board of {forecast.symbols} with {counted(forecast.repetitions, 'repetition')}"
        )
    message(page, title, text, Ink.TEXT)
    moving_bar(page, CENTRE, 372, share)


def moving_bar(page: Page, x: float, y: float, share: Callable[[], float]) -> None:
    page.panel(x, y, _BAR_WIDTH + 16, 28, Ink.RAISED, radius=8)
    with page.moving():
        bar = page.block(x, y, _BAR_WIDTH, 14, Ink.ACCENT)
    left, full = bar.left, bar.width

    def animate(_: float) -> None:
        bar.width = full * max(share(), 0.02)
        bar.center_x = left + bar.width / 2

    page.animations.append(animate)


def rest(page: Page, scene: Rest) -> None:
    page.heading("Time for a little rest" if scene.left_s else "Ready when you are", 90)
    page.text("Blink, stretch, and breathe with Wisp.", CENTRE, 146, 19, Ink.MUTED)
    with page.moving():
        halo = page.emblem("halo", CENTRE, 360, 440, Ink.ACCENT)
        wisp = page.emblem("wisp", CENTRE, 352, 260)

    def breathe(age_s: float) -> None:
        halo.scale = wisp.scale = 0.8 - 0.2 * math.cos(math.tau * age_s / _BREATH_S)

    page.animations.append(breathe)
    page.sounds.append((0.2, "rest"))
    if scene.left_s:
        page.text(f"{scene.left_s // 60}:{scene.left_s % 60:02}", CENTRE, 570, 24, bold=True)


def waiting(page: Page, scene: SignalLost | CannotSave) -> None:
    if isinstance(scene, CannotSave):
        message(page, "The game cannot save", scene.cause, Ink.AMBER)
        calm = (
            "Free some space, or make the folder writable, and the game goes on. "
            "Until then it holds what is unsaved."
        )
    else:
        message(
            page,
            "Waiting for the headset",
            "\n".join(filter(None, (scene.cause, scene.waiting_for))),
            Ink.AMBER,
        )
        calm = "The game goes on by itself when the signal is back. Everything so far is saved."
    page.text(calm, CENTRE, 550, 16)
