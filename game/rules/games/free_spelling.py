"""Free spelling: the player writes what they like, rubs out, and says when it is done."""

from ..flashing.pictures import DONE, ERASE
from .copy_spelling import SpellerLevel
from .game import Game, Turn

_SIMULATED_LETTERS = 3


class FreeSpelling(Game[SpellerLevel]):
    """The rules of free spelling. A turn's state is the text so far.

    A simulated player writes the board's first three symbols, and finishes.
    """

    def next_turn(self) -> Turn:
        board = self.level.layout
        turns = len(self.choices)
        return Turn(
            board,
            self.level.pattern,
            moves=board.symbols,
            target=None,
            suggested=board.symbols[turns] if turns < _SIMULATED_LETTERS else DONE,
            state=self.written,
        )

    @property
    def is_over(self) -> bool:
        return DONE in self.choices or len(self.choices) == self.level.free_spelling

    @property
    def written(self) -> str:
        text = ""
        for choice in self.choices:
            if choice == ERASE:
                text = text[:-1]
            elif choice and choice != DONE:
                text += choice
        return text
