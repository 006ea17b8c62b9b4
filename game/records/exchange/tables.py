"""Exports tidy CSV tables: one each for sessions, runs, selections, flashes and so on."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from ...files import OnProgress, new_folder
from ..database.store import Player, Store
from ..players.notes import notes_on
from ..sessions.damage import readable
from ..sessions.reading import SessionFiles
from ..sessions.record import StoredSession
from .pseudonyms import Pseudonyms, StandIns

# The byte-order mark tells Excel that this is UTF-8.
ENCODING = "utf-8-sig"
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
    "pictures": (*_IDS, "onset", "half", "picture", "is_target", "response_s"),
    "answers": (*_IDS, "phase", "name", "question", "value"),
}
_NAMED = {"players": ("player", "name", "profile", "archived"), "notes": ("player", "written", "text")}
Row = Mapping[str, object]


@dataclass
class Exported:
    """An export's result: the ids of the `sessions` written, and `remarks` on what was left out."""

    sessions: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)


def is_formula(text: str) -> bool:
    """Whether a spreadsheet would run this text as a formula."""
    return text.lstrip()[:1] in tuple("=+-@＝＋－＠")  # noqa: RUF001


def _cell(value: object) -> object:
    """A value as it is written. Text that a spreadsheet would run as a formula gets an apostrophe."""
    if isinstance(value, str) and is_formula(value):
        return "'" + value
    return int(value) if isinstance(value, bool) else value


@contextmanager
def csv_table(path: Path, columns: Sequence[str]) -> Iterator[Callable[[Row], object]]:
    """Open a CSV file with these columns, and yield a function that writes one row."""
    with path.open("w", encoding=ENCODING, newline="") as file:
        yield _row_writer(file, columns)


def _row_writer(file: IO[str], columns: Sequence[str]) -> Callable[[Row], object]:
    writer = csv.writer(file)
    writer.writerow(columns)
    return lambda row: writer.writerow([_cell(row.get(key)) for key in columns])


def flash_rows(files: SessionFiles, stand_ins: StandIns | None) -> Iterator[dict[str, object]]:
    """A row for each flash, with any score and timing. `stand_ins` make the rows pseudonymous."""
    more = [{row["onset"]: row for row in files.table(name)} for name in ("scores.tsv", "timing.tsv")]
    seconds = files.seconds
    for event in files.events:
        if event.trial_type != "boundary" and event.onset_s < seconds:
            onset_s = float(f"{event.onset_s:.6f}")
            known = {key: value for table in more for key, value in table.get(onset_s, {}).items()}
            row: dict[str, object] = {
                **known,
                "onset": event.onset_s,
                "duration": event.duration_s,
                "trial_type": event.trial_type,
                "selection": event.selection,
                "cells": " ".join(event.cells) or None,
                "cue": event.cue,
            }
            yield row | stand_ins.for_flash(event) if stand_ins else row


def _rows(
    session: StoredSession, files: SessionFiles, stand_ins: StandIns | None
) -> Iterator[tuple[str, Row]]:
    """A session's rows, each with its table."""
    described = {"started": session.started.isoformat(), "seconds": round(files.seconds, 3)}
    yield "sessions", vars(session) | described | {"channels": len(files.channels), "rate_hz": files.rate_hz}
    for run in files.runs:
        row = dict(run, run=run.number, name=run.stage_name, focus=run.amplitude_ratio)
        row |= stand_ins.for_run(run) if stand_ins else {}
        if run.decision:
            row |= {"next_repetitions": run.decision.repetitions, "reason": run.decision.reason}
        yield "runs", row
        for count, share in enumerate(run.accuracy_by_repetitions, 1):
            yield "accuracy", {"run": run.number, "repetitions": count, "accuracy": float(share)}
    for selection in files.selections.values():
        row = dict(selection, right=selection.is_right)
        yield "selections", row | (stand_ins.for_selection(selection) if stand_ins else {})
    yield from (("flashes", row) for row in flash_rows(files, stand_ins))
    for task in files.tasks:
        yield from (("trials", dict(task) | dict(trial)) for trial in task.trials)
        yield from (("pictures", dict(picture)) for picture in task.pictures)
        for question, value in task.answers.items():
            yield "answers", dict(task, question=question, value=value)


def _named_rows(store: Store, players: Iterable[Player], notes: bool) -> Iterator[tuple[str, Row]]:
    for player in players:
        yield "players", vars(player) | {"player": player.id}
        for note in reversed(notes_on(store, player) if notes else []):
            written = note.begun.isoformat(timespec="seconds")
            yield "notes", {"player": player.id, "written": written, "text": note.text}


def write_tables(
    store: Store,
    sessions: list[StoredSession],
    named: list[Player],
    open_table: Callable[[str], IO[str]],
    progress: OnProgress,
    notes: bool = True,
) -> Exported:
    """Write each table to the file that `open_table` gives for its name.

    Without `named` players, the tables hold no text that a user wrote. With them, the tables hold their
    names, and their notes unless `notes` is false.
    """
    done = Exported()
    pseudonyms = Pseudonyms()
    tables = {
        name: _row_writer(open_table(f"{name}.csv"), columns)
        for name, columns in (COLUMNS | (_NAMED if named else {})).items()
    }
    for name, row in _named_rows(store, named, notes):
        tables[name](row)
    for session, files in readable(sessions, done.remarks):
        for name, row in _rows(session, files, None if named else StandIns(files)):
            shown = row if named else pseudonyms.without_own_titles(row)
            tables[name]({**shown, "player": session.player_id, "session": session.id})
        done.sessions.add(session.id)
        progress(len(done.sessions) / len(sessions))
    return done


def export_csv(
    store: Store, sessions: list[StoredSession], named: list[Player], folder: Path, progress: OnProgress
) -> Exported:
    """Write the tables into a new folder. Only the `named` players' names and notes are written."""
    with new_folder(folder), ExitStack() as files:

        def open_table(name: str) -> IO[str]:
            return files.enter_context((folder / name).open("w", encoding=ENCODING, newline=""))

        return write_tables(store, sessions, named, open_table, progress)
