"""Loads levels and profiles, built in or from the user's files."""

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

DEFAULT_PROFILE = "standard"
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
    """The files of every built-in "level" or "profile", by name."""
    folder = Path(str(files("mindspell.levels"))) / ("profiles" if kind == "profile" else "")
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def load_profile(reference: str) -> LoadedProfile:
    path = _find("profile", reference, Path())
    is_built_in = path in built_in("profile").values()
    return LoadedProfile(path.stem if is_built_in else str(path.resolve()), _profile(_read(path), path))


def load_file(reference: str) -> BaseModel:
    """A level or a profile, whichever the name or the file turns out to be."""
    path = built_in("level").get(reference) or _find("profile", reference, Path())
    table = _read(path)
    return _level(table, str(path)) if "kind" in table or "flash_ms" in table else _profile(table, path)


def _find(kind: str, reference: str, beside: Path) -> Path:
    known = built_in(kind)
    name = reference.strip()
    if name.casefold() in known:
        return known[name.casefold()]
    path = beside / Path(name).expanduser()
    if path.is_file() or path.suffix.lower() == ".toml":
        return path
    raise GameError(
        f"There is no {kind} named {name!r}{suggestion(name, list(known))}. "
        f"Give a .toml file or one of: {', '.join(known)}."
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
        level = stage.get("level") if isinstance(stage, dict) else None
        where = f"{path}: stages[{number}].level"
        if isinstance(level, dict):
            stage["level"] = _level(level, where)
        elif isinstance(level, str):
            try:
                level_path = _find("level", level, path.parent)
            except GameError as error:
                raise GameError(f"{where}: {error}") from error
            stage["level"] = _level(_read(level_path), str(level_path))
    return _validated(Profile, table, str(path))


def _level(table: dict[str, Any], where: str) -> BaseModel:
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
