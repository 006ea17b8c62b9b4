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
from ..database.entries import Allocation, read_entries
from ..database.store import Player, Store, write_entry
from .prescription import Prescriptions


@dataclass(frozen=True)
class Enrolled:
    """A place on a study's list. An erased player's place has no `player_id`, and is never given again."""

    place: int
    player_id: str | None
    arm: str


@dataclass(frozen=True)
class Randomisation:
    """The design from which a study's arms are drawn, in permuted blocks."""

    seed: int
    arms: list[str]
    block_size: int


class Enrolment:
    """A study's list on this computer. Each player's arm is also an entry, which travels with them."""

    def __init__(self, store: Store, study: str) -> None:
        self._store = store
        self._study = study

    def randomisation(self) -> Randomisation | None:
        """The study's randomisation, or None until the first enrolment has fixed it."""
        with self._store.connection() as db:
            return self._randomisation(db)

    def everyone(self) -> list[Enrolled]:
        """All participants: first those enrolled here, then those enrolled on another computer."""
        with self._store.connection() as db:
            rows = db.execute(
                "SELECT place, player, arm FROM enrolments WHERE study = ? ORDER BY place", (self._study,)
            ).fetchall()
        allocated = {player.id: each for player in self._store.players() if (each := self.of(player))}
        listed = [allocated.pop(player_id, Enrolled(place, None, arm)) for place, player_id, arm in rows]
        return [*listed, *allocated.values()]

    def of(self, player: Player) -> Enrolled | None:
        """The player's place and arm, or None. If two computers each drew an arm, the prescriber's holds."""
        allocations = [each for each in self._store.entries(player, Allocation) if each.about == self._study]
        if not allocations:
            return None
        prescription = Prescriptions(self._store, player).versions().in_force
        prescriber = prescription and prescription.prescriber
        allocation = min(allocations, key=lambda each: (each.computer != prescriber, each.id))
        return Enrolled(allocation.place, player.id, allocation.arm)

    def enrol(self, player: Player, profile: Profile, seed: int | None = None) -> Enrolled:
        """Give the player the list's next place, unless they have one."""
        names = [arm.name for arm in profile.arms]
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
            if not any(each.about == self._study for each in read_entries(db, player.id, Allocation)):
                self._take_next_place(db, player, randomisation)
        self._store.keep_copy()
        enrolled = self.of(player)
        assert enrolled
        return enrolled

    def _take_next_place(self, db: sqlite3.Connection, player: Player, randomisation: Randomisation) -> None:
        (taken,) = db.execute("SELECT count(*) FROM enrolments WHERE study = ?", (self._study,)).fetchone()
        arm = randomised(randomisation.arms, randomisation.block_size, randomisation.seed, taken)
        now = datetime.now().astimezone().isoformat(timespec="seconds")
        db.execute(
            "INSERT OR IGNORE INTO enrolments VALUES (?, ?, ?, ?, ?)",
            (self._study, taken + 1, player.id, arm, now),
        )
        write_entry(db, player.id, Allocation(about=self._study, arm=arm, place=taken + 1))

    def _randomisation(self, db: sqlite3.Connection) -> Randomisation | None:
        row = db.execute("SELECT design FROM studies WHERE name = ?", (self._study,)).fetchone()
        return Randomisation(**json.loads(row[0])) if row else None
