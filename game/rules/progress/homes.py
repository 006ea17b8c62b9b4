"""The four regions of a player's home, an isle or a harbour town: who lives where, and what stars build."""

from collections.abc import Collection
from dataclasses import dataclass

from ....assets.language import mark_aloud
from ..flashing.pictures import Home

TREAT_STARS = 2


@dataclass(frozen=True)
class Site:
    """A building that so many `stars` put up or restore."""

    id: str
    title: str
    stars: int


@dataclass(frozen=True)
class Region:
    """One page of a home. Its things are in the sky, and in three `rows` from back to front.

    If it `has_water`, only the front row is on land.
    """

    title: str
    scenery: str
    sites: tuple[Site, ...]
    sky: str
    rows: tuple[str, str, str]
    has_water: bool = False

    @property
    def things(self) -> str:
        """All that can live here."""
        return self.sky + "".join(self.rows)


_GARDEN = "🪁🐝🦜🦋☁", ("🌵🪴☂🌻🦚🪑🍏🏺", "🍇🥕🐰🌷🌼🐿🧺🍋", "🐞🐹🐸🍄🐤🐌🐭🍓🦔🐛")
_VILLAGE = "🚀🎈", ("🌉🐴🏠🔔⛲🐮🏰🚲", "⌛🫖🎻🔑👑💎🧭⏰🗺📖", "🕯🐔🐷🥁🐱🐶🐑🍞🐐🧀")
_SHORE = "🕊", ("🛳🦈🛥🐳⛵🚢🐬⛴🦛🚤", "🪼🦦🛶🐟🦆🦢🪷🐙🦭🐡", "🛢🦩🛟🐚🐢🦀🐧⚓🍾📦☸🗼")
_WILDS = "🦇⭐🐉🌈🌙", ("🌲🦒🦕⛺🔭🐘⛄🌴", "🐺🦓🦁🦌🐻🐼🦄🐯🦙", "🦡🐨🦝🦉🦊🐍🐵🦥🌍")

HOMES: dict[Home, tuple[Region, ...]] = {
    "isle": (
        Region(
            mark_aloud("The garden"),
            "orchard",
            (
                Site("well", mark_aloud("The well"), 3),
                Site("glasshouse", mark_aloud("The glasshouse"), 14),
                Site("beehives", mark_aloud("The beehives"), 8),
            ),
            *_GARDEN,
        ),
        Region(
            mark_aloud("The village"),
            "village",
            (
                Site("bakery", mark_aloud("The bakery"), 5),
                Site("town_hall", mark_aloud("The town hall"), 12),
                Site("carousel", mark_aloud("The merry-go-round"), 20),
            ),
            *_VILLAGE,
        ),
        Region(
            mark_aloud("The beach"),
            "beach",
            (
                Site("beach_huts", mark_aloud("The beach huts"), 6),
                Site("big_wheel", mark_aloud("The big wheel"), 24),
                Site("lighthouse", mark_aloud("The lighthouse"), 12),
            ),
            *_SHORE,
            has_water=True,
        ),
        Region(
            mark_aloud("The wilds"),
            "downs",
            (
                Site("campfire", mark_aloud("The camp"), 4),
                Site("treehouse", mark_aloud("The tree house"), 10),
                Site("windmill", mark_aloud("The windmill"), 16),
            ),
            *_WILDS,
        ),
    ),
    "harbour": (
        Region(
            mark_aloud("The quay"),
            "harbour",
            (
                Site("crane", mark_aloud("The crane"), 5),
                Site("customs_house", mark_aloud("The customs house"), 24),
                Site("warehouse", mark_aloud("The warehouses"), 12),
            ),
            *_SHORE,
            has_water=True,
        ),
        Region(
            mark_aloud("The market square"),
            "market",
            (
                Site("cafe", mark_aloud("The coffee house"), 8),
                Site("town_hall", mark_aloud("The town hall"), 30),
                Site("library", mark_aloud("The library"), 18),
            ),
            *_VILLAGE,
        ),
        Region(
            mark_aloud("The park"),
            "gardens",
            (
                Site("bandstand", mark_aloud("The bandstand"), 10),
                Site("glasshouse", mark_aloud("The glasshouse"), 20),
                Site("villa", mark_aloud("The villa"), 28),
            ),
            *_GARDEN,
        ),
        Region(
            mark_aloud("The headland"),
            "headland",
            (
                Site("windmill", mark_aloud("The windmill"), 15),
                Site("observatory", mark_aloud("The observatory"), 36),
                Site("lighthouse", mark_aloud("The lighthouse"), 24),
            ),
            *_WILDS,
        ),
    ),
}


def site_key(home: Home, site: Site) -> str:
    """The key under which a site that is built is stored."""
    return f"{home}/{site.id}"


def treat_key(creature: str) -> str:
    """The key under which a treat for the creature of this name is stored."""
    return f"treat/{creature}"


def stars_left(earned: int, bought: Collection[str]) -> int:
    """The stars that remain after the sites and treats with these keys, in either home.

    Two computers may each have spent the same stars. All that was bought then stays, and nothing is left.
    """
    sites = [(home, site) for home, regions in HOMES.items() for region in regions for site in region.sites]
    on_sites = sum(site.stars for home, site in sites if site_key(home, site) in bought)
    on_treats = TREAT_STARS * sum(key.startswith(treat_key("")) for key in bought)
    return max(earned - on_sites - on_treats, 0)
