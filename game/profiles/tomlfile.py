"""Reads TOML as people type it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ...assets.language import _
from ...drivers.textfile import read_text
from ..errors import GameError

# The keys whose values are one of a few names, in whatever letter case.
_NAMING = {"kind", "flash_by", "flash_style", "scoring", "sizing", "mode", "feedback", "name"}
_NAMING |= {"round_halves", "scenery", "theme", "act", "barriers", "board_side"}
_CURLY_QUOTE = re.compile("=[ \\[]*+[“”„‘’]")  # noqa: RUF001
_TRUTH = re.compile(r"""("(?:\\.|[^"\\\n])*+"?|'[^'\n]*+'?|#.*)|(?<==)[ \t]*(?i:true|false)\b|\u00a0""")


def read_table(path: Path) -> dict[str, Any]:
    return parse_table(read_text(path, limit_mb=1), path)


def parse_table(text: str, path: Path) -> dict[str, Any]:
    # Outside strings and comments, TRUE is true and a no-break space is a space.
    text = _TRUTH.sub(lambda found: found[1] or found[0].lower().replace("\u00a0", " "), text)
    try:
        table: dict[str, Any] = _tidy(tomllib.loads(text), path)
    except (ValueError, RecursionError) as error:
        message = _("{path} is not valid TOML: {error}.").format(path=path, error=str(error)[:200])
        if _CURLY_QUOTE.search(text):
            message += " " + _('Text needs straight quotes, as "this".')
        raise GameError(message) from error
    if isinstance(version := table.get("format"), int) and version > 1:
        raise GameError(
            _("{path} is in format {version}, which needs a newer Mindspell.").format(
                path=path, version=version
            )
        )
    return table


def _tidy(value: Any, path: Path, key: str = "") -> Any:
    if isinstance(value, list):
        return [_tidy(item, path, key) for item in value]
    if not isinstance(value, dict):
        return value.strip().casefold() if key in _NAMING and isinstance(value, str) else value
    tidied = {}
    for given, item in value.items():
        if (key := re.sub(r"[\s-]+", "_", given.strip().casefold())) in tidied:
            raise GameError(
                _("{path}: the key {key!r} stands twice, in different spellings.").format(path=path, key=key)
            )
        tidied[key] = _tidy(item, path, key)
    return tidied
