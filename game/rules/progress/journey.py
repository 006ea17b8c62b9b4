"""Where a player stands in a profile, from the results of their runs and the awards that they hold."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from ..flashing.run import RunRecord
from ..prize import Prize
from ..schema.profile import Profile
from ..schema.stage import Stage, World
from .attention import is_waiting, waiting_runs
from .awards import BADGES, Award, awards_for, of_kind
from .firsts import met
from .history import Best, History
from .isle import Isle
from .quests import Quest, quest_award, quest_on
from .voyages import voyage

# The badge of a profile that names no world.
WHOLE_JOURNEY = "journey"


@dataclass(eq=False)
class Standing:
    """A player's progress on one training stage.

    `wins` and `cleared` count within the current pass through the profile. `lit` and `stars` are for good.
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


@dataclass(frozen=True)
class News:
    """A run as it is to be stored, with what it brought that the player did not have.

    `prizes` are all that it gave for the isle, new or not, with a quest's visitor last.
    """

    run: RunRecord
    bests: list[Best]
    awards: list[Award]
    prizes: Sequence[Prize] = ()


class Progress:
    """A player's standing on each training stage of a profile, by the stage's id.

    A level is cleared by what a past run's result says, and not by counting wins against today's profile,
    so no edit takes it back. Once all are cleared, voyages follow where there is an isle and a daily dose.
    Elsewhere the levels open again, at the repetitions that were reached.
    """

    def __init__(
        self, profile: Profile, runs: Sequence[RunRecord] = (), awards: Iterable[Award] = ()
    ) -> None:
        self.profile = profile
        self.history = History()
        self.awards: list[Award] = []
        self.standings = {standing.id: standing for standing in _standings(profile, runs)}
        self._grant(awards)
        for run in runs:
            self._add(run)
            if not self.current:
                self.reopen()

    @property
    def levels(self) -> list[Standing]:
        """The profile's own levels, without the voyages."""
        return [standing for standing in self.standings.values() if not standing.is_voyage]

    @property
    def isle(self) -> Isle:
        """The player's isle, as their awards have filled it."""
        return Isle.of(self.awards)

    @property
    def met(self) -> list[str]:
        """The ids of the games, tiers, scenes and collectables that the player has met."""
        return met(
            self.history.runs, self.awards, [each.id for each in self.levels if each.stage.level.scene]
        )

    def quest(self, day: date) -> Quest | None:
        """The quest of this day, or None if there is none."""
        if not self.profile.has_isle:
            return None
        return quest_on(day, [level.game for level in self.profile.games], self.history.runs, self.awards)

    @property
    def current(self) -> Standing | None:
        """The first level that is not cleared."""
        return next((standing for standing in self.standings.values() if not standing.cleared), None)

    @property
    def next_level(self) -> Standing | None:
        """The current level, or after the last, the first again."""
        return self.current or next(iter(self.standings.values()), None)

    @property
    def stars(self) -> int:
        """The sum of each level's most stars, also of levels that the profile no longer has."""
        return len(of_kind(self.awards, "star"))

    @property
    def lanterns(self) -> int:
        """How many of the profile's own levels have their lantern lit."""
        return sum(standing.lit for standing in self.levels)

    @property
    def badges(self) -> list[Award]:
        """The badges that this profile offers, and then any that were earned in another profile."""
        offered = [*(Award("badge", key) for key in BADGES), *self._world_badges().values()]
        return list(dict.fromkeys([*offered, *of_kind(self.awards, "badge")]))

    def is_open(self, standing: Standing) -> bool:
        """Whether a level may be played: its lantern is lit, or it is the current one."""
        return standing.lit or standing is self.current

    def reopen(self) -> None:
        """Begin another pass through the profile, with no level cleared."""
        for standing in self.standings.values():
            standing.wins = 0
            standing.cleared = False

    def record(self, run: RunRecord, prizes: Sequence[Prize] = ()) -> News:
        """Take in a run that has just been played: decide what it clears, and grant what it earns.

        Prizes wait until a run shows attention. They go if the evidence for their own run does.
        """
        if not run.may_earn:
            run = run.changed(waiting=tuple(prizes) if is_waiting(run) else None)
            prizes = ()
        elif run.attended:
            waiting = [prize for each in waiting_runs(self.history.runs) for prize in each.waiting or ()]
            prizes = [*waiting, *prizes]
        standing = self.standings[run.stage_id]
        needs_one_win = not standing.cleared and standing.wins + 1 >= standing.stage.run_count
        result = run.changed(
            fingerprint=standing.stage.fingerprint,
            cleared=bool(run.passed) and needs_one_win,
            steps_back_to=None if run.passed or is_waiting(run) else self._level_to_step_back_to(standing),
        )
        bests = self._add(result)
        if self.profile.study or not run.may_earn or not (run.passed or run.stars or prizes):
            return News(result, [], [])
        awards = self._grant(awards_for(result, self.history))
        awards += self._grant(self._finished_worlds())
        prizes = [*prizes, *self.isle.golden_egg(result)]
        quest = self.quest(run.day)
        if quest and quest.is_done and (done := self._grant([quest_award(run.day)])):
            awards += done
            prizes.append(Prize("thing", quest.visitor))
        # A thing that comes twice in one run grows only once.
        prizes = list(dict.fromkeys(prizes))
        for prize in prizes:
            awards += self._grant([self.isle.award_for(prize)])
        return News(result, bests, awards, prizes)

    def _level_to_step_back_to(self, standing: Standing) -> str | None:
        ids = list(self.standings)
        limit = standing.stage.step_back_after
        if standing is not self.current or standing.id == ids[0] or limit is None:
            return None
        return ids[ids.index(standing.id) - 1] if standing.lost_in_a_row + 1 >= limit else None

    def _add(self, run: RunRecord) -> list[Best]:
        if standing := self.standings.get(run.stage_id):
            standing.played += 1
            standing.wins += bool(run.passed)
            if not is_waiting(run):
                standing.lost_in_a_row = 0 if run.passed or run.steps_back_to else standing.lost_in_a_row + 1
            standing.cleared |= run.cleared
            standing.adapt(run.next_repetitions or standing.repetitions)
            # A level that was mastered earlier says little about what the next new one should ask.
            if standing.is_adaptive and not self.history.has_cleared(standing.id):
                self._carry_repetitions(standing, run)
        if warm_up := self.standings.get(run.steps_back_to or ""):
            warm_up.cleared = False
            warm_up.wins = warm_up.stage.run_count - 1
        if not self.current and self.profile.has_isle and self.profile.daily_minutes:
            self._add_voyage([*self.history.runs, run])
        return self.history.add(run)

    def _add_voyage(self, runs: list[RunRecord]) -> None:
        """Add the next voyage, at the repetitions that a controller last set in these runs."""
        stage, world = voyage(self.profile, len(self.standings) - len(self.levels) + 1)
        assert stage.id
        standing = Standing(stage.id, stage.level.title, stage, world, stage.repetitions, is_voyage=True)
        adaptive = {level.id for level in self.standings.values() if level.is_adaptive}
        if last := next((run for run in reversed(runs) if run.stage_id in adaptive), None):
            standing.adapt(last.next_repetitions or last.repetitions)
        self.standings[standing.id] = standing
        self._show_on_map(self.awards)

    def _carry_repetitions(self, standing: Standing, run: RunRecord) -> None:
        """After a drill, a new board is harder at first. A game's ring is the same on every board."""
        if self.profile.carry_repetitions:
            for later in self.standings.values():
                if not later.played:
                    later.adapt(standing.repetitions + (not run.by_hand))

    def _grant(self, awards: Iterable[Award]) -> list[Award]:
        """Add the awards that the player does not hold yet, and return those."""
        held = set(self.awards)
        new = [award for award in awards if award not in held]
        self.awards += new
        self._show_on_map(new)
        return new

    def _show_on_map(self, awards: Iterable[Award]) -> None:
        for award in awards:
            standing = self.standings.get(award.key)
            if standing and award.kind == "lantern":
                standing.lit = True
            elif standing and award.kind == "star":
                standing.stars = max(standing.stars, award.rank)

    def _world_badges(self) -> dict[World, Award]:
        """Each world's badge, whose id is its scenery and its number among the worlds of that scenery."""
        seen: Counter[str] = Counter()
        badges = {}
        for world in dict.fromkeys(standing.world for standing in self.levels):
            seen[world.scenery] += 1
            key = f"{world.scenery}-{seen[world.scenery]}" if self.profile.has_map else WHOLE_JOURNEY
            badges[world] = Award("badge", key, title=world.title)
        return badges

    def _finished_worlds(self) -> list[Award]:
        unfinished = {standing.world for standing in self.standings.values() if not standing.lit}
        return [badge for world, badge in self._world_badges().items() if world not in unfinished]


def _standings(profile: Profile, runs: Sequence[RunRecord]) -> list[Standing]:
    names = profile.stage_names
    worlds = profile.stage_worlds
    ids = profile.stage_ids
    played = {run.stage_id for run in runs}
    orphans = [run for run in runs if run.stage_id not in ids.values()]
    standings = []
    for index, stage_id in ids.items():
        stage = profile.stages[index]
        standing = Standing(stage_id, names[index], stage, worlds[index], stage.repetitions)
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
