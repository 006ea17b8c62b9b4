"""A profile that is being edited. Its comments are kept, and it stays one file that stands alone."""

import re
import unicodedata
from collections.abc import MutableMapping
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import tomlkit

from ...assets.language import _
from ...drivers.textfile import read_text
from ..errors import GameError
from ..files import new_file, profiles_folder
from ..rules.flashing.run import StageKind
from ..rules.schema.profile import numbered_ids
from .loading import LoadedProfile, Place, parse_profile, take_word_list
from .lookup import built_in, find, find_profile
from .tomlfile import parse_table, read_table

Table = MutableMapping[str, Any]
OFFERS = "offers."
RATINGS = "weekly_ratings"
TASKS = {
    "dots": ("dots-short", "dots-noble", "dots-arvaneh"),
    "ratings": ("ratings",),
    "workload": ("nasa-tlx",),
}
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d")


def file_stem(title: str) -> str:
    """A file name for a title. It has only letters, digits and hyphens, so it can never be a path."""
    stem = re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", title).casefold()).strip("-")[:50] or "profile"
    return f"{stem}-1" if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem


def own_path(title: str) -> Path:
    """The path in the data folder for a new profile with this title."""
    path = profiles_folder() / f"{file_stem(title)}.toml"
    if path.stem in built_in("profile") or path.exists():
        raise GameError(
            _("There is already a profile named {stem!r}. Choose another name.").format(stem=path.stem)
        )
    return path


class Draft:
    """A profile that is being edited, as a TOML document.

    Keys are dotted, as `training.controller.name`. The key `mode` is that of every calibration stage, and a
    key of `TASKS` is the built-in level of that sort which the profile has before or after training.
    `OFFERS` and a game's id is whether that game is on offer.
    `RATINGS`, a rater and an index is one weekly question.
    """

    def __init__(self, reference: str) -> None:
        self._source, arm = find_profile(reference)
        text = parse_profile(read_text(self._source, limit_mb=1), self._source).text
        table = parse_table(text, self._source)
        self._document = tomlkit.parse(text)
        if self._document.unwrap() != table:
            # Keys in another spelling would not be found, so the document is written afresh.
            self._document = tomlkit.parse(tomlkit.dumps(table))
        if arm:
            arms = self._document["arms"]
            assert isinstance(arms, list)
            for index in reversed([index for index, table in enumerate(arms) if table["name"] != arm]):
                del arms[index]
            self._document.pop("block_size", None)
        self._take_in_other_files()
        self._edited()
        # While a progress bar is up, so that the editor opens at once.
        with suppress(GameError):
            self.check()

    def _edited(self) -> None:
        """Drop what was cached. A long document is slow to write out and to check."""
        for kept in ("text", "_plain", "_loaded"):
            vars(self).pop(kept, None)

    @cached_property
    def text(self) -> str:
        """The draft as TOML."""
        return tomlkit.dumps(self._document)

    @property
    def stages(self) -> list[Table]:
        """The tables of the stages, in order."""
        return list(self._document.get("stages", []))

    def check(self) -> LoadedProfile:
        """The profile as it stands. Raises `ProfileError` if it has faults."""
        return self._loaded

    @cached_property
    def _loaded(self) -> LoadedProfile:
        return parse_profile(self.text, self._source)

    def save(self, path: Path, replace: bool) -> None:
        """Check the draft, and write it to a file."""
        self.check()
        with new_file(path, replace) as draft:
            draft.write_text(self.text, encoding="utf-8")

    def get(self, key: str) -> Any:
        """The value of a key, or None. A key that `training` lacks is read from the first training stage."""
        if key == "mode":
            return next((stage.get(key) for stage in self.stages if stage["kind"] == "calibration"), None)
        table = self._plain
        if key.startswith(OFFERS):
            return key.removeprefix(OFFERS) not in table.get("games_off", ())
        parts = key.split(".")
        if parts[0] == RATINGS:
            return dict(enumerate(_value_at(table, parts[:2]) or ())).get(int(parts[2]))
        if key in TASKS:
            listed = [*table.get("before", ()), *table.get("after", ())]
            return next((name for name in TASKS[key] if name in listed), None)
        value = _value_at(table, parts)
        if value is None and parts[0] == "training":
            training = (stage for stage in table.get("stages", ()) if stage["kind"] == "training")
            return _value_at(next(training, {}), parts[1:])
        return value

    @cached_property
    def _plain(self) -> dict[str, Any]:
        return self._document.unwrap()

    def set(self, key: str, value: object) -> None:
        """Set a key, or with None remove it. A key of `training` replaces the training stages' own values."""
        self._edited()
        if key == "mode":
            for stage in self.stages:
                if stage["kind"] == "calibration":
                    _put(stage, [key], value)
            return
        if key.startswith(OFFERS):
            game = key.removeprefix(OFFERS)
            others = [each for each in self._document.unwrap().get("games_off", ()) if each != game]
            _put(self._document, ["games_off"], (others if value else [*others, game]) or None)
            return
        if key in TASKS:
            self._set_task(key, value)
            return
        if key.startswith(RATINGS):
            self._set_question(key.split("."), value)
            return
        _put(self._document, parts := key.split("."), value)
        for stage in self.stages if parts[0] == "training" else ():
            if stage["kind"] == "training" and "stop_when_sure" not in stage:
                _put(stage, parts[1:], None)

    def _set_question(self, parts: list[str], question: object) -> None:
        """Set a weekly question. An empty one keeps its place, so that those after it keep theirs."""
        questions = dict(enumerate(_value_at(self._document.unwrap(), parts[:2]) or ()))
        questions[int(parts[2])] = question
        count = max((index + 1 for index, text in questions.items() if text), default=0)
        _put(self._document, parts[:2], [questions.get(index) or "" for index in range(count)] or None)

    def _set_task(self, key: str, name: object) -> None:
        """Set a task's level. The dots come right next to the training, and the workload at the very end."""
        for phase in ("after",) if key == "workload" else ("before", "after"):
            listed = [task for task in self._document.unwrap().get(phase, ()) if task not in TASKS[key]]
            listed.append(name)
            listed.sort(key=lambda each: each in TASKS["workload"])
            listed.sort(key=lambda each: each in TASKS["dots"], reverse=phase == "after")
            _put(self._document, [phase], [_inline(item) for item in listed if item] or None)

    def add_level(self, name: str, after: int, kind: StageKind = "training") -> None:
        """Add a stage after the one with this index, or with -1, before all."""
        stage = tomlkit.table()
        stage.update(kind=kind, level=name)
        if kind == "calibration":
            stage.update(runs=2, repetitions=10, until_forecast=0.3)
        elif "repetitions" not in self._document.get("training", {}):
            stage["repetitions"] = 8
        before = self._training_ids()
        self._arrange([*self.stages[: after + 1], stage, *self.stages[after + 1 :]])
        self._keep_ids({index + (index > after): stage_id for index, stage_id in before.items()})

    def remove_stage(self, index: int) -> None:
        """Remove a stage. A world that began with it then begins with the next."""
        before = self._training_ids()
        stages = self.stages
        gone = stages.pop(index)
        if "world" in gone and stages[index:] and "world" not in stages[index]:
            stages[index]["world"] = gone["world"]
        self._arrange(stages)
        self._keep_ids({at - (at > index): stage_id for at, stage_id in before.items() if at != index})

    def swap_stages(self, index: int) -> None:
        """Swap a stage with the next. Each world still begins at the same index."""
        before = self._training_ids()
        stages = self.stages
        first, second = stages[index : index + 2]
        if first["kind"] == second["kind"]:
            worlds = [stage.pop("world", None) for stage in (first, second)]
            for stage, world in zip((second, first), worlds, strict=True):
                _put(stage, ["world"], world)
        self._arrange([*stages[:index], second, first, *stages[index + 2 :]])

        moved = {index: index + 1, index + 1: index}
        self._keep_ids({moved.get(at, at): stage_id for at, stage_id in before.items()})

    def _training_ids(self) -> dict[int, str]:
        """The training stages' ids, by index. They are worked out even while the draft has faults."""
        stages = self._document.unwrap().get("stages", [])
        indices = [index for index, stage in enumerate(stages) if stage["kind"] == "training"]
        ids = numbered_ids(
            [(stages[index].get("id"), _level_id(stages[index]["level"])) for index in indices]
        )
        return dict(zip(indices, ids, strict=True))

    def _keep_ids(self, wanted: dict[int, str]) -> None:
        """Write out the ids that a new order would change, as it does where one level is used twice."""
        while changed := [at for at, now in self._training_ids().items() if wanted.get(at, now) != now]:
            for index in changed:
                self.stages[index]["id"] = wanted[index]
            self._arrange(self.stages)

    def _arrange(self, stages: list[Table]) -> None:
        arranged = tomlkit.aot()
        for stage in stages:
            arranged.append(stage)
        for before, table in pairwise(arranged.body):
            # One blank line stands between two stages.
            table.trivia.indent = "" if before.as_string().endswith("\n\n") else "\n"
        self._document["stages"] = arranged
        self._document = tomlkit.parse(tomlkit.dumps(self._document))
        self._edited()

    def _take_in_other_files(self) -> None:
        """Put the word lists and the user's own levels into the document, in place of their paths."""
        place = Place(self._source)
        for table in (self._document, *self.stages, *self._document.get("arms", ())):
            take_word_list(table, place)
            if "level" in table and (level := _standing_alone(table["level"], place)):
                table["level"] = level
        for tasks in (self._document.get(phase, []) for phase in ("before", "after", "games")):
            for index, task in enumerate(tasks):
                if level := _standing_alone(task, place):
                    tasks[index] = level


def _level_id(level: Any) -> str:
    table = read_table(built_in("level")[level.strip().casefold()]) if isinstance(level, str) else level
    return str(table.get("id") or table.get("title")).strip()


def _standing_alone(level: object, place: Place) -> object:
    """The table that takes the place of a path, or None for a level that stays as it is."""
    if isinstance(level, MutableMapping):
        take_word_list(level, place)
    elif isinstance(level, str) and level.strip().casefold() not in built_in("level"):
        path = find("level", level, place.file.parent)
        take_word_list(content := read_table(path), Place(path))
        return _inline(content)
    return None


def _inline(value: Any) -> Any:
    if isinstance(value, list):
        return tomlkit.array(f"[{', '.join(tomlkit.item(_inline(item)).as_string() for item in value)}]")
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update({key: _inline(item) for key, item in value.items()})
    return table


def _value_at(value: Any, parts: list[str]) -> Any:
    for part in parts:
        value = value.get(part) if isinstance(value, dict) else None
    return value


def _put(table: Table, parts: list[str], value: object) -> None:
    if len(parts) > 1:
        if value is not None and parts[0] not in table:
            table[parts[0]] = (
                tomlkit.table() if isinstance(table, tomlkit.TOMLDocument) else tomlkit.inline_table()
            )
        if parts[0] in table:
            _put(table[parts[0]], parts[1:], value)
    elif value is not None:
        table[parts[0]] = value
    elif parts[0] in table:
        del table[parts[0]]
