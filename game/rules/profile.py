"""The schema of a profile file: an ordered list of stages over levels."""

from collections import Counter
from itertools import takewhile
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from ...decoding.settings import DecoderSettings
from .controllers import Controller
from .level import Level, SizeLevel, Symbols, Targets, Word
from .pictures import Scenery, ThemeName
from .schema import MOST_REPETITIONS, MOST_WORDS, Schema
from .scoring import Run, StageKind

CalibrationMode = Literal["ordinary", "single-stimulus"]
GATE_ACCURACY = 0.66

_ONLY_IN: dict[str, tuple[StageKind, ...]] = {
    "mode": ("calibration",),
    "until_forecast": ("calibration",),
    "stop_when_sure": ("evaluation", "training", "after"),
    "feedback": ("evaluation", "training", "after"),
    "pass_accuracy": ("evaluation", "training"),
    "pass_stars": ("evaluation", "training"),
    "world": ("training",),
    "step_back_after": ("training",),
    "controller": ("training",),
    "skip_last_run_at": ("training",),
    "refit_below": ("training",),
    "compare_calibrations": ("training",),
}


class World(Schema):
    """A page of the map. It begins at the stage that names it, and lasts until the next."""

    title: str = Field(min_length=1, max_length=60)
    scenery: Scenery = "meadow"
    story: str = Field(default="", max_length=200)


class Stage(Targets):
    """Runs of one level. Its own `words` or `random_targets` replace the level's."""

    kind: StageKind
    level: Level
    repetitions: int = Field(ge=1, le=MOST_REPETITIONS)
    runs: int | None = Field(default=None, ge=1, le=100)
    mode: CalibrationMode = "ordinary"
    until_forecast: float | None = Field(default=None, gt=0, lt=1)
    stop_when_sure: float | None = Field(default=None, ge=0.5, lt=1)
    feedback: Literal[True, False, "alternating"] = True
    pass_accuracy: float | None = Field(default=None, ge=0, le=1)
    pass_stars: int | None = Field(default=None, ge=1, le=3)
    step_back_after: int | None = Field(default=None, ge=1, le=20)
    world: World | None = None
    controller: Controller = Controller()
    skip_last_run_at: int | None = Field(default=None, ge=1)
    refit_below: float | None = Field(default=None, gt=0, le=1)
    compare_calibrations: bool = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, kinds in _ONLY_IN.items():
            if self.kind not in kinds and getattr(self, key) != Stage.model_fields[key].default:
                raise ValueError(f"{key} has no meaning in a stage of kind {self.kind!r}")
        if self.level.free_selections:
            self._check_free_spelling()
        elif not self._targets.has_targets:
            raise ValueError("give words or random_targets, here or in the level")
        for word in self.words:
            self.level.layout.spell(word)
        fewest = max(self.level.fewest_repetitions, self.controller.fewest)
        if not fewest <= self.repetitions <= self.controller.most:
            raise ValueError(
                f"repetitions must be from {fewest} to {self.controller.most} here, not {self.repetitions}"
            )
        if self.stop_when_sure and self.controller.name != "fixed":
            raise ValueError("stop_when_sure and a controller would both set the repetitions; choose one")
        if self.scored_by_peak and (self.refit_below or self.compare_calibrations):
            raise ValueError("a level scored by peak has no calibration to refit or compare")
        return self

    def _check_free_spelling(self) -> None:
        judged = self.pass_accuracy or self.pass_stars or self.refit_below or self.controller.name != "fixed"
        if self.kind != "training" or self.has_targets or judged or self.feedback is not True:
            raise ValueError(
                "free spelling has no right answers, so it is a training stage with feedback, and without "
                "targets, a controller or a pass mark"
            )

    @property
    def _targets(self) -> Targets:
        return self if self.has_targets else self.level

    @property
    def run_count(self) -> int:
        return self.runs or len(self._targets.words) or 1

    @property
    def scored_by_peak(self) -> bool:
        return (
            self.kind != "calibration" and isinstance(self.level, SizeLevel) and self.level.scoring == "peak"
        )

    @property
    def sizes_smoothly(self) -> bool:
        return isinstance(self.level, SizeLevel) and self.level.sizing == "smooth"

    def is_won_by(self, run: Run, abstain: bool, stars: int = 0) -> bool:
        """Without a `pass_accuracy`, training needs one right letter, or none where choices are forced."""
        if not run.target or (self.pass_stars and stars >= self.pass_stars):
            return True
        if self.pass_accuracy is not None:
            return run.reaches(self.pass_accuracy)
        return run.reaches(GATE_ACCURACY) if self.kind == "evaluation" else run.right > 0 or not abstain

    def target(self, run: int, rng: np.random.Generator) -> str:
        """What the run with this index asks for. Words take turns; random targets seldom repeat."""
        board, targets = self.level.layout, self._targets
        if targets.words:
            return board.spell(targets.words[run % len(targets.words)])
        count, drawn = targets.random_targets or 0, ""
        while len(drawn) < count:
            drawn += "".join(rng.permutation(board.symbols))
        return drawn[:count]

    def gives_feedback(self, selection: int) -> bool:
        """Alternating pairs the conditions and swaps which comes first: on, off, off, on."""
        if self.kind == "calibration":
            return False
        return selection % 4 in (0, 3) if self.feedback == "alternating" else self.feedback


class TrainingKeys(Schema):
    """What every training stage has unless it says otherwise. The controller's keys are taken one by one."""

    repetitions: int | None = Field(default=None, ge=1, le=MOST_REPETITIONS)
    runs: int | None = Field(default=None, ge=1, le=100)
    feedback: Literal[True, False, "alternating"] | None = None
    pass_accuracy: float | None = Field(default=None, ge=0, le=1)
    pass_stars: int | None = Field(default=None, ge=1, le=3)
    step_back_after: int | None = Field(default=None, ge=1, le=20)
    controller: Controller | None = None


def _inheriting(stage: object, shared: dict[str, Any]) -> object:
    """Free spelling has nothing to judge, and a stage that stops when sure needs no controller."""
    if not isinstance(stage, dict) or stage.get("kind") != "training":
        return stage
    level = stage.get("level")
    if level.get("free_spelling") if isinstance(level, dict) else getattr(level, "free_selections", None):
        shared = {key: value for key, value in shared.items() if key == "repetitions"}
    merged = {key: value for key, value in shared.items() if value is not None} | stage
    if stage.get("stop_when_sure") and "controller" not in stage:
        merged.pop("controller", None)
    elif isinstance(shared.get("controller"), dict) and isinstance(stage.get("controller"), dict):
        merged["controller"] = shared["controller"] | stage["controller"]
    return merged


class Profile(Schema):
    """A study starts from its first stage every time, and does not tell the player why a run changed."""

    format: Literal[1] = 1
    title: str = Field(min_length=1, max_length=60)
    description: str = Field(default="", max_length=200)
    study: bool = False
    abstain: bool = True
    reuse_decoder: bool = True
    tutorial: bool = False
    carry_repetitions: bool = False
    daily_minutes: float | None = Field(default=None, gt=0, le=240)
    break_every_minutes: float | None = Field(default=None, gt=0, le=240)
    break_s: float = Field(default=30, ge=5, le=1800)
    sessions_a_week: int | None = Field(default=None, ge=1, le=7)
    theme: ThemeName | None = None
    words: tuple[Word, ...] = Field(default=(), max_length=MOST_WORDS)
    alphabet: Symbols = Field(default="", max_length=400)
    flash_ms: float | None = Field(default=None, ge=20, le=2000)
    gap_ms: float | None = Field(default=None, ge=10, le=5000)
    training: TrainingKeys = TrainingKeys()
    decoder: DecoderSettings = DecoderSettings.model_validate({})
    peak: DecoderSettings = DecoderSettings(name="peak")
    stages: tuple[Stage, ...] = Field(max_length=200)

    @model_validator(mode="before")
    @classmethod
    def _keep_studies_as_published(cls, given: object) -> object:
        if isinstance(given, dict) and given.get("study"):
            return {"abstain": False, "reuse_decoder": False} | given
        return given

    @model_validator(mode="before")
    @classmethod
    def _share_training_keys(cls, given: object) -> object:
        if (
            isinstance(given, dict)
            and isinstance(given.get("training"), dict)
            and isinstance(given.get("stages"), list)
        ):
            return given | {"stages": [_inheriting(stage, given["training"]) for stage in given["stages"]]}
        return given

    @field_validator("peak", mode="before")
    @classmethod
    def _name_peak(cls, given: object) -> object:
        if isinstance(given, dict) and given.get("name", "peak") != "peak":
            raise ValueError("its name can only be 'peak'")
        return {"name": "peak"} | given if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if not self.stages:
            raise ValueError("stages: at least one is required")
        if not self.study and any(stage.skip_last_run_at for stage in self.stages):
            raise ValueError("skip_last_run_at needs study = true, as a skipped run would be owed next time")
        if self.study and (self.daily_minutes or any(s.pass_stars or s.step_back_after for s in self.stages)):
            raise ValueError(
                "a study is played whole and in order, so it has no daily_minutes, "
                "pass_stars or step_back_after"
            )
        modes: set[CalibrationMode] = set()
        for number, stage in enumerate(self.stages, 1):
            if (stage.stop_when_sure or stage.until_forecast or stage.sizes_smoothly) and not self.is_trained(
                stage
            ):
                raise ValueError(f"stages[{number}] needs probabilities, which peak does not give")
            if stage.kind == "calibration":
                modes.add(stage.mode)
            elif not modes and self.decoder.needs_calibration and not stage.scored_by_peak:
                raise ValueError(f"stages[{number}] uses the decoder, so a calibration stage must precede it")
            elif stage.compare_calibrations and len(modes) < 2:
                raise ValueError(f"stages[{number}] compares calibrations, so both modes must precede it")
        return self

    def is_trained(self, stage: Stage) -> bool:
        return self.decoder.needs_calibration and not stage.scored_by_peak

    def first_decoded(self, start: int) -> Stage:
        """The stage that a forecast is for: the next from this index on that uses the trained decoder."""
        later = (each for each in self.stages[start:] if each.kind != "calibration" and self.is_trained(each))
        return next(later, self.stages[min(start, len(self.stages) - 1)])

    @property
    def opening(self) -> tuple[Stage, ...]:
        """The calibration and evaluation that come first, which a saved decoder can stand in for."""
        stages = tuple(takewhile(lambda stage: stage.kind in ("calibration", "evaluation"), self.stages))
        modes = {stage.mode for stage in self.stages if stage.kind == "calibration"}
        reusable = self.reuse_decoder and self.decoder.needs_calibration and len(modes) == 1
        fits = any(stage.kind == "calibration" for stage in stages) and len(stages) < len(self.stages)
        return stages if reusable and fits else ()

    def dose_is_reached(self, played_s: float) -> bool:
        return self.daily_minutes is not None and played_s >= 60 * self.daily_minutes

    @property
    def has_map(self) -> bool:
        return not self.study and any(stage.world for stage in self.stages)

    @property
    def stage_worlds(self) -> list[World]:
        """The first world takes in the stages before it. A profile that names none is one world."""
        first = next((stage.world for stage in self.stages if stage.world), None)
        worlds = [first or World(title=self.title, story=self.description)]
        for stage in self.stages:
            worlds.append(stage.world or worlds[-1])
        return worlds[1:]

    @property
    def stage_names(self) -> list[str]:
        """The level's title, numbered where stages of one kind share it. Progress is kept by these."""
        seen: Counter[tuple[str, str]] = Counter()
        names = []
        for stage in self.stages:
            key = stage.kind, stage.level.title
            seen[key] += 1
            names.append(stage.level.title + (f" ({seen[key]})" if seen[key] > 1 else ""))
        return names
