"""Who has trained, who is improving, and whose signal is poor."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ..rules.statistics import Trend, trend
from .store import Player, Store, StoredSession

POOR_SIGNAL = 0.1
_TREND_SESSIONS = 12


@dataclass(frozen=True)
class Case:
    """One row of the caseload. `days` counts those with training among the last seven."""

    player: Player
    sessions: int
    last: datetime | None
    days: int
    trend: Trend
    poor_signal: bool | None
    simulated: bool


def sessions_that_count(store: Store, player: Player) -> list[StoredSession]:
    """The sessions with a headset, or for a player who has none the others, in the order of their start."""
    played = [session for session in reversed(store.sessions(player)) if session.bad_signal is not None]
    played.sort(key=lambda session: session.started.timestamp())
    return [session for session in played if session.origin == "headset"] or played


def focus_trend(sessions: list[StoredSession]) -> Trend:
    """The trend over the latest sessions with the latest set-up, as another one changes the focus too."""
    trained = [session for session in sessions if session.separation is not None]
    alike = [
        session
        for session in trained
        if (session.driver, session.setup) == (trained[-1].driver, trained[-1].setup)
    ]
    return trend([session.separation or 0 for session in alike[-_TREND_SESSIONS:]])


def case_of(store: Store, player: Player, today: date) -> Case:
    sessions = sessions_that_count(store, player)
    last = sessions[-1] if sessions else None
    days = {session.started.date() for session in sessions if session.selections}
    return Case(
        player,
        len(sessions),
        last.started if last else None,
        sum(today - day < timedelta(days=7) for day in days),
        focus_trend(sessions),
        (last.bad_signal or 0) > POOR_SIGNAL if last else None,
        bool(last and last.origin != "headset"),
    )
