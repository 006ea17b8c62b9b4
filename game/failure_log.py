"""The log of a game that failed without a console: where in the code, and nothing of the user's.

An error's message may hold a name, a note, a secret or the account's folder. So nothing is copied from what
the game printed but the parts that are picked out here.
"""

import json
import os
import re
import sys
import traceback
from collections.abc import Iterator
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_data_path

WATCHED = "MINDSPELL_WATCHED"
_SENTENCE = "Mindspell's sentence: "
_KEPT_LOGS = 20
_TRACEBACK = "Traceback (most recent call last):"
_FRAME = re.compile(r'File "(?P<file>.+\.py)", line (?P<line>\d+),? in (?P<function>[\w<>]+)', re.ASCII)
_ERROR = re.compile(
    r"(?P<type>[\w.<>]+\.[A-Za-z_]\w*|\w*(Error|Exception|Exit|Interrupt|Iteration|Warning|Group))"
    r"($|: (?P<code>\[(Errno|WinError) -?\d+\]|No module named '[\w.]+'"
    r"|DLL load failed while importing \w+)?)",
    re.ASCII,
)
_CRASH = re.compile(
    r"Windows fatal exception: (access violation|stack overflow|code 0x[0-9a-f]+)"
    r"|Fatal Python error: (Segmentation fault|Aborted|Bus error|Illegal instruction)"
    r"|(Current thread|Thread) 0x[0-9a-f]+"
)


def is_watched() -> bool:
    """Whether the desktop's starter reads this process's standard error, in place of a person."""
    return WATCHED in os.environ


def tell_watcher(error: Exception) -> None:
    """Pass on an expected error: its sentence for the message, and its traceback for the log."""
    if is_watched():
        traceback.print_exception(error)
        print(_SENTENCE + json.dumps(str(error)), file=sys.stderr)


def sentence_in(printed: str) -> str | None:
    """The sentence of the expected error that ended the game, if one did."""
    told = re.findall(f'^{_SENTENCE}(".*")$', printed, re.MULTILINE)
    return str(json.loads(told[-1])) if told else None


def write_log(printed: str, status: int) -> Path:
    """Write a new log, and delete the oldest. They lie outside the data folder, which may be what failed."""
    folder = user_data_path("mindspell-logs", appauthor=False)
    folder.mkdir(parents=True, exist_ok=True)
    now = datetime.now()
    system = sys.platform
    if sys.platform == "win32":
        system = "Windows {}.{}.{}".format(*sys.getwindowsversion()[:3])
    lines = [
        f"Mindspell {version('mindspell')}, Python {sys.version.split()[0]}, {system}",
        f"Ended on {now:%Y-%m-%d at %H:%M:%S} with status {status} ({status % 2**32:#x})",
        "",
        *_places_in(printed),
    ]
    log = folder / f"failure-{now:%Y%m%d-%H%M%S-%f}.txt"
    log.write_text("\n".join(lines) + "\n", encoding="utf-8")
    for old in sorted(folder.glob("failure-*.txt"))[:-_KEPT_LOGS]:
        old.unlink(missing_ok=True)
    return log


def _places_in(printed: str) -> Iterator[str]:
    """The frames and the errors' types of Python's tracebacks, and of its dumps after a native crash."""
    awaits_error = False
    for line in printed.splitlines():
        if line == _TRACEBACK:
            awaits_error = True
            yield line
        elif frame := _FRAME.fullmatch(line.lstrip(" |")):
            parts = re.split(r"[\\/]+", frame["file"])
            within = parts[parts.index("site-packages") + 1 :] if "site-packages" in parts else parts[-1:]
            yield f"  {'/'.join(within)}, line {frame['line']}, in {frame['function']}"
        elif crash := _CRASH.match(line):
            yield crash[0]
        elif awaits_error and not line.startswith(" "):
            awaits_error = False
            if error := _ERROR.match(line):
                yield ": ".join(filter(None, (error["type"], error["code"])))
