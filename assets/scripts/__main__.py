"""Makes the art, the sounds and the catalogs, or the named parts: `python -m assets.scripts [PART]…`."""

import sys
from pathlib import Path

from PIL import Image

from . import music, sounds
from .art import (
    animals,
    buildings,
    emblems,
    harbour_things,
    hatchlings,
    pieces,
    places,
    plants,
    sceneries,
    things,
    visitors,
)
from .art.pen import drawings
from .catalogs import update_catalogs

FOLDER = Path(__file__).parents[1]


def make_pictures() -> None:
    for module in (animals, hatchlings, visitors, plants, things, harbour_things):
        for name, image in drawings(module, ("calm", "asleep") if module is animals else ("calm",)):
            image.save(FOLDER / "pictures" / f"{name}.webp", quality=92, exact=True)


def make_pieces() -> None:
    for name, image in (*drawings(pieces), *drawings(buildings)):
        image.save(FOLDER / "pieces" / f"{name}.webp", quality=92, exact=True)


def make_emblems() -> None:
    for name, image in drawings(emblems, ("calm",)):
        image.save(FOLDER / "emblems" / f"{name}.webp", quality=95, exact=True)


def make_small() -> None:
    """A copy of each drawing at half its size, which is quicker to load."""
    for folder in ("pictures", "pieces", "emblems"):
        (FOLDER / "small" / folder).mkdir(parents=True, exist_ok=True)
        for file in (FOLDER / folder).glob("*.webp"):
            with Image.open(file) as image:
                half = image.resize((image.width // 2, image.height // 2), Image.Resampling.LANCZOS)
                half.save(FOLDER / "small" / folder / file.name, quality=95, exact=True)


def make_sceneries() -> None:
    for name, scenery in (sceneries.ALL | places.ALL).items():
        night = scenery()
        night.save(FOLDER / "sceneries" / f"{name}.jpg", quality=92, subsampling=0)
        has_horizon = name == "sea" or name in places.ALL
        sceneries.lit(night, has_horizon).save(FOLDER / "sceneries" / f"{name}-lit.jpg", quality=88)


def make_sounds() -> None:
    for name, notes in sounds.ALL.items():
        sounds.write(FOLDER / "sounds" / f"{name}.wav", notes)


def make_music() -> None:
    for name, piece in music.ALL.items():
        music.write(FOLDER / "sounds" / f"music-{name}.ogg", piece)


PARTS = {
    "pictures": make_pictures,
    "pieces": make_pieces,
    "emblems": make_emblems,
    "small": make_small,
    "sceneries": make_sceneries,
    "sounds": make_sounds,
    "music": make_music,
    "catalogs": update_catalogs,
}

for part in sys.argv[1:] or PARTS:
    PARTS[part]()
