"""A hands-free pick: a few cells flash, and the decoder reads which of them the player attends."""

from dataclasses import replace

from ...rules.flashing.board import Cells
from ...rules.flashing.ring import most_repetitions
from ...rules.games.game import Turn
from ..timeline.scenes import Playing
from ..timeline.timeline import Steps
from .plan import TurnPlan
from .rules import BestCell
from .turns import TurnPlayer

MOST_CANDIDATES = 4
# The time to decide, before the flashes begin.
_DECIDING_S = 4
_SURE_AT = 0.97
_MOST_REPETITIONS = 12


def pick_by_flashes(
    turns: TurnPlayer, plan: TurnPlan, turn: Turn, board: Playing, candidates: Cells
) -> Steps[str]:
    """The candidate with the most evidence. Nothing hangs on it until a ring has confirmed it."""
    level = plan.stage.level
    slot_s = (level.flash_ms + level.gap_ms) / 1000
    changes = {
        "level": level.model_copy(update={"cue_s": max(level.cue_s, _DECIDING_S), "result_s": 0}),
        "stop_when_sure": _SURE_AT if plan.settings.needs_calibration else None,
    }
    plan = replace(
        plan,
        stage=plan.stage.model_copy(update=changes),
        repetitions=min(most_repetitions(len(candidates) * slot_s), _MOST_REPETITIONS),
        rule=BestCell(abstain=False),
        in_spot=False,
        guardian=None,
        aside="pick",
    )
    suggested = turn.suggested if turn.suggested in candidates else candidates[0]
    turn = replace(turn.among(candidates), suggested=suggested)
    board = replace(board, options=candidates, suggested=suggested, is_picking=True)
    outcome, _board = yield from turns.play_given(plan, turn, board)
    return outcome.choices[-1] or suggested
