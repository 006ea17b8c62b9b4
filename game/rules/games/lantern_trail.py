"""Lantern trail: routes over stepping stones, past keys, gates and whirlpools, to gather the fireflies."""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import product
from typing import Literal, NamedTuple

from pydantic import Field

from ..flashing.board import Board
from ..prize import Prize
from .hand import CELL_IDS, FEWEST_CELLS, HandGame, Offer, Round, Tier, TieredLevel

Place = tuple[int, int]
Route = tuple[Place, ...]
Barrier = Literal["gate", "whirlpool"]

_MOST_COLUMNS = 8
_DRAFTS = 8
_HOPS_A_FIREFLY = 3
_HOPS_A_BARRIER = 4
# A full ring carries the walker so many hops along a route, and an early one to the end of the longest.
DASH = 2
_LONGEST_ROUTE = 4


class TrailTier(Tier):
    """A tier of Lantern trail: the most `fireflies`, its `barriers`, and the share of stones in `water`."""

    fireflies: int = Field(default=1, ge=0, le=4)
    barriers: tuple[Barrier, ...] = Field(default=(), max_length=3)
    water: float = Field(default=0.2, ge=0, le=0.5)


class TrailLevel(TieredLevel):
    """A level of Lantern trail."""

    kind: Literal["lantern-trail"]
    tiers: tuple[TrailTier, ...] = Field(min_length=1, max_length=30)


class Walker(NamedTuple):
    """Where the player stands, and the places of the fireflies, keys and gates that are `left`."""

    place: Place
    left: frozenset[Place]


@dataclass(frozen=True)
class Pond:
    """The fixed layout of a round. Places are (column, row), and `whirlpools` come in pairs."""

    columns: int
    rows: int
    stones: frozenset[Place]
    lantern: Place
    fireflies: frozenset[Place]
    keys: frozenset[Place]
    gates: frozenset[Place]
    whirlpools: tuple[tuple[Place, Place], ...]

    def cell_at(self, place: Place) -> str:
        """The id of the board's cell at this place."""
        return CELL_IDS[place[0] * self.rows + place[1]]

    def place_of(self, cell: str) -> Place:
        """The place of the board's cell with this id."""
        return divmod(CELL_IDS.index(cell), self.rows)

    @cached_property
    def twins(self) -> dict[Place, Place]:
        """The place that each whirlpool leads to."""
        return {one: other for pair in self.whirlpools for one, other in (pair, pair[::-1])}

    @cached_property
    def neighbours(self) -> dict[Place, list[Place]]:
        """The stones next to each stone, diagonals included."""
        steps = [step for step in product((1, 0, -1), (0, 1, -1)) if any(step)]
        return {
            (x, y): [(x + dx, y + dy) for dx, dy in steps if (x + dx, y + dy) in self.stones]
            for x, y in self.stones
        }

    def keys_held(self, walker: Walker) -> int:
        """How many keys the walker has picked up and not yet used."""
        return len(self.keys - walker.left) - len(self.gates - walker.left)

    def hops(self, walker: Walker) -> list[Place]:
        """The places that the walker can hop to: the stones next to them, and a whirlpool that they stand on.

        A gate needs a key, and the lantern needs all the fireflies.
        """
        shut = set() if self.keys_held(walker) else set(self.gates & walker.left)
        if self.fireflies & walker.left:
            shut.add(self.lantern)
        hops = [place for place in self.neighbours[walker.place] if place not in shut]
        return [*hops, walker.place] if walker.place in self.twins else hops

    def hop(self, walker: Walker, place: Place) -> Walker:
        """The walker after a hop to this place, having picked up or opened whatever is there."""
        return Walker(self.twins.get(place, place), walker.left - {place})

    def shortest_way(self, start: Walker) -> list[Place] | None:
        """The fewest hops that lead to the lantern, or None if it cannot be reached."""
        ways: dict[Walker, list[Place]] = {start: []}
        queue = deque([start])
        while queue:
            walker = queue.popleft()
            for place in self.hops(walker):
                if place == self.lantern:
                    return [*ways[walker], place]
                if (after := self.hop(walker, place)) not in ways:
                    ways[after] = [*ways[walker], place]
                    queue.append(after)
        return None

    def routes(self, start: Walker) -> dict[Place, Route]:
        """The route to each place within reach: the shortest, and of those the one that gathers most."""
        routes: dict[Place, Route] = {}
        frontier: dict[Walker, Route] = {start: ()}
        for _hop in range(_LONGEST_ROUTE):
            walkers = [(walker, route) for walker, route in frontier.items() if walker.place != self.lantern]
            frontier = {
                self.hop(walker, to): (*route, to) for walker, route in walkers for to in self.hops(walker)
            }
            for walker, route in sorted(frontier.items(), key=lambda each: len(each[0].left)):
                if walker.place != start.place:
                    routes.setdefault(route[-1], route)
        return routes


@dataclass(frozen=True, kw_only=True)
class Trail(Round):
    """A round of Lantern trail, with the hops of the last `dash`."""

    pond: Pond
    walker: Walker
    dash: Route = ()

    @cached_property
    def way(self) -> Route:
        """The fewest hops that are left to the lantern."""
        return tuple(self.pond.shortest_way(self.walker) or ())

    @cached_property
    def routes(self) -> dict[Place, Route]:
        """The route to each place that can be picked. Among equally short ones, it follows the best way."""
        routes = self.pond.routes(self.walker)
        for hops, place in enumerate(self.way[:_LONGEST_ROUTE], 1):
            if len(routes.get(place, ())) == hops:
                routes[place] = self.way[:hops]
        return routes


class LanternTrail(HandGame[TrailLevel, Trail]):
    """The rules of Lantern trail. The player picks where a route ends, and the ring says how far they dash.

    There is no dead end, as hops can be undone and barriers span the pond.
    """

    def _deal(self, moves: int) -> Trail:
        """Draft a few solvable trails, and take the one whose shortest way is closest to so many dashes."""
        hops = DASH * moves
        drafts: list[tuple[int, Trail]] = []
        while len(drafts) < _DRAFTS:
            trail = self._draft(hops)
            way = trail.pond.shortest_way(trail.walker)
            if way and len(trail.pond.stones) >= FEWEST_CELLS:
                drafts.append((abs(len(way) - hops), trail))
        return min(drafts, key=lambda draft: draft[0])[1]

    def _draft(self, hops: int) -> Trail:
        tier = self.level.tiers[self.setting.tier]
        barriers = tier.barriers[: max(hops // _HOPS_A_BARRIER, 1)]
        columns = min(max(3 + hops // 2, 2 * len(barriers) + 2), _MOST_COLUMNS)
        rows = 3 if columns < 6 else 4
        walls = [(number + 1) * columns // (len(barriers) + 1) for number in range(len(barriers))]
        land = [place for place in product(range(columns), range(rows)) if place[0] not in walls]
        free: list[Place] = [land[index] for index in self.rng.permutation(len(land))]

        def take(first_column: int, end_column: int) -> Place:
            place = next(place for place in free if first_column <= place[0] < end_column)
            free.remove(place)
            return place

        start = take(0, 1)
        lantern = take(columns - 1, columns)
        keys, gates, whirlpools = [], [], []
        edges = [-1, *walls, columns]
        for barrier, before, wall, after in zip(barriers, edges, edges[1:], edges[2:], strict=False):
            if barrier == "gate":
                keys.append(take(before + 1, wall))
                gates.append((wall, int(self.rng.integers(rows))))
            else:
                whirlpools.append((take(before + 1, wall), take(wall + 1, after)))
        fireflies = [take(0, columns) for _fly in range(min(tier.fireflies, hops // _HOPS_A_FIREFLY))]
        sunk = {place for place in free if self.rng.random() < tier.water}
        pond = Pond(
            columns=columns,
            rows=rows,
            stones=frozenset({*land, *gates} - sunk),
            lantern=lantern,
            fireflies=frozenset(fireflies),
            keys=frozenset(keys),
            gates=frozenset(gates),
            whirlpools=tuple(whirlpools),
        )
        return Trail(pond=pond, walker=Walker(start, frozenset([*fireflies, *keys, *gates])))

    def _offer(self, now: Trail) -> Offer:
        pond = now.pond
        board = Board(
            tuple(
                tuple(pond.cell_at((x, y)) if (x, y) in pond.stones else "" for x in range(pond.columns))
                for y in range(pond.rows)
            )
        )
        best = max((route for route in now.routes.values() if route == now.way[: len(route)]), key=len)
        return Offer(board, tuple(map(pond.cell_at, now.routes)), pond.cell_at(best[-1]))

    def _after(self, now: Trail, move: str, is_early: bool) -> Trail:
        pond = now.pond
        dash = now.routes[pond.place_of(move)][: _LONGEST_ROUTE if is_early else DASH]
        now = replace(now, walker=reduce(pond.hop, dash, now.walker), dash=dash)
        return replace(now, ending="won", prize=Prize("path")) if now.walker.place == pond.lantern else now
