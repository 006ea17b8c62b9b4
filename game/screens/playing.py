"""The screen of a running session or replay."""

from collections.abc import Callable
from typing import TypeVar

import arcade
from arcade.types import Color

from ..session import scenes
from ..session.timeline import FitTest, Timeline
from . import fit, interludes, theme
from .board import BoardView
from .page import CENTRE, Action, Page, next_page
from .screen import Screen
from .warning import WarningScreen
from .window import GameWindow

T = TypeVar("T", bound=Timeline)
_BAR_WIDTH = 640
_WARNING_S = 8
_SUMMARY_S = 8


def _layout_of(scene: scenes.Scene) -> object:
    """What a page is built from. The rest of a scene changes without a new page."""
    if isinstance(scene, scenes.Playing):
        return scene.look, scene.targets, scene.marks, scene.phase == "result", scene.notice
    if isinstance(scene, scenes.FitCheck):
        return fit.layout_of(scene)
    return (type(scene), scene.forecast) if isinstance(scene, scenes.Fitting) else scene


class TimelineScreen(Screen):
    """A timeline that is only `watched` leaves by itself. With `by_pointer`, the pointer is the gaze."""

    def __init__(
        self,
        window: GameWindow,
        timeline: Timeline,
        origin: str,
        leave: Action,
        watched: bool = False,
        by_pointer: bool = False,
    ) -> None:
        super().__init__()
        self._game_window = window
        self.timeline = timeline
        self._origin = origin
        self._leave = leave
        self._watched = watched
        self._by_pointer = by_pointer
        self._summary_left_s = float(_SUMMARY_S)
        self._first_trace = 0

    def build(self, page: Page) -> None:
        timeline, scene = self.timeline, self.timeline.scene
        self._built, self._kind, self._warning = _layout_of(scene), type(scene), self._warning_on(scene)
        playing = isinstance(scene, scenes.Playing)
        self.background_color = theme.BACKGROUND
        self.window.set_mouse_visible(not playing or self._origin != "headset")
        page.badge(self._origin)
        if self._warning:
            page.text(self._warning, CENTRE, 696, 14, theme.AMBER)
        match scene:
            case scenes.Playing():
                self.background_color = Color.from_hex_string(scene.look.colours.background)
                self.board = BoardView(page, scene, self._hint(scene))
                self._pause = page.text("Esc: stop flashing", 1256, 692, 13, theme.MUTED, anchor="right")
            case scenes.Connecting():
                page.heading("Connecting…", 320)
                page.paragraph(scene.waiting_for, 370, 19, theme.AMBER)
                page.button_row({"Cancel": timeline.stop})
            case scenes.FitCheck():
                self._fit = fit.FitView(page, scene, self._first_trace)
                page.button_row(self._fit_actions(scene), y=662)
            case scenes.SignalLost():
                interludes.signal_lost(page, scene)
                # Enter must not end a session by accident, so the first button changes nothing.
                page.button_row({"Keep waiting": lambda: None, "Finish for today": timeline.stop})
            case scenes.SignalBack():
                page.heading("The signal broke, and is back", 290)
                page.text(f"Your letter starts again in {scene.in_s} s.", CENTRE, 355, 18, theme.MUTED)
                page.button_row({"Go on": timeline.proceed, "Pause": timeline.pause}, y=450)
            case scenes.Fitting():
                interludes.fitting(page, scene)
                page.panel(CENTRE, 380, _BAR_WIDTH + 12, 32)
                self._bar = page.panel(CENTRE, 380, _BAR_WIDTH, 20, theme.ACCENT)
                self._bar_left, self._bar_width, self._bar_done = (
                    self._bar.left,
                    self._bar.width,
                    0.02,
                )
            case scenes.Briefing():
                interludes.briefing(page, scene, self._by_pointer)
                page.button_row({"Start": timeline.proceed, "Finish for today": timeline.stop})
            case scenes.RunOver():
                interludes.run_over(page, scene)
                page.button_row({"Continue": timeline.proceed, "Finish for today": timeline.stop})
            case scenes.Advice():
                interludes.advice(page, self._origin, self._by_pointer)
                page.button_row({"Try again": timeline.proceed, "Finish for today": timeline.stop})
            case scenes.Paused():
                page.heading("Paused", 290)
                page.text("A letter that was under way starts again.", CENTRE, 355, 18, theme.MUTED)
                page.button_row({"Resume": timeline.proceed, "Finish for today": timeline.stop}, y=450)
            case scenes.Finished():
                interludes.finished(page, scene)
                page.button_row({"Done": self._leave})

    def _warning_on(self, scene: scenes.Scene) -> str:
        between_runs = scenes.Briefing | scenes.RunOver | scenes.Advice | scenes.Paused | scenes.Fitting
        return self.timeline.warning if isinstance(scene, between_runs) else ""

    def _fit_actions(self, scene: scenes.FitCheck) -> dict[str, Action]:
        def turn() -> None:
            self._first_trace = next_page(self._first_trace, fit.TRACES, len(scene.electrodes))
            self.refresh()

        timeline = self.timeline
        actions: dict[str, Action] = {"Continue": timeline.proceed}
        if len(scene.electrodes) > fit.TRACES:
            actions["More channels"] = turn
        if timeline.link.measures_impedances:
            actions["Measure impedances"] = timeline.link.measure_impedances
        return actions | {"Cancel": timeline.stop}

    def _hint(self, scene: scenes.Playing) -> str:
        if self._by_pointer:
            return f"The pointer is your gaze: keep it on {scene.target}."
        if self._watched:
            return ""
        return f"Look at {scene.target} and count its flashes."

    @property
    def _leaves_at_once(self) -> bool:
        """What ends before any recording has no summary, but its failure is shown unless the caller does."""
        timeline = self.timeline
        return isinstance(timeline, FitTest) or (
            timeline.outcome == "stopped" and not timeline.pipeline.started
        )

    def on_update(self, delta_time: float) -> None:
        if self.timeline.outcome and self._leaves_at_once:
            self._leave()
        elif self._watched and self.timeline.outcome:
            self._summary_left_s -= delta_time
            if self._summary_left_s <= 0:
                self._leave()

    def on_draw(self) -> None:
        scene, frame_s = self.timeline.scene, self.timeline.frame_s
        if self.timeline.outcome and self._leaves_at_once:
            self.clear()
            return
        if _layout_of(scene) != self._built or self._warning_on(scene) != self._warning:
            (self.refresh if type(scene) is self._kind else self.rebuild)()
        if isinstance(scene, scenes.Playing):
            if self._by_pointer:
                self.timeline.gaze = self.board.symbol_at(self._game_window.pointer)
            self.board.update(scene, self.timeline.gaze, frame_s)
        elif isinstance(scene, scenes.Fitting):
            goal = scene.forecast.accuracy if scene.forecast else scene.done
            self._bar_done += max(goal - self._bar_done, 0) * min(15 * frame_s, 1)
            self._bar.width = self._bar_width * self._bar_done
            self._bar.left = self._bar_left
        super().on_draw()
        if isinstance(scene, scenes.FitCheck):
            self._fit.draw(scene)

    def on_shown(self, shown_s: float) -> None:
        self.timeline.advance(shown_s)

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        if not isinstance(self.timeline.scene, scenes.Playing):
            super().on_mouse_press(x, y, button, modifiers)
        elif (
            self._built == _layout_of(self.timeline.scene) and x >= self._pause.left and y <= self._pause.top
        ):
            self.timeline.pause()

    def on_escape(self) -> None:
        if self.timeline.outcome:
            self._leave()
        elif isinstance(self.timeline.scene, scenes.Playing | scenes.SignalBack):
            self.timeline.pause()
        elif self._watched or not self.timeline.pipeline.started:
            self.timeline.stop()
        else:
            self.page.focus_on(-1)

    def on_hide_view(self) -> None:
        self.timeline.stop()


def watch(window: GameWindow, start: Callable[[float], T], origin: str) -> T | None:
    """Warn, then show the timeline that `start` makes for this frame time. None if the viewer declines."""
    started: list[T] = []

    def begin() -> None:
        started.append(start(window.frame_s))
        window.show_view(TimelineScreen(window, started[0], origin, arcade.exit, watched=True))

    window.play(WarningScreen(begin, _WARNING_S))
    return started[0] if started else None
