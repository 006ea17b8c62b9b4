"""The screen that waits for a long job."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from ....assets.language import _
from ...errors import EXPECTED_ERRORS
from ...files import OnProgress
from .canvas import CENTRE
from .messages import message, moving_bar
from .page import Action, Button, Page, back_button
from .screen import Screen, failure_notice

T = TypeVar("T")
_BAR_WITHIN_S = 0.5
_A_MOMENT_S = 0.05


class _CancelledError(Exception):
    pass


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
        super().__init__()
        self.title = title
        self._done = done
        self._back = back
        self._finish = finish
        self._share = 0.0
        self._cancelled = threading.Event()
        # It waits for the bar, as it would hold the interpreter against each of the calls that draw it.
        self._may_work = threading.Event()

        def work() -> T:
            self._may_work.wait(_BAR_WITHIN_S)
            return job(self._progress)

        worker = ThreadPoolExecutor(1, thread_name_prefix="job")
        self._result = worker.submit(work)
        worker.shutdown(wait=False)

    def run(self) -> None:
        """Show the bar only if the job is not done within a moment."""
        self._may_work.set()
        if wait([self._result], _A_MOMENT_S).done:
            self._done(self._result.result())
        else:
            self._may_work.clear()
            self.window.show_view(self)

    def on_show_view(self) -> None:
        """The bar does not fade in, as it may be up for a single, long frame."""
        self.window.set_mouse_visible(True)
        self.rebuild(fade=False)

    def _progress(self, share: float) -> None:
        self._may_work.wait(_BAR_WITHIN_S)
        if self._cancelled.is_set():
            raise _CancelledError
        self._share = max(share, self._share)

    def build(self, page: Page) -> None:
        message(page, f"{self.title}…", "")
        moving_bar(page, CENTRE, 400, lambda: self._share)
        if not self._finish:
            page.button_row([Button("cancel", _("Cancel"), self._back)])

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        self._may_work.set()
        if self._result.done() and not self._cancelled.is_set():
            try:
                self._done(self._result.result())
            except EXPECTED_ERRORS as error:
                self.window.show_view(failure_notice(error, [back_button(self._back)]))

    def on_hide_view(self) -> None:
        self._cancelled.set()
        self._may_work.set()

    def on_escape(self) -> None:
        if not self._finish:
            self._back()
