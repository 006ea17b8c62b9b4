"""Screens that say one thing, and that wait for a long job."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

from ...acquisition.workers import fulfil
from ...errors import EXPECTED_ERRORS
from ..play.briefing import message, moving_bar
from .canvas import CENTRE
from .page import Action, Page
from .screen import Screen
from .theme import Ink

T = TypeVar("T")
OnProgress = Callable[[float], None]


class Notice(Screen):
    """Escape does what the last button does."""

    def __init__(self, title: str, text: str, actions: dict[str, Action], ink: Ink = Ink.TEXT) -> None:
        super().__init__()
        self.title, self._text, self._actions, self._ink = title, text, actions, ink

    def build(self, page: Page) -> None:
        message(page, self.title, self._text, self._ink)
        page.button_row(self._actions)

    def on_escape(self) -> None:
        list(self._actions.values())[-1]()


class _CancelledError(Exception):
    pass


class JobScreen(Screen, Generic[T]):
    """Runs the job beside the frames. Leaving the screen ends it at its next word of progress."""

    def __init__(
        self, title: str, job: Callable[[OnProgress], T], done: Callable[[T], None], back: Action
    ) -> None:
        super().__init__()
        self.title, self._done, self._back = title, done, back
        self._share, self._cancelled = 0.0, False
        self._result: Future[T] = Future()
        threading.Thread(target=fulfil, args=(self._result, lambda: job(self._progress)), name=title).start()

    def _progress(self, share: float) -> None:
        if self._cancelled:
            raise _CancelledError
        self._share = max(share, self._share)

    def build(self, page: Page) -> None:
        message(page, f"{self.title}…", "")
        moving_bar(page, CENTRE, 400, lambda: self._share)
        page.button_row({"Cancel": self._back})

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        if self._result.done() and not self._cancelled:
            try:
                self._done(self._result.result())
            except EXPECTED_ERRORS as error:
                self.window.show_view(
                    Notice("That did not work", str(error), {"Back": self._back}, Ink.AMBER)
                )

    def on_hide_view(self) -> None:
        self._cancelled = True

    def on_escape(self) -> None:
        self._back()
