"""Who has trained, who is improving, and whose signal is poor."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ..rules.statistics import Trend, trend
from .store import Player, Store, StoredSession

POOR_SIGNAL = 0.1
_TREND_SESSIONS = 12


@dataclass(frozen=True)
class Case:
    """`days` counts those with training among the last seven. The signal is that of the latest session."""

    player: Player
    sessions: int
    last: datetime | None
    days: int
    trend: Trend
    poor_signal: bool | None
    simulated: bool


def sessions_that_count(store: Store, player: Player) -> list[StoredSession]:
    """Oldest first: those with a headset, or for a player who has none, the others."""
    played = [each for each in reversed(store.sessions(player)) if each.bad_signal is not None]
    return [each for each in played if each.origin == "headset"] or played


def focus_trend(sessions: list[StoredSession]) -> Trend:
    """Over the latest sessions with the latest headset, as another one changes the focus too."""
    alike = [each for each in sessions if each.driver == sessions[-1].driver]
    return trend([each.separation for each in alike if each.separation is not None][-_TREND_SESSIONS:])


def case_of(store: Store, player: Player, today: date) -> Case:
    sessions = sessions_that_count(store, player)
    last = sessions[-1] if sessions else None
    days = {each.started.date() for each in sessions if each.selections}
    return Case(
        player,
        len(sessions),
        last.started if last else None,
        sum(today - day < timedelta(days=7) for day in days),
        focus_trend(sessions),
        (last.bad_signal or 0) > POOR_SIGNAL if last else None,
        bool(last and last.origin != "headset"),
    )
