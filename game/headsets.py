"""A driver together with the settings that the user gave it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import SecretStr, ValidationError

from ..drivers import Driver, DriverContext, DriverError, DriverSettings
from ..drivers.plugins import DriverType
from .errors import GameError, explain


@dataclass(frozen=True)
class Headset:
    driver: DriverType
    settings: DriverSettings

    @property
    def simulated(self) -> bool:
        return self.driver.origin == "simulation"

    def create(self, context: DriverContext) -> Driver[Any]:
        try:
            return self.driver(self.settings, context)
        except Exception as error:
            raise DriverError(f"The driver {self.driver.name!r} did not start: {error}") from error

    def worth_remembering(self) -> dict[str, Any]:
        """The settings that the user gave, as JSON values, without secrets and with absolute paths."""
        given = self.settings.model_dump(mode="json", exclude_unset=True)
        return {
            key: str(value.expanduser().resolve()) if isinstance(value, Path) else given[key]
            for key, value in self.settings
            if key in given and not isinstance(value, SecretStr)
        }


def configure(driver: DriverType, given: Mapping[str, object]) -> Headset:
    try:
        return Headset(driver, driver.settings_type.model_validate(dict(given)))
    except ValidationError as error:
        keys = ", ".join(driver.settings_type.model_fields) or "none"
        fault = explain(error, driver.settings_type)
        raise GameError(f"The {driver.name} driver's setting {fault}. Its settings: {keys}.") from error


def still_needed(driver: DriverType, given: Mapping[str, object]) -> dict[str, str]:
    """The description of each required setting that has no value yet."""
    return {
        key: field.description or key
        for key, field in driver.settings_type.model_fields.items()
        if field.is_required() and key not in given
    }
