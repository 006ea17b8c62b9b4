"""Has the player choose a game: on its card, or hands-free among cards that flash."""

from dataclasses import dataclass

from ..rules.flashing.board import Board
from ..rules.flashing.patterns import shuffled
from ..rules.games.game import Turn
from ..rules.games.hand import CELL_IDS, TieredLevel
from .respondent import Respondent
from .runs.plans import RunPlanner
from .timeline.scenes import Choosing, Look, Playing
from .timeline.timeline import Steps
from .turns.picking import pick_by_flashes
from .turns.turns import TurnPlayer


@dataclass(frozen=True)
class GameChooser:
    """Asks a session's choices of a game, `by_flashes` for a player who has no hands."""

    respondent: Respondent
    planner: RunPlanner
    turns: TurnPlayer
    by_flashes: bool

    def choose(self, choosing: Choosing) -> Steps[TieredLevel]:
        """The level of the game that was chosen."""
        levels = {offer.level.game: offer.level for offer in choosing.offers}
        if self.by_flashes and len(levels) > 1:
            return levels[(yield from self._flashed_choice(choosing))]
        game = yield from self.respondent.choose(choosing)
        return levels.get(game or "", levels[choosing.suggested])

    def _flashed_choice(self, choosing: Choosing) -> Steps[str]:
        standing = choosing.standing
        plan = self.planner.plan(standing.name, standing.stage, standing.played)
        games = dict(zip(CELL_IDS, (offer.level.game for offer in choosing.offers), strict=False))
        cells = tuple(games)
        suggested = next(cell for cell in cells if games[cell] == choosing.suggested)
        turn = Turn(Board((cells,)), shuffled([(cell,) for cell in cells]), cells, None, suggested)
        look = Look(standing.name, turn.board, scenery=plan.scenery, game="game_choice", by_hand=True)
        board = Playing(look, (), state=choosing, notice=" ".join(choosing.notices))
        return games[(yield from pick_by_flashes(self.turns, plan, turn, board, cells))]
