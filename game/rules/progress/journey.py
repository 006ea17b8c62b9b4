"""Where a player stands in a profile, from the results of their runs and the awards that they hold."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from ..flashing.run import RunRecord
from ..games.things import FINDS, VISITORS
from ..prize import Prize
from ..schema.profile import Profile
from ..schema.stage import World
from .attention import is_waiting, waiting_runs
from .awards import BADGES, Award, awards_for, of_kind
from .firsts import met
from .history import Best, History
from .isle import Isle
from .pacing import Pacing
from .quests import Quest, quest_award, quest_on
from .standing import Standing, standings_of
from .voyages import voyage

# The badge of a profile that names no world.
WHOLE_JOURNEY = "journey"
STARS_IN_A_CHEST = 2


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
        self.pacing = Pacing(profile, self.history)
        self._day = 0
        self._dates: set[date] = set()
        self.awards: list[Award] = []
        self.standings = {standing.id: standing for standing in standings_of(profile, runs)}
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

    def day_on(self, today: date) -> int:
        """The day of the course, from 1, that play on this date belongs to.

        Each date with training adds one. A player is never behind the day of a lantern that they have lit.
        """
        return self._day + (today not in self._dates)

    def quest(self, day: date) -> Quest | None:
        """The quest of this day, or None if there is none."""
        if not self.profile.has_isle:
            return None
        games = [level.game for level in self.pacing.open_games(self.day_on(day))]
        visitors = VISITORS if self.profile.home == "isle" else FINDS
        return quest_on(day, games, visitors, self.history.runs, self.awards)

    @property
    def current(self) -> Standing | None:
        """The first level that is not cleared."""
        return next((standing for standing in self.standings.values() if not standing.cleared), None)

    def to_play(self, today: date) -> Standing | None:
        """The current level. While that is a drill whose day has not come, the one before is played again."""
        standings = list(self.standings.values())
        current = self.current
        if current and not (current.is_due(self.day_on(today)) or current.stage.level.is_played_by_hand):
            return standings[standings.index(current) - 1]
        return current

    @property
    def next_level(self) -> Standing | None:
        """The current level, or after the last, the first again."""
        return self.current or next(iter(self.standings.values()), None)

    @property
    def stars(self) -> int:
        """The sum of each level's most stars, also of levels that the profile no longer has."""
        return len(of_kind(self.awards, "star"))

    @property
    def stars_earned(self) -> int:
        """The stars of every run and every chest, which can be spent."""
        from_runs = sum(run.stars or 0 for run in self.history.runs)
        return from_runs + STARS_IN_A_CHEST * len(of_kind(self.awards, "chest"))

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
        day = self.day_on(run.day)
        is_catching_up = standing.is_overdue(day) and not standing.cleared
        if is_catching_up and run.stars:
            run = run.changed(passed=True)
        is_lost = not (run.passed or is_waiting(run) or is_catching_up)
        result = run.changed(
            fingerprint=standing.stage.fingerprint,
            cleared=bool(run.passed) and standing.needs_one_win(day),
            steps_back_to=self._level_to_step_back_to(standing) if is_lost else None,
        )
        bests = self._add(result)
        if self.profile.study or not run.may_earn or not (run.passed or run.stars or prizes):
            return News(result, [], [])
        earned = [award for award in awards_for(result, self.history) if award not in self.awards]
        # Badges come one at a time. The others are still earned at the next run.
        later = of_kind(earned, "badge")[1:]
        awards = self._grant(award for award in earned if award not in later)
        awards += self._grant(self._finished_worlds())
        chests = [prize for prize in prizes if prize.kind == "chest"]
        run_id = f"{run.day}/{len(self.history.runs)}"
        awards += self._grant(Award("chest", f"{run_id}/{number}") for number in range(len(chests)))
        prizes = [prize for prize in prizes if prize not in chests]
        prizes += self.isle.golden_egg(result) if self.profile.home == "isle" else []
        quest = self.quest(run.day)
        if quest and quest.is_done and (done := self._grant([quest_award(run.day)])):
            awards += done
            prizes.append(Prize("thing", quest.visitor))
        # A thing that comes twice in one run grows only once.
        prizes = list(dict.fromkeys(prizes))
        for prize in prizes:
            awards += self._grant([self.isle.award_for(prize)])
        return News(result, bests, awards, [*chests, *prizes])

    def _level_to_step_back_to(self, standing: Standing) -> str | None:
        ids = list(self.standings)
        limit = standing.stage.step_back_after
        if standing is not self.current or standing.id == ids[0] or limit is None:
            return None
        return ids[ids.index(standing.id) - 1] if standing.lost_in_a_row + 1 >= limit else None

    def _add(self, run: RunRecord) -> list[Best]:
        self._day = self.day_on(run.day)
        self._dates.add(run.day)
        if standing := self.standings.get(run.stage_id):
            if run.cleared:
                self._day = max(self._day, standing.due or 0)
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
