"""The screen that waits for a long job."""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from functools import lru_cache, partial
from typing import Generic, TypeVar

from ....assets.language import _
from ...errors import EXPECTED_ERRORS
from ...files import OnProgress
from .menus import Question
from .messages import waiting_message
from .page import Action, Button, Page, back_button
from .screen import Screen, failure_notice, try_again_button
from .window import GameWindow

T = TypeVar("T")
_BAR_WITHIN_S = 0.5
_A_MOMENT_S = 0.03
# A sound hard disk can take this long to commit a row, and a bar at each click of a setting would flicker.
_A_COMMIT_S = 0.08
# How long a job may keep the interpreter from the bar, after each of the bar's many calls to OpenGL.
_SWITCH_AFTER_S = 0.0001


class _CancelledError(Exception):
    pass


@lru_cache(maxsize=1)
def _start_of_moment_s(window: GameWindow, shown_s: float) -> float:
    """Jobs that follow each other before the next frame share one moment."""
    return time.monotonic()


class JobScreen(Screen, Generic[T]):
    """Runs a job beside the frames. Leaving the screen ends it at its next word of progress.

    One that must `finish` cannot be left, and goes `back` only after a failure.
    """

    def __init__(
        self,
        title: str,
        job: Callable[[OnProgress], T],
        done: Callable[[T], None],
        back: Action,
        finish: bool = False,
    ) -> None:
        super().__init__(title, back)
        self._done = done
        self._finish = finish
        self._share = 0.0
        self._question: Question | None = None
        self._can_try_again = False
        self._again = partial(JobScreen, title, job, done, back, finish)
        self._before: Page = self.window.showing.page if self.window.showing else self.page
        self._cancelled = threading.Event()
        # It waits for the bar, as it would hold the interpreter against each of the calls that draw it.
        self._may_work = threading.Event()

        def work() -> T:
            self._may_work.wait(_BAR_WITHIN_S)
            return job(self._progress)

        worker = ThreadPoolExecutor(1, thread_name_prefix="job")
        self._result = worker.submit(copy_context().run, work)
        worker.shutdown(wait=False)

    def run(self, moment_s: float = _A_MOMENT_S) -> None:
        """Show the bar only if the job is not done within a moment.

        However long it took to fail, its question is then asked again, or else it can be tried again.
        """
        self._can_try_again = True
        if isinstance(self.window.showing, Question):
            self._question = self.window.showing
        left_s = _start_of_moment_s(self.window, self.window.shown_s) + moment_s - time.monotonic()
        if left_s > 0:
            self._may_work.set()
        if wait([self._result], max(left_s, 0)).done:
            self._done(self._result.result())
        else:
            self._may_work.clear()
            self.window.show_view(self)

    def on_show_view(self) -> None:
        """The bar does not fade in, as it may be up for a single, long frame."""
        self._usual_switch_s = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_AFTER_S)
        self.window.set_mouse_visible(True)
        self.rebuild(fade=False)
        # It shares none with the last page, and would wait for their copying if it filled the atlas.
        self.window.last_textures.clear()

    def _progress(self, share: float) -> None:
        self._may_work.wait(_BAR_WITHIN_S)
        if self._cancelled.is_set():
            raise _CancelledError
        self._share = max(share, self._share)

    def build(self, page: Page) -> None:
        """The scenery and the music go on from the page before."""
        page.scenery = self._before.scenery
        page.scenery_opacity = self._before.scenery_opacity
        page.has_music = self._before.has_music
        waiting_message(page, self.title, lambda: self._share)
        if not self._finish:
            page.button_row([Button("cancel", _("Cancel"), self._back)])

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        self._may_work.set()
        if self._result.done() and not self._cancelled.is_set():
            try:
                self._done(self._result.result())
            except EXPECTED_ERRORS as error:
                self._tell(error)

    def _tell(self, error: Exception) -> None:
        if self._question:
            self._question.refuse(error)
            return
        buttons = [back_button(self._back)]
        if self._can_try_again and self._result.exception():
            buttons.insert(0, try_again_button(lambda: self._again().run()))
        self.window.show_view(failure_notice(error, buttons))

    def on_hide_view(self) -> None:
        sys.setswitchinterval(self._usual_switch_s)
        self._cancelled.set()
        self._may_work.set()

    def on_escape(self) -> None:
        if not self._finish:
            self._back()


def run_briefly(step: Callable[[], T], then: Callable[[T], None], back: Action, title: str = "") -> None:
    """Do a step that is usually quick, but may wait for the disk or the system. A failure leads `back`."""
    JobScreen(title or _("One moment"), lambda progress: step(), then, back, finish=True).run()


def store_setting(change: Action, then: Action, back: Action | None = None) -> None:
    """Write a setting, behind a bar if the database is busy. A failure leads `back`, or else on to `then`."""
    job = JobScreen(
        _("One moment"), lambda progress: change(), lambda stored: then(), back or then, finish=True
    )
    job.run(_A_COMMIT_S)


def show_when_loaded(screen: Screen, back: Action) -> None:
    """Show a screen that has many pictures, once a trial of its page has loaded them beside the frames."""
    trial = Page(screen.window)

    def show(_built: None) -> None:
        trial.discard()
        screen.window.show_view(screen)

    run_briefly(partial(screen.build, trial), show, back)
