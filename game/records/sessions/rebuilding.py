"""Works a session's rows out again from its folder, where no database has them."""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, fields
from datetime import datetime
from pathlib import Path

from ....assets.language import _
from ....decoding.settings import DecoderSettings
from ....drivers import StreamInfo
from ...errors import EXPECTED_ERRORS
from ...rules.progress.awards import Award
from ...rules.progress.history import RunResult
from ...rules.progress.journey import Progress
from ..database.rows import AwardRow, EffortRow, RunRow, SessionRows
from .log import SessionEnded
from .reading import RecordedRun, SessionFiles
from .setups import Setup

_DAMAGE = (*EXPECTED_ERRORS, OSError, ValueError, KeyError, TypeError)
_RESULT_COLUMNS = {field.name for field in fields(RunResult)} & RunRow.model_fields.keys()


def rebuild(folders: Iterable[Path], known: list[SessionRows], remarks: list[str]) -> list[SessionRows]:
    """The rows of one player's sessions, oldest first. Those that are `known` give the progress before them.

    A log does not hold a run's share of bad signal or its gauge, so these sessions have no part in the trend.
    """
    rebuilt: list[SessionRows] = []
    for folder in sorted(folders):
        try:
            rebuilt.append(_session(SessionFiles(folder), [*known, *rebuilt]))
        except _DAMAGE as error:
            cause = error if isinstance(error, EXPECTED_ERRORS) else _("It is damaged.")
            remarks.append(
                _("The session {session} is left out. {cause}").format(session=folder.name, cause=cause)
            )
    return rebuilt


def _session(files: SessionFiles, others: list[SessionRows]) -> SessionRows:
    files.check()
    facts = files.facts
    ends = files.logged(SessionEnded)
    session = SessionRows(
        id=files.folder.name,
        started=facts["started"],
        profile=facts["profile_name"],
        driver=facts["driver"],
        origin=facts["origin"],
        outcome=ends[-1].outcome if ends else "interrupted",
        study=facts.get("study"),
        setup=_setup_id(files),
        played_s=sum(run.seconds for run in files.runs),
    )
    earlier = [other for other in others if other.origin == session.origin and not other.study]
    earlier = sorted((other for other in earlier if _start(other) <= _start(session)), key=_start)
    progress = Progress(
        files.profile,
        [] if session.study else [result for other in earlier for result in _results(other)],
        [Award(**dict(award)) for other in earlier for award in other.awards],
    )
    for run in files.runs:
        row = RunRow(
            **dict(run) | {"stage_name": run.name, "spelled": run.spelled or "", "correct": run.right}
        )
        if run.stage == "training":
            row = _judged(row, run, session, progress)
        decoder = files.profile.decoder.name
        effort = EffortRow(
            seconds=run.seconds, decoder=decoder, stars=run.stars, focus=run.focus, part=run.measure
        )
        session.runs.append((row, effort))
    return session


def _judged(row: RunRow, run: RecordedRun, session: SessionRows, progress: Progress) -> RunRow:
    """A training run's row with what it meant for progress. Its awards are added to the session."""
    ids = {standing.name: standing.id for standing in progress.standings.values()}
    result = RunResult(
        stage_id=ids.get(run.name, run.name),
        stage_name=run.name,
        passed=bool(run.passed),
        repetitions=run.repetitions,
        next_repetitions=run.decision.repetitions if run.decision else run.repetitions,
        day=_start(session).date(),
        stars=run.stars,
        focus=run.focus,
        next_challenge=run.challenge,
    )
    awards = list(run.awards)
    if run.name in ids:
        news = progress.record(result)
        result = news.result
        awards = awards or news.awards
        if not progress.current:
            progress.reopen()
    session.awards += [AwardRow(**asdict(award)) for award in awards]
    judged = {key: value for key in _RESULT_COLUMNS if (value := getattr(result, key)) is not None}
    return row.model_copy(update=judged)


def _start(session: SessionRows) -> datetime:
    started = datetime.fromisoformat(session.started)
    return started if started.tzinfo else started.astimezone()


def _results(session: SessionRows) -> list[RunResult]:
    return [
        RunResult(
            day=_start(session).date(),
            stars=effort.stars if effort else None,
            focus=effort.focus if effort else None,
            **run.model_dump(include=_RESULT_COLUMNS),
        )
        for run, effort in session.runs
        if run.stage == "training"
    ]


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
