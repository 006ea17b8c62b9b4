"""The manifest of a player's export: all that the database holds of them."""

from typing import Any

from pydantic import BaseModel, field_validator

from ..database.entries import AnyEntry
from ..players.preferences import OwnPreferences
from ..sessions.record import Id, SessionRecord

MANIFEST = "mindspell-player.json"
EXPORT_FORMAT = 3


class Manifest(BaseModel):
    """One player, with their own settings, their entries, and the records of their finished sessions."""

    format: int = EXPORT_FORMAT
    id: Id
    name: str
    archived: bool = False
    preferences: dict[str, Any] = {}
    entries: list[AnyEntry] = []
    sessions: list[SessionRecord] = []

    @field_validator("preferences")
    @classmethod
    def _check_preferences(cls, preferences: dict[str, Any]) -> dict[str, Any]:
        OwnPreferences.model_validate(preferences)
        return preferences
