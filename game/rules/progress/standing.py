"""A player's progress on one training stage, and the standings that a profile starts with."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..flashing.run import RunRecord
from ..schema.profile import Profile
from ..schema.stage import Stage, World
from .pacing import lantern_day


@dataclass(eq=False)
class Standing:
    """A player's progress on one training stage.

    `wins` and `cleared` count within the current pass through the profile. `lit` and `stars` are for good.
    In a paced profile, its lantern can be lit from the day of the course on which it is `due`.
    """

    id: str
    name: str
    stage: Stage
    world: World
    repetitions: int
    played: int = 0
    wins: int = 0
    lost_in_a_row: int = 0
    cleared: bool = False
    lit: bool = False
    stars: int = 0
    is_voyage: bool = False
    due: int | None = None

    def is_due(self, day: int) -> bool:
        """Whether its lantern can be lit on this day of the course."""
        return self.due is None or day >= self.due

    def is_overdue(self, day: int) -> bool:
        """Whether its day has passed, so that one run with a star lights it."""
        return self.due is not None and day > self.due

    def needs_one_win(self, day: int) -> bool:
        """Whether the next win on this day of the course would clear it."""
        is_last = self.wins + 1 >= self.stage.run_count or self.is_overdue(day)
        return is_last and self.is_due(day) and not self.cleared

    def guardian(self, day: int) -> str | None:
        """The id of the guardian to face on this day: in the run that can light it, or in a replay."""
        return self.stage.guardian if self.needs_one_win(day) or self.lit else None

    @property
    def is_adaptive(self) -> bool:
        """Whether a controller adapts the level's repetitions."""
        return self.stage.controller.name != "fixed"

    @property
    def wins_shown(self) -> int:
        """The wins to show. A level that is not cleared always shows at least one as missing."""
        needed = self.stage.run_count
        return needed if self.cleared else min(self.wins, needed - 1)

    def adapt(self, wanted: int) -> None:
        """Take on these repetitions, within the level's limits. A fixed level keeps its profile's."""
        if self.is_adaptive:
            self.repetitions = self.stage.controller.clamp(wanted, self.stage.level.fewest_repetitions)


def standings_of(profile: Profile, runs: Sequence[RunRecord]) -> list[Standing]:
    """A standing without progress for each training stage. The `runs` tell under which id it is kept."""
    names = profile.stage_names
    worlds = profile.stage_worlds
    ids = profile.stage_ids
    played = {run.stage_id for run in runs}
    orphans = [run for run in runs if run.stage_id not in ids.values()]
    standings = []
    for number, (index, stage_id) in enumerate(ids.items()):
        stage = profile.stages[index]
        standing = Standing(stage_id, names[index], stage, worlds[index], stage.repetitions)
        standing.due = lantern_day(profile.pace_days, number, len(ids))
        if stage_id not in played and (earlier_id := _id_before_retitling(standing, orphans)):
            standing.id = earlier_id
            orphans = [run for run in orphans if run.stage_id != earlier_id]
        standings.append(standing)
    return standings


def _id_before_retitling(standing: Standing, orphans: Sequence[RunRecord]) -> str | None:
    """The id under which a level was played before its title was changed, if the title is all its id.

    `orphans` are the runs of levels that the profile does not have. The level is known by what is played on
    it, and once it has been played under its new title, also by that.
    """
    stage = standing.stage
    if stage.id or stage.level.id != stage.level.title:
        return None
    fingerprint = stage.fingerprint
    by_title = (run.stage_id for run in orphans if run.stage_name == standing.name)
    by_content = (run.stage_id for run in orphans if run.fingerprint == fingerprint)
    return next(by_title, None) or next(by_content, None)
