"""Works a session's record out from its log, for a folder of an earlier release or one that has lost it."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ....assets.language import _
from ....decoding.settings import DecoderSettings
from ....drivers import StreamInfo
from ...errors import EXPECTED_ERRORS
from ...files import NewerError
from ...rules.progress.awards import Award
from ...rules.progress.journey import Progress
from .log import SessionEnded
from .reading import RecordedRun, SessionFiles
from .record import RESULT_FIELDS, RunRecord, SessionRecord, read_record
from .setups import Setup

_DAMAGE = (*EXPECTED_ERRORS, OSError, ValueError, KeyError, TypeError)


def records_in(
    folders: Iterable[Path], known: list[SessionRecord], remarks: list[str]
) -> list[SessionRecord]:
    """The records in one player's folders. Those that are `known` give the progress before a rebuilt one.

    A log does not hold a run's gauge, so a session that is rebuilt from it has no part in the trend.
    """
    found: list[SessionRecord] = []
    for folder in sorted(folders):
        try:
            found.append(read_record(folder) or _rebuilt(SessionFiles(folder), [*known, *found]))
        except NewerError:
            raise
        except _DAMAGE as error:
            cause = error if isinstance(error, EXPECTED_ERRORS) else _("It is damaged.")
            remarks.append(
                _("The session {session} is left out. {cause}").format(session=folder.name, cause=cause)
            )
    return found


def _rebuilt(files: SessionFiles, others: list[SessionRecord]) -> SessionRecord:
    files.check()
    facts = files.facts
    ends = files.logged(SessionEnded)
    session = SessionRecord(
        id=files.folder.name,
        started=facts["started"],
        profile=facts["profile_name"],
        driver=facts["driver"],
        origin=facts["origin"],
        outcome=ends[-1].outcome if ends else None,
        study=facts.get("study"),
        setup=_setup_id(files),
        played_s=sum(run.seconds for run in files.runs),
    )
    progress = _progress_before(session, files, others)
    runs = []
    awards: list[Award] = []
    for logged in files.runs:
        run = RunRecord(
            **dict(logged) | {"spelled": logged.spelled or ""},
            stage_name=logged.name,
            correct=logged.right,
            decoder=files.profile.decoder.name,
            part=logged.measure,
            bad_signal=0,
        )
        if run.stage == "training":
            run, earned = _judged(run, logged, session, progress)
            awards += earned
        runs.append(run)
    return session.model_copy(update={"runs": tuple(runs), "awards": tuple(awards)})


def _progress_before(session: SessionRecord, files: SessionFiles, others: list[SessionRecord]) -> Progress:
    earlier = [
        other
        for other in sorted(others, key=lambda other: other.started.timestamp())
        if other.origin == session.origin and not other.study and other.id != session.id
        if other.started.timestamp() <= session.started.timestamp()
    ]
    results = [run.result_on(other.started.date()) for other in earlier for run in other.training]
    awards = [award for other in earlier for award in other.awards]
    return Progress(files.profile, [] if session.study else results, awards)


def _judged(
    run: RunRecord, logged: RecordedRun, session: SessionRecord, progress: Progress
) -> tuple[RunRecord, list[Award]]:
    """A training run with what it meant for progress, and the awards that it earned."""
    ids = {standing.name: standing.id for standing in progress.standings.values()}
    decided = {
        "stage_id": ids.get(logged.name, logged.name),
        "next_repetitions": logged.decision.repetitions if logged.decision else logged.repetitions,
        "next_challenge": logged.challenge,
    }
    run = run.model_copy(update=decided)
    if logged.name not in ids:
        return run, list(logged.awards)
    news = progress.record(run.result_on(session.started.date()))
    if not progress.current:
        progress.reopen()
    judged = {name: getattr(news.result, name) for name in RESULT_FIELDS}
    return run.model_copy(update=judged), list(logged.awards) or news.awards


def _setup_id(files: SessionFiles) -> str | None:
    facts = files.facts
    with suppress(*_DAMAGE):
        for path in sorted(files.folder.glob("decoder-*.json")):
            settings = DecoderSettings(**json.loads(path.read_text(encoding="utf-8"))["settings"])
            info = StreamInfo(files.channels, files.rate_hz, facts["reference"])
            delay_s = facts.get("delay_s", 0)
            return Setup(
                facts["driver"], facts["origin"], info, settings, files.profile.first_mode, delay_s
            ).id
    return None
