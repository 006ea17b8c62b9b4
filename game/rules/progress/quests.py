"""The day's small quest, for which a visitor stays on the isle. One that is not done waits for tomorrow."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import median
from typing import Literal

from ..flashing.run import RunRecord
from ..games.table import GAMES
from .awards import Award, of_kind

QuestKind = Literal["moves", "game", "stars", "variety"]

_KINDS: tuple[QuestKind, ...] = ("moves", "game", "stars", "game", "variety")
_FEWEST_MOVES = 3
_SHARE_OF_A_DAY = 0.4
_RECENT_DAYS = 5


@dataclass(frozen=True)
class Quest:
    """A day's task: to make moves, make moves in one `game`, earn stars, or play different games.

    The player has `done` so many of the `needed`, and the `visitor` is the prize.
    """

    kind: QuestKind
    visitor: str
    needed: int
    done: int
    game: str | None = None

    @property
    def is_done(self) -> bool:
        """Whether the player has done all that is needed."""
        return self.done >= self.needed


def quest_award(day: date) -> Award:
    """The award for finishing a quest on this day."""
    return Award("quest", day.isoformat())


def quest_on(
    day: date, games: Sequence[str], visitors: str, runs: Sequence[RunRecord], awards: Sequence[Award]
) -> Quest | None:
    """The quest of this day, sized by the player's own recent days. The `games` take turns at being named.

    A player's first day has none. Only runs with a star or a win count, so that luck adds nothing.
    """
    first_day = min((run.day for run in runs), default=day)
    if day <= first_day:
        return None
    today = quest_award(day)
    earlier = [date.fromisoformat(award.key) for award in of_kind(awards, "quest") if award != today]
    last = max((done_on for done_on in earlier if done_on < day), default=first_day)
    played = [run for run in runs if run.game and (run.stars or run.passed) and run.may_earn]
    counted = [run for run in played if last < run.day <= day]
    before = [run for run in played if run.day <= last]
    number = len(earlier)
    kind = _KINDS[number % len(_KINDS)]
    game = None
    if kind == "stars":
        needed = _share_of_a_day(before, lambda run: run.stars or 0, 1)
        done = sum(run.stars or 0 for run in counted)
    elif kind == "variety":
        needed = min(len(set(games)), 2)
        done = len({run.game for run in counted})
    elif kind == "game":
        game = games[_game_quests_before(number) % len(games)]
        needed = GAMES[game].quest_moves
        done = sum(run.right for run in counted if run.game == game)
    else:
        needed = _share_of_a_day(before, lambda run: run.right, _FEWEST_MOVES)
        done = sum(run.right for run in counted)
    done = needed if today in awards else min(done, needed)
    return Quest(kind, visitors[number % len(visitors)], needed, done, game)


def _game_quests_before(number: int) -> int:
    cycles, place = divmod(number, len(_KINDS))
    return cycles * _KINDS.count("game") + _KINDS[:place].count("game")


def _share_of_a_day(runs: Sequence[RunRecord], measure: Callable[[RunRecord], int], least: int) -> int:
    """A share of the median daily total of `measure` over the latest days, and `least` at the least."""
    totals: dict[date, int] = defaultdict(int)
    for run in runs:
        totals[run.day] += measure(run)
    recent = list(totals.values())[-_RECENT_DAYS:]
    return max(int(_SHARE_OF_A_DAY * median(recent or [0])), least)
