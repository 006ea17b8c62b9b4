"""Reads from the logs how much of its profile a session, with those that it resumes, has played."""

from ...errors import GameError
from ...rules.progress.coverage import Coverage
from ...rules.schema.profile import Profile
from . import log
from .reading import LoggedRun, SessionFiles
from .record import StoredSession


def has_passed(run: LoggedRun, profile: Profile) -> bool:
    """Whether a run counts toward its stage. The log says so only for training."""
    stage = profile.stages[run.stage_index]
    return stage.is_won_by(run, profile.abstain) if stage.kind == "evaluation" else run.passed is not False


def coverage_of(files: SessionFiles) -> Coverage:
    """What a study's session has played, together with those that it resumes."""
    coverage = Coverage(files.profile)
    for session in files.with_earlier():
        for run in session.runs:
            coverage.runs[run.stage_index].append((run, has_passed(run, session.profile)))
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
