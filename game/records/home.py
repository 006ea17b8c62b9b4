"""The data folder."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_data_path

from ..errors import GameError


def data_folder() -> Path:
    chosen = os.environ.get("MINDSPELL_HOME")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("mindspell", appauthor=False)


@contextmanager
def storage_errors(place: Path) -> Iterator[None]:
    """Turn a failing disk or database into a message that names the place."""
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise GameError(f"Cannot keep data in {place}: {cause}.") from error
