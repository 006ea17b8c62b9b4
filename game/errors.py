"""Errors that are told to the user in a sentence."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError

from ..assets.language import _, mark
from ..decoding.errors import DecodingError, ErrorCode
from ..drivers import DriverError


class GameError(Exception):
    """Bad input or a failing data folder. The message names the cause."""


EXPECTED_ERRORS = (GameError, DriverError)

_DECODING_ERRORS: dict[ErrorCode, str] = {
    "band-too-high": mark(
        "The decoder's band reaches {band_hz:g} Hz, but a signal sampled at {rate_hz:g} Hz "
        "holds nothing from {half_rate_hz:g} Hz up."
    ),
    "missing-channels": mark("The decoder needs {missing}, but the signal has only {channels}."),
    "no-flashes": mark(
        "Calibration has no target or non-target flash with a complete signal: each one lacks a "
        "label, is cut off, or holds missing values."
    ),
    "too-few-flashes": mark(
        "Calibration needs at least {fewest_of_a_class} target and {fewest_of_a_class} "
        "non-target flashes with a complete signal, and has {targets} and {others}."
    ),
    "flat-signal": mark("The signal was flat on every channel during calibration."),
    "only-markers": mark("Every channel carries the flashes' labels, so none of them is EEG."),
}

# Pydantic's faults that a form can cause, by type. The fields are those of the fault's context.
_FAULTS = {
    "missing": mark("required"),
    "model_type": mark("should be a table of keys"),
    "float_type": mark("should be a valid number"),
    "float_parsing": mark("should be a valid number"),
    "finite_number": mark("should be a finite number"),
    "int_type": mark("should be a valid integer"),
    "int_parsing": mark("should be a valid integer"),
    "int_from_float": mark("should be a valid integer"),
    "greater_than": mark("should be greater than {gt:.15g}"),
    "greater_than_equal": mark("should be greater than or equal to {ge:.15g}"),
    "less_than": mark("should be less than {lt:.15g}"),
    "less_than_equal": mark("should be less than or equal to {le:.15g}"),
    "string_too_long": mark("should have at most {max_length} characters"),
    "string_too_short": mark("should not be empty"),
    "too_long": mark("should have at most {max_length} items, not {actual_length}"),
    "too_short": mark("should have {min_length} or more items"),
    "string_type": mark("should be a valid string"),
    "tuple_type": mark("should be a list"),
    "bool_type": mark("should be true or false"),
    "bool_parsing": mark("should be true or false"),
    "literal_error": mark("should be {expected}"),
    "decoder_band": mark("band_hz must be [low, high] with 0.01 <= low < high, not {band_hz}"),
    "decoder_window": mark("window_ms must be [start, end] within 0 to 2000, not {window_ms}"),
    "decoder_bins": mark("window_ms must hold at least two values at feature_rate_hz"),
}


@contextmanager
def decoding_errors() -> Iterator[None]:
    """Within this, a `DecodingError` becomes a `GameError` that tells its cause in a sentence."""
    try:
        yield
    except DecodingError as error:
        raise GameError(_(_DECODING_ERRORS[error.code]).format_map(error.facts)) from error


def suggestion(name: str, valid: list[str]) -> str:
    """A clause that names the valid spelling nearest to this one, or nothing."""
    folded = {spelling.casefold(): spelling for spelling in valid}
    nearest = get_close_matches(name.casefold(), folded, n=1)
    return _(" (did you mean {nearest!r}?)").format(nearest=folded[nearest[0]]) if nearest else ""


def explain(error: ValidationError, model: type[BaseModel]) -> str:
    """Each fault with its key. Lists count from 1, and values are left out, as one may be a secret."""
    schema = model.model_json_schema()
    tables = [table.get("properties", {}) for table in (schema, *schema.get("$defs", {}).values())]
    keys = sorted({key for table in tables for key in table})
    kinds = {table.get("kind", {}).get("const") for table in tables}
    # What is set for all stages fails in all of them, and is told for the first.
    faults: dict[str, str] = {}
    for fault in error.errors()[:200]:
        sentence = _explain_one(dict(fault), keys, kinds)
        faults.setdefault(
            re.sub(r"^stages\[\d+\](\.level)?|^games\[\d+\]|\d+(\.\d+)?", "", sentence), sentence
        )
    return "; ".join(list(faults.values())[:5])


def _translated(context: dict[str, Any]) -> dict[str, Any]:
    """Pydantic joins the values that it expected with an English word."""
    some, joined, last = str(context.get("expected")).rpartition(" or ")
    return context | {"expected": _("{some} or {last}").format(some=some, last=last)} if joined else context


def _leads_to_a_level(path: tuple[str | int, ...]) -> bool:
    return path[-1:] == ("level",) or (len(path) == 2 and path[0] == "games")


def _explain_one(fault: dict[str, Any], keys: list[str], kinds: set[str | None]) -> str:
    # Pydantic puts a level's kind among the keys that lead to the fault.
    path = fault["loc"]
    parts = [
        part
        for place, part in enumerate(path)
        if part not in kinds or (part in keys and not _leads_to_a_level(path[:place]))
    ]
    where = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in parts)
    if fault["type"] == "extra_forbidden":
        key = str(fault["loc"][-1])
        what = _("unknown key") + suggestion(key, [valid for valid in keys if valid != key])
    elif fault["type"] in _FAULTS:
        what = _(_FAULTS[fault["type"]]).format(**_translated(fault.get("ctx", {})))
    else:
        what = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if fault["type"] == "literal_error":
        valid = re.findall(r"'([^']+)'", fault["ctx"]["expected"])
        what += suggestion(str(fault["input"])[:80], valid)
    return f"{where.lstrip('.')}: {what}" if where else what
