"""The page after a run, and the one at the end of a session."""

from ....assets.language import _
from ...rules.flashing.pictures import PICTURES
from ...rules.progress.awards import Badge
from ...rules.progress.stars import STAR_MARKS, Reward
from ...session.scenes import Finished, Outcome, RunOver
from ...wording import counted
from ..scene_view import SceneView
from ..toolkit.canvas import CENTRE
from ..toolkit.messages import message as show_message
from ..toolkit.motion import burst, ease, hover, pop
from ..toolkit.page import Button, Page
from ..toolkit.theme import Ink
from .waves import draw_waves
from .words import draw_word

_CHEERS = ("Let's try another", "Good start", "Well done", "Brilliant!")
_ENDINGS: dict[Outcome, str] = {
    "completed": "All done",
    "stopped": "That's it for now",
    "gate-failed": "The session ends here",
    "failed": "The session had to stop",
}
_METER_WIDTH, _METER_TOP = 460, 1.5
_LISTED = 7


def draw_stars(page: Page, earned: int, x: float, y: float, side: float) -> None:
    for place in range(3):
        won = place < earned
        page.emblem(
            "star" if won else "star_empty",
            x + 1.05 * side * (place - 1),
            y,
            side,
            Ink.GOLD if won else Ink.HINT,
        )


def draw_badge(page: Page, badge: Badge, x: float, y: float, side: float) -> None:
    page.emblem("medal", x, y, side)
    page.glyph(badge.picture, x, y, 0.62 * side)


def _title(scene: RunOver) -> str:
    if scene.run.stage == "evaluation":
        return "The game can read you" if scene.passed else "Not quite tuned in yet"
    if scene.lit:
        return "You lit a lantern!"
    return _CHEERS[scene.reward.stars] if scene.reward else "Run finished"


class RunOverView(SceneView[RunOver]):
    shows_warning = True

    def build(self, page: Page, scene: RunOver) -> None:
        self.title = _("Result")
        run_over(page, scene)
        self.go_on_row(page, _("Continue"))


class FinishedView(SceneView[Finished]):
    def build(self, page: Page, scene: Finished) -> None:
        self.title = _("Finished")
        finished(page, scene)
        page.button_row([Button("done", _("Done"), self.host.leave)])


def run_over(page: Page, scene: RunOver) -> None:
    run = scene.run
    page.text(run.stage_name.upper(), CENTRE, 32, 14, Ink.ACCENT, bold=True, max_width=800)
    page.text(_title(scene), CENTRE, 74, 32, bold=True)
    if scene.reward:
        _stars(page, scene.reward.stars)
    elif scene.wins or scene.waveform:
        hover(page, "lantern_lit" if scene.lit else "wisp", CENTRE, 152, 110)
    _news(page, scene)
    charted = scene.waveform and run.target
    x = 350 if charted else CENTRE
    page.panel(x, 362, 560 if charted else 960, 300)
    if not run.target:
        page.text("You wrote", x, 290, 16, Ink.MUTED)
        draw_word(page, run.spelled or "…", (), x, 370, 90, 900)
        return
    top, box = (250, 54) if scene.reward else (290, 76)
    draw_word(page, run.target, scene.marks, x, top, box, 520 if charted else 900)
    shown = [
        (mark.symbol, target) for mark, target in zip(scene.marks, run.target, strict=True) if mark.symbol
    ]
    facts = [f"{sum(symbol == target for symbol, target in shown)} of {len(shown)} right"]
    facts += [f"{scene.wins[0]} of {counted(scene.wins[1], 'run')} won"] if scene.wins else []
    facts += [f"streak of {scene.streak}"] * (scene.streak > 1)
    page.text("  ·  ".join(facts), x, 364 if scene.reward else 456, 18, bold=True, max_width=520)
    if scene.reward:
        _focus(page, scene.reward, x)
    if scene.waveform:
        page.panel(930, 362, 560, 300)
        page.text("Your P300 today", 680, 240, 17, bold=True, anchor="left")
        source = f"{counted(scene.waveform.counts[1], 'flash')}, at {scene.waveform.channel}"
        page.text(source, 1186, 240, 13, Ink.MUTED, anchor="right", max_width=280)
        mine = "your picture" if run.target[0] in PICTURES else "your letter"
        draw_waves(page, scene.waveform, (930, 358), (500, 186), mine)
    _difficulty(page, scene)


def _stars(page: Page, earned: int) -> None:
    for place in range(3):
        x, y, at_s = CENTRE + 92 * (place - 1), 158 - 8 * (place == 1), 0.4 + 0.4 * place
        page.emblem("star_empty", x, y, 80, Ink.HINT)
        if place < earned:
            with page.moving():
                page.animations.append(pop([page.emblem("star", x, y, 84, Ink.GOLD)], at_s))
            page.sounds.append((at_s, f"star-{place + 1}"))
    if earned == 3:
        burst(page, CENTRE, 150, 210, 1.3)


def _news(page: Page, scene: RunOver) -> None:
    """Personal bests stand left of the stars, and new badges right of them."""
    for row, best in enumerate(bests := scene.bests[:3]):
        y = 156 + 34 * (row - (len(bests) - 1) / 2)
        page.emblem("spark", 96, y, 22, Ink.GOLD)
        page.text(best, 116, y, 16, Ink.GOLD, bold=True, anchor="left")
    for place, badge in enumerate(badges := scene.badges[:3]):
        x = 1030 + 130 * (place - (len(badges) - 1) / 2)
        draw_badge(page, badge, x, 136, 76)
        page.text(badge.title, x, 190, 13, Ink.GOLD, bold=True, max_width=124)
    if badges:
        page.text("NEW BADGE" + "S" * (len(badges) > 1), 1030, 84, 11, Ink.MUTED, bold=True)
        burst(page, 1030, 136, 110, 1.9)
        page.sounds.append((1.9, "badge"))


def _focus(page: Page, reward: Reward, x: float) -> None:
    said = (
        f"Focus: {reward.focus:.0%} of your usual"
        if reward.stars
        else "Your wave did not stand out this time"
    )
    page.text(said, x, 412, 16, Ink.MUTED)
    left = x - _METER_WIDTH / 2
    page.panel(x, 448, _METER_WIDTH + 10, 24, Ink.RAISED)
    progress_bar(page, x, 448, _METER_WIDTH, 14, min(reward.focus / _METER_TOP, 1))
    for stars, mark in enumerate(STAR_MARKS, 2):
        at = left + _METER_WIDTH * mark / _METER_TOP
        with page.moving():
            page.block(at, 448, 2, 30, Ink.TEXT)
        for place in range(stars):
            page.emblem("star", at + 19 * (place - (stars - 1) / 2), 480, 18, Ink.GOLD)


def progress_bar(page: Page, x: float, y: float, width: float, height: float, share: float) -> None:
    """Fills up to its share within a second."""
    with page.moving():
        fill = page.block(x, y, width, height, Ink.ACCENT)
        page.disc(x - width / 2 + height / 2, y, height, Ink.ACCENT)
        end = page.disc(x - width / 2 + height / 2, y, height, Ink.ACCENT)
    start_x, reach = end.center_x, (width - height) * page.scale

    def animate(age_s: float) -> None:
        fill.width = max(reach * share * ease(age_s), 1e-3)
        fill.center_x, end.center_x = start_x + fill.width / 2, start_x + fill.width

    page.animations.append(animate)


def _difficulty(page: Page, scene: RunOver) -> None:
    if scene.steps_back_to:
        page.panel(CENTRE, 562, 1140, 76)
        page.text(
            f"Next, a warm-up on {scene.steps_back_to}",
            CENTRE,
            546,
            18,
            Ink.ACCENT,
            bold=True,
            max_width=1100,
        )
        page.text("This level is a tricky one. It will wait for you.", CENTRE, 578, 14, Ink.MUTED)
        return
    if not (decision := scene.decision):
        return
    change, now = decision.repetitions - scene.run.repetitions, counted(decision.repetitions, "repetition")
    word = "A little harder" if change < 0 else "A little easier" if change > 0 else "The same"
    page.panel(CENTRE, 562, 1140, 76)
    text = f"{word} next time: {now}" + f" instead of {scene.run.repetitions}" * bool(change)
    page.text(text, CENTRE, 546, 18, Ink.ACCENT, bold=True)
    page.text(decision.reason, CENTRE, 578, 14, Ink.MUTED, max_width=1100)


def finished(page: Page, scene: Finished) -> None:
    progress, results = scene.progress, [each for each in scene.results if each.run.stage != "evaluation"]
    whole = progress and progress.profile.has_map and not progress.current
    today = " for today" * bool(progress and progress.current and scene.outcome == "completed")
    title = "Every lantern is lit!" if whole else _ENDINGS[scene.outcome] + today
    gate = "The decoder did not pass its check." if scene.outcome == "gate-failed" else ""
    message, ink = scene.message or gate, Ink.AMBER if scene.outcome == "failed" else Ink.TEXT
    if not results:
        show_message(page, title, message or "Everything is saved. Come back whenever you like.", ink)
        return
    page.heading(title, 64)
    stars = sum(each.reward.stars for each in results if each.reward)
    gains = [counted(len(results), "run"), *[counted(stars, "star")] * bool(stars)]
    lit = sum(each.lit for each in results)
    gains += [f"{counted(lit, 'lantern')} lit"] * bool(lit)
    page.paragraph(message or "  ·  ".join(gains), CENTRE, 134, 1100, 80, 19, ink)
    listed = results[-_LISTED:]
    page.panel(CENTRE + 70, 386, 940, 54 * len(listed) + 24)
    for row, result in enumerate(listed):
        _summary_row(page, 386 + 54 * (row - (len(listed) - 1) / 2), result)
    hover(page, "wisp", 140, 380, 170)
    if scene.outcome == "completed" and progress:
        burst(page, 140, 380, 150, 0.4)
        page.sounds.append((0.3, "lantern"))


def _summary_row(page: Page, y: float, result: RunOver) -> None:
    run = result.run
    page.text(run.stage_name, 270, y, 16, bold=True, anchor="left", max_width=230)
    draw_word(page, run.target or run.spelled, (), 650, y, 40, 280)
    if run.target:
        page.text(counted(run.repetitions, "repetition"), 810, y, 14, Ink.MUTED, anchor="left")
        page.text(f"{run.right} of {len(run.target)} right", 1056, y, 14, anchor="right")
    if result.reward:
        draw_stars(page, result.reward.stars, 1116, y, 24)
