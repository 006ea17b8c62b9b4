"""Reads from the logs how much of its profile a session, with those that it resumes, has played."""

from dataclasses import dataclass

from ...errors import GameError
from ...rules.flashing.run import Run
from ...rules.progress.coverage import Coverage
from ...rules.schema.stage import CalibrationMode
from . import log
from .reading import SessionFiles
from .record import StoredSession


@dataclass
class LoggedRun:
    """A finished run of the stage with this `index`. It was `refitted` if a fit came straight after it."""

    files: SessionFiles
    index: int
    run: Run
    passed: bool
    mode: CalibrationMode
    selections: list[int]
    next_repetitions: int
    refitted: bool = False


def logged_runs(files: SessionFiles) -> list[LoggedRun]:
    """The finished runs of a study's session, and of those that it resumes."""
    return [run for session in files.with_earlier() for run in _own_runs(session)]


def _own_runs(files: SessionFiles) -> list[LoggedRun]:
    profile = files.profile
    modes = files.decoder_modes
    runs: list[LoggedRun] = []
    index = 0
    decoder = None
    decision = None
    selections: list[log.SelectionMade] = []
    for event in files.log_events:
        if isinstance(event, log.StageReached):
            index = event.index
        elif isinstance(event, log.RunStarted):
            decoder = event.decoder
            decision = None
            selections = []
        elif isinstance(event, log.SelectionMade):
            selections.append(event)
        elif isinstance(event, log.DecisionMade):
            decision = event
        elif isinstance(event, log.DecoderFitted) and runs:
            runs[-1].refitted = True
        elif isinstance(event, log.RunFinished):
            stage = profile.stages[index]
            choices = tuple(selection.by_repetitions for selection in selections if selection.by_repetitions)
            run = Run(event.stage, event.name, event.kind, event.target, event.repetitions, choices)
            passed = event.passed is not False
            if stage.kind == "evaluation":
                passed = stage.is_won_by(run, profile.abstain)
            runs.append(
                LoggedRun(
                    files,
                    index,
                    run,
                    passed,
                    mode=modes.get(decoder or "", stage.mode),
                    selections=[selection.selection for selection in selections],
                    next_repetitions=decision.repetitions if decision else run.repetitions,
                )
            )
    return runs


def coverage_of(files: SessionFiles) -> Coverage:
    coverage = Coverage(files.profile)
    for logged in logged_runs(files):
        coverage.runs[logged.index].append((logged.run, logged.passed))
    for session in files.with_earlier():
        coverage.stage = max([coverage.stage, *(event.index for event in session.logged(log.StageReached))])
        coverage.tasks |= {(task.phase, task.name) for task in session.tasks}
    return coverage


def is_completed(session: StoredSession) -> bool:
    """Whether a study's session counts: it was completed, or it broke off with nothing left to play."""
    if session.outcome not in ("stopped", "interrupted"):
        return session.outcome == "completed"
    try:
        return coverage_of(SessionFiles(session.folder)).is_whole
    except GameError:
        return False
