"""Gathers a report's parts, and writes its page."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ...assets.language import _
from ..errors import EXPECTED_ERRORS, GameError
from ..files import OnProgress, new_file
from ..records.database.entries import Note
from ..records.database.store import Player, Store
from ..records.players.caseload import comparable_amplitudes, sessions_that_count
from ..records.players.results import Results
from ..records.sessions.damage import incomplete, left_out
from ..records.sessions.log import DecisionMade, NoticeGiven, SelectionAbandoned
from ..records.sessions.reading import SessionFiles, removal_of
from ..records.sessions.record import StoredSession
from ..rules.controllers import Decision
from ..wording import electrode_state, game_name, reason_for
from . import course, figures, summary
from .attention import Attention
from .erp import BASELINE, FEWEST_FLASHES, Erps, electrode_faults, phase_name
from .html import render
from .measures import Measures, kept_measures, measure, measures_of
from .performance import FEWEST_SELECTIONS, Performance, timing_of

Logged = tuple[StoredSession, SessionFiles, Measures]


def write_session_report(
    session: StoredSession, out: Path, progress: OnProgress, notes: Sequence[Note] = ()
) -> list[str]:
    """Write the report on one session, with the `notes` that are on it. Returns remarks on damage."""
    files = SessionFiles(session.folder)
    files.check()
    performance = Performance([files])
    erps = Erps(files, lambda done: progress(0.6 * done)) if Erps.can_measure(files) else None
    measures = kept_measures(session.folder) or measure(session, files, erps)
    attention = Attention([(files, measures.selection_minutes)])
    sentences = summary.of_session(session, measures.minutes, performance, attention, erps, timing_of(files))
    if files.removal:
        sentences.append(_("This session's EEG is not on this computer, so the report has no waveforms."))
    if not session.counts:
        sentences.insert(
            0, _("A therapist has excluded this session, so it counts in no trend or other report.")
        )
    facts = {
        "name": session.player_name,
        "notes": [note for note in notes if note.session == session.id],
        "summary": [*sentences, *summary.of_headset(files.channels), *files.damage],
        "attention": attention,
        "tasks": [(session, measures.tasks)],
    }
    _write(out, facts, [session], files, performance, erps, lambda done: progress(0.6 + 0.4 * done))
    return [incomplete(session, cause) for cause in files.damage]


def write_player_report(
    store: Store, player: Player, out: Path, progress: OnProgress, notes: Sequence[Note] = ()
) -> list[str]:
    """Write the report over time, and return its remarks on damage. Only its latest EEG is read again."""
    remarks: list[str] = []
    measured = _measured(sessions_that_count(store, player), remarks, lambda done: progress(0.6 * done))
    if not (logged := _logged(measured, remarks)):
        if remarks or measured:
            raise GameError(remarks[0] if remarks else _("Every session has been removed."))
        message = _("{name} has not finished a run yet, so there is nothing to report.")
        raise GameError(message.format(name=player.name))
    sessions = [session for session, _measures in measured]
    rows = [measures for _session, measures in measured]
    performance = Performance([files for _session, files, _measures in logged])
    attention = Attention([(files, measures.selection_minutes) for _session, files, measures in logged])
    shown, latest, erps = _latest_eeg(logged, remarks)
    series = {key: [row.series.get(key) for row in rows] for key in rows[-1].series}
    facts = {
        "name": player.name,
        "summary": [
            course.plan_kept(sessions, rows[-1].days_a_week),
            *course.levels_reached(Results(store, player, sessions[-1].origin)),
            *course.changes(sessions, rows),
            *summary.of_player(sessions, [row.minutes for row in rows], performance, attention),
            *summary.of_headset(latest.channels),
            *course.exclusions(store.sessions(player)),
            *remarks,
        ],
        "attention": attention,
        "history": measured,
        "eeg_of": shown,
        "tasks": [(session, measures.tasks) for session, measures in measured],
        "history_chart": figures.over_time({"response": comparable_amplitudes(sessions), **series}),
        "notes": notes,
    }
    _write(out, facts, sessions, latest, performance, erps, lambda done: progress(0.7 + 0.3 * done))
    return remarks


def _measured(
    sessions: list[StoredSession], remarks: list[str], progress: OnProgress
) -> list[tuple[StoredSession, Measures]]:
    """Each session with its measures. One that has none, and cannot be read, is named and left out."""
    measured = []
    for number, session in enumerate(sessions):
        progress(number / len(sessions))
        try:
            measured.append((session, measures_of(session)))
        except EXPECTED_ERRORS as error:
            remarks.append(left_out(session, error))
    return measured


def _logged(measured: list[tuple[StoredSession, Measures]], remarks: list[str]) -> list[Logged]:
    """The sessions whose turns can still be read from their logs."""
    logged = []
    for session, measures in measured:
        removal = removal_of(session.folder)
        if removal and removal.what == "session":
            continue
        try:
            files = SessionFiles(session.folder)
            if not files.log_events:
                files.check()
        except EXPECTED_ERRORS as error:
            remarks.append(incomplete(session, str(error)))
            continue
        files.note_obvious_damage()
        remarks += [incomplete(session, cause) for cause in files.damage]
        logged.append((session, files, measures))
    return logged


def _latest_eeg(logged: list[Logged], remarks: list[str]) -> tuple[StoredSession, SessionFiles, Erps | None]:
    """The latest session whose EEG can be read, or else the latest, with its waves."""
    for session, files, _measures in reversed(logged):
        try:
            if files.sample_count:
                return session, files, Erps(files) if Erps.can_measure(files) else None
        except EXPECTED_ERRORS as error:
            remarks.append(incomplete(session, str(error)))
    return logged[-1][0], logged[-1][1], None


def _write(
    out: Path,
    facts: dict[str, Any],
    sessions: list[StoredSession],
    latest: SessionFiles,
    performance: Performance,
    erps: Erps | None,
    progress: OnProgress,
) -> None:
    wanted: dict[str, Callable[[], str | None]] = {}
    if performance.selections:
        wanted["accuracy"] = lambda: figures.accuracy(performance)
    if any(span.response for span in facts["attention"].spans):
        wanted["attention"] = lambda: figures.attention(facts["attention"].spans)
    if performance.runs:
        wanted["difficulty"] = lambda: figures.difficulty(performance)
    if erps and erps.flashes(None, True) is not None:
        wanted["waveforms"] = lambda: figures.waveforms(erps)
        wanted["ersp"] = lambda: figures.ersp(erps.ersp_db(), erps.phases, erps.responses.spectra_times_s)
        if erps.flashes(None, False) is not None:
            wanted |= {"channels": lambda: figures.channels(erps), "maps": lambda: figures.scalp_maps(erps)}
    charts = {}
    for name, draw in wanted.items():
        charts[name] = draw()
        progress(len(charts) / (len(wanted) + 1))
    timing = timing_of(latest)
    page = render(
        "report.html",
        **{"history": None} | facts,
        session=sessions[-1],
        origins={session.origin for session in sessions},
        files=latest,
        performance=performance,
        erps=erps,
        charts=charts,
        timing=timing,
        worst_ms=timing and np.percentile(np.abs(timing.errors_ms), 99),
        faults=electrode_faults(latest),
        breaks=_breaks(latest),
        abandoned=len(latest.logged(SelectionAbandoned)),
        notices=latest.facts["notices"] + [notice.message for notice in latest.logged(NoticeGiven)],
        phase_name=phase_name,
        electrode_state=electrode_state,
        game_name=game_name,
        reason_of=_reason_of,
        BASELINE=BASELINE,
        FEWEST_FLASHES=FEWEST_FLASHES,
        FEWEST_SELECTIONS=FEWEST_SELECTIONS,
    )
    with new_file(out, replace=True) as draft:
        draft.write_text(page, encoding="utf-8")
    progress(1)


def _reason_of(made: DecisionMade) -> str:
    if not made.code:
        return made.reason
    return reason_for(Decision(made.repetitions, made.code, made.numbers, made.limited))


def _breaks(files: SessionFiles) -> int | None:
    with suppress(*EXPECTED_ERRORS):
        return len(files.breaks_s)
    return None
