"""Loads levels and profiles, built in or from the user's files."""

import re
from collections.abc import Mapping, MutableMapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ...assets.language import _
from ...drivers.textfile import read_text
from ..errors import GameError, explain, suggestion
from ..rules.games.hand import TieredLevel
from ..rules.games.table import BOARD_LEVELS
from ..rules.schema.arms import in_arm
from ..rules.schema.overall import with_overall_keys
from ..rules.schema.profile import Profile, TrainingKeys
from ..rules.schema.tasks import TASK_LEVELS, DotsLevel, Questionnaire
from .lookup import built_in, find, find_profile, own_profiles
from .tomlfile import parse_table, read_table

DEFAULT_PROFILE = "campaign"
LEVEL_KINDS: dict[str, type[BaseModel]] = {**BOARD_LEVELS, **TASK_LEVELS}
_Model = TypeVar("_Model", bound=BaseModel)


class _SharedKeys(BaseModel):
    training: TrainingKeys


@dataclass(frozen=True)
class LoadedProfile:
    """`reference` loads it again: a name, or an absolute path. `text` is its file as it was read.

    A study with `arms` stands as its first, until an `arm` is chosen. `study` is its name without an arm's.
    """

    reference: str
    profile: Profile
    text: str
    study: str
    arms: Mapping[str, Profile] = field(default_factory=dict)
    arm: str | None = None

    @property
    def name(self) -> str:
        return Path(self.reference).stem if Path(self.reference).is_absolute() else self.reference

    @property
    def is_built_in(self) -> bool:
        return not Path(self.reference).is_absolute() and self.study in built_in("profile")

    def in_arm(self, arm: str) -> "LoadedProfile":
        if arm not in self.arms:
            raise GameError(
                _("{study} has no arm {arm!r}, but: {arms}.").format(
                    study=self.study, arm=arm, arms=", ".join(self.arms) or _("none")
                )
            )
        return replace(self, profile=self.arms[arm], arm=arm)


def load_profile(reference: str) -> LoadedProfile:
    path, arm = find_profile(reference)
    loaded = parse_profile(read_text(path, limit_mb=1), path)
    return replace(loaded.in_arm(arm), reference=f"{loaded.reference}-{arm}") if arm else loaded


def load_file(reference: str) -> BaseModel:
    """A level or a profile, whichever the name or the file turns out to be."""
    path = built_in("level").get(reference) or find_profile(reference)[0]
    table = read_table(path)
    if not table.keys() & {"stages", "before", "after"} and table.keys() & {"kind", "flash_ms", "questions"}:
        return _level(table, str(path), path.parent)
    return load_profile(reference).profile


def parse_profile(text: str, path: Path) -> LoadedProfile:
    table = parse_table(text, path)
    take_word_list(table, str(path), path.parent)
    completions = {
        "stages": _complete_stage,
        "arms": _complete_stage,
        "games": _game,
        "before": _task,
        "after": _task,
    }
    for key, complete in completions.items():
        if isinstance(entries := table.get(key), list):
            if len(entries) > 200:
                raise GameError(
                    _("{path}: {key}: at most 200 are allowed, not {count}.").format(
                        path=path, key=key, count=len(entries)
                    )
                )
            table[key] = [
                complete(entry, f"{path}: {key}[{number}]", path.parent)
                for number, entry in enumerate(entries, 1)
            ]
    # By itself first, so that a fault in it is told once and not for every stage that takes it over.
    _validated(_SharedKeys, {"training": table.get("training", {})}, str(path))
    profile = _validated(Profile, table, str(path))
    arms = {}
    for arm in profile.arms:
        where = _("{path}: in the arm {name!r}").format(path=path, name=arm.name)
        arms[arm.name] = _with_overall_keys(_validated(Profile, in_arm(profile, arm), where), where)
    named = built_in("profile") | own_profiles()
    name = next((name for name, known in named.items() if known.absolute() == path.absolute()), None)
    first = next(iter(arms.values()), None) or _with_overall_keys(profile, str(path))
    return LoadedProfile(name or str(path.resolve()), first, text, name or path.resolve().stem, arms)


def _with_overall_keys(profile: Profile, where: str) -> Profile:
    try:
        changed = with_overall_keys(profile)
    except ValueError as error:
        raise GameError(f"{where}: {error}.") from error
    return _validated(Profile, changed, where) if changed else profile


def take_word_list(table: MutableMapping[str, Any], where: str, beside: Path) -> None:
    """Put the list's words in its place, so that a session stores them and not a path."""
    if (reference := table.pop("word_list", None)) is None:
        return
    if "words" in table or not isinstance(reference, str):
        raise GameError(
            _("{where}: word_list takes the place of words, and names a list or a .txt file.").format(
                where=where
            )
        )
    try:
        path = find("word list", reference, beside)
    except GameError as error:
        raise GameError(f"{where}: word_list: {error}") from error
    if not (words := split_words(re.sub("#.*", "", read_text(path, limit_mb=1)))):
        raise GameError(_("{where}: word_list: {path} holds no word.").format(where=where, path=path))
    table["words"] = words


def split_words(text: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', text)


def _complete_stage(stage: object, where: str, beside: Path) -> object:
    """An arm names its level as a stage does."""
    if isinstance(stage, dict):
        take_word_list(stage, where, beside)
        if "level" in stage:
            stage["level"] = level = _referred_level(stage["level"], f"{where}.level", beside)
            if isinstance(level, DotsLevel | Questionnaire):
                raise GameError(
                    _("{where}.level: {title!r} has no board. List it in before or after.").format(
                        where=where, title=level.title
                    )
                )
    return stage


def _game(reference: object, where: str, beside: Path) -> object:
    level = _referred_level(reference, where, beside)
    if not isinstance(level, TieredLevel):
        raise GameError(_("{where}: should be a level of one of the five games.").format(where=where))
    return level


def _task(reference: object, where: str, beside: Path) -> object:
    level = _referred_level(reference, where, beside)
    if not isinstance(level, DotsLevel | Questionnaire):
        raise GameError(
            _("{where}: should be a level of the kind 'dots' or 'questionnaire'.").format(where=where)
        )
    return level


def _referred_level(level: object, where: str, beside: Path) -> object:
    if not isinstance(level, str):
        return _level(level, where, beside) if isinstance(level, dict) else level
    try:
        path = find("level", level, beside)
    except GameError as error:
        raise GameError(f"{where}: {error}") from error
    return (_built_in_level if path in built_in("level").values() else _level_at)(path)


def _level_at(path: Path) -> BaseModel:
    return _level(read_table(path), str(path), path.parent)


# The editor checks a profile at every keystroke.
_built_in_level = cache(_level_at)


def _level(table: dict[str, Any], where: str, beside: Path) -> BaseModel:
    take_word_list(table, where, beside)
    if (kind := str(table.get("kind"))) not in LEVEL_KINDS:
        kinds = ", ".join(map(repr, LEVEL_KINDS))
        raise GameError(
            _("{where}: kind: should be one of {kinds}{suggestion}.").format(
                where=where, kinds=kinds, suggestion=suggestion(kind[:80], list(LEVEL_KINDS))
            )
        )
    if isinstance(table.get("tiers"), str):
        table["tiers"] = _tiers_of(table["tiers"], kind, where)
    return _validated(LEVEL_KINDS[kind], table, where)


def _tiers_of(name: str, kind: str, where: str) -> object:
    """The tiers that a level takes from the built-in level of its own game."""
    path = built_in("level").get(kind)
    if not (path and name.strip().casefold() == kind):
        message = _("{where}: tiers: give a list of tiers, or the name of this level's own game.")
        raise GameError(message.format(where=where))
    return getattr(_built_in_level(path), "tiers", ())


def _validated(model: type[_Model], table: object, where: str) -> _Model:
    try:
        return model.model_validate(table)
    except ValidationError as error:
        raise GameError(f"{where}: {explain(error, model)}") from error
