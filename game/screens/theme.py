"""Colours, and the textures that are drawn at run time. All are white, to be tinted by their sprite."""

from functools import lru_cache

import arcade
from arcade.types import Color
from PIL import Image, ImageDraw, ImageFont

from ..rules.board import Verdict

FONT = "Liberation Sans"
_BOLD_FONT_FILE = ":system:fonts/ttf/Liberation/Liberation_Sans_Bold.ttf"

BACKGROUND = Color.from_hex_string("#10162b")
PANEL = Color.from_hex_string("#1c2547")
RAISED = Color.from_hex_string("#2f3c6e")
TEXT = Color.from_hex_string("#f2f5ff")
MUTED = Color.from_hex_string("#a3afd6")
HINT = Color.from_hex_string("#7f8bb5")
ACCENT = Color.from_hex_string("#4fe0c0")
AMBER = Color.from_hex_string("#ffcf5c")
CUE = Color.from_hex_string("#2563ff")
VERDICTS: dict[Verdict | None, Color] = {
    "right": Color.from_hex_string("#1e9e50"),
    "near": Color.from_hex_string("#e07b00"),
    "wrong": Color.from_hex_string("#d03040"),
    None: RAISED,
}


def _white(mask: Image.Image) -> arcade.Texture:
    image = Image.new("RGBA", mask.size, "white")
    image.putalpha(mask)
    return arcade.Texture(image, hit_box_algorithm=arcade.hitbox.algo_bounding_box)


@lru_cache(maxsize=64)
def rounded(width: int, height: int, radius: int, outline: int = 0) -> arcade.Texture:
    """A rectangle with smooth corners, filled unless it has an outline."""
    mask = Image.new("L", (2 * width, 2 * height))
    box = (0, 0, 2 * width - 1, 2 * height - 1)
    ImageDraw.Draw(mask).rounded_rectangle(box, 2 * radius, None if outline else 255, 255, 2 * outline)
    return _white(mask.reduce(2))


@lru_cache(maxsize=256)
def glyph(symbol: str, box: int) -> arcade.Texture:
    """A symbol centred in a square. Longer names shrink to fit."""
    font = ImageFont.truetype(arcade.resources.resolve(_BOLD_FONT_FILE), box * 0.66)
    font = font.font_variant(size=max(font.size * min(1, 0.86 * box / max(font.getlength(symbol), 1)), 1))
    mask = Image.new("L", (box, box))
    ImageDraw.Draw(mask).text((box / 2, box / 2), symbol, 255, font, anchor="mm")
    return _white(mask)
