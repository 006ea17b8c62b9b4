"""Repairs the files of a session that a crash cut off."""

import os
from pathlib import Path

from ...errors import GameError
from ...files import NewerError
from .log import SessionEnded, TimePlayed, line_of
from .reading import SessionFiles
from .record import SessionRecord

_TEXTS = ("session_events.tsv", "scores.tsv", "timing.tsv", "log.jsonl")


def repair_after_crash(folder: Path, record: SessionRecord) -> SessionRecord:
    """Drop half-written samples and lines. Returns the record with the log's outcome and time played."""
    outcome = "interrupted"
    played_s = record.played_s
    try:
        files = SessionFiles(folder)
        _drop_half_written(files)
        played_s = max([played_s, *(event.seconds for event in files.logged(TimePlayed))])
        if ends := files.logged(SessionEnded):
            outcome = ends[-1].outcome
        else:
            with (folder / "log.jsonl").open("ab") as log:
                log.write(line_of(SessionEnded(outcome=outcome, message="")))
    except NewerError:
        raise
    except (GameError, FileNotFoundError):
        # Whatever reads this session later reports the damage.
        pass
    return record.model_copy(update={"outcome": outcome, "played_s": played_s})


def _drop_half_written(files: SessionFiles) -> None:
    texts = list(_TEXTS)
    if files.had_headset:
        os.truncate(files.folder / "session_eeg.eeg", files.sample_count * 4 * len(files.channels))
        texts.append("session_eeg.vmrk")
    for path in (files.folder / name for name in texts):
        os.truncate(path, path.read_bytes().rfind(b"\n") + 1)
