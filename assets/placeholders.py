"""Checks that a translation can be filled in with what its message is given."""

from string import Formatter

from babel.messages import Message


def forms(text: object) -> list[str]:
    """The singular and plural forms of a message or of its translation."""
    return list(map(str, text)) if isinstance(text, list | tuple) else [str(text or "")]


def placeholders(text: str) -> set[tuple[str, str | None, str | None]]:
    """The name, format and conversion of each."""
    fields = Formatter().parse(text)
    return {(name, spec, conversion) for _text, name, spec, conversion in fields if name is not None}


def keeps_placeholders(message: Message) -> bool:
    """Whether the translation has none but the message's own."""
    try:
        known = set().union(*map(placeholders, forms(message.id)))
        return all(placeholders(form) <= known for form in forms(message.string))
    except ValueError:
        return False
