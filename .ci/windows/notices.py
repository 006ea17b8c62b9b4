"""The third-party licence notices of everything that the installer holds."""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution
from pathlib import Path

_PREFACE = """\
Mindspell comes with the software and the fonts below. Each belongs to its authors, under the licence that
follows its name. The installer itself is made with NSIS, under the zlib/libpng licence. The English
voice was rendered with Piper's en_US-ljspeech-medium, which Bryce Beattie trained on the public-domain
LJ Speech dataset. Libraries under the LGPL are unchanged files of their own, which you may replace.
"""
# The licences that their packages' wheels lack.
_SUPPLIED = Path(__file__).with_name("licences")
_LICENCE = re.compile(r"(?i)(^|[-_.])(licen[cs]es?|copying|copyright|notice|ofl)([-_.]|$)")
_NOT_PLAIN_TEXT = (".py", ".pyi", ".pyc", ".docx", ".rtf", ".png")
_LEFT_OUT = ("ca-certificates", "pip", "python_abi", "tk", "tzdata", "vc")


def notices(python: Path, packages: Path) -> str:
    """`python` is a conda environment, and `packages` a folder of installed wheels."""
    return "\n".join([_PREFACE, *_of_python(python), *_of_packages(packages)])


def _of_python(python: Path) -> Iterator[str]:
    for record in sorted(python.glob("conda-meta/*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        if package["name"] not in _LEFT_OUT:
            files = Path(package["extracted_package_dir"]).glob("info/licenses/**/*")
            yield _notice(f"{package['name']} {package['version']}", package["license"], files)


def _of_packages(packages: Path) -> Iterator[str]:
    for package in sorted(Distribution.discover(path=[str(packages)]), key=lambda each: each.name.lower()):
        about = package.metadata
        name = re.sub(r"[_.]", "-", package.name.lower())
        files = [packages / file for file in package.files or () if any(map(_LICENCE.search, file.parts))]
        files += _SUPPLIED.glob(f"{name}.txt")
        classes = [each.split(" :: ")[-1] for each in about.get_all("Classifier", []) if "License ::" in each]
        licence = about.get("License-Expression") or about.get("License") or ", ".join(classes)
        if not files and "\n" not in licence:
            print(f"The notices lack the text of {name}'s licence. Add it to {_SUPPLIED}.", file=sys.stderr)
        title = "Mindspell's fonts" if name == "mindspell" else f"{name} {package.version}"
        yield _notice(title, licence, files)


def _notice(title: str, licence: str, files: Iterable[Path]) -> str:
    texts = [
        file.read_text(encoding="utf-8", errors="replace").replace("\0", "").strip()
        for file in sorted(files)
        if file.is_file() and file.suffix.lower() not in _NOT_PLAIN_TEXT
    ]
    return "\n\n".join([f"{'=' * 100}\n{title}\n{licence}".strip(), *dict.fromkeys(texts)]) + "\n"
