"""Tidy CSV: a table for each kind of thing, with one row for each."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from ....drivers.events import MISSING
from ...files import new_file, new_folder
from ..reading import SessionFiles
from ..roster import Roster
from ..store import Player, Store, StoredSession
from .backup import add_files

_IDS = ("player", "session")
COLUMNS = {
    "sessions": (
        *_IDS,
        "started",
        "profile",
        "driver",
        "origin",
        "outcome",
        "seconds",
        "channels",
        "rate_hz",
    ),
    "runs": (
        *(*_IDS, "run", "stage", "name", "kind", "symbols", "target", "spelled", "repetitions", "seconds"),
        *("stars", "focus", "next_repetitions", "reason"),
    ),
    "accuracy": (*_IDS, "run", "repetitions", "accuracy"),
    "selections": (*_IDS, "run", "selection", "cue", "chosen", "right", "feedback", "flashes", "late_frames"),
    "flashes": (
        *(*_IDS, "selection", "onset", "duration", "trial_type", "cells", "cue"),
        *("score", "frozen_score", "planned_onset", "late_frames"),
    ),
    "trials": (
        *(*_IDS, "phase", "name", "onset", "duration", "practice", "interval_s", "coherence", "side"),
        *("result", "response_s", "exact", "false_alarms", "late_frames"),
    ),
    "answers": (*_IDS, "phase", "name", "question", "value"),
}
_NAMED = {"players": ("player", "name", "profile", "archived"), "notes": ("player", "written", "text")}
Row = Mapping[str, object]


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula, so that gets an apostrophe."""
    if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@＝＋－＠"):  # noqa: RUF001
        return "'" + value
    return int(value) if isinstance(value, bool) else value


@contextmanager
def csv_table(path: Path, columns: Sequence[str]) -> Iterator[Callable[[Row], object]]:
    """Yields what writes a row."""
    # The byte-order mark tells Excel that this is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        (writer := csv.writer(file)).writerow(columns)
        yield lambda row: writer.writerow([_cell(row.get(key)) for key in columns])


def flash_rows(files: SessionFiles) -> Iterator[dict[str, object]]:
    """Each flash with its score and timing, where those were written."""
    more = [{row["onset"]: row for row in files.table(name)} for name in ("scores.tsv", "timing.tsv")]
    for event in files.events:
        if event.trial_type != "boundary" and event.onset_s < files.seconds:
            known = {
                key: value for table in more for key, value in table.get(f"{event.onset_s:.6f}", {}).items()
            }
            yield {key: None if value == MISSING else float(value) for key, value in known.items()} | {
                "onset": event.onset_s,
                "duration": event.duration_s,
                "trial_type": event.trial_type,
                "selection": event.selection,
                "cells": " ".join(event.cells) or None,
                "cue": event.cue,
            }


def _rows(session: StoredSession, named: bool) -> Iterator[tuple[str, Row]]:
    """A session's rows, each with its table. Free spelling may well be a name, so it needs `named`."""
    files = SessionFiles(session.folder)
    described = {"started": session.started.isoformat(), "seconds": round(files.seconds, 3)}
    yield "sessions", vars(session) | described | {"channels": len(files.channels), "rate_hz": files.rate_hz}
    for run in files.runs:
        row = dict(run, spelled=run.spelled if run.target or named else None)
        if run.decision:
            row |= {"next_repetitions": run.decision.repetitions, "reason": run.decision.reason}
        yield "runs", row
        for count, share in enumerate(run.accuracy_by_repetitions, 1):
            yield "accuracy", {"run": run.run, "repetitions": count, "accuracy": share}
    for selection in files.selections.values():
        chosen = selection.chosen if selection.cue or named else None
        yield "selections", dict(selection, chosen=chosen, right=selection.is_right)
    yield from (("flashes", row) for row in flash_rows(files))
    for task in files.tasks:
        yield from (("trials", dict(task) | dict(trial)) for trial in task.trials)
        for question, value in task.answers.items():
            yield "answers", dict(task, question=question, value=value)


def _named_rows(store: Store, players: Iterable[Player]) -> Iterator[tuple[str, Row]]:
    for player in players:
        yield "players", vars(player) | {"player": player.id}
        for note in reversed(Roster(store).notes(player)):
            yield "notes", {"player": player.id, "written": note.written.isoformat(), "text": note.text}


def export_csv(
    store: Store,
    sessions: list[StoredSession],
    named: list[Player],
    folder: Path,
    progress: Callable[[float], None],
) -> None:
    """Only the `named` players' names and notes are written."""
    with new_folder(folder) as draft, ExitStack() as files:
        tables = {
            name: files.enter_context(csv_table(draft / f"{name}.csv", columns))
            for name, columns in (COLUMNS | (_NAMED if named else {})).items()
        }
        for name, row in _named_rows(store, named):
            tables[name](row)
        for done, session in enumerate(sessions, 1):
            for name, row in _rows(session, bool(named)):
                tables[name]({**row, "player": session.player_id, "session": session.folder.name})
            progress(done / len(sessions))


def export_player(store: Store, player: Player, file: Path, progress: Callable[[float], None]) -> None:
    """All that is kept about one player: their tables, with name and notes, and their folder."""
    with (
        new_file(file) as draft,
        ZipFile(draft, "w", ZIP_DEFLATED, strict_timestamps=False) as archive,
        TemporaryDirectory() as scratch,
    ):
        tables = Path(scratch, "tables")
        folder = store.player_folder(player)
        export_csv(store, store.sessions(player)[::-1], [player], tables, lambda done: progress(done / 2))
        add_files(archive, tables.parent, sorted(tables.iterdir()), lambda _: None)
        add_files(archive, folder.parent, sorted(folder.rglob("*")), lambda done: progress((1 + done) / 2))
