"""Text as pictures, so that it looks the same on every system and costs a frame no more than a sprite."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from importlib.resources import files
from itertools import groupby, zip_longest
from math import ceil, floor
from typing import Literal

import arcade
from PIL import Image, ImageDraw, ImageFont

_OWN = {False: "Nunito-SemiBold.ttf", True: "Nunito-ExtraBold.ttf"}
_GREEK = ":system:fonts/ttf/Liberation/Liberation_Sans_Bold.ttf"
# For names in other scripts: what Windows, macOS and Linux usually have.
_OF_THE_SYSTEM = (
    "msyh.ttc",
    "malgun.ttf",
    "segoeui.ttf",
    "Nirmala.ttf",
    "Arial Unicode.ttf",
    "NotoSansCJK-Regular.ttc",
    "DejaVuSans.ttf",
)
_NO_LETTER = "\uffff"
# Anything but Latin letters and ordinary punctuation. A soft hyphen counts, as only shaping hides it.
_NEEDS_SHAPING = re.compile(r"[^ -~\u00a0-\u00ac\u00ae-\u024f\u2013-\u2026]")
_ASCENT = 1.1
_LINE = 1.5
TIGHT_LEADING = 1.16
_LEAST_SHARE = 0.6
Anchor = Literal["left", "center", "right"]


@lru_cache(maxsize=128)
def _font(file: str, size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(file, size)


@lru_cache(maxsize=2048)
def _file_with(letter: str, bold: bool) -> str:
    own = str(files("mindspell.assets") / "fonts" / _OWN[bold])
    for file in () if letter.isascii() else (own, str(arcade.resources.resolve(_GREEK)), *_OF_THE_SYSTEM):
        with suppress(OSError):
            font = _font(file, 24)
            if bytes(font.getmask(letter)) != bytes(font.getmask(_NO_LETTER)):
                return str(font.path)
    return own


def _stretches(text: str, size: int, bold: bool) -> Iterator[tuple[str, ImageFont.FreeTypeFont]]:
    for file, letters in groupby(text, lambda letter: _file_with(letter, bold)):
        yield "".join(letters), _font(file, size)


@lru_cache(maxsize=2048)
def width_of(text: str, size: int, bold: bool) -> float:
    return sum(font.getlength(part) for part, font in _stretches(text, size, bold))


def shrunk(text: str, size: int, bold: bool, width: float) -> tuple[str, int]:
    """Smaller type, down to 60% of the size, and then an ellipsis."""
    smallest = max(ceil(_LEAST_SHARE * size), 1)
    while size > smallest and (wide := width_of(text, size, bold)) > width:
        size = max(min(int(size * width / wide), size - 1), smallest)
    while len(text) > 1 and (wide := width_of(text, size, bold)) > width:
        text = text[: min(int(len(text) * width / wide), len(text) - 2)].rstrip() + "…"
    return text, size


def reflowed(text: str, size: int, readable: int, bold: bool, width: float) -> tuple[list[str], int]:
    """One line in smaller type while that stays `readable`, and else several. No word is broken."""
    wide = width_of(text, size, bold)
    if wide <= width or size * width / wide >= max(readable, _LEAST_SHARE * size + 1):
        return [text], size
    size = min(size, readable)
    lines = [""]
    for word in text.split():
        if lines[-1] and width_of(f"{lines[-1]} {word}", size, bold) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines, size


def halves(text: str) -> list[str]:
    """Two lines, broken at the space that is nearest to the middle."""
    spaces = (place for place, letter in enumerate(text) if letter == " ")
    middle = min(spaces, key=lambda place: abs(2 * place - len(text)))
    return [text[:middle], text[middle + 1 :]]


def wrapped(text: str, size: int, width: float) -> list[str]:
    """A word that is wider than a line, as a path may be, is broken."""
    lines = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in paragraph.split():
            if lines[-1] and width_of(f"{lines[-1]} {word}", size, False) > width:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".lstrip()
            while len(line := lines[-1]) > 1 and (wide := width_of(line, size, False)) > width:
                cut = max(int(0.9 * len(line) * width / wide), 1)
                lines[-1:] = line[:cut], line[cut:]
    return lines


@lru_cache(maxsize=2048)
def _glyph(letter: str, font: ImageFont.FreeTypeFont) -> tuple[Image.Image, int, int]:
    """A letter's mask, and where its upper left corner lies from the pen."""
    left, top, right, bottom = map(int, font.getbbox(letter, anchor="ls"))
    mask = Image.new("L", (right - left, bottom - top))
    ImageDraw.Draw(mask).text((-left, -top), letter, 255, font, anchor="ls")
    return mask, left, top


@lru_cache(maxsize=8192)
def _advance(letter: str, following: str, font: ImageFont.FreeTypeFont) -> float:
    """How far the pen moves from one letter to the next, with their kerning."""
    return font.getlength(letter + following) - font.getlength(following)


def _write(mask: Image.Image, x: float, baseline: int, text: str, font: ImageFont.FreeTypeFont) -> None:
    """Latin letters are set from kept glyphs, which is several times as quick. Other scripts need shaping."""
    if _NEEDS_SHAPING.search(text):
        ImageDraw.Draw(mask).text((x, baseline), text, 255, font, anchor="ls")
        return
    for letter, following in zip_longest(text, text[1:], fillvalue=""):
        glyph, left, top = _glyph(letter, font)
        mask.paste(255, (floor(x + 0.5) + left, baseline + top), glyph)
        x += _advance(letter, following, font)


def line_mask(text: str, size: int, bold: bool, anchor: Anchor = "center") -> Image.Image:
    """The mask of a line, or of several. Its sides are even, so that its edges can fall on whole pixels."""
    lines = text.split("\n")
    widths = [width_of(line, size, bold) for line in lines]
    step = round(TIGHT_LEADING * size)
    height = _LINE * size + step * (len(lines) - 1)
    mask = Image.new("L", (2 * ceil(max(widths) / 2) + 2, 2 * ceil(height / 2)))
    for row, (line, width) in enumerate(zip(lines, widths, strict=True)):
        x = 1 + (max(widths) - width) * {"left": 0, "center": 0.5, "right": 1}[anchor]
        for part, font in _stretches(line, size, bold):
            _write(mask, x, round(_ASCENT * size) + row * step, part, font)
            x += font.getlength(part)
    return mask
