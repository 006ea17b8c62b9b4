"""Keeps names out of the titles in a pseudonymous export, as a profile is often called after its patient."""

import re
from collections.abc import Mapping

from ...profiles.lookup import built_in
from ..database.store import StoredSession
from ..sessions.reading import SessionFiles

_SHORTEST_NAME = 3


class Pseudonyms:
    """One export's stand-ins. A therapist's own profile is numbered, unless it is a study's."""

    def __init__(self) -> None:
        self._profiles: dict[str, str] = {}

    def without_names(
        self, row: Mapping[str, object], session: StoredSession, files: SessionFiles
    ) -> Mapping[str, object]:
        changed = {
            key: _blanked(str(row[key]), session.player_name) for key in ("name", "profile") if key in row
        }
        if "profile" in row and session.profile in built_in("profile"):
            changed["profile"] = session.profile
        elif "profile" in row and not files.facts.get("study"):
            changed["profile"] = self._profiles.setdefault(session.profile, f"own-{len(self._profiles) + 1}")
        return {**row, **changed} if changed else row


def _blanked(title: str, player_name: str) -> str:
    """A title without the words of its player's name."""
    words = [re.escape(word) for word in re.findall(r"\w+", player_name) if len(word) >= _SHORTEST_NAME]
    return re.sub(rf"\b(?:{'|'.join(words)})", "…", title, flags=re.IGNORECASE) if words else title
