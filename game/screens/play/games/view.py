"""What every game's view is to the screens, and how one is found."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from importlib import import_module
from typing import Any, Generic

import arcade

from ....rules.games.game import LevelOfGame
from ....rules.games.table import GAMES
from ....session.timeline.scenes import Briefing, Mark, Playing
from ...toolkit.page import Page


class GameView(ABC, Generic[LevelOfGame]):
    """What a game draws and says around its board. The board, and so all flashing, is the playfield's.

    One is made for each turn, and draws into the still page. `marks` are those of the turns before.
    """

    def __init__(self, page: Page, scene: Playing, marks: Sequence[Mark]) -> None:
        self.page = page

    def show_result(self, mark: Mark) -> list[arcade.Sprite]:
        """Add the turn's result to the page, and return the sprites that may pop up."""
        return []

    @classmethod
    @abstractmethod
    def illustrate(cls, page: Page, scene: Briefing, x: float, y: float, width: float) -> None:
        """Draw the picture at the top of a briefing."""

    @classmethod
    @abstractmethod
    def instructions(cls, scene: Briefing, by_pointer: bool) -> list[str]:
        """The sentences of a briefing."""

    @classmethod
    @abstractmethod
    def describe(cls, level: LevelOfGame) -> str:
        """A few words on a level, for the therapist's list."""


def view_of(game: str) -> type[GameView[Any]]:
    """The view of a game whose targets are not picked by hand."""
    view: type[GameView[Any]] = view_class(game)
    return view


def view_class(game: str) -> Any:
    """The class `View` in the module that the table of games names. Each can `describe` a level."""
    return import_module(f"{__package__}.{GAMES[game].view}").View
