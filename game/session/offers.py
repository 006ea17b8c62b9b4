"""Which games a session offers for a lantern, and how the chosen one is made for this player."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from ...assets.language import _
from ..rules.games.game import Setting
from ..rules.games.hand import HandGame, TieredLevel
from ..rules.games.level import BoardLevel
from ..rules.progress.dose import Dose
from ..rules.progress.journey import Progress, Standing
from ..wording import game_name
from .notices import Notices
from .respondent import Respondent
from .runs.plans import HandPlan, RunPlan
from .runs.played import PlayedRun
from .timeline.scenes import Choosing, GameOffer, Lantern
from .timeline.timeline import Steps

# The day's last game is planned to end this long past the dose, and never takes less.
_OVERRUN_S = 90


@dataclass(eq=False)
class GameOffers:
    """A session's choices between games. A round that was left unfinished waits until the session ends."""

    progress: Progress
    respondent: Respondent
    notices: Notices
    time: Dose
    now: Callable[[], datetime]

    def __post_init__(self) -> None:
        self._unfinished: dict[str, HandGame[Any, Any]] = {}

    def choose(self, standing: Standing) -> Steps[BoardLevel]:
        """The level of the next run: the stage's own, or where there is an isle, the player's choice."""
        own = standing.stage.level
        if not isinstance(own, TieredLevel):
            return own
        quest = self.progress.quest(self.now().date())
        wanted = quest.game if quest and not quest.is_done else None
        levels = [own, *self._others(own, wanted)[:1]]
        offers = {
            level.game: GameOffer(level, self._tier(level), level.game in self._unfinished)
            for level in levels
        }
        suggested = self._suggest(list(offers), wanted)
        choosing = Choosing(standing, tuple(offers.values()), suggested, quest, self.notices.take_unshown())
        game = yield from self.respondent.choose(choosing)
        return offers.get(game or "", offers[suggested]).level

    def _others(self, own: TieredLevel, wanted: str | None) -> list[TieredLevel]:
        """The profile's other games: unfinished ones, the quest's, and then those not played for longest."""
        last_played = {run.game: number for number, run in enumerate(self.progress.history.runs)}
        others = [
            level
            for level in self.progress.profile.games
            if isinstance(level, TieredLevel) and level.game != own.game
        ]
        return sorted(
            others,
            key=lambda level: (
                level.game not in self._unfinished,
                level.game != wanted,
                last_played.get(level.game, -1),
            ),
        )

    def _suggest(self, games: list[str], wanted: str | None) -> str:
        """A game that goes on, or the quest's, or else the first that was not the last one played."""
        runs = self.progress.history.runs
        last = runs[-1].game if runs else None
        return min(games, key=lambda game: (game not in self._unfinished, game != wanted, game == last))

    def _tier(self, level: TieredLevel) -> int:
        if unfinished := self._unfinished.get(level.game):
            return min(unfinished.setting.tier, len(level.tiers) - 1)
        return level.tier_after(self.progress.history.wins_at(level.game))

    def complete(self, plan: RunPlan, level: BoardLevel, standing: Standing) -> RunPlan:
        """The plan with its lantern, and with what makes a game by hand fit this player."""
        progress = self.progress
        profile = progress.profile
        lantern = Lantern.of(standing) if profile.has_map else None
        if not isinstance(level, TieredLevel):
            return replace(plan, hand=HandPlan(lantern=lantern))
        isle = progress.isle
        tier = self._tier(level)
        hand = HandPlan(
            seconds=min(60 * profile.game_minutes, self.time.left_s + _OVERRUN_S),
            move_s=progress.history.seconds_a_move,
            setting=Setting(tier=tier, things=frozenset(isle.things), cards=isle.cards, reads=profile.reads),
            unfinished=self._unfinished.pop(level.game, None),
            title=f"{game_name(level.game)} · {_(level.tiers[tier].title)}",
            hint=_(level.tiers[tier].hint),
            lantern=lantern,
        )
        return replace(plan, hand=hand, count_every=None if profile.hands_free else profile.count_every)

    def keep(self, played: PlayedRun) -> None:
        """Keep an unfinished round, if the player has made a move in it."""
        if played.unfinished and played.run.game and played.run.right:
            self._unfinished[played.run.game] = played.unfinished
