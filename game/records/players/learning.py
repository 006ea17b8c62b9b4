"""What sessions have learned about a player: decoders and baselines.

Each session leaves its own version, and the next one starts from the latest. So no file's time matters, and
when a session is excluded, the player goes back to what was known before it.
"""

from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from ..database.store import Player, Store
from ..sessions.record import StoredSession

DECODERS = "decoders"
BASELINES = "baselines"
# How many decoders each set-up keeps beside its first. A decoder's file holds megabytes of epochs.
_DECODERS_KEPT = 3


class Learning:
    """One player's learned files, `KIND/SETUP.SESSION.npz`. New ones get the id of this `session`."""

    def __init__(self, store: Store, player: Player, session: str = "") -> None:
        history = store.history(player)
        self._folder = store.player_folder(player)
        self._session = session
        self._affected = _affected_by_exclusions(history)
        self._latest_first = list(dict.fromkeys([session, *(each.id for each in history)]))

    def own_file(self, kind: str, setup_id: str) -> Path:
        """The path under which this session saves its decoder or baselines."""
        return self._folder / kind / f"{setup_id}.{self._session}.npz"

    def in_use(self, kind: str, setup_id: str) -> Path | None:
        """The latest file that holds nothing of an excluded session. The set-up's id may be a pattern."""
        versions = self._versions(kind, setup_id)
        return next((path for path in versions if _session_of(path) not in self._affected), None)

    def all_in_use(self, kind: str) -> list[Path]:
        """The file that is in use for each set-up."""
        return [path for setup_id in self._setups(kind) if (path := self.in_use(kind, setup_id))]

    def drop_old_decoders(self) -> None:
        """Keep each set-up's first decoder, its latest few, and the one in use."""
        for setup_id in self._setups(DECODERS):
            in_use = self.in_use(DECODERS, setup_id)
            for path in self._versions(DECODERS, setup_id)[_DECODERS_KEPT:-1]:
                if path != in_use:
                    with suppress(OSError):
                        path.unlink()

    def drop_all_learned_from(self, session: StoredSession) -> None:
        """Delete the files that hold anything of a session that somebody else played."""
        since = self._latest_first[: self._latest_first.index(session.id) + 1]
        for kind in (DECODERS, BASELINES):
            for path in self._versions(kind, session.setup or "*"):
                if _session_of(path) in since and _session_of(path) in self._affected:
                    with suppress(OSError):
                        path.unlink()

    def _setups(self, kind: str) -> list[str]:
        return sorted({path.name.partition(".")[0] for path in self._versions(kind, "*")})

    def _versions(self, kind: str, setup_id: str) -> list[Path]:
        """Latest first. Files of sessions that are unknown here come last."""
        rank = {session: place for place, session in enumerate(self._latest_first)}
        paths = sorted((self._folder / kind).glob(f"{setup_id}.*.npz"))
        return sorted(paths, key=lambda path: rank.get(_session_of(path), len(rank)))


def _session_of(path: Path) -> str:
    return path.stem.partition(".")[2]


def _affected_by_exclusions(history: list[StoredSession]) -> set[str]:
    """The ids of the sessions that do not count, and of later ones that built on what those had learned."""
    excluded: dict[str | None, set[str]] = defaultdict(set)
    affected = set()
    for session in reversed(history):
        has_learned = session.bad_signal is not None or session.standing == "moved"
        if has_learned and not session.counts:
            excluded[session.setup].add(session.id)
        if not (session.counts and excluded[session.setup].issubset(session.ignores)):
            affected.add(session.id)
    return affected
