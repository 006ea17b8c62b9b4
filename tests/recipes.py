"""Follows a recipe of the manual in a copy of the source, as a contributor would."""

import json
import os
import re
import shutil
import subprocess
import sys

from support import CHECKOUT

_BLOCK = re.compile(r"^```(\w+) file=(\S+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


class Followed:
    """A copy of the source in `folder`, changed as `docs/recipes/NAME.md` says.

    A code block with `file=PATH` is that new file. A `diff` block adds its `+` lines beside its other lines.
    """

    def __init__(self, name, folder):
        self.source = folder / "mindspell"
        for package in ("assets", "decoding", "drivers", "game", "levels"):
            shutil.copytree(CHECKOUT / package, self.source / package)
        page = (CHECKOUT / "docs" / "recipes" / f"{name}.md").read_text(encoding="utf-8")
        blocks = _BLOCK.findall(page)
        self.changed = {path for _language, path, _text in blocks}
        for language, path, text in blocks:
            file = self.source / path
            file.write_text(_patched(file, text) if language == "diff" else text, encoding="utf-8")

    def python(self, *arguments):
        """Run Python on the copy, and return its standard output."""
        paths = os.pathsep.join(map(str, (self.source.parent, CHECKOUT / "tests")))
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            env=os.environ | {"PYTHONPATH": paths},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def ask(self, *arguments):
        """Run a `mindspell` command on the copy, and return its JSON."""
        return json.loads(self.python("-m", "mindspell.game.cli", *arguments, "--json"))


def _patched(file, diff):
    lines = diff.splitlines(keepends=True)
    before = "".join(line[1:] for line in lines if not line.startswith("+"))
    text = file.read_text(encoding="utf-8")
    assert text.count(before) == 1, f"The recipe's lines are not in {file.name}:\n{before}"
    return text.replace(before, "".join(line[1:] for line in lines))
