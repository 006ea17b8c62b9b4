"""The scene of a lantern that has just been lit, in which what it promised happens."""

import math
from collections.abc import Callable
from itertools import pairwise

import arcade
import numpy as np
from arcade.types import Color

from .....assets.language import _, aloud
from ....rules.games.lantern import Act
from ....session.timeline.scenes import LanternLit
from ....wording import level_name
from ...scene_view import SceneView
from ...toolkit.canvas import CENTRE, WIDTH
from ...toolkit.drawing import art
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, ease, fade, fireflies, glide, tween
from ...toolkit.page import Page

_Y = 390
_LIT_AT_S = 0.5
_BEGINS_S = 1.3
_AURORA = (Color(63, 224, 168), Color(143, 107, 255), Color(255, 122, 192))


class LanternLitView(SceneView[LanternLit]):
    def build(self, page: Page, scene: LanternLit) -> None:
        self.title = _("A lantern is lit")
        page.has_music = True
        page.text(level_name(scene.title).upper(), CENTRE, 32, 14, Ink.ACCENT, bold=True, max_width=800)
        page.emblem("lantern_dark", CENTRE, 124, 140)
        with page.moving():
            fade(page, page.emblem("halo", CENTRE, 300, 900, Ink.GOLD), _LIT_AT_S, 1.5, (0, 110))
            arrive(page, page.emblem("lantern_lit", CENTRE, 124, 156), _LIT_AT_S)
            _ACTS[scene.scene.act](page, scene.scene.cast)
        burst(page, CENTRE, 124, 170, _LIT_AT_S)
        page.sounds += [(_LIT_AT_S, "lantern"), (_BEGINS_S + 0.9, "prize")]
        page.speech = _(scene.scene.ending)
        page.text(page.speech, CENTRE, 580, 22, bold=True, max_width=1180)
        fireflies(page)
        self.go_on_row(page, aloud("Continue"))


def _row(count: int, width: float = 1000) -> list[float]:
    step = min(width / count, 210)
    return [CENTRE + step * (place - (count - 1) / 2) for place in range(count)]


def _box(count: int) -> float:
    return 340 if count == 1 else min(1150 / count, 210)


def _waken(page: Page, hero: str) -> arcade.Sprite:
    asleep = page.glyph((art.path_of(hero, "asleep"),), CENTRE, _Y, 0.93 * _box(1))
    awake = page.glyph(hero, CENTRE, _Y, _box(1))
    fade(page, page.emblem("sleep", CENTRE + 150, _Y - 120, 70, Ink.MUTED), _BEGINS_S - 0.4, 0.6, (255, 0))
    fade(page, awake, _BEGINS_S, 0.4, (0, 255))
    fade(page, asleep, _BEGINS_S + 0.4, 0.1, (255, 0))
    return awake


def _wake(page: Page, cast: str) -> None:
    glide(page, _waken(page, cast[0]), (CENTRE, _Y), (CENTRE, _Y), _BEGINS_S + 0.8, 0.9, arc=70)


def _sing(page: Page, cast: str) -> None:
    singer = _waken(page, cast[0])
    notes = [page.emblem("note", 0, 0, 64, Ink.GOLD if place % 2 else Ink.ACCENT) for place in range(6)]

    def animate(age_s: float) -> None:
        since_s = max(age_s - _BEGINS_S - 0.5, 0)
        singer.angle = 9 * math.sin(2.5 * since_s)
        for place, note in enumerate(notes):
            share = max(since_s / 4 - place / len(notes), 0) % 1
            x = CENTRE + (-1) ** place * (150 + 330 * share)
            note.position = page.exactly_at(x, _Y - 170 * share + 24 * math.sin(9 * share))
            note.alpha = round(255 * math.sin(math.pi * share))

    page.animations.append(animate)


def _gather(page: Page, cast: str) -> None:
    for place, (x, picture) in enumerate(zip(_row(len(cast)), cast, strict=True)):
        at_s = _BEGINS_S + 0.35 * place
        sprite = page.glyph(picture, x, _Y, _box(len(cast)))
        fade(page, sprite, at_s, 0.3, (0, 255))
        glide(
            page, sprite, (x + 90 * (-1) ** place, _Y + 150), (x, _Y + 24 * (-1) ** place), at_s, 0.8, arc=130
        )


def _grow(page: Page, cast: str) -> None:
    box = _box(len(cast))

    def sprout(picture: str, x: float, ground: float, at_s: float) -> None:
        sprite = page.glyph(picture, x, ground, box)

        def show(share: float) -> None:
            sprite.scale = size = 0.08 + 0.92 * ease(share)
            sprite.position = page.exactly_at(x, ground - 0.4 * box * size)

        tween(page, at_s, 1.4, show)

    for place, (x, picture) in enumerate(zip(_row(len(cast)), cast, strict=True)):
        sprout(picture, x, 520 - 110 * ((x - CENTRE) / 450) ** 2, _BEGINS_S + 0.2 * place)


def _parade(page: Page, cast: str) -> None:
    marchers = [page.glyph(picture, 0, 0, _box(len(cast))) for picture in cast]
    lap = WIDTH + 500

    def animate(age_s: float) -> None:
        for place, (x, marcher) in enumerate(zip(_row(len(cast)), marchers, strict=True)):
            x += lap * (1 - ease((age_s - _LIT_AT_S) / 4))
            marcher.position = page.exactly_at(x, _Y + 26 * math.sin(3 * age_s + 1.2 * place))
            marcher.angle = 6 * math.cos(3 * age_s + 1.2 * place)

    page.animations.append(animate)


def _rise(page: Page, cast: str) -> None:
    xs = sorted(_row(len(cast)), key=lambda x: abs(x - CENTRE))
    for place, (x, picture) in enumerate(zip(xs, cast, strict=True)):
        sprite = page.glyph(picture, x, _Y, 0.8 * _box(len(cast)))
        glide(page, sprite, (x, 480), (x, 270 + 22 * (place % 3)), _BEGINS_S + 0.25 * place, 2.4)
        for bubble in range(3):
            spark = page.emblem("spark", x + 22 * (bubble - 1), 400 + 44 * bubble, 24, Ink.GOLD)
            fade(page, spark, _BEGINS_S + 2.2 - 0.5 * bubble + 0.25 * place, 0.6, (0, 200))


def _stars(page: Page, cast: str) -> None:
    places = [(x, _Y + 70 * (-1) ** place) for place, x in enumerate(_row(len(cast)))]
    for number, (start, end) in enumerate(pairwise(places)):
        for share in np.linspace(0.3, 0.7, 3):
            x, y = np.add(start, share * np.subtract(end, start))
            arrive(page, page.emblem("spark", x, y, 20, Ink.GOLD), _BEGINS_S + 0.5 * (number + share))
    for number, (place, picture) in enumerate(zip(places, cast, strict=True)):
        fade(page, page.emblem("halo", *place, 260, Ink.ACCENT), _BEGINS_S + 0.5 * number, 0.8, (0, 170))
        fade(page, page.glyph(picture, *place, 150), _BEGINS_S + 0.5 * number, 0.8, (0, 255))


def _shower(page: Page, cast: str) -> None:
    chest = (CENTRE, 460)
    fade(page, page.glyph(("pieces/chest",), *chest, 220), _BEGINS_S + 0.1, 0.2, (255, 0))
    fade(page, page.glyph(("pieces/open_chest",), *chest, 220), _BEGINS_S, 0.2, (0, 255))
    for place, (x, picture) in enumerate(zip(_row(len(cast), 900), cast, strict=True)):
        at_s = _BEGINS_S + 0.3 + 0.25 * place
        sprite = page.glyph(picture, *chest, 140)
        fade(page, sprite, at_s, 0.2, (0, 255))
        glide(page, sprite, chest, (x, 280 + 170 * ((x - CENTRE) / 400) ** 2), at_s, 0.9, arc=120)


def _lights(page: Page, cast: str) -> None:
    veils = [page.emblem("halo", 0, 0, 300, _AURORA[place // 5 % 3]) for place in range(15)]
    for x, picture in zip(_row(len(cast)), cast, strict=True):
        page.glyph(picture, x, 480, 140)

    def animate(age_s: float) -> None:
        for place, veil in enumerate(veils):
            veil.scale = 0.8, 1.4
            veil.position = page.exactly_at(80 + 80 * place, 280 + 50 * math.sin(0.7 * place + 0.8 * age_s))
            veil.alpha = round(210 * ease((age_s - _BEGINS_S - 0.1 * place) / 2))

    page.animations.append(animate)


_ACTS: dict[Act, Callable[[Page, str], None]] = {
    "wake": _wake,
    "sing": _sing,
    "gather": _gather,
    "grow": _grow,
    "parade": _parade,
    "rise": _rise,
    "stars": _stars,
    "shower": _shower,
    "lights": _lights,
}
