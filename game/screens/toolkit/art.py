"""Textures at the size at which they are shown. Shapes, signs and letters are white, to be tinted."""

from functools import lru_cache
from importlib.resources import files
from itertools import count
from pathlib import Path

import arcade
from PIL import Image, ImageDraw

from ...rules.flashing.pictures import DONE, ERASE, PICTURES
from .text import line_mask, shrunk

ASSETS = Path(str(files("mindspell.assets")))
_SIGNS = {ERASE: "erase", DONE: "right"}
_numbers = count()


def _texture(image: Image.Image) -> arcade.Texture:
    """With a name of its own, which spares Arcade hashing the pixels."""
    bounds = arcade.hitbox.algo_bounding_box
    return arcade.Texture(image, hit_box_algorithm=bounds, hash=f"mindspell-{next(_numbers)}")


def _white(mask: Image.Image) -> arcade.Texture:
    image = Image.new("RGBA", mask.size, "white")
    image.putalpha(mask)
    return _texture(image)


@lru_cache(maxsize=1)
def solid() -> arcade.Texture:
    return _white(Image.new("L", (4, 4), 255))


def _rounded_mask(side: int, radius: int, outline: int) -> Image.Image:
    mask = Image.new("L", (3 * side, 3 * side))
    box = (0, 0, 3 * side - 1, 3 * side - 1)
    ImageDraw.Draw(mask).rounded_rectangle(box, 3 * radius, None if outline else 255, 255, 3 * outline)
    return mask.reduce(3)


@lru_cache(maxsize=32)
def tile(side: int, radius: int, outline: int = 0) -> arcade.Texture:
    """A square with smooth corners, or a disc, filled unless it has an outline."""
    return _white(_rounded_mask(side, radius, outline))


@lru_cache(maxsize=32)
def corner(radius: int, outline: int) -> arcade.Texture:
    """The upper left one."""
    return _white(_rounded_mask(2 * radius, radius, outline).crop((0, 0, radius, radius)))


@lru_cache(maxsize=128)
def line(text: str, size: int, bold: bool) -> arcade.Texture:
    return _white(line_mask(text, size, bold))


@lru_cache(maxsize=128)
def drawing(folder: str, name: str, side: int) -> arcade.Texture:
    with Image.open(ASSETS / folder / f"{name}.png") as image:
        return _texture(image.resize((side, side), Image.Resampling.BICUBIC))


def symbol(text: str, box: int) -> arcade.Texture:
    """What stands in a cell of this size. Longer names shrink to fit."""
    if text in PICTURES:
        return drawing("pictures", PICTURES[text], 2 * round(0.41 * box))
    if text in _SIGNS:
        return drawing("emblems", _SIGNS[text], 2 * round(0.33 * box))
    size = max(round(0.68 * box / max(len(text) / 2, 1) ** 0.6), 1)
    return line(*shrunk(text, size, True, 0.9 * box), True)


def curve(points: list[tuple[float, float]], size: tuple[int, int], width: float) -> arcade.Texture:
    """A smooth line through closely spaced points, with y counting down."""
    mask = Image.new("L", (2 * size[0], 2 * size[1]))
    for x, y in points:
        ImageDraw.Draw(mask).circle((2 * x, 2 * y), width, 255)
    return _white(mask.reduce(2))
