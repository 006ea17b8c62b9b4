"""Textures at the size at which they are shown. Shapes, signs and letters are white, to be tinted."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, reduce, wraps
from importlib.resources import files
from itertools import count
from pathlib import Path
from typing import ParamSpec
from weakref import ref

import arcade
from arcade.types import Color
from PIL import Image, ImageDraw, WebPImagePlugin

from ....rules.flashing.board import UNDO
from ....rules.flashing.pictures import DONE, ERASE, PICTURES
from .text import Anchor, line_mask, shrunk

P = ParamSpec("P")
ASSETS = Path(str(files("mindspell.assets")))
# A symbol, or the paths of drawings under the assets, which are laid over each other.
Face = str | tuple[str, ...]
_SIGNS = {ERASE: "erase", DONE: "right", UNDO: "undo"}
_SMALL_SIDE = 256
_numbers = count()


def _texture(image: Image.Image) -> arcade.Texture:
    """With a name of its own, which spares Arcade hashing the pixels."""
    bounds = arcade.hitbox.algo_bounding_box
    return arcade.Texture(image, hit_box_algorithm=bounds, hash=f"mindspell-{next(_numbers)}")


@dataclass
class _Kept:
    """An image, with its texture for as long as something else uses that."""

    image: Image.Image
    texture: Callable[[], arcade.Texture | None] = lambda: None


def as_texture(keep: int) -> Callable[[Callable[P, Image.Image]], Callable[P, arcade.Texture]]:
    """Make a function's image a texture, and keep this many images for later pages.

    Their textures are not kept. Arcade copies all that exist again whenever its atlas is full, which for
    hundreds of them stops the window.
    """

    def decorate(make: Callable[P, Image.Image]) -> Callable[P, arcade.Texture]:
        kept_for: Callable[..., _Kept] = lru_cache(keep)(lambda *args, **keys: _Kept(make(*args, **keys)))

        @wraps(make)
        def texture_for(*args: P.args, **keys: P.kwargs) -> arcade.Texture:
            kept = kept_for(*args, **keys)
            texture = kept.texture()
            if texture is None:
                texture = _texture(kept.image)
                kept.texture = ref(texture)
            return texture

        return texture_for

    return decorate


def _white(mask: Image.Image) -> Image.Image:
    image = Image.new("RGBA", mask.size, "white")
    image.putalpha(mask)
    return image


@as_texture(keep=1)
def solid() -> Image.Image:
    return _white(Image.new("L", (4, 4), 255))


def _rounded_mask(side: int, radius: int, outline: int) -> Image.Image:
    mask = Image.new("L", (3 * side, 3 * side))
    box = (0, 0, 3 * side - 1, 3 * side - 1)
    ImageDraw.Draw(mask).rounded_rectangle(box, 3 * radius, None if outline else 255, 255, 3 * outline)
    return mask.reduce(3)


@as_texture(keep=32)
def tile(side: int, radius: int, outline: int = 0) -> Image.Image:
    """A square with smooth corners, or a disc, filled unless it has an outline."""
    return _white(_rounded_mask(side, radius, outline))


@as_texture(keep=32)
def corner(radius: int, outline: int) -> Image.Image:
    """The upper left one."""
    return _white(_rounded_mask(2 * radius, radius, outline).crop((0, 0, radius, radius)))


@as_texture(keep=128)
def line(text: str, size: int, bold: bool, anchor: Anchor = "center") -> Image.Image:
    return _white(line_mask(text, size, bold, anchor))


def image_of(path: str, size: tuple[int, int]) -> Image.Image:
    """A drawing at this size, from its small copy where that will do, which takes a fifth of the time."""
    small = ASSETS / "small" / f"{path}.webp"
    file = small if max(size) <= _SMALL_SIDE else ASSETS / f"{path}.webp"
    # To find the format by itself, Pillow would import all of its readers.
    with WebPImagePlugin.WebPImageFile(file) as image:
        # Pillow would premultiply by itself, but then leave out the quick first reduction.
        premultiplied: Image.Image = image.convert("RGBA").convert("RGBa")
    return premultiplied.resize(size, Image.Resampling.BICUBIC, reducing_gap=2).convert("RGBA")


@as_texture(keep=192)
def drawing(paths: tuple[str, ...], side: int) -> Image.Image:
    return reduce(Image.alpha_composite, (image_of(path, (side, side)) for path in paths))


@as_texture(keep=128)
def shadow(path: str, side: int) -> Image.Image:
    """A drawing's outline, filled."""
    return _white(image_of(path, (side, side)).getchannel("A"))


@cache
def colour_of(picture: str) -> Color:
    """A picture's mean colour."""
    red, green, blue, _alpha = image_of(path_of(picture), (1, 1)).tobytes()
    return Color(red, green, blue)


@cache
def path_of(picture: str, mood: str = "") -> str:
    """The drawing of a picture's symbol, "calm" or "asleep" if it has been drawn that way."""
    path = f"pictures/{PICTURES[picture]}"
    return f"{path}-{mood}" if (ASSETS / f"{path}-{mood}.webp").is_file() else path


def is_drawn(face: Face) -> bool:
    """Whether a face has colours of its own."""
    return isinstance(face, tuple) or face in PICTURES


def symbol(text: Face, box: int, calm: bool = False) -> arcade.Texture:
    """What stands in a cell of this size. Longer names shrink to fit."""
    if isinstance(text, tuple):
        return drawing(text, 2 * round(0.44 * box))
    if text in PICTURES:
        return drawing((path_of(text, "calm" if calm else ""),), 2 * round(0.41 * box))
    if text in _SIGNS:
        return drawing((f"emblems/{_SIGNS[text]}",), 2 * round(0.33 * box))
    size = max(round(0.68 * box / max(len(text) / 2, 1) ** 0.6), 1)
    return line(*shrunk(text, size, True, 0.9 * box), True)


def curve(points: list[tuple[float, float]], size: tuple[int, int], width: float) -> arcade.Texture:
    """A smooth line through closely spaced points, with y counting down."""
    mask = Image.new("L", (2 * size[0], 2 * size[1]))
    draw = ImageDraw.Draw(mask)
    for x, y in points:
        draw.circle((2 * x, 2 * y), width, 255)
    return _texture(_white(mask.reduce(2)))
