"""What the profile editor offers, in a therapist's words, and how typed text becomes a value."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal, get_args

from ....decoding.settings import DecoderName
from ...profiles.loading import split_words
from ..toolkit.theme import THEMES


@dataclass(frozen=True)
class Field:
    """`choices` are labels with their values, the default first. `hint` stands in an empty field."""

    key: str
    label: str
    help: str
    kind: Literal["text", "number", "percent", "words"] = "number"
    hint: str = ""
    choices: Mapping[str, object] = field(default_factory=dict)

    def text_of(self, value: object) -> str:
        if self.choices:
            return next(
                (label for label, each in self.choices.items() if each == value), next(iter(self.choices))
            )
        if isinstance(value, list):
            return " ".join(map(str, value))
        if isinstance(value, int | float):
            return f"{value * (100 if self.kind == 'percent' else 1):g}"
        return str(value or "")

    def value_of(self, text: str) -> object:
        """What is no number stays text, so that the profile's own check names it."""
        if self.choices:
            return self.choices[text]
        if self.kind == "words":
            return split_words(text) or None
        if self.kind != "text" and re.fullmatch(
            r"\d{1,9}([.,]\d*)?|[.,]\d+", text := text.strip().rstrip("% ")
        ):
            with suppress(ValueError):
                number = round(float(text.replace(",", ".")) / (100 if self.kind == "percent" else 1), 6)
                return int(number) if number.is_integer() else number
        return text.strip() or None


def _choice(key: str, label: str, help_: str, choices: Mapping[str, object]) -> Field:
    return Field(key, label, help_, choices=choices)


_CONTROLLERS = {
    "Fixed": "fixed",
    "Target success rate": "success-rate",
    "Arvaneh 2019": "arvaneh",
    "Iterative learning": "ilc",
    "Random": "random",
}
TABS: dict[str, list[Field]] = {
    "Sessions": [
        Field("title", "Title", "The name that you and the player see.", "text"),
        Field("description", "Description", "A line for the list of profiles.", "text"),
        Field(
            "daily_minutes",
            "Minutes a day",
            "A session ends after the run that completes them.",
            hint="no limit",
        ),
        Field("break_every_minutes", "Break every, minutes", "Breaks fall between runs.", hint="no breaks"),
        Field("break_s", "Break, seconds", "The player can cut it short.", hint="30"),
        Field(
            "sessions_a_week",
            "Sessions a week",
            "The caseload compares with this. The game never insists.",
            hint="no plan",
        ),
        _choice(
            "tutorial",
            "How to play",
            "Shown once, before a new player's first session.",
            {"Skip": False, "Show": True},
        ),
    ],
    "Difficulty": [
        _choice(
            "training.controller.name",
            "Controller",
            "Sets each run's repetitions from the run before. Fewer are harder.",
            _CONTROLLERS,
        ),
        Field(
            "training.controller.success_rate",
            "Success rate, %",
            "What the target success rate aims for.",
            "percent",
            "80",
        ),
        Field(
            "training.repetitions",
            "Repetitions at first",
            "How often each row, column or cell flashes for one letter.",
            hint="each level's",
        ),
        Field(
            "training.controller.fewest",
            "Fewest repetitions",
            "The hardest that a level may become.",
            hint="1",
        ),
        Field(
            "training.controller.most",
            "Most repetitions",
            "The easiest, and slowest, that it may become.",
            hint="100",
        ),
        _choice(
            "carry_repetitions",
            "A new level starts",
            "Carrying over spares weak and strong players a few runs.",
            {"At the first repetitions": False, "Where the last left off": True},
        ),
    ],
    "Advancing": [
        Field(
            "training.runs",
            "Wins to advance",
            "Won runs that clear a level. Changing it here changes every level.",
            hint="one for each word",
        ),
        Field(
            "training.pass_accuracy",
            "Right to win, %",
            "A run with this much right is won.",
            "percent",
            "one letter",
        ),
        Field(
            "training.pass_stars",
            "Stars to win",
            "1 to 3. Lets a player with a weak signal advance by effort.",
            hint="stars do not win",
        ),
        Field(
            "training.step_back_after",
            "Losses to step back",
            "After this many in a row, the level before is played again.",
            hint="never",
        ),
        _choice(
            "training.feedback",
            "Feedback",
            "Alternating lets the report compare on with off. Only on gives stars.",
            {"On": True, "Off": False, "Alternating": "alternating"},
        ),
    ],
    "Before and after": [
        _choice(
            "dots",
            "Moving dots",
            "Accuracy and response time, before and after the training. The reports compare them.",
            {
                "No": None,
                "Short, 2 minutes": "dots-short",
                "Noble 2023, 4 minutes": "dots-noble",
                "Arvaneh 2019, 4 minutes": "dots-arvaneh",
            },
        ),
        _choice(
            "ratings",
            "Ratings",
            "Tiredness, alertness, boredom and tired eyes, before and after.",
            {"No": None, "Yes": "ratings"},
        ),
        _choice("workload", "Workload", "NASA-TLX, after the training.", {"No": None, "Yes": "nasa-tlx"}),
        Field(
            "tasks_every_days",
            "Every, days",
            "In the first session, and then once this many days have passed.",
            hint="every session",
        ),
    ],
    "Look and signal": [
        Field(
            "words",
            "Words",
            "In any alphabet. Letter boards are refilled to hold them.",
            "words",
            "each level's",
        ),
        Field(
            "alphabet",
            "Alphabet",
            "The letters that fill the rest of those boards.",
            "text",
            "the words' own letters",
        ),
        _choice(
            "theme",
            "Colours",
            "A theme here overrides the player's own.",
            {"The player's choice": None} | {each.title: name for name, each in THEMES.items()},
        ),
        Field(
            "flash_ms", "Flash, ms", "For every level. A pace that is unsafe is refused.", hint="each level's"
        ),
        Field("gap_ms", "Gap, ms", "From the end of one flash to the next.", hint="each level's"),
        _choice(
            "mode",
            "Calibration",
            "With a single stimulus only the target blinks, which is easier.",
            {"Ordinary": "ordinary", "Single stimulus": "single-stimulus"},
        ),
        _choice(
            "decoder.name",
            "Decoder",
            "blend reads most people best.",
            {name: name for name in get_args(DecoderName)},
        ),
    ],
}
