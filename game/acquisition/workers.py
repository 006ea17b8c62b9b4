"""Where filtering, disk writes and fitting happen: beside the frames, or in line on a virtual clock."""

import queue
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Protocol, TypeVar

from ...assets.language import _
from ..errors import GameError

T = TypeVar("T")
Job = Callable[[], object]

# Each pump has a fixed cost, so they are rare until somebody waits for one.
_PUMP_EVERY_S = 0.05
_HURRIED_EVERY_S = 0.002
_HURRY_FOR_S = 0.05
_CLOSE_WITHIN_S = 10


class Worker(Protocol):
    def defer(self, job: Job) -> None:
        """Run a job, in order with the others and never during a pump."""

    def compute(self, job: Callable[[], T]) -> Future[T]:
        """Run a long job without holding up the pump."""

    def catch_up(self, hurry: bool = False) -> None:
        """The caller is waiting for data, and in a `hurry`, for the very moment at which it comes."""

    def check(self) -> None:
        """Raise whatever has gone wrong in the background."""

    def close(self, last: Job) -> None:
        """Finish the jobs, run the last one, and stop."""


def _fulfil(future: Future[T], job: Callable[[], T]) -> None:
    try:
        future.set_result(job())
    except Exception as error:
        future.set_exception(error)


class InlineWorker:
    def __init__(self, pump: Job) -> None:
        self._pump = pump

    def defer(self, job: Job) -> None:
        job()

    def compute(self, job: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        _fulfil(future, job)
        return future

    def catch_up(self, hurry: bool = False) -> None:
        self._pump()

    def check(self) -> None:
        pass

    def close(self, last: Job) -> None:
        last()


class ThreadWorker:
    """After a failure the pump stops, but jobs still run, so that what is known gets written."""

    def __init__(self, pump: Job) -> None:
        self._pump = pump
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._errors: list[Exception] = []
        self._hurry_until_s = 0.0
        self._thread = threading.Thread(target=self._work, name="acquisition", daemon=True)
        self._thread.start()

    def defer(self, job: Job) -> None:
        self._jobs.put(job)

    def compute(self, job: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        threading.Thread(target=_fulfil, args=(future, job), name="fitting").start()
        return future

    def catch_up(self, hurry: bool = False) -> None:
        if hurry:
            self._hurry_until_s = time.monotonic() + _HURRY_FOR_S
        if self._jobs.empty() and not self._errors:
            self._jobs.put(self._pump)

    def check(self) -> None:
        if self._errors:
            raise self._errors[0]

    def close(self, last: Job) -> None:
        self._jobs.put(last)
        self._jobs.put(None)
        self._thread.join(_CLOSE_WITHIN_S)
        if self._thread.is_alive():
            message = _("The session's files were not finished within {close_within_s} s.")
            raise GameError(message.format(close_within_s=_CLOSE_WITHIN_S))
        self.check()

    def _work(self) -> None:
        while True:
            try:
                hurried = time.monotonic() < self._hurry_until_s
                job = self._jobs.get(timeout=_HURRIED_EVERY_S if hurried else _PUMP_EVERY_S)
            except queue.Empty:
                if self._errors:
                    continue
                job = self._pump
            if job is None:
                return
            try:
                job()
            except Exception as error:
                self._errors.append(error)
