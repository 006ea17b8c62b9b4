"""The view of copy spelling."""

from .....assets.language import _, mark
from ....rules.games.copy_spelling import SpellerLevel
from .targets import TargetsView

_PATTERNS = {
    "rows-and-columns": mark("rows and columns"),
    "cells": mark("cells"),
    "checkerboard": mark("checkerboard"),
}


class View(TargetsView[SpellerLevel]):
    """The word above a grid."""

    @classmethod
    def describe(cls, level: SpellerLevel) -> str:
        if level.layout.has_pictures:
            text = _("{rows}×{columns} pictures, {pattern}")
        else:
            text = _("{rows}×{columns} letters, {pattern}")
        return text.format(
            rows=len(level.board), columns=len(level.board[0]), pattern=_(_PATTERNS[level.flash_by])
        )
