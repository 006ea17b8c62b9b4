"""Loads levels and profiles, built in or from the user's files."""

import re
import tomllib
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ..drivers.textfile import read_text
from .errors import EXPECTED_ERRORS, GameError, explain, suggestion
from .records.home import profiles_folder
from .rules.arms import in_arm
from .rules.level import LEVEL_KINDS
from .rules.overall import with_overall_keys
from .rules.profile import Profile, TrainingKeys
from .rules.tasks import DotsLevel, Questionnaire

DEFAULT_PROFILE = "campaign"
_BUILT_IN = {
    "level": ("*.toml", "campaign/*.toml", "tasks/*.toml"),
    "profile": ("profiles/*.toml",),
    "word list": ("words/*.txt",),
}
# The keys whose values are one of a few names, in whatever letter case.
_NAMING = {"kind", "flash_by", "flash_style", "scoring", "sizing", "mode", "feedback", "name"}
_NAMING |= {"round_halves", "scenery", "theme"}
_TRUTH = re.compile(r"""("(?:\\.|[^"\\\n])*+"?|'[^'\n]*+'?|#.*)|(?<==)[ \t]*(?i:true|false)\b|\u00a0""")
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

    def in_arm(self, arm: str) -> "LoadedProfile":
        if arm not in self.arms:
            raise GameError(f"{self.study} has no arm {arm!r}, but: {', '.join(self.arms) or 'none'}.")
        return replace(self, profile=self.arms[arm], arm=arm)


@cache
def built_in(kind: str) -> dict[str, Path]:
    """The files of every built-in "level", "profile" or "word list", by name."""
    folder = Path(str(files("mindspell.levels")))
    return {path.stem: path for pattern in _BUILT_IN[kind] for path in sorted(folder.glob(pattern))}


def own_profiles() -> dict[str, Path]:
    """Those in the data folder, by name. One that is named like a built-in one goes by its file's name."""
    paths = sorted(path for path in profiles_folder().glob("*") if path.suffix.lower() == ".toml")
    names = (path.name if path.stem.casefold() in built_in("profile") else path.stem for path in paths)
    return dict(zip(map(str.casefold, names), paths, strict=True))


def named_arms() -> dict[str, tuple[Path, str]]:
    """Each arm of a study goes by the study's name and its own, as `noble-2023-ilc`."""
    found, profiles = dict[str, tuple[Path, str]](), built_in("profile") | own_profiles()
    for name, path in profiles.items():
        # A profile that is broken says so when it is asked for by itself.
        with suppress(*EXPECTED_ERRORS, LookupError, TypeError):
            found |= {f"{name}-{arm['name']}": (path, arm["name"]) for arm in read_table(path)["arms"]}
    return {name: arm for name, arm in found.items() if name not in profiles}


def find_profile(reference: str) -> tuple[Path, str | None]:
    """Its file, and the arm if the reference names one."""
    known, name = built_in("profile") | own_profiles(), reference.strip().casefold()
    arms = {} if name in known else named_arms()
    path = find("profile", reference, Path(), known | {name: path for name, (path, _) in arms.items()})
    return arms.get(name, (path, None))


def find(kind: str, reference: str, beside: Path, known: Mapping[str, Path] | None = None) -> Path:
    known, name = known or built_in(kind), reference.strip()
    path, suffix = beside / Path(name).expanduser(), Path(_BUILT_IN[kind][0]).suffix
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
    raise GameError(
        f"There is no {kind} named {name[:80]!r}{suggestion(name[:80], list(known))}. "
        f"Give a {suffix} file or one of: {', '.join(known)}."
    )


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


def read_table(path: Path) -> dict[str, Any]:
    return _table(read_text(path, limit_mb=1), path)


def parse_profile(text: str, path: Path) -> LoadedProfile:
    table = _table(text, path)
    take_word_list(table, str(path), path.parent)
    for key in ("stages", "arms", "before", "after"):
        if isinstance(entries := table.get(key), list):
            if len(entries) > 200:
                raise GameError(f"{path}: {key}: at most 200 are allowed, not {len(entries)}.")
            complete = _complete_stage if key in ("stages", "arms") else _task
            table[key] = [
                complete(each, f"{path}: {key}[{number}]", path.parent)
                for number, each in enumerate(entries, 1)
            ]
    # By itself first, so that a fault in it is told once and not for every stage that takes it over.
    _validated(_SharedKeys, {"training": table.get("training", {})}, str(path))
    profile, arms = _validated(Profile, table, str(path)), {}
    for arm in profile.arms:
        where = f"{path}: in the arm {arm.name!r}"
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
        raise GameError(f"{where}: word_list takes the place of words, and names a list or a .txt file.")
    try:
        path = find("word list", reference, beside)
    except GameError as error:
        raise GameError(f"{where}: word_list: {error}") from error
    if not (words := split_words(re.sub("#.*", "", read_text(path, limit_mb=1)))):
        raise GameError(f"{where}: word_list: {path} holds no word.")
    table["words"] = words


def split_words(text: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', text)


def _table(text: str, path: Path) -> dict[str, Any]:
    # Outside strings and comments, TRUE is true and a no-break space is a space.
    text = _TRUTH.sub(lambda found: found[1] or found[0].lower().replace("\u00a0", " "), text)
    try:
        table: dict[str, Any] = _tidy(tomllib.loads(text), path)
    except (ValueError, RecursionError) as error:
        hint = ' Text needs straight quotes, as "this".' * bool(re.search("=[ \\[]*+[“”„‘’]", text))  # noqa: RUF001
        raise GameError(f"{path} is not valid TOML: {str(error)[:200]}.{hint}") from error
    if isinstance(version := table.get("format"), int) and version > 1:
        raise GameError(f"{path} is in format {version}, which needs a newer Mindspell.")
    return table


def _tidy(value: Any, path: Path, key: str = "") -> Any:
    if isinstance(value, list):
        return [_tidy(each, path) for each in value]
    if not isinstance(value, dict):
        return value.strip().casefold() if key in _NAMING and isinstance(value, str) else value
    tidied = {}
    for given, each in value.items():
        if (key := re.sub(r"[\s-]+", "_", given.strip().casefold())) in tidied:
            raise GameError(f"{path}: the key {key!r} stands twice, in different spellings.")
        tidied[key] = _tidy(each, path, key)
    return tidied


def _complete_stage(stage: object, where: str, beside: Path) -> object:
    """An arm names its level as a stage does."""
    if isinstance(stage, dict):
        take_word_list(stage, where, beside)
        if "level" in stage:
            stage["level"] = level = _referred_level(stage["level"], f"{where}.level", beside)
            if isinstance(level, DotsLevel | Questionnaire):
                raise GameError(f"{where}.level: {level.title!r} has no board. List it in before or after.")
    return stage


def _task(reference: object, where: str, beside: Path) -> object:
    level = _referred_level(reference, where, beside)
    if not isinstance(level, DotsLevel | Questionnaire):
        raise GameError(f"{where}: should be a level of the kind 'dots' or 'questionnaire'.")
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
        raise GameError(f"{where}: kind: should be one of {kinds}{suggestion(kind[:80], list(LEVEL_KINDS))}.")
    return _validated(LEVEL_KINDS[kind], table, where)


def _validated(model: type[_Model], table: object, where: str) -> _Model:
    try:
        return model.model_validate(table)
    except ValidationError as error:
        raise GameError(f"{where}: {explain(error, model)}") from error
