"""Who is in which arm of a study."""

import json
import secrets
import sqlite3
from dataclasses import dataclass
from datetime import datetime

from ....assets.language import _
from ...errors import GameError
from ...rules.schema.arms import randomised
from ...rules.schema.profile import Profile
from ..database.store import Player, Store


@dataclass(frozen=True)
class Enrolled:
    """An erased player has no id, and keeps their place, so that no later player is given it again."""

    place: int
    player_id: str | None
    arm: str
    enrolled: datetime


@dataclass(frozen=True)
class Randomisation:
    seed: int
    arms: list[str]
    block_size: int


class Enrolment:
    def __init__(self, store: Store, study: str) -> None:
        self._store = store
        self._study = study

    def randomisation(self) -> Randomisation | None:
        """The first enrolment fixes it."""
        with self._store.connection() as db:
            return self._randomisation(db)

    def everyone(self) -> list[Enrolled]:
        with self._store.connection() as db:
            rows = db.execute(
                "SELECT place, player, arm, enrolled FROM enrolments WHERE study = ? ORDER BY place",
                (self._study,),
            ).fetchall()
        return [Enrolled(place, player, arm, datetime.fromisoformat(at)) for place, player, arm, at in rows]

    def of(self, player: Player) -> Enrolled | None:
        return next(
            (participant for participant in self.everyone() if participant.player_id == player.id), None
        )

    def enrol(self, player: Player, profile: Profile, seed: int | None = None) -> Enrolled:
        """Give the player the list's next place, unless they have one."""
        names = [arm.name for arm in profile.arms]
        now = datetime.now().astimezone()
        wanted = Randomisation(secrets.randbits(32) if seed is None else seed, names, profile.arms_block)
        with self._store.connection() as db:
            # This first write locks out other copies of the game until the place is taken.
            db.execute("INSERT OR IGNORE INTO studies VALUES (?, ?)", (self._study, json.dumps(vars(wanted))))
            randomisation = self._randomisation(db) or wanted
            if seed not in (None, randomisation.seed):
                raise GameError(
                    _("{study} has begun with another seed, which cannot change.").format(study=self._study)
                )
            if (randomisation.arms, randomisation.block_size) != (wanted.arms, wanted.block_size):
                raise GameError(
                    _(
                        "{study} has begun with the arms {arms}, in blocks of {block_size}. Put those "
                        "back, or copy the profile to begin another study."
                    ).format(
                        study=self._study,
                        arms=", ".join(randomisation.arms),
                        block_size=randomisation.block_size,
                    )
                )
            (place,) = db.execute(
                "SELECT count(*) FROM enrolments WHERE study = ?", (self._study,)
            ).fetchone()
            arm = randomised(randomisation.arms, randomisation.block_size, randomisation.seed, place)
            db.execute(
                "INSERT OR IGNORE INTO enrolments VALUES (?, ?, ?, ?, ?)",
                (self._study, place + 1, player.id, arm, now.isoformat(timespec="seconds")),
            )
        enrolled = self.of(player)
        assert enrolled
        return enrolled

    def _randomisation(self, db: sqlite3.Connection) -> Randomisation | None:
        row = db.execute("SELECT design FROM studies WHERE name = ?", (self._study,)).fetchone()
        return Randomisation(**json.loads(row[0])) if row else None
