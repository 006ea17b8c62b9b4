"""Whole-window pictures on the graphics card: the scenery, a page's still part, and the page before it."""

from collections.abc import Callable

import arcade
from arcade.gl import Framebuffer, Texture2D, geometry
from PIL import Image

from ..rules.pictures import Scenery
from .art import ASSETS

_VERTEX = """#version 330
uniform vec2 span;
in vec2 in_vert;
out vec2 place;
void main() { gl_Position = vec4(in_vert, 0, 1); place = 0.5 + 0.5 * in_vert * span; }
"""
_FRAGMENT = """#version 330
uniform sampler2D picture;
uniform float opacity;
in vec2 place;
out vec4 colour;
void main() { colour = vec4(texture(picture, place).rgb, opacity); }
"""


class Layers:
    """A frame starts as a copy of the still part, which costs about as much as clearing it."""

    def __init__(self, ctx: arcade.ArcadeContext) -> None:
        self._ctx = ctx
        self._program = ctx.program(vertex_shader=_VERTEX, fragment_shader=_FRAGMENT)
        self._quad = geometry.quad_2d_fs()
        self._frames: dict[str, Framebuffer] = {}
        self._scenery: tuple[Scenery, Texture2D] | None = None

    def keep(self, name: str, size: tuple[int, int], draw: Callable[[], None]) -> None:
        if name not in self._frames or self._frames[name].size != size:
            self._frames[name] = self._ctx.framebuffer(color_attachments=[self._ctx.texture(size)])
        with self._frames[name].activate():
            draw()

    def show(self, name: str, opacity: float = 1) -> None:
        frame, target = self._frames[name], self._ctx.fbo
        if opacity < 1:
            self._draw(frame.color_attachments[0], (1, 1), opacity)
        else:
            self._ctx.copy_framebuffer(frame, target, depth=False)
            target.use(force=True)

    def scenery(self, name: Scenery, aspect: float, opacity: float) -> None:
        """Covers a window of any shape."""
        if not self._scenery or self._scenery[0] != name:
            with Image.open(ASSETS / "sceneries" / f"{name}.jpg") as image:
                self._scenery = name, self._ctx.texture(image.size, data=image.convert("RGBA").tobytes())
        texture = self._scenery[1]
        wider = aspect * texture.height / texture.width
        self._draw(texture, (min(wider, 1), -min(1 / wider, 1)), opacity)

    def _draw(self, texture: Texture2D, span: tuple[float, float], opacity: float) -> None:
        self._program["span"], self._program["opacity"] = span, opacity
        texture.use(0)
        with self._ctx.enabled(self._ctx.BLEND):
            self._ctx.blend_func = self._ctx.BLEND_DEFAULT
            self._quad.render(self._program)
