"""What a player's awards have put on their isle, and what a prize adds to it."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..flashing.pictures import PICTURES, SYMBOLS
from ..flashing.run import RunRecord
from ..games.table import GAMES
from ..games.things import PATHS, RARE, TOP_RANK
from ..prize import Prize
from .awards import Award, of_kind

# As a share of the player's usual.
_GOLDEN_RATIO = 1.3


@dataclass(frozen=True)
class Isle:
    """A player's collection: `things` with their ranks in the order of arrival, `cards`, and open `paths`."""

    things: dict[str, int]
    cards: frozenset[str]
    paths: int

    @classmethod
    def of(cls, awards: Iterable[Award]) -> "Isle":
        """The isle that these awards make. Awards for pictures that do not exist are left out."""
        known = [award for award in awards if award.kind == "path" or award.key in SYMBOLS]
        things: dict[str, int] = {}
        for award in of_kind(known, "thing"):
            things[SYMBOLS[award.key]] = max(award.rank, things.get(SYMBOLS[award.key], 0))
        cards = frozenset(SYMBOLS[award.key] for award in of_kind(known, "card"))
        return cls(things, cards, len(of_kind(known, "path")))

    def lacks(self, prize: Prize) -> bool:
        """Whether this prize would be new to the player. A chest never is."""
        if prize.kind == "chest":
            return False
        if prize.kind == "path":
            return self.paths < PATHS
        return prize.symbol not in (self.cards if prize.kind == "card" else self.things)

    def award_for(self, prize: Prize) -> Award:
        """The award that stores any prize but a chest. If that adds nothing, the player has it already."""
        if prize.kind == "path":
            return Award("path", str(min(self.paths + 1, PATHS)))
        if prize.kind == "card":
            return Award("card", PICTURES[prize.symbol])
        return Award("thing", PICTURES[prize.symbol], min(self.things.get(prize.symbol, 0) + 1, TOP_RANK))

    def golden_egg(self, run: RunRecord) -> list[Prize]:
        """The rare thing that a win with an amplitude well above the player's usual earns, in some games."""
        row = GAMES.get(run.game or "")
        is_golden = run.stars == 3 and (run.amplitude_ratio or 0) >= _GOLDEN_RATIO
        if not (row and row.has_golden_egg and run.ending == "won" and is_golden):
            return []
        return [Prize("thing", min(RARE, key=lambda thing: self.things.get(thing, 0)))]
