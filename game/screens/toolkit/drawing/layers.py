"""Whole-window pictures on the graphics card: the scenery, a page's still part, and the page before it."""

from collections.abc import Callable
from typing import Any

import arcade
from arcade.gl import Framebuffer, Texture2D, geometry
from PIL import Image
from pyglet import gl

from .art import ASSETS

_SCENERY_SIZE = (1920, 1080)
_STRIP = 60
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
    """A frame starts as a copy of the still part, which costs less than clearing it."""

    def __init__(self, ctx: arcade.ArcadeContext) -> None:
        self._ctx = ctx
        self._program = ctx.program(vertex_shader=_VERTEX, fragment_shader=_FRAGMENT)
        self._quad = geometry.quad_2d_fs()
        self._frames: dict[str, Framebuffer] = {}
        self._scenery: str | None = None
        self._backdrop = ctx.texture(_SCENERY_SIZE)

    def keep_still(self, size: tuple[int, int], draw: Callable[[], None]) -> None:
        """It is stored as a window stores its pixels, blue first and from the top down.

        A software renderer then copies it as memory, four times as fast as it would convert it.
        """
        with self._frame("draft", size).activate() as draft:
            draw()
        self._flip(draft, self._frame("still", size))

    def show_still(self) -> None:
        self._flip(self._frames["still"], self._ctx.fbo)

    def keep_before(self, size: tuple[int, int], draw: Callable[[], None]) -> None:
        with self._frame("before", size).activate():
            draw()

    def show_before(self, opacity: float) -> None:
        self._draw(self._frames["before"].color_attachments[0], (1, 1), opacity)

    def scenery(self, name: str, aspect: float, opacity: float) -> None:
        """Covers a window of any shape."""
        texture = self._backdrop
        if name != self._scenery:
            self._scenery = name
            with Image.open(ASSETS / "sceneries" / f"{name}.jpg") as image:
                # In strips, which need no second and third copy of the whole picture.
                for top in range(0, image.height, _STRIP):
                    strip = image.crop((0, top, image.width, top + _STRIP))
                    texture.write(strip.convert("RGBA").tobytes(), viewport=(0, top, *strip.size))
        wider = aspect * texture.height / texture.width
        self._draw(texture, (min(wider, 1), -min(1 / wider, 1)), opacity)

    def _draw(self, texture: Texture2D, span: tuple[float, float], opacity: float) -> None:
        self._program["span"] = span
        self._program["opacity"] = opacity
        texture.use(0)
        with self._ctx.enabled(self._ctx.BLEND):
            self._ctx.blend_func = self._ctx.BLEND_DEFAULT
            self._quad.render(self._program)

    def _frame(self, name: str, size: tuple[int, int]) -> Framebuffer:
        if name not in self._frames or self._frames[name].size != size:
            texture = self._ctx.texture(size)
            if name == "still":
                texture.use(0)
                gl.glTexImage2D(
                    gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, *size, 0, gl.GL_BGRA, gl.GL_UNSIGNED_BYTE, None
                )
            self._frames[name] = self._ctx.framebuffer(color_attachments=[texture])
        return self._frames[name]

    def _flip(self, source: Any, target: Any) -> None:
        width, height = source.size
        gl.glBindFramebuffer(gl.GL_READ_FRAMEBUFFER, source.glo)
        gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, target.glo)
        gl.glScissor(0, 0, width, height)
        gl.glBlitFramebuffer(0, height, width, 0, 0, 0, width, height, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
        self._ctx.fbo.use(force=True)
