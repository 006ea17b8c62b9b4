"""Small animations. Each is a smooth function of a page's age, and none of them blinks."""

import math
from collections.abc import Callable, Iterable

import arcade
import numpy as np
from arcade.types import Color

from .canvas import HEIGHT, WIDTH, Canvas
from .drawing import art
from .drawing.theme import Ink

Animation = Callable[[float], None]
Point = tuple[float, float]
_SPARK_SIDE = 30
_SMOOTH_SCALE = 0.8


def ease(share: float) -> float:
    """From 0 to 1, slowing toward the end."""
    return 1 - (1 - min(max(share, 0), 1)) ** 3


def tween(canvas: Canvas, at_s: float, for_s: float, show: Callable[[float], None]) -> None:
    """Have `show` follow the share of this span that has passed, from 0 to 1."""

    def animate(age_s: float) -> None:
        show(min(max((age_s - at_s) / for_s, 0), 1))

    animate(at_s)
    canvas.animations.append(animate)


def glide(
    canvas: Canvas, sprite: arcade.Sprite, start: Point, end: Point, at_s: float, for_s: float, arc: float = 0
) -> None:
    """Move from start to end, in an arc of this height."""

    def show(share: float) -> None:
        along = (1 - math.cos(math.pi * share)) / 2
        x = start[0] + along * (end[0] - start[0])
        y = start[1] + along * (end[1] - start[1]) - arc * math.sin(math.pi * share)
        sprite.position = canvas.exactly_at(x, y)

    tween(canvas, at_s, for_s, show)


def wobble(canvas: Canvas, sprite: arcade.Sprite, at_s: float, degrees: float = 14) -> None:
    """Rock to and fro, and come to rest."""

    def show(share: float) -> None:
        sprite.angle = degrees * (1 - share) * math.sin(2 * math.tau * share)

    tween(canvas, at_s, 1.1, show)


def fade(canvas: Canvas, sprite: arcade.Sprite, at_s: float, for_s: float, alphas: tuple[int, int]) -> None:
    def show(share: float) -> None:
        sprite.alpha = round(alphas[0] + share * (alphas[1] - alphas[0]))

    tween(canvas, at_s, for_s, show)


def arrive(canvas: Canvas, sprite: arcade.Sprite, at_s: float) -> None:
    """Pop up, or in the calm look, fade in."""
    if canvas.calm:
        fade(canvas, sprite, at_s, 0.5, (0, sprite.alpha))
    else:
        canvas.animations.append(pop([sprite], at_s))
        canvas.animations[-1](at_s)


def pop(sprites: Iterable[arcade.Sprite], at_s: float) -> Animation:
    """Grow from nothing, a little too far, and settle."""
    held = list(sprites)

    def animate(age_s: float) -> None:
        left = 1 - min(max((age_s - at_s) / 0.4, 0), 1)
        for sprite in held:
            sprite.scale = max(1 - 2.7 * left**3 + 1.7 * left**2, 1e-3)

    return animate


def hover(canvas: Canvas, name: str, x: float, y: float, side: float) -> arcade.Sprite:
    with canvas.moving():
        sprite = canvas.emblem(name, x, y, side)

    def animate(age_s: float) -> None:
        sprite.position = canvas.exactly_at(x, y + 0.045 * side * math.sin(2 * age_s + x))

    canvas.animations.append(animate)
    return sprite


def drifting_emblem(canvas: Canvas, name: str, side: float, ink: Ink | Color = Ink.UNTINTED) -> arcade.Sprite:
    """An emblem that moves smoothly between pixels, as it is drawn a little smaller than its texture.

    At its texture's own size a sprite jumps from pixel to pixel, and on a slanting path its rim flickers.
    """
    path = f"emblems/{name}"
    pixels = canvas.pixels(side / _SMOOTH_SCALE)
    # A drawing's clear pixels are black, which would give a tinted shape a dark rim.
    texture = art.drawing((path,), pixels) if ink is Ink.UNTINTED else art.shadow(path, pixels)
    with canvas.moving():
        sprite = canvas.sprite(texture, -999, 0, ink)
    sprite.scale = _SMOOTH_SCALE
    return sprite


def fireflies(canvas: Canvas) -> None:
    """They keep to the sides, away from any text."""
    if not (canvas.scenery and canvas.theme.has_scenery):
        return
    paths = np.random.default_rng(1).uniform((14, 140, 0.2, 0), (46, HEIGHT - 60, 0.5, 7), (8, 4))
    flies = [drifting_emblem(canvas, "firefly", 22) for _ in paths]

    def animate(age_s: float) -> None:
        for number, (fly, (x, y, speed, phase)) in enumerate(zip(flies, paths, strict=True)):
            x += 16 * math.sin(1.7 * speed * age_s + phase)
            fly.position = canvas.exactly_at(
                WIDTH - x if number % 2 else x, y + 50 * math.sin(speed * age_s + 2 * phase)
            )

    canvas.animations.append(animate)


class Sparks:
    """One burst, which flies outward once and fades.

    Each spark points along its own ray and keeps clear of its neighbours', so only one passes any spot.
    """

    def __init__(self, canvas: Canvas, count: int = 14) -> None:
        self._canvas = canvas
        inks = (Ink.GOLD, Ink.ACCENT, Ink.TEXT)
        self._sparks = [
            drifting_emblem(canvas, "spark", _SPARK_SIDE, inks[number % 3]) for number in range(count)
        ]
        for number, spark in enumerate(self._sparks):
            spark.angle = 360 * number / count

    def show(self, x: float, y: float, reach: float, since_s: float) -> None:
        share = since_s / 0.9
        for number, spark in enumerate(self._sparks):
            turn = math.tau * number / len(self._sparks)
            far = (0.7, 1, 0.85)[number % 3]
            out = reach * far * (0.35 + 0.65 * ease(share))
            spark.position = self._canvas.exactly_at(x + out * math.cos(turn), y + out * math.sin(turn))
            size = far * math.sin(math.pi * share**0.5) if 0 < share < 1 else 1e-3
            room = math.tau * out / len(self._sparks) / _SPARK_SIDE
            spark.scale = _SMOOTH_SCALE * min(size, room)


def burst(canvas: Canvas, x: float, y: float, reach: float, at_s: float) -> None:
    """The calm look has none."""
    if canvas.calm:
        return
    sparks = Sparks(canvas)
    canvas.animations.append(lambda age_s: sparks.show(x, y, reach, age_s - at_s))
