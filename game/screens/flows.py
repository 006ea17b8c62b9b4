"""What the ways from screen to screen share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from ..files import OnProgress
from ..records.database.store import Player, Store
from .toolkit.jobs import JobScreen
from .toolkit.page import Action
from .toolkit.screen import Screen
from .toolkit.window import GameWindow

T = TypeVar("T")


@dataclass
class Flow:
    """A way through several screens, which at its end leads `back`."""

    window: GameWindow
    store: Store
    back: Action

    def show(self, screen: Screen) -> None:
        self.window.show_view(screen)

    def work(self, title: str, job: Callable[[OnProgress], T], done: Callable[[T], None]) -> None:
        """Do a long job behind its bar. Cancelling it leads back."""
        self.show(JobScreen(title, job, done, self.back))


@dataclass
class FlowAboutPlayer(Flow):
    """A therapist's way through screens that concern one player."""

    player: Player
