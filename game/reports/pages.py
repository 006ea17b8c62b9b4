"""Gathers a report's parts, and writes its page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ...assets.language import _
from ..errors import EXPECTED_ERRORS, GameError
from ..files import OnProgress, new_file
from ..records.caseload import comparable_sizes, sessions_that_count
from ..records.log import NoticeGiven, SelectionAbandoned
from ..records.reading import SessionFiles
from ..records.roster import Roster
from ..records.store import Player, Store, StoredSession
from ..wording import electrode_state, game_name
from . import figures, summary
from .attention import Attention
from .counting import Counts
from .erp import BASELINE, FEWEST_FLASHES, Erps, electrode_faults, phase_name
from .html import render
from .performance import FEWEST_SELECTIONS, Performance, timing_of
from .tasks import comparisons


def write_session_report(session: StoredSession, out: Path, progress: OnProgress) -> None:
    files = SessionFiles(session.folder)
    performance = Performance([files])
    erps = Erps(files, lambda done: progress(0.6 * done)) if Erps.can_measure(files) else None
    attention = Attention([files])
    sentences = summary.of_session(
        session, files.seconds / 60, performance, attention, erps, timing_of(files)
    )
    facts = {
        "name": session.player_name,
        "summary": sentences,
        "attention": attention,
        "tasks": [(session, comparisons(files))],
    }
    _write(out, facts, [session], files, performance, erps, lambda done: progress(0.6 + 0.4 * done))


def write_player_report(store: Store, player: Player, out: Path, progress: OnProgress) -> None:
    """Write the report over time. A session that cannot be read is named, and left out.

    The EEG of only one session at a time is in memory.
    """
    candidates = sessions_that_count(store, player)
    sessions = []
    all_files = []
    rows = []
    skipped = []
    erps = None
    for number, session in enumerate(candidates):

        def part(done: float, before: int = number) -> None:
            progress(0.7 * (before + done) / len(candidates))

        try:
            files = SessionFiles(session.folder)
            measured = Erps(files, part) if Erps.can_measure(files) else None
        except EXPECTED_ERRORS as error:
            skipped.append(
                _("The session of {day} is left out. {cause}").format(
                    day=f"{session.started:%d %b %Y}", cause=error
                )
            )
            continue
        erps = measured
        sessions.append(session)
        all_files.append(files)
        rows.append(_row(session, files, erps))
    if not sessions:
        raise GameError(
            skipped[0]
            if skipped
            else _("{name} has not finished a run yet, so there is nothing to report.").format(
                name=player.name
            )
        )
    performance = Performance(all_files)
    attention = Attention(all_files)
    minutes = [files.seconds / 60 for files in all_files]
    series = {"response": comparable_sizes(sessions)}
    facts = {
        "name": player.name,
        "summary": summary.of_player(sessions, minutes, performance, attention) + skipped,
        "attention": attention,
        "history": rows,
        "tasks": [(row["session"], row["tasks"]) for row in rows],
        "history_chart": figures.over_time(
            series | {key: [row["series"][key] for row in rows] for key in rows[0]["series"]}
        ),
        "notes": Roster(store).notes(player),
    }
    _write(out, facts, sessions, all_files[-1], performance, erps, lambda done: progress(0.7 + 0.3 * done))


def _row(session: StoredSession, files: SessionFiles, erps: Erps | None) -> dict[str, Any]:
    performance = Performance([files])
    peak = erps.peak(None) if erps else None
    ratios = erps.ratios("training") if erps else {}
    repetitions = [run.repetitions for run in performance.runs]
    series = {
        "lapses": Attention([files]).lapses.share,
        "accuracy": performance.hits.share,
        "repetitions": float(np.mean(repetitions)) if repetitions else None,
        "amplitude_uv": peak.amplitude_uv if peak else None,
        "latency_ms": peak.latency_ms if peak and peak.clear else None,
        "target_power": ratios.get("target_power"),
        "nontarget_alpha": ratios.get("nontarget_alpha"),
        "bad_signal": session.bad_signal,
    }
    title = files.facts["profile"]["title"]
    return {
        "session": session,
        "title": title,
        "minutes": files.seconds / 60,
        "hits": performance.hits,
        "counted": Counts([files]).within(0),
        "bits_a_minute": performance.bits_a_minute,
        "series": series,
        "tasks": comparisons(files),
    }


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
        **{"history": None, "notes": []} | facts,
        session=sessions[-1],
        origins={session.origin for session in sessions},
        files=latest,
        performance=performance,
        erps=erps,
        charts=charts,
        timing=timing,
        worst_ms=timing and np.percentile(np.abs(timing.errors_ms), 99),
        faults=electrode_faults(latest),
        abandoned=len(latest.logged(SelectionAbandoned)),
        notices=latest.facts["notices"] + [notice.message for notice in latest.logged(NoticeGiven)],
        phase_name=phase_name,
        electrode_state=electrode_state,
        game_name=game_name,
        BASELINE=BASELINE,
        FEWEST_FLASHES=FEWEST_FLASHES,
        FEWEST_SELECTIONS=FEWEST_SELECTIONS,
    )
    with new_file(out, replace=True) as draft:
        draft.write_text(page, encoding="utf-8")
    progress(1)
