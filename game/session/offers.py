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
from ..rules.progress.journey import Progress
from ..rules.progress.standing import Standing
from ..wording import game_name, guardian_rules
from .notices import Notices
from .runs.plans import HandPlan, RunPlan
from .runs.played import PlayedRun
from .timeline.scenes import Choosing, GameOffer, Lantern

# The day's last game is planned to end this long past the dose, and never takes less.
_OVERRUN_S = 90
_MOST_OFFERS = 3


@dataclass(eq=False)
class GameOffers:
    """A session's choices between games. A round that was left unfinished waits until the session ends."""

    progress: Progress
    notices: Notices
    time: Dose
    now: Callable[[], datetime]

    def __post_init__(self) -> None:
        self._unfinished: dict[str, HandGame[Any, Any]] = {}
        self._declined: str | None = None

    @property
    def _day(self) -> int:
        return self.progress.day_on(self.now().date())

    def choosing(self, standing: Standing) -> Choosing | None:
        """The choice of a game for this lantern, or None where its level is no game with tiers."""
        own = standing.stage.level
        if not isinstance(own, TieredLevel):
            return None
        pacing = self.progress.pacing
        day = self._day
        quest = self.progress.quest(self.now().date())
        wanted = quest.game if quest and not quest.is_done else None
        last_played = {run.game: number for number, run in enumerate(self.progress.history.runs)}

        def rank(level: TieredLevel) -> tuple[int, ...]:
            """Low for a game that goes on, is new, is the quest's, has a tier to win, or has waited long."""
            is_new = pacing.is_new(level, day)
            has_tier_to_win = pacing.tier(level, day) < pacing.highest_open(level, day)
            return (
                level.game == self._declined,
                level.game not in self._unfinished,
                not is_new,
                level.game != wanted,
                not (is_new or has_tier_to_win),
                last_played.get(level.game, -1),
            )

        first = [own] if pacing.is_open(own.game, day) else []
        others = sorted((level for level in pacing.open_games(day) if level.game != own.game), key=rank)
        levels = [*first, *others][:_MOST_OFFERS]
        offers = [
            GameOffer(level, self._tier(level), level.game in self._unfinished, pacing.is_new(level, day))
            for level in levels
        ]
        suggested = min(levels, key=rank).game
        self._declined = None
        return Choosing(standing, day, tuple(offers), suggested, quest, self.notices.take_unshown())

    def _tier(self, level: TieredLevel) -> int:
        if unfinished := self._unfinished.get(level.game):
            return min(unfinished.setting.tier, len(level.tiers) - 1)
        return self.progress.pacing.tier(level, self._day)

    def complete(self, plan: RunPlan, level: BoardLevel, standing: Standing) -> RunPlan:
        """The plan with its lantern and any guardian, and with what makes a game by hand fit this player."""
        progress = self.progress
        profile = progress.profile
        lantern = Lantern.of(standing) if profile.has_map else None
        if not isinstance(level, TieredLevel):
            return replace(plan, hand=HandPlan(lantern=lantern))
        isle = progress.isle
        tier = self._tier(level)
        guardian = standing.guardian(self._day)
        is_hands_free = profile.hands_free and not profile.study
        setting = Setting(
            tier=tier,
            things=frozenset(isle.things),
            cards=isle.cards,
            reads=profile.reads,
            has_hands=not profile.hands_free,
        )
        hand = HandPlan(
            seconds=min(60 * profile.game_minutes, self.time.left_s + _OVERRUN_S),
            move_s=progress.history.seconds_a_move(level.game),
            setting=setting,
            unfinished=self._unfinished.get(level.game),
            title=f"{game_name(level.game)} · {_(level.tiers[tier].title)}",
            hint=guardian_rules(guardian) if guardian else _(level.tiers[tier].hint),
            lantern=lantern,
            has_others=any(other.game != level.game for other in progress.pacing.open_games(self._day)),
            picks_by_flashes=is_hands_free,
            only_boats=profile.home == "harbour",
            count_every=None if profile.hands_free or guardian else profile.count_every,
        )
        return replace(plan, hand=hand, guardian=guardian)

    def decline(self, game: str) -> None:
        """Note that the player wants another game than this, so that the next choice does not suggest it."""
        self._declined = game

    def keep(self, played: PlayedRun) -> None:
        """Keep an unfinished round, if the player has made a move in it."""
        game = played.run.game or ""
        self._unfinished.pop(game, None)
        if played.unfinished and played.run.right:
            self._unfinished[game] = played.unfinished
        if played.was_left:
            self.decline(game)
