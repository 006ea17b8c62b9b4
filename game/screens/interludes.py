"""The pages between runs: briefing, result, advice and summary."""

from ..rules.level import SizeLevel
from ..rules.scoring import Run
from ..rules.words import counted
from ..session.scenes import Briefing, Finished, Fitting, Outcome, RunOver, SignalLost
from . import theme
from .board import draw_word
from .page import CENTRE, Page

_STAGES = {
    "calibration": "CALIBRATION",
    "evaluation": "CHECK",
    "training": "TRAINING",
    "after": "AFTER TRAINING",
}
_ENDINGS: dict[Outcome, str] = {
    "completed": "All done",
    "stopped": "That's it for now",
    "gate-failed": "The session ends here",
    "failed": "The session had to stop",
}
_ADVICE = {
    "headset": "•  Check that every electrode touches the skin, above all at the back of the head.\n\n"
    "•  Sit still, relax your jaw, and save your blinks for the pauses.\n\n"
    "•  Look only at your letter, and count its flashes in your head.",
    "pointer": "•  The pointer is your gaze. Move it onto each letter that you are asked for.\n\n"
    "•  Keep it there until the flashing stops, during calibration too.",
    "deaf": "•  A recording or a test signal cannot respond to this screen. To play, choose another headset.",
}


def briefing(page: Page, scene: Briefing, by_pointer: bool) -> None:
    stage = scene.stage
    page.text(_STAGES[stage.kind], CENTRE, 95, 15, theme.ACCENT, bold=True)
    page.heading(scene.name, 145)
    page.panel(CENTRE, 265, 960, 120)
    box = min(80, 900 / len(scene.target))
    for place, symbol in enumerate(scene.target):
        page.glyph(symbol, CENTRE + (place - (len(scene.target) - 1) / 2) * box, 265, box)
    which = "that turns blue" if stage.level.highlight_cue else "named in parentheses"
    lines = [
        f"{'Point' if by_pointer else 'Look'} at the letter {which}, and count its flashes in your head."
    ]
    if stage.mode == "single-stimulus":
        lines.append("Only that letter will blink, while the game learns your response.")
    elif stage.until_forecast:
        lines.append("The game is learning your response, and stops as soon as it knows enough.")
    elif stage.kind == "calibration":
        lines.append("The game is learning your response, so it spells nothing yet.")
    elif stage.kind == "evaluation":
        lines.append("This checks whether the game can read your response.")
    elif isinstance(stage.level, SizeLevel) and stage.feedback:
        when = "In every other pair of turns, it" if stage.feedback == "alternating" else "It"
        lines.append(f"{when} grows when it holds your attention.")
    page.paragraph("\n\n".join(lines), 360, 19)
    pace = f"{counted(scene.repetitions, 'repetition')} for each letter"
    if stage.stop_when_sure:
        pace = f"Up to {pace}: the better you attend, the sooner it appears"
    page.text(pace, CENTRE, 500, 16, theme.MUTED)
    page.paragraph("\n".join(scene.notices), 535, 13, theme.AMBER)


def run_over(page: Page, scene: RunOver) -> None:
    run = scene.run
    title = "Perfect!" if run.right == len(run.target) else "Well done" if scene.passed else "Keep going"
    if run.stage == "evaluation":
        title = "The game can read you" if scene.passed else "Not quite tuned in yet"
    elif scene.wins is None:
        title = "Run finished"
    elif scene.wins[0] >= scene.wins[1]:
        title = "Level cleared!"
    page.text(run.stage_name.upper(), CENTRE, 70, 15, theme.ACCENT, bold=True)
    page.heading(title, 120)
    page.panel(CENTRE, 280, 960, 200)
    draw_word(page, run.target, scene.marks, 238, 76, 900)
    shown = [
        (mark.symbol, target) for mark, target in zip(scene.marks, run.target, strict=True) if mark.symbol
    ]
    score = f"{sum(symbol == target for symbol, target in shown)} of {len(shown)} right"
    wins = f"  ·  {scene.wins[0]} of {counted(scene.wins[1], 'run')} won" if scene.wins else ""
    page.text(score + wins, CENTRE, 425, 22, bold=True)
    if decision := scene.decision:
        change = decision.repetitions - run.repetitions
        word = "Harder" if change < 0 else "Easier" if change > 0 else "The same"
        text = f"{word} next time on this level: {counted(decision.repetitions, 'repetition')}"
        page.text(text + (f" instead of {run.repetitions}" if change else ""), CENTRE, 490, 19, theme.ACCENT)
        page.text(decision.reason, CENTRE, 528, 15, theme.MUTED)


def advice(page: Page, origin: str, by_pointer: bool) -> None:
    page.heading("The game could not read you yet")
    page.text("That is common on a first try. Before you calibrate again:", CENTRE, 180, 19, theme.MUTED)
    page.panel(CENTRE, 365, 960, 240)
    page.paragraph(
        _ADVICE["pointer" if by_pointer else "headset" if origin == "headset" else "deaf"],
        290,
        18,
        align="left",
    )


def fitting(page: Page, scene: Fitting) -> None:
    if not (forecast := scene.forecast):
        page.heading("Learning your response…", 290)
        return
    ending = "Calibration is done" if forecast.accuracy >= 0.5 else "The game cannot read you well yet"
    page.heading("A little more, to be sure" if scene.goes_on else ending, 290)
    share = f"{min(forecast.accuracy, 0.99):.0%}"
    page.text(f"Forecast: about {share} of your letters right", CENTRE, 450, 24, theme.ACCENT, bold=True)
    where = f"on a board of {forecast.symbols}, with {counted(forecast.repetitions, 'repetition')}"
    page.text(where, CENTRE, 492, 16, theme.MUTED)


def signal_lost(page: Page, scene: SignalLost) -> None:
    page.heading("Waiting for the headset", 170)
    page.panel(CENTRE, 320, 960, 180)
    page.paragraph("\n\n".join(filter(None, (scene.cause, scene.waiting_for))), 256, 18, theme.AMBER)
    calm = "The game goes on by itself when the signal is back.\nEverything so far is saved."
    page.paragraph(calm, 450, 17, theme.MUTED)


def finished(page: Page, scene: Finished) -> None:
    page.heading(_ENDINGS[scene.outcome], 90)
    gate = "The decoder did not pass its check." if scene.outcome == "gate-failed" else ""
    colour = theme.AMBER if scene.outcome == "failed" else theme.TEXT
    page.paragraph(scene.message or gate, 140 if scene.runs else 300, 17, colour)
    runs = scene.runs[-8:]
    if runs:
        page.panel(CENTRE, 222 + 22 * len(runs) + 10, 960, 44 * len(runs) + 20)
    for row, run in enumerate(runs):
        _summary_row(page, 254 + 44 * row, run)


def _summary_row(page: Page, y: float, run: Run) -> None:
    page.text(run.stage_name, 190, y, 16, bold=True, anchor="left", fit=250)
    page.text(f"{run.target}  →  {run.spelled}", 460, y, 16, anchor="left", fit=310)
    page.text(counted(run.repetitions, "repetition"), 790, y, 15, theme.MUTED, anchor="left")
    page.text(f"{run.right} of {len(run.target)} right", 1090, y, 16, anchor="right")
