"""The lesson that teaches the ring by doing: look away, and it sinks; count, and it fills."""

from dataclasses import replace

import numpy as np

from ....assets.language import mark
from ...rules.flashing.charge import Charger
from ...rules.flashing.patterns import shuffled
from ...rules.flashing.spot import Spot
from ...rules.games.game import Turn
from ...rules.games.hand import CELL_IDS, FEWEST_CELLS, in_rows
from ..dose import SessionDose
from ..timeline.scenes import LessonStep, Look, Mark, Playing
from ..timeline.timeline import Steps, Timeline
from ..turns.rules import FillTheRing
from ..turns.turns import TurnPlayer
from .drill import hold_result
from .plans import RunPlan

_TARGET = CELL_IDS[1]
_FILLED_AT_FIRST = 0.6
_REPETITIONS_AWAY = 5
_TRIES_AT_COUNTING = 2
_CUE_S = 3
_RESULT_S = 3


def teach_the_ring(
    timeline: Timeline, turns: TurnPlayer, dose: SessionDose, plan: RunPlan, rng: np.random.Generator
) -> Steps[None]:
    """Play the lesson with the ring of a game's plan. Nothing is earned, rated or learned from it."""
    assert isinstance(plan.rule, FillTheRing)
    charger = Charger(plan.rule.charger.ring, tries=2)
    level = plan.stage.level.model_copy(update={"cue_s": _CUE_S})
    stage = plan.stage.model_copy(update={"level": level})
    plan = replace(plan, stage=stage, rule=FillTheRing(charger=charger), aside="lesson")
    board = in_rows(CELL_IDS[:FEWEST_CELLS])
    cells = board.symbols
    turn = Turn(board, shuffled([(cell,) for cell in cells]), cells, _TARGET, _TARGET).narrowed(
        plan.symbols, rng
    )
    pictures = Spot((), plan.hand.only_boats, rng).pictures(cells, _TARGET, None)
    spot = {cell: pictures[cell] for cell in turn.moves} if plan.in_spot else {}
    look = Look(mark("How to play"), board, scenery=plan.scenery, game="lesson", by_hand=True, spot=spot)

    def play(looks_away: bool) -> Steps[bool]:
        step = LessonStep(looks_away, pictures)
        scene = Playing(look, (_TARGET,), state=step, suggested=None if looks_away else _TARGET)
        limited = replace(plan, repetitions=_REPETITIONS_AWAY) if looks_away else plan
        outcome, scene = yield from turns.play_given(limited, turn, scene)
        went_well = (scene.charge or 0) < _FILLED_AT_FIRST if looks_away else outcome.succeeded
        verdict = Mark(_TARGET, "right" if went_well else "wrong")
        timeline.scene = replace(scene, phase="result", marks=(verdict,))
        yield timeline.shown_s
        yield from hold_result(timeline, dose, _RESULT_S)
        return went_well

    charger.keep(_TARGET, _FILLED_AT_FIRST)
    yield from play(looks_away=True)
    # The player did as they were told, so their attention is in no doubt.
    charger.doubt = 0
    for _try in range(_TRIES_AT_COUNTING):
        if (yield from play(looks_away=False)):
            return
