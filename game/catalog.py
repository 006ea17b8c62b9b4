"""Loads levels and profiles, built in or from the user's files."""

import re
import tomllib
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ..drivers.textfile import read_text
from .errors import GameError, explain, suggestion
from .rules.level import level_schema
from .rules.profile import Profile

DEFAULT_PROFILE = "campaign"
_BUILT_IN = {
    "level": ("*.toml", "campaign/*.toml"),
    "profile": ("profiles/*.toml",),
    "word list": ("words/*.txt",),
}
_Model = TypeVar("_Model", bound=BaseModel)


@dataclass(frozen=True)
class LoadedProfile:
    """`reference` loads it again: a built-in name or an absolute path."""

    reference: str
    profile: Profile

    @property
    def name(self) -> str:
        return Path(self.reference).stem


def built_in(kind: str) -> dict[str, Path]:
    """The files of every built-in "level", "profile" or "word list", by name."""
    folder = Path(str(files("mindspell.levels")))
    return {path.stem: path for pattern in _BUILT_IN[kind] for path in sorted(folder.glob(pattern))}


def load_profile(reference: str) -> LoadedProfile:
    path = _find("profile", reference, Path())
    is_built_in = path in built_in("profile").values()
    return LoadedProfile(path.stem if is_built_in else str(path.resolve()), _profile(_read(path), path))


def load_file(reference: str) -> BaseModel:
    """A level or a profile, whichever the name or the file turns out to be."""
    path = built_in("level").get(reference) or _find("profile", reference, Path())
    table = _read(path)
    is_level = "kind" in table or "flash_ms" in table
    return _level(table, str(path), path.parent) if is_level else _profile(table, path)


def _find(kind: str, reference: str, beside: Path) -> Path:
    known = built_in(kind)
    name = reference.strip()
    if name.casefold() in known:
        return known[name.casefold()]
    path = beside / Path(name).expanduser()
    suffix = Path(_BUILT_IN[kind][0]).suffix
    if path.is_file() or path.suffix.lower() == suffix:
        return path
    raise GameError(
        f"There is no {kind} named {name!r}{suggestion(name, list(known))}. "
        f"Give a {suffix} file or one of: {', '.join(known)}."
    )


def _read(path: Path) -> dict[str, Any]:
    try:
        table = tomllib.loads(read_text(path, limit_mb=1))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise GameError(f"{path} is not valid TOML: {error}.") from error
    if isinstance(version := table.get("format"), int) and version > 1:
        raise GameError(f"{path} is in format {version}, which needs a newer Mindspell.")
    return table


def _profile(table: dict[str, Any], path: Path) -> Profile:
    stages = table.get("stages")
    for number, stage in enumerate(stages if isinstance(stages, list) else [], 1):
        if not isinstance(stage, dict):
            continue
        _take_word_list(stage, f"{path}: stages[{number}]", path.parent)
        level, where = stage.get("level"), f"{path}: stages[{number}].level"
        if isinstance(level, dict):
            stage["level"] = _level(level, where, path.parent)
        elif isinstance(level, str):
            try:
                level_path = _find("level", level, path.parent)
            except GameError as error:
                raise GameError(f"{where}: {error}") from error
            stage["level"] = _level(_read(level_path), str(level_path), level_path.parent)
    return _validated(Profile, table, str(path))


def _take_word_list(table: dict[str, Any], where: str, beside: Path) -> None:
    """Put the list's words in its place, so that a session stores them and not a path."""
    if (reference := table.pop("word_list", None)) is None:
        return
    if "words" in table or not isinstance(reference, str):
        raise GameError(f"{where}: word_list takes the place of words, and names a list or a .txt file.")
    try:
        path = _find("word list", reference, beside)
    except GameError as error:
        raise GameError(f"{where}: word_list: {error}") from error
    lines = read_text(path, limit_mb=1).splitlines()
    table["words"] = [word for line in lines for word in re.findall(r"[^\s,;]+", line.partition("#")[0])]
    if not table["words"]:
        raise GameError(f"{where}: word_list: {path} holds no word.")


def _level(table: dict[str, Any], where: str, beside: Path) -> BaseModel:
    _take_word_list(table, where, beside)
    try:
        schema = level_schema(table)
    except ValueError as error:
        raise GameError(f"{where}: {error}.") from error
    return _validated(schema, table, where)


def _validated(model: type[_Model], table: dict[str, Any], where: str) -> _Model:
    try:
        return model.model_validate(table)
    except ValidationError as error:
        raise GameError(f"{where}: {explain(error, model)}") from error
