"""Options that several commands take."""

import re
from pathlib import Path
from typing import Annotated

import typer

from ..errors import GameError

SetOption = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A setting of the driver. Repeatable.")
]
ProfileOption = Annotated[
    str | None, typer.Option(metavar="NAME|FILE", help="A built-in profile or a .toml file.")
]
EncodingOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The code page of files that are not Unicode, as cp1251.")
]
WindowedFlag = Annotated[bool, typer.Option("--windowed", help="Use a window, not the full screen.")]


def check_html(out: Path) -> None:
    if out.suffix.lower() not in (".html", ".htm"):
        raise GameError(f"--out needs a file that ends in .html, not {out}.")


def parse_settings(pairs: list[str] | None, option: str = "--set") -> dict[str, object]:
    settings: dict[str, object] = {}
    for pair in pairs or []:
        key, equals, value = pair.partition("=")
        if not (key.strip() and equals):
            # Only the first word is shown, as the rest may be a secret.
            start = re.split(r"\W", pair)[0][:20]
            shown = start if start == pair else f"{start}…"
            raise GameError(f"{option} takes KEY=VALUE, not {shown!r}.")
        settings[key.strip()] = value.strip()
    return settings
