"""Errors that are told to the user in a sentence."""

from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError

from ..decoding.errors import DecodingError
from ..drivers import DriverError


class GameError(Exception):
    """Bad input or a failing data folder. The message names the cause."""


EXPECTED_ERRORS = (GameError, DriverError, DecodingError)


def suggestion(name: str, valid: list[str]) -> str:
    nearest = get_close_matches(name.casefold(), valid, n=1)
    return f" (did you mean {nearest[0]!r}?)" if nearest else ""


def explain(error: ValidationError, model: type[BaseModel]) -> str:
    """Each fault with its key. Lists count from 1, and values are left out, as one may be a secret."""
    schema = model.model_json_schema()
    tables = [schema, *schema.get("$defs", {}).values()]
    keys = sorted({key for table in tables for key in table.get("properties", {})})
    return "; ".join(_explain_one(dict(fault), keys) for fault in error.errors()[:5])


def _explain_one(fault: dict[str, Any], keys: list[str]) -> str:
    where = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
    if fault["type"] == "extra_forbidden":
        key = str(fault["loc"][-1])
        what = "unknown key" + suggestion(key, [valid for valid in keys if valid != key])
    elif fault["type"] == "missing":
        what = "required"
    else:
        what = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return f"{where.lstrip('.')}: {what}" if where else what
