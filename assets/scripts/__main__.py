"""Makes the art, the sounds and the catalogs, or the named parts: `python -m assets.scripts [PART]…`."""

import sys
from pathlib import Path

from PIL import Image

from . import music, sounds
from .art import animals, emblems, hatchlings, isle, pieces, plants, sceneries, things, visitors
from .art.pen import drawings
from .catalogs import update_catalogs

FOLDER = Path(__file__).parents[1]


def make_pictures() -> None:
    for module in (animals, hatchlings, visitors, plants, things):
        for name, image in drawings(module, ("calm", "asleep") if module is animals else ("calm",)):
            image.save(FOLDER / "pictures" / f"{name}.webp", quality=92, exact=True)


def make_pieces() -> None:
    for name, image in (*drawings(pieces), ("isle", isle.isle())):
        image.save(FOLDER / "pieces" / f"{name}.webp", quality=92, exact=True)


def make_emblems() -> None:
    for name, image in drawings(emblems, ("calm",)):
        image.save(FOLDER / "emblems" / f"{name}.webp", quality=95, exact=True)


def make_small() -> None:
    """A copy of each square drawing at half its size, which is quicker to load."""
    for folder in ("pictures", "pieces", "emblems"):
        (FOLDER / "small" / folder).mkdir(parents=True, exist_ok=True)
        for file in (FOLDER / folder).glob("*.webp"):
            with Image.open(file) as image:
                if image.width == image.height:
                    half = image.resize((image.width // 2, image.height // 2), Image.Resampling.LANCZOS)
                    half.save(FOLDER / "small" / folder / file.name, quality=95, exact=True)


def make_sceneries() -> None:
    for name, scenery in sceneries.ALL.items():
        night = scenery()
        night.save(FOLDER / "sceneries" / f"{name}.jpg", quality=92, subsampling=0)
        sceneries.lit(night, at_sea=name == "sea").save(FOLDER / "sceneries" / f"{name}-lit.jpg", quality=88)


def make_sounds() -> None:
    for name, notes in sounds.ALL.items():
        sounds.write(FOLDER / "sounds" / f"{name}.wav", notes)
    for name, piece in music.ALL.items():
        music.write(FOLDER / "sounds" / f"music-{name}.wav", *piece)


PARTS = {
    "pictures": make_pictures,
    "pieces": make_pieces,
    "emblems": make_emblems,
    "small": make_small,
    "sceneries": make_sceneries,
    "sounds": make_sounds,
    "catalogs": update_catalogs,
}

for part in sys.argv[1:] or PARTS:
    PARTS[part]()
