"""A small board that shows how a level is played, at a slow and steady pace."""

from collections.abc import Callable

import numpy as np

from ....assets.language import _
from ...rules.flashing.board import LARGE, MIDDLE, SMALL
from ...rules.games.level import BoardLevel
from ...session.timeline.scenes import Look
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Page
from .board import BoardView, Marker, Paint, arena_of

_ZOOM = 0.54
_CUE_S = 1.6
_SLOT_S = 0.8
_LIT_S = 0.45
_RESULT_S = 2.0
_COUNTED = 3
_OTHERS_BETWEEN = 1


def showcase(
    page: Page,
    level: BoardLevel,
    look: Look,
    target: str,
    at: tuple[float, float],
    halted: Callable[[], bool],
    alone: bool = False,
) -> None:
    """Play a cue, a few flashes and a result, over and over. With `alone`, only the target flashes."""
    x, y = at
    board = BoardView(page, look, arena_of(look, x, y - 26, _ZOOM), _ZOOM)
    rng = np.random.default_rng(2)
    slots: list[tuple[str, ...]] = []
    for _count in range(_COUNTED):
        groups = level.pattern(rng)
        slots += [() if alone else group for group in groups if target not in group][:_OTHERS_BETWEEN]
        slots.append((target,) if alone else next(group for group in groups if target in group))
    with page.moving():
        sights = Marker(board, page, page.emblem("sights", 0, 0, 1.04 * board.side))
        words = [
            _("Find it"),
            _("Watch it…"),
            *(", ".join(map(str, range(1, n + 2))) + "…" for n in range(_COUNTED)),
            _("Got it!"),
        ]
        captions = [page.text(word, x + 22, y + 156, 19, Ink.ACCENT, bold=True) for word in words]
        page.emblem("eye", x - 72 * page.stretch, y + 156, 36, Ink.ACCENT)

    def animate(age_s: float) -> None:
        into_s = 0 if halted() else age_s % (_CUE_S + len(slots) * _SLOT_S + _RESULT_S)
        slot, within_s = divmod(into_s - _CUE_S, _SLOT_S)
        counted = sum(target in group for group in slots[: max(int(slot) + 1, 0)])
        if slot < 0:
            paints = {target: Paint.marked(page.theme, Ink.CUE)}
            shown = 0
        elif slot < len(slots):
            paints = dict.fromkeys(slots[int(slot)] if within_s < _LIT_S else (), board.flash)
            shown = counted + 1
        else:
            paints = {target: Paint.marked(page.theme, Ink.RIGHT)}
            shown = len(words) - 1
        sizes = {
            symbol: MIDDLE
            + counted / _COUNTED * (LARGE - MIDDLE if symbol == target else (SMALL - MIDDLE) / 2)
            for symbol in (board.places if look.style == "size" else ())
        }
        board.update(paints, sizes, page.window.pacer.frame_s)
        sights.show(target)
        for number, caption in enumerate(captions):
            caption.visible = number == shown

    page.animations.append(animate)
