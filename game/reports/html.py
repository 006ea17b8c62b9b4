"""Fills in a page's template. Every page extends `base.html`."""

from datetime import datetime
from functools import partial
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import jinja2
from markupsafe import Markup

from ...assets.language import _, day_text, language, moment_text, ngettext
from ..files import new_file
from ..rules.statistics import Estimate
from ..wording import level_name
from .charts import address


def _with_interval(estimate: Estimate | float | None, form: str) -> str:
    if estimate is None:
        return _("too little data")
    if not isinstance(estimate, Estimate):
        return f"{estimate:{form}}"
    numbers = {name: f"{number:{form}}" for name, number in vars(estimate).items()}
    return _("{value} ({low} to {high})").format_map(numbers)


def _number(value: float | None, form: str = ".0f") -> str:
    return "" if value is None else f"{value:{form}}"


def _lines(text: str) -> Markup:
    """A user's text, with its lines kept apart."""
    return Markup("<br>").join(text.splitlines())


def write_page(out: Path, template: str, /, **facts: object) -> None:
    """Write a page as a PDF if the file's name ends so, and else as HTML."""
    if out.suffix.lower() == ".pdf":
        from . import pdf

        content = pdf.pdf_of(render(template, pdf.fonts(), **facts))
    else:
        content = render(template, None, **facts).encode()
    with new_file(out, replace=True) as draft:
        draft.write_bytes(content)


def render(template: str, fonts: dict[str, str] | None = None, /, **facts: object) -> str:
    """A page as HTML. One that is to become a PDF brings its `fonts`."""
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (files(__package__) / name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.globals.update(
        _=_, ngettext=ngettext, language=language(), level_name=level_name, fonts=fonts
    )
    environment.filters.update(day=day_text, moment=moment_text, number=_number, lines=_lines)
    environment.filters["picture"] = partial(address, as_pixels=bool(fonts))
    environment.filters["interval"] = _with_interval
    return environment.get_template(template).render(facts, made=datetime.now(), version=version("mindspell"))
