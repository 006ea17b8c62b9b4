"""Fills in a page's template. Every page extends `base.html`."""

from datetime import datetime
from importlib.metadata import version
from importlib.resources import files

import jinja2

from ...assets.language import _, day_text, language, moment_text, ngettext
from ..rules.statistics import Estimate
from ..wording import level_name


def _with_interval(estimate: Estimate | float | None, form: str) -> str:
    if estimate is None:
        return _("too little data")
    if not isinstance(estimate, Estimate):
        return f"{estimate:{form}}"
    numbers = {name: f"{number:{form}}" for name, number in vars(estimate).items()}
    return _("{value} ({low} to {high})").format_map(numbers)


def render(template: str, /, **facts: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (files(__package__) / name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.globals.update(_=_, ngettext=ngettext, language=language(), level_name=level_name)
    environment.filters.update(day=day_text, moment=moment_text)
    environment.filters["interval"] = _with_interval
    return environment.get_template(template).render(facts, made=datetime.now(), version=version("mindspell"))
