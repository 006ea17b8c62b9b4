"""Reads players' exports of formats 1 and 2 as today's. Format 1 has CSV tables in place of a manifest."""

import csv
import io
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import TypeAdapter

from ...errors import EXPECTED_ERRORS
from ...profiles.loading import DEFAULT_PROFILE, parse_profile
from ..database.entries import Prescription, heads
from ..database.migrations import version_5, version_6
from ..players.profile_files import is_built_in, version_of
from ..sessions.reading import SessionFiles
from ..sessions.rebuilding import records_in
from ..sessions.record import SessionRecord
from .archives import Archive
from .manifest import Manifest
from .tables import is_formula

PLAYERS_TABLE = "tables/players.csv"


class OlderExport:
    """An export of an earlier release. Its `manifest` is whole only after `complete`."""

    def __init__(self, archive: Archive, content: dict[str, Any] | None) -> None:
        """`content` is the manifest of format 2, or None for format 1."""
        player = content["player"] if content else _player_in_tables(archive)
        preferences = dict(player.get("preferences", {}))
        preferences.pop("profile_assigned", None)
        # Nothing tells this yes from one that has been cleared here, so each export's yes is a new one.
        answers = version_6.answer_entries(preferences.pop("photosensitive", None), version_6.digest(player))
        self._reference: str | None = player["profile"]
        self._own_profile: dict[str, str] | None = content["own_profile"] if content else None
        baselines = TypeAdapter(dict[str, float]).validate_python(player.get("usual_focus", {}))
        self._records = version_6.session_records(player.get("sessions", []), baselines)
        self._has_records = content is not None
        self._folders = {path.parent.name for path in archive.members}
        self.manifest = Manifest.model_validate(
            {key: player[key] for key in ("id", "name", "archived")}
            | {
                "preferences": preferences,
                "entries": [*answers, *map(version_6.note_entry, player["notes"])],
                "sessions": self._records,
            }
        )

    def complete(self, unpacked: Path, known: list[SessionRecord], versions: list[Prescription]) -> list[str]:
        """Add what only the `unpacked` files tell, given the sessions and `versions` that are known here.

        Returns remarks on what had to be left out.
        """
        remarks: list[str] = []
        if not self._has_records:
            ids = {record.id for record in known}
            folders = [
                facts.parent for facts in unpacked.glob("*/session.json") if facts.parent.name not in ids
            ]
            rebuilt = records_in(folders, known, remarks)
            self.manifest.sessions = [
                record.model_copy(update={"outcome": record.outcome or "interrupted"}) for record in rebuilt
            ]
            self._own_profile = _own_profile_in(folders, self._reference)
        records = self.manifest.sessions if self._has_records else [*known, *self.manifest.sessions]
        version_6.name_learned_files(unpacked, [dict(each) for each in records if each.id in self._folders])
        version_6.store_baselines(unpacked, self._records)
        try:
            self._add_prescription(versions, unpacked)
        except EXPECTED_ERRORS as error:
            remarks.append(str(error))
        return remarks

    def _add_prescription(self, versions: list[Prescription], unpacked: Path) -> None:
        """Add the export's profile. It names no computer, and replaces only earlier such imports."""
        if own := self._own_profile:
            profile = parse_profile(own["text"], unpacked / f"{own['name']}.toml").profile
            version = Prescription(
                name=own["name"], text=own["text"], title=profile.title, daily_minutes=profile.daily_minutes
            )
        elif self._reference and self._reference != DEFAULT_PROFILE and is_built_in(self._reference):
            version = version_of(self._reference)
        else:
            return
        stamp = {
            "id": f"prescription-{version_6.digest(version.content)}",
            "replaces": tuple(each.id for each in heads(versions) if not each.prescriber),
        }
        self.manifest.entries.append(version.model_copy(update=stamp))


def _player_in_tables(archive: Archive) -> dict[str, Any]:
    (player,) = _table(archive, PLAYERS_TABLE)
    notes = _table(archive, "tables/notes.csv")
    return {
        "id": player["player"],
        "name": player["name"],
        "profile": player["profile"] or None,
        "archived": player["archived"] == "1",
        "notes": [note | {"uid": version_5.note_id(note["written"], note["text"])} for note in notes],
    }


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


def _own_profile_in(sessions: list[Path], reference: str | None) -> dict[str, str] | None:
    """The name and text of a profile that is not built in, from the latest session that played it."""
    if not reference or is_built_in(reference):
        return None
    name = reference.replace("\\", "/").rpartition("/")[2].removesuffix(".toml")
    for folder in sorted(sessions, reverse=True):
        with suppress(*EXPECTED_ERRORS, OSError, KeyError):
            facts = SessionFiles(folder).facts
            if facts["profile_name"] == name:
                return {"name": name, "text": _standing_alone(folder, facts["profile"])}
    return None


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
