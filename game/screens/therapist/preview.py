"""How simulated players fare with a profile: their difficulty, and each session's minutes."""

from collections.abc import Mapping

import numpy as np

from ...session.simulation import SimulatedSession
from ...wording import counted
from ..toolkit import art
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Page
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink

SESSIONS = 2
_WIDTH, _HEIGHT, _MIDDLE_Y = 310, 190, 310
_ENDINGS = {"stopped": ", gave up", "gate-failed": ", failed the check"}


class PreviewScreen(Screen):
    title = "Preview"

    def __init__(self, played: Mapping[str, list[SimulatedSession]], back: Action) -> None:
        super().__init__()
        self._played, self._back = played, back

    def build(self, page: Page) -> None:
        page.scenery = None
        page.badge("simulation")
        page.heading("The first sessions", 50)
        page.text(
            "Repetitions, run by run: lower is harder. These players are simulated, and people will differ.",
            CENTRE,
            100,
            15,
            Ink.MUTED,
        )
        most = max(
            [2, *(run.repetitions for days in self._played.values() for day in days for run in day.runs)]
        )
        for column, (player, days) in enumerate(self._played.items()):
            x = CENTRE + 408 * (column - 1)
            page.panel(x, 366, 392, 468)
            page.text(player.capitalize(), x, 166, 20, bold=True)
            self._curve(page, x + 12, days, most)
            for row, day in enumerate(days):
                right = "" if day.accuracy is None else f", {day.accuracy:.0%} right"
                said = f"Session {row + 1}: {day.minutes:.0f} min{_ENDINGS.get(day.outcome, right)}"
                page.text(
                    said,
                    x,
                    478 + 34 * row,
                    16,
                    Ink.AMBER if day.outcome in _ENDINGS else Ink.TEXT,
                    max_width=370,
                )
            page.text(
                f"{counted(days[-1].levels_cleared, 'level')} cleared", x, 560, 16, Ink.ACCENT, bold=True
            )
        page.button_row({"Back": self._back})

    def _curve(self, page: Page, x: float, days: list[SimulatedSession], most: int) -> None:
        repetitions = [run.repetitions for day in days for run in day.runs]
        if not repetitions:
            page.text("No training run", x, _MIDDLE_Y, 16, Ink.AMBER)
            return
        left, top = x - _WIDTH / 2, _MIDDLE_Y - _HEIGHT / 2
        xs = 10 + (_WIDTH - 20) * (np.arange(len(repetitions)) + 0.5) / len(repetitions)
        ys = _HEIGHT - 10 - (_HEIGHT - 20) * np.array([*repetitions, 0, most // 2, most]) / most
        for value, y in zip((0, most // 2, most), ys[-3:], strict=True):
            page.block(x, top + y, _WIDTH, 1, Ink.RAISED)
            page.text(str(value), left - 8, top + y, 12, Ink.HINT, anchor="right")
        for runs in np.cumsum([len(day.runs) for day in days[:-1]]):
            page.block(left + 10 + (_WIDTH - 20) * runs / len(repetitions), _MIDDLE_Y, 1, _HEIGHT, Ink.HINT)
        fine = np.linspace(xs[0], xs[-1], round(6 * _WIDTH * page.scale))
        points = [
            (a * page.scale, b * page.scale) for a, b in zip(fine, np.interp(fine, xs, ys[:-3]), strict=True)
        ]
        page.sprite(
            art.curve(points, (page.pixels(_WIDTH), page.pixels(_HEIGHT)), 3 * page.scale),
            x,
            _MIDDLE_Y,
            Ink.GOLD,
        )
        for across, down in zip(xs, ys[:-3], strict=True):
            page.disc(left + across, top + down, 7, Ink.GOLD)
        page.text(counted(len(repetitions), "run"), x, top + _HEIGHT + 14, 12, Ink.HINT)

    def on_escape(self) -> None:
        self._back()
