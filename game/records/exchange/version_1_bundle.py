"""Reads a player's export of version 1, which has CSV tables in place of a manifest."""

import csv
import io
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import tomlkit

from ...errors import EXPECTED_ERRORS
from ...profiles.loading import parse_profile
from ...profiles.lookup import built_in, named_arms
from ..database.note_ids import note_id
from ..database.rows import NoteRow, PlayerRows
from ..sessions.reading import SessionFiles
from .archives import Archive
from .bundle import LEARNED, Manifest, OwnProfile
from .tables import is_formula

PLAYERS_TABLE = "tables/players.csv"


def _table(archive: Archive, name: str) -> list[dict[str, str]]:
    """A table's rows, without the apostrophes that keep a spreadsheet from running them."""
    rows = csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig"), newline=""))
    return [
        {
            key: text[1:] if text.startswith("'") and is_formula(text[1:]) else text
            for key, text in row.items()
        }
        for row in rows
    ]


def manifest_of(archive: Archive) -> Manifest:
    """All but the sessions and an own profile, which are in the sessions' folders."""
    (player,) = _table(archive, PLAYERS_TABLE)
    notes = [
        NoteRow(uid=note_id(note["written"], note["text"]), written=note["written"], text=note["text"])
        for note in _table(archive, "tables/notes.csv")
    ]
    rows = PlayerRows(
        id=player["player"],
        name=player["name"],
        profile=player["profile"] or None,
        archived=player["archived"] == "1",
        notes=notes,
    )
    saved = {
        "/".join(path.parts[1:]): datetime(*member.date_time).timestamp()
        for path, member in archive.members.items()
        if path.parent.name in LEARNED
    }
    return Manifest(format=1, player=rows, saved=saved)


def find_own_profile(manifest: Manifest, sessions: list[Path]) -> None:
    """If the player's profile is not built in, take it from the latest session that played it."""
    reference = manifest.player.profile
    built_in_arms = [
        name for name, (path, _arm) in named_arms().items() if path in built_in("profile").values()
    ]
    if not reference or reference in (*built_in("profile"), *built_in_arms):
        return
    manifest.player.profile = None
    name = reference.replace("\\", "/").rpartition("/")[2].removesuffix(".toml")
    for folder in sorted(sessions, reverse=True):
        with suppress(*EXPECTED_ERRORS, OSError, KeyError):
            facts = SessionFiles(folder).facts
            if facts["profile_name"] == name:
                manifest.own_profile = OwnProfile(name=name, text=_standing_alone(folder, facts["profile"]))
                return


def _standing_alone(folder: Path, played: dict[str, Any]) -> str:
    """The profile's own text, or if that refers to other files, the profile as it was played."""
    file = folder / "profile.toml"
    with suppress(*EXPECTED_ERRORS):
        parse_profile(text := file.read_text(encoding="utf-8"), file)
        return text
    return tomlkit.dumps(_without_nulls(played))


def _without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    return [_without_nulls(item) for item in value] if isinstance(value, list) else value
