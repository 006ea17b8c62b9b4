"""Where a player stands in a profile, worked out from their past training runs."""

from collections.abc import Iterable
from dataclasses import dataclass

from .profile import Profile, Stage


@dataclass(frozen=True)
class PastRun:
    stage_name: str
    passed: bool
    next_repetitions: int


@dataclass
class Standing:
    """One training stage. `passed` counts within the current way through the profile."""

    stage: Stage
    repetitions: int
    played: int = 0
    passed: int = 0

    @property
    def cleared(self) -> bool:
        return self.passed >= self.stage.run_count

    def add(self, run: PastRun) -> None:
        self.played += 1
        self.passed += run.passed
        self.repetitions = self.stage.controller.clamp(
            run.next_repetitions, self.stage.level.fewest_repetitions
        )


def standings(profile: Profile, past: Iterable[PastRun]) -> dict[str, Standing]:
    """By stage name. Once all are cleared they open again, at the repetitions that were reached."""
    found = {
        name: Standing(stage, stage.repetitions)
        for name, stage in zip(profile.stage_names, profile.stages, strict=True)
        if stage.kind == "training"
    }
    for run in () if profile.study else past:
        if run.stage_name in found:
            found[run.stage_name].add(run)
        if all(standing.cleared for standing in found.values()):
            for standing in found.values():
                standing.passed = 0
    return found
