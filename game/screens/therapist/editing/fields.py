"""A field of the profile editor: how typed text becomes a value, and which field a fault lies in."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from .....assets.language import _
from ....errors import Fault, dotted
from ....profiles.editing import RATINGS
from ....profiles.loading import split_words

_NUMBER = re.compile(r"-?(\d{1,9}([.,]\d*)?|[.,]\d+)")


@dataclass(frozen=True)
class Field:
    """One key of a profile. `choices` are labels with their values, the default first."""

    key: str
    label: str
    help: str
    kind: Literal["text", "number", "percent", "words"] = "number"
    hint: str = ""
    choices: Mapping[str, object] = field(default_factory=dict)

    def text_of(self, value: object) -> str:
        if self.choices:
            labels = [label for label, choice in self.choices.items() if choice == value]
            return (labels or list(self.choices))[0]
        if isinstance(value, list):
            return " ".join(map(str, value))
        if isinstance(value, int | float):
            return f"{value * (100 if self.kind == 'percent' else 1):g}"
        return _(str(value)) if value and self.key.startswith(RATINGS) else str(value or "")

    def value_of(self, text: str) -> object:
        """The value that a text stands for. What is no number stays text, for the profile's check to name."""
        if self.choices:
            return self.choices[text]
        if self.kind == "words":
            return split_words(text) or None
        if self.kind == "text":
            return text.strip() or None
        digits = text.strip().rstrip("% ")
        if not _NUMBER.fullmatch(digits):
            return digits or None
        number = round(float(digits.replace(",", ".")) / (100 if self.kind == "percent" else 1), 6)
        return int(number) if number.is_integer() else number


@dataclass(frozen=True)
class PlacedFault:
    """A fault in the editor's words, with the field and the index of the stage that it is in."""

    text: str
    field: Field | None
    stage: int | None


def placed(fault: Fault, fields: Sequence[Field]) -> PlacedFault:
    """Find a fault's place in the editor by its key."""
    labels = []
    stage = None
    match fault.key:
        case ("stages", int(index), *_rest):
            stage = index
            labels.append(_("Level {number}").format(number=stage + 1))
        case ("games", int(index), *_rest):
            labels.append(_("Game {number}").format(number=index + 1))
    key = dotted(tuple(part for part in fault.key_in_entry if isinstance(part, str)))
    # The fields under `training` set the keys of the stages.
    keys = (key,) if stage is None else (key, f"training.{key}")
    found = next((field for field in fields if field.key in keys), None)
    if found and found.kind == "percent":
        labels.append(_("{field} (as a share, where 1 is 100%)").format(field=found.label))
    elif fault.key_in_entry:
        labels.append(found.label if found else dotted(fault.key_in_entry))
    return PlacedFault(": ".join([*labels, fault.cause]), found, stage)
