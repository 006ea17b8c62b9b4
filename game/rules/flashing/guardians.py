"""The guardians. Each has the turns of a game played in the spot, under rules of its own."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from ....assets.language import mark_aloud

# A look-alike to ignore; a target that changes at a signal; two targets at once; a long wait between them.
Rule = Literal["look-alike", "switch", "pair", "wait"]


@dataclass(frozen=True)
class Guardian:
    """A guardian's title, its picture and its rules."""

    title: str
    picture: str
    rules: tuple[Rule, ...]


GUARDIANS = {
    "fox": Guardian(mark_aloud("The sly fox"), "🦊", ("look-alike",)),
    "octopus": Guardian(mark_aloud("The juggling octopus"), "🐙", ("switch",)),
    "bat": Guardian(mark_aloud("The bat with two shadows"), "🦇", ("pair",)),
    "sloth": Guardian(mark_aloud("The patient sloth"), "🦥", ("wait",)),
    "wolf": Guardian(mark_aloud("The wolf in disguise"), "🐺", ("look-alike", "switch")),
    "shark": Guardian(mark_aloud("The circling shark"), "🦈", ("pair", "switch")),
    "bear": Guardian(mark_aloud("The drowsy bear"), "🐻", ("look-alike", "wait")),
    "dragon": Guardian(mark_aloud("The dragon of the peaks"), "🐉", ("look-alike", "pair")),
    "fog": Guardian(mark_aloud("The sea fog"), "☁", ("look-alike",)),
    "tide": Guardian(mark_aloud("The turning tide"), "🧭", ("switch",)),
    "convoy": Guardian(mark_aloud("The convoy"), "🚢", ("pair",)),
    "night-watch": Guardian(mark_aloud("The night watch"), "🌙", ("wait",)),
    "gale": Guardian(mark_aloud("The gale"), "🌀", ("look-alike", "switch")),
}

if TYPE_CHECKING:
    GuardianId = str
else:
    GuardianId = Literal[*GUARDIANS]


def rules_of(guardian: str | None) -> tuple[Rule, ...]:
    """The rules of the guardian with this id, or none."""
    return GUARDIANS[guardian].rules if guardian else ()
