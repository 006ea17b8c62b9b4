"""Wording that the rules and the screens share."""

from collections.abc import Iterable

from ..assets.language import _, mark, ngettext
from .rules.flashing.pictures import PICTURES
from .rules.flashing.run import NO_CHOICE

_PICTURE_NAMES = {
    "fox": mark("the fox"),
    "rabbit": mark("the rabbit"),
    "frog": mark("the frog"),
    "owl": mark("the owl"),
    "bee": mark("the bee"),
    "snail": mark("the snail"),
    "butterfly": mark("the butterfly"),
    "ladybird": mark("the ladybird"),
    "fish": mark("the fish"),
    "whale": mark("the whale"),
    "octopus": mark("the octopus"),
    "crab": mark("the crab"),
    "turtle": mark("the turtle"),
    "bat": mark("the bat"),
    "bear": mark("the bear"),
    "mouse": mark("the mouse"),
    "penguin": mark("the penguin"),
    "cat": mark("the cat"),
    "mushroom": mark("the mushroom"),
    "flower": mark("the flower"),
    "apple": mark("the apple"),
    "shell": mark("the shell"),
    "boat": mark("the boat"),
    "gem": mark("the gem"),
    "key": mark("the key"),
    "moon": mark("the moon"),
    "star": mark("the star"),
    "cloud": mark("the cloud"),
    "balloon": mark("the balloon"),
    "rocket": mark("the rocket"),
}


def called(symbol: str) -> str:
    """A symbol as a sentence names it."""
    return _(_PICTURE_NAMES[PICTURES[symbol]]) if symbol in PICTURES else symbol


def photosensitivity(answer: str | None) -> str:
    """A player's answer to the question about seizures, as a therapist reads it."""
    answers = {
        None: _("not asked yet"),
        "no": _("no, never"),
        "yes": _("yes, or not sure: may not play"),
        "cleared": _("yes, and a doctor has agreed"),
    }
    return answers[answer]


def trend_name(trend: str) -> str:
    names = {
        "improving": _("improving"),
        "declining": _("declining"),
        "no clear change": _("no clear change"),
        "too few sessions": _("too few sessions"),
    }
    return names[trend]


def outcome_name(outcome: str | None) -> str:
    """How a session ended."""
    names = {
        None: _("running"),
        "completed": _("completed"),
        "stopped": _("stopped"),
        "gate-failed": _("check failed"),
        "failed": _("failed"),
        "interrupted": _("interrupted"),
    }
    return names[outcome]


def stage_kind_name(kind: str) -> str:
    names = {
        "calibration": _("Calibration"),
        "evaluation": _("Check"),
        "training": _("Training"),
        "after": _("After training"),
    }
    return names[kind]


def repetitions_count(count: int) -> str:
    return ngettext("{count} repetition", "{count} repetitions", count).format(count=count)


def runs_count(count: int) -> str:
    return ngettext("{count} run", "{count} runs", count).format(count=count)


def counted(number: int, noun: str) -> str:
    plural = "es" if noun.endswith("sh") else "s"
    return f"{number} {noun}{plural * (number != 1)}"


def spaced(symbols: Iterable[str | None]) -> str:
    """With spaces between them, as a recording's symbols may be whole words."""
    return " ".join(symbol or NO_CHOICE for symbol in symbols)
