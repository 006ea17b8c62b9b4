"""What happens when play is interrupted: by the player's pause, a lost signal or a full disk."""

from math import ceil

from ....drivers import DriverError
from ...errors import GameError
from .scenes import CannotSave, Paused, Scene, SignalBack, SignalLost
from .timeline import AnotherGameError, BrokenSignalError, PauseError, Steps, Timeline

_RESUME_AFTER_S = 3


def cause_of(timeline: Timeline, interruption: PauseError | BrokenSignalError) -> str:
    """The log's word for an interruption."""
    if timeline.pipeline.storage_fault:
        return "disk"
    return "pause" if isinstance(interruption, PauseError) else "signal"


def stay_paused(timeline: Timeline) -> Steps[None]:
    """Wait until the player goes on. They may look at the signal check, or raise `AnotherGameError`.

    A rest that the therapist has asked for takes the pause's place.
    """
    if timeline.owed_rest and not timeline.is_held:
        yield from timeline.owed_rest()
        return
    while answer := (yield from timeline.ask(Paused(timeline.has_other_games))):
        if answer == "another-game":
            raise AnotherGameError
        yield from timeline.check_signal(in_pause=True)


def recover(timeline: Timeline, patience_s: float) -> Steps[None]:
    """Say what is wrong until it is put right, and then count down. Raises the fault if it lasts."""
    deadline_s = timeline.shown_s + patience_s

    def scene() -> Scene:
        if storage_fault := timeline.pipeline.storage_fault:
            return CannotSave(storage_fault)
        return SignalLost(timeline.fault or "", timeline.link.waiting_for)

    while True:
        yield from timeline.wait_for(lambda: not timeline.fault or timeline.shown_s > deadline_s, scene)
        if timeline.shown_s > deadline_s and (fault := timeline.fault):
            raise GameError(fault) if timeline.pipeline.storage_fault else DriverError(fault)
        yield from _count_down(timeline)
        if not timeline.fault:
            return


def _count_down(timeline: Timeline) -> Steps[None]:
    resume_s = timeline.shown_s + _RESUME_AFTER_S
    timeline.forget_answer()
    try:
        yield from timeline.wait_for(
            lambda: bool(timeline.has_answer or timeline.fault or timeline.shown_s >= resume_s),
            lambda: SignalBack(ceil(resume_s - timeline.shown_s)),
        )
    except PauseError:
        yield from stay_paused(timeline)
