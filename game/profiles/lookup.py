"""Finds the file of a level, a profile or a word list by its name."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path

from ...assets.language import _, mark
from ..errors import EXPECTED_ERRORS, GameError, suggestion
from ..files import profiles_folder
from .tomlfile import read_table

_BUILT_IN = {
    "level": ("*.toml", "games/*.toml", "lanterns/*.toml", "harbour/*.toml", "drills/*.toml", "tasks/*.toml"),
    "profile": ("profiles/*.toml",),
    "word list": ("words/*.txt",),
}


_MISSING = {
    "level": mark("There is no level named {name!r}{suggestion}."),
    "profile": mark("There is no profile named {name!r}{suggestion}."),
    "word list": mark("There is no word list named {name!r}{suggestion}."),
}


@cache
def built_in(kind: str) -> dict[str, Path]:
    """The files of every built-in "level", "profile" or "word list", by name."""
    folder = Path(str(files("mindspell.levels")))
    return {path.stem: path for pattern in _BUILT_IN[kind] for path in sorted(folder.glob(pattern))}


def own_profiles() -> dict[str, Path]:
    """The profiles in the data folder, by name. One with a built-in profile's name keeps its `.toml`."""
    paths = sorted(path for path in profiles_folder().glob("*") if path.suffix.lower() == ".toml")
    names = (path.name if path.stem.casefold() in built_in("profile") else path.stem for path in paths)
    return dict(zip(map(str.casefold, names), paths, strict=True))


def named_arms() -> dict[str, tuple[Path, str]]:
    """The file and the name of every study's arms, by their joint name, such as `noble-2023-ilc`."""
    found = dict[str, tuple[Path, str]]()
    profiles = built_in("profile") | own_profiles()
    for name, path in profiles.items():
        # A profile that is broken says so when it is asked for by itself.
        with suppress(*EXPECTED_ERRORS, LookupError, TypeError):
            found |= {f"{name}-{arm['name']}": (path, arm["name"]) for arm in read_table(path)["arms"]}
    return {name: arm for name, arm in found.items() if name not in profiles}


def find_profile(reference: str) -> tuple[Path, str | None]:
    """The file of a profile, and the arm if the reference names one."""
    known = built_in("profile") | own_profiles()
    name = reference.strip().casefold()
    arms = {} if name in known else named_arms()
    path = find("profile", reference, Path(), known | {name: path for name, (path, _) in arms.items()})
    return arms.get(name, (path, None))


def find(kind: str, reference: str, beside: Path, known: Mapping[str, Path] | None = None) -> Path:
    """The file that a name refers to, or a path from the folder `beside`."""
    known = known or built_in(kind)
    name = reference.strip()
    path = beside / Path(name).expanduser()
    suffix = Path(_BUILT_IN[kind][0]).suffix
    is_file = (
        len(name) < 1000
        and name.isprintable()
        and all(len(part.encode()) < 250 for part in path.parts)
        and path.is_file()
    )
    if name.casefold() in known and not (is_file and path.suffix):
        return known[name.casefold()]
    if is_file or (path.suffix.lower() == suffix and name.isprintable()):
        return path
    missing = _(_MISSING[kind]).format(name=name[:80], suggestion=suggestion(name[:80], list(known)))
    advice = _("Give a {suffix} file or one of: {known}.").format(suffix=suffix, known=", ".join(known))
    raise GameError(f"{missing} {advice}")
