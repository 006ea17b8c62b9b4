"""The screen of a running session or replay."""

import gc
from collections.abc import Callable
from typing import TypeVar

import arcade

from ..rules.dots import Press, Side
from ..session import scenes
from ..session.timeline import HeadsetTest, Timeline
from ..wording import called
from .play import briefing as interludes
from .play import dots, results
from .play.playfield import Playfield
from .play.questions import QuestionView
from .play.tutorial import TutorialPages
from .setup import signal_check as fit
from .setup.warning import WarningScreen
from .toolkit.canvas import CENTRE
from .toolkit.page import Action, Page, next_page
from .toolkit.screen import ARROWS, Screen
from .toolkit.theme import Ink
from .toolkit.window import GameWindow
from .world.map import JourneyMap, draw_totals

T = TypeVar("T", bound=Timeline)
_WARNING_S = 8
_SUMMARY_S = 8
_TITLES = {
    scenes.SignalCheck: "Fit check",
    scenes.SignalLost: "Signal lost",
    scenes.CannotSave: "Cannot save",
    scenes.SignalBack: "Signal back",
    scenes.RunOver: "Result",
    scenes.Tutorial: "How to play",
    scenes.Journey: "Map",
    scenes.DotsBriefing: "Briefing",
    scenes.MovingDots: "Moving dots",
    scenes.Asking: "Question",
}
_BETWEEN_RUNS = (
    scenes.Briefing
    | scenes.DotsBriefing
    | scenes.RunOver
    | scenes.Advice
    | scenes.Paused
    | scenes.Fitting
    | scenes.Journey
)


def _layout_of(scene: scenes.Scene) -> object:
    """What a page is built from. The rest of a scene changes without a new page."""
    match scene:
        case scenes.Playing():
            return scene.look, scene.targets, len(scene.marks_before), scene.notice
        case scenes.SignalCheck():
            return fit.layout_of(scene)
        case scenes.Fitting():
            return type(scene), scene.forecast
        case scenes.MeasuringDelay():
            return type(scene)
        case scenes.MovingDots():
            return type(scene), scene.seed
    return scene


class TimelineScreen(Screen):
    """A timeline that is only `watched` leaves by itself. With `by_pointer`, pointer or keys are the gaze."""

    def __init__(
        self, timeline: Timeline, origin: str, leave: Action, watched: bool = False, by_pointer: bool = False
    ) -> None:
        super().__init__()
        self.timeline = timeline
        self._origin = origin
        self._leave = leave
        self._watched = watched
        self._by_pointer = by_pointer
        self._pointer: tuple[float, float] | None = None
        self._first_trace = 0
        self._halted = False
        self._fitted = 0.0
        self._tutorial = TutorialPages(self._turn_page, timeline.proceed, self._is_halted)
        self._map: JourneyMap | None = None
        self._question: QuestionView | None = None

    def build(self, page: Page) -> None:
        scene = self.timeline.scene
        self._built, self._kind, self._warning = _layout_of(scene), type(scene), self._warning_on(scene)
        self.title = _TITLES.get(type(scene), type(scene).__name__)
        self.window.set_mouse_visible(not isinstance(scene, scenes.Playing) or self._origin != "headset")
        page.scenery = self.timeline.scenery
        self.build_scene(page, scene)
        page.badge(self._origin)
        page.text(self._warning, CENTRE, 702, 13, Ink.AMBER)

    def build_scene(self, page: Page, scene: scenes.Scene) -> None:
        timeline = self.timeline

        def go_on(label: str) -> None:
            page.button_row({label: timeline.proceed, "Finish for today": timeline.stop})

        match scene:
            case scenes.Playing():
                self.field, self._pointer = Playfield(page, scene, self._hint(scene), timeline.pause), None
                page.sounds += [(0, "cue")] * bool(scene.cue and scene.look.scenery)
            case scenes.Connecting():
                interludes.message(page, "Connecting…", scene.waiting_for, Ink.AMBER)
                page.button_row({"Cancel": timeline.stop})
            case scenes.SignalCheck():
                self._fit = fit.SignalCheckView(page, scene, self._first_trace)
                page.button_row(self._fit_actions(scene), y=662)
            case scenes.SignalLost() | scenes.CannotSave():
                interludes.waiting(page, scene)
                # Enter must not end a session by accident, so the first button changes nothing.
                page.button_row({"Keep waiting": lambda: None, "Finish for today": timeline.stop})
            case scenes.SignalBack():
                interludes.message(page, "All is well again", f"Your turn starts again in {scene.in_s} s.")
                page.button_row({"Go on": timeline.proceed, "Pause": timeline.pause})
            case scenes.Fitting():
                interludes.fitting(page, scene, self._fitting_share)
            case scenes.Tutorial():
                self._tutorial.build(page)
            case scenes.Journey():
                go_on("Next level")
                self._map = self._map or JourneyMap(
                    scene.progress, timeline.proceed, self.rebuild, scene.just_lit
                )
                self._map.build(page)
                draw_totals(page, scene.progress, 890)
            case scenes.Briefing():
                interludes.briefing(page, scene, self._by_pointer, self._is_halted)
                go_on("Start")
            case scenes.DotsBriefing():
                dots.briefing(page, scene)
                go_on("Start")
            case scenes.MovingDots():
                self.dots = dots.DotsView(page, scene, timeline.frame_s, timeline.pause)
            case scenes.Asking():
                if not (self._question and self._question.scene == scene):
                    self._question = QuestionView(scene, timeline.proceed, self.refresh)
                self._question.build(page, timeline.stop)
            case scenes.RunOver():
                results.run_over(page, scene)
                go_on("Continue")
            case scenes.Rest():
                interludes.rest(page, scene)
                go_on("Skip the rest" if scene.left_s else "Go on")
            case scenes.Advice():
                interludes.advice(page, self._origin, self._by_pointer)
                go_on("Try again")
            case scenes.Paused():
                interludes.message(page, "Paused", "Nothing is lost. A turn that was under way starts again.")
                go_on("Resume")
            case scenes.Finished():
                results.finished(page, scene)
                page.button_row({"Done": self._leave})

    def _turn_page(self) -> None:
        self._halted = False
        self.rebuild()

    def _is_halted(self) -> bool:
        """A showcase flashes too, if slowly, so what stops play also stops it."""
        return self._halted or not self.window.focused

    def _fitting_share(self) -> float:
        if isinstance(scene := self.timeline.scene, scenes.Fitting):
            goal = scene.forecast.accuracy if scene.forecast else scene.done
            self._fitted += (goal - self._fitted) * min(15 * self.timeline.frame_s, 1)
        return self._fitted

    def _warning_on(self, scene: scenes.Scene) -> str:
        return self.timeline.warning if isinstance(scene, _BETWEEN_RUNS) else ""

    def _fit_actions(self, scene: scenes.SignalCheck) -> dict[str, Action]:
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
        target = called(scene.target or "your letter")
        if self._by_pointer:
            return f"The pointer, or the arrow keys, are your gaze: stay on {target}."
        return "" if self._watched else f"Look at {target} and count its flashes."

    @property
    def leaves_at_once(self) -> bool:
        """What ends before any recording has no summary, but its failure is shown unless the caller does."""
        timeline = self.timeline
        return isinstance(timeline, HeadsetTest) or (
            timeline.outcome == "stopped" and not timeline.pipeline.started
        )

    def on_draw(self) -> None:
        timeline = self.timeline
        if not self.window.focused:
            timeline.pause()
        scene = timeline.scene
        if not (timeline.outcome and self.leaves_at_once):
            self._follow(scene)
        flashing = isinstance(scene, scenes.Playing) and scene.phase == "flashing"
        if flashing or isinstance(scene, scenes.MovingDots):
            self.window.speaker.hush()
        # A full collection takes several frames, so it waits for the next cue.
        (gc.disable if timeline.may_flash and getattr(scene, "phase", "") != "cue" else gc.enable)()
        if isinstance(scene, scenes.Playing):
            if self._by_pointer and self.window.pointer != self._pointer:
                self._pointer = self.window.pointer
                timeline.gaze = self.field.board.symbol_at(self._pointer)
            self.field.update(scene, timeline.gaze, self.age_s, self.window.shown_s, timeline.frame_s)
        elif isinstance(scene, scenes.MovingDots):
            self.dots.update(scene, self.window.shown_s)
        super().on_draw()
        if isinstance(scene, scenes.SignalCheck):
            self._fit.draw(scene)

    def _follow(self, scene: scenes.Scene) -> None:
        """A board neither fades out, so that a pause ends its flashing at once, nor in, unless to a cue."""
        if _layout_of(scene) == self._built and self._warning_on(scene) == self._warning:
            return
        if type(scene) is self._kind and not isinstance(
            scene, scenes.Playing | scenes.Briefing | scenes.Asking
        ):
            self.refresh()
            return
        self._halted, self._fitted, self._map, self._question = False, 0, None, None
        fades = not isinstance(
            scene, scenes.Paused | scenes.SignalLost | scenes.CannotSave | scenes.MeasuringDelay
        )
        self.rebuild(fades and getattr(scene, "phase", "cue") == "cue")

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        timeline = self.timeline
        if timeline.outcome and (
            self.leaves_at_once
            or (self._watched and self.age_s > _SUMMARY_S and self._kind is scenes.Finished)
        ):
            self._guarded(self._leave)
        timeline.advance(shown_s, late_frames, self.window.pacer.behind_s)

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        if self._by_pointer and self._kind is scenes.Playing and symbol in ARROWS:
            self.timeline.gaze = self.field.board.neighbour(self.timeline.gaze, *ARROWS[symbol])
        elif self._kind is scenes.MovingDots and symbol in dots.KEYS:
            self._respond(dots.KEYS[symbol])
        elif self._question and symbol in (arcade.key.LEFT, arcade.key.RIGHT):
            self._question.move(ARROWS[symbol][0])
        else:
            super().on_key_press(symbol, modifiers)
        return True

    def _respond(self, side: Side) -> None:
        now_s, age_s = self.timeline.clock(), self.window.event_age_s
        if not self._watched:
            self.timeline.presses.append(Press(side, now_s - (age_s or 0), age_s is not None))

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        """Any click pauses a board, unless the pointer is the gaze, and may well click its cell."""
        if isinstance(self.timeline.scene, scenes.Playing) and not self._by_pointer:
            self.timeline.pause()
        elif self._kind is scenes.MovingDots and not self.page.control_at(self.window.in_pixels(x, y)):
            self._respond("left" if button == arcade.MOUSE_BUTTON_LEFT else "right")
        else:
            super().on_mouse_press(x, y, button, modifiers)

    def on_escape(self) -> None:
        if self.timeline.outcome:
            self._leave()
        elif self.timeline.may_flash:
            self.timeline.pause()
        elif self._watched or not self.timeline.pipeline.started:
            self.timeline.stop()
        else:
            self._halted = True
            self.page.focus_named("Finish for today", -1)

    def on_hide_view(self) -> None:
        gc.enable()
        self.timeline.stop()


def watch(window: GameWindow, start: Callable[[], T], origin: str) -> T | None:
    """Warn, then show the timeline that `start` makes. None if the viewer declines."""
    started: list[T] = []

    def begin() -> None:
        started.append(start())
        window.show_view(TimelineScreen(started[0], origin, arcade.exit, watched=True))

    window.play(WarningScreen(begin, _WARNING_S))
    return started[0] if started else None
