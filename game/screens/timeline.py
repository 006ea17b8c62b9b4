"""The screen of a running session or replay."""

import gc
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import arcade

from ...assets.language import _, usual_language
from ..session.timeline import scenes
from ..session.timeline.timeline import Timeline
from .play import briefing, calibration, choosing, counting, pauses, stories, tutorial
from .play.field import playfield
from .play.results import acts, run_result, summary
from .play.tasks import check_up, dots, questions
from .scene_view import Host, SceneView
from .setup.signal_check import SignalCheckView
from .setup.warning import WarningScreen
from .toolkit.canvas import CENTRE
from .toolkit.drawing.theme import Ink
from .toolkit.messages import message
from .toolkit.page import Action, Button, Page
from .toolkit.screen import Screen
from .toolkit.window import GameWindow
from .world.map import JourneyView

T = TypeVar("T", bound=Timeline)
Views = Mapping[type, Callable[[Host, Any], SceneView[Any]]]

_HANDOVER_S = 1
_WARNING_S = 8
_SUMMARY_S = 8
_VIEWS: Views = {
    scenes.Advice: calibration.AdviceView,
    scenes.Asking: questions.QuestionView,
    scenes.Briefing: briefing.BriefingView,
    scenes.CannotSave: pauses.CannotSaveView,
    scenes.CheckUpBriefing: check_up.CheckUpBriefingView,
    scenes.CheckUpPicture: check_up.CheckUpView,
    scenes.Choosing: choosing.ChoosingView,
    scenes.Connecting: pauses.ConnectingView,
    scenes.Counting: counting.CountingView,
    scenes.DotsBriefing: dots.DotsBriefingView,
    scenes.Closing: pauses.ClosingView,
    scenes.Finished: summary.FinishedView,
    scenes.Fitting: calibration.FittingView,
    scenes.GuardianAppears: stories.GuardianView,
    scenes.Journey: JourneyView,
    scenes.LanternLit: acts.LanternLitView,
    scenes.MovingDots: dots.DotsView,
    scenes.Paused: pauses.PausedView,
    scenes.Playing: playfield.Playfield,
    scenes.Rest: pauses.RestView,
    scenes.RunOver: run_result.RunOverView,
    scenes.SignalBack: pauses.SignalBackView,
    scenes.SignalCheck: SignalCheckView,
    scenes.SignalLost: pauses.SignalLostView,
    scenes.Tutorial: tutorial.TutorialView,
    scenes.WorldBegins: stories.WorldView,
}


class TimelineScreen(Screen):
    """Shows a timeline's scenes, each through its view, and advances it with every frame.

    A timeline that is only `watched` leaves by itself. With `by_pointer`, the pointer or the arrow keys are
    the gaze. `views` are for scenes that only this timeline has.
    """

    def __init__(
        self,
        timeline: Timeline,
        origin: str,
        leave: Action,
        *,
        watched: bool = False,
        by_pointer: bool = False,
        views: Views | None = None,
    ) -> None:
        super().__init__()
        self.timeline = timeline
        self._host = Host(self, timeline, origin, watched, by_pointer, finish=self._finish, leave=leave)
        self._views = {**_VIEWS, **(views or {})}
        self._attended_s = 0.0
        self._take_up(timeline.scene)

    def _take_up(self, scene: scenes.Scene) -> None:
        """Start a new view."""
        self._scene = scene
        self._confirming = False
        self.view = self._views[type(scene)](self._host, scene)

    @property
    def subject(self) -> object:
        return self.view

    @property
    def is_outdated(self) -> bool:
        scene = self.timeline.scene
        if type(scene) is not type(self._scene):
            return True
        return self.view.starts_afresh and self.view.layout_of(scene) != self._layout

    def build(self, page: Page) -> None:
        self._layout = self.view.layout_of(self._scene)
        self._warning = self._current_warning()
        self.window.set_mouse_visible(True)
        page.scenery = self.timeline.scenery
        if self._confirming:
            self._build_confirmation(page)
        else:
            self.view.build(page, self._scene)
            self.title = self.view.title
        page.badge(self._host.origin)
        page.text(self._warning, CENTRE, 702, 13, Ink.AMBER)

    def _current_warning(self) -> str:
        return self.timeline.warning if self.view.shows_warning else ""

    def _finish(self) -> None:
        if self.timeline.stopping_cuts_a_study and not self._host.watched:
            self._confirm(True)
        else:
            self.timeline.ask_to_stop()

    def _confirm(self, confirming: bool) -> None:
        self._confirming = confirming
        self.rebuild()

    def _build_confirmation(self, page: Page) -> None:
        self.title = _("Leave the study?")
        text = _(
            "This session of the study is not finished. What was played is saved, and it can be resumed "
            "later today. Left unfinished, it does not count in the study."
        )
        message(page, self.title, text, Ink.TEXT)
        page.button_row(
            [
                Button("leave", _("Leave the study"), self.timeline.ask_to_stop),
                Button("stay", _("Stay"), lambda: self._confirm(False)),
            ]
        )
        page.focus_on_id("stay")

    @property
    def _leaves_at_once(self) -> bool:
        return bool(self.timeline.outcome) and not self.timeline.has_summary

    def on_draw(self) -> None:
        timeline = self.timeline
        if self._is_unattended():
            timeline.pause()
        if not self._leaves_at_once:
            self._follow(timeline.scene)
        # A full collection takes several frames, so it waits for the next cue.
        if timeline.may_flash and not self._is_cueing:
            gc.disable()
        else:
            gc.enable()
        if not self._confirming:
            self.view.update(self._scene)
        super().on_draw()
        if not self._confirming:
            self.view.draw(self._scene)

    def _is_unattended(self) -> bool:
        """Whether Escape reaches neither this window nor a live view, which is given a moment to say so."""
        if self.window.focused or self.timeline.watcher_has_focus:
            self._attended_s = self.window.shown_s
            return False
        return not self.timeline.is_watched or self.window.shown_s - self._attended_s > _HANDOVER_S

    @property
    def _is_cueing(self) -> bool:
        scene = self._scene
        if isinstance(scene, scenes.CheckUpPicture):
            return scene.is_cue
        return isinstance(scene, scenes.Playing) and scene.phase in ("choose", "cue")

    def _follow(self, scene: scenes.Scene) -> None:
        """Bring the view and its page in line with the timeline's scene."""
        if type(scene) is type(self._scene):
            self._scene = scene
            if self.view.layout_of(scene) == self._layout and self._current_warning() == self._warning:
                return
            if not self.view.starts_afresh:
                self.refresh()
                return
        self._take_up(scene)
        self.rebuild(fade=self.view.fades_in(scene))

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        has_seen_summary = isinstance(self._scene, scenes.Finished) and self.age_s > _SUMMARY_S
        if self._leaves_at_once or (self._host.watched and has_seen_summary):
            self._guarded(self._host.leave)
        self.timeline.is_speaking = self.window.speaker.voice.is_speaking
        self.timeline.advance(shown_s, late_frames, self.window.pacer.behind_s)

    def on_key(self, symbol: int, modifiers: int) -> None:
        if self._confirming or not self.view.on_key(symbol):
            super().on_key(symbol, modifiers)

    def on_click_beside(self, button: int, is_repeat: bool) -> None:
        if not self._confirming:
            self.view.on_mouse_button(button, is_repeat)

    def on_escape(self) -> None:
        timeline = self.timeline
        if timeline.outcome:
            self._host.leave()
        elif timeline.may_flash:
            timeline.pause()
        elif self._confirming:
            self._confirm(False)
        elif self._host.watched or not timeline.pipeline.started:
            timeline.ask_to_stop()
        else:
            self.view.on_escape()

    def on_hide_view(self) -> None:
        gc.enable()
        self.timeline.stop()


def watch(window: GameWindow, start: Callable[[], T], origin: str) -> T | None:
    """Warn, then show the timeline that `start` makes, and return it. None if the viewer declines."""
    started: list[T] = []

    def begin() -> None:
        started.append(start())
        window.show_view(TimelineScreen(started[0], origin, arcade.exit, watched=True))

    with usual_language():
        window.play(WarningScreen(begin, _WARNING_S))
    return started[0] if started else None
