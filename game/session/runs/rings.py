"""Plans a game by hand for the charge: on its board or in the spot, with a ring and a limit."""

from dataclasses import dataclass, replace

from ...rules.challenge import ladder
from ...rules.flashing import spot
from ...rules.flashing.charge import Charger
from ...rules.flashing.guardians import rules_of
from ...rules.flashing.ring import FEWEST_REPETITIONS, LOWEST_LIMIT, Ring, most_repetitions
from ...rules.flashing.schedule import whole_frames
from ...rules.games.hand import HandLevel
from ...rules.progress.journey import Progress
from ...rules.progress.standing import Standing
from ...rules.progress.weak_signal import fewest_cells
from ..calibration.baselines import SessionBaselines
from ..turns.rules import FillTheRing
from .plans import RunPlan

# After a lucky run, the limit falls no further than to where the player would meet this share of the aim.
_HARDEST_SHARE_OF_AIM = 0.8


@dataclass(eq=False)
class RingPlanner:
    """Gives a session's games their rings."""

    progress: Progress
    baselines: SessionBaselines
    frame_s: float

    def __post_init__(self) -> None:
        self._charger: Charger | None = None

    def complete(self, plan: RunPlan, level: HandLevel, standing: Standing) -> RunPlan:
        """The plan with its ring. `level` is as before any challenge."""
        if self._is_in_spot(plan, level):
            plan = _in_spot(plan)
        usual_d_prime = self.baselines.d_prime(plan.settings)
        if plan.settings.needs_calibration:
            p300_filter, usual_d_prime = self.baselines.best_for("spot" if plan.in_spot else "p300")
            plan = replace(plan, p300_measure=p300_filter)
        plan = self._with_limit(plan, standing, Ring.smallest(usual_d_prime))

        is_tried = any(run.stars for run in self.progress.history.runs)
        ring = Ring.smallest(usual_d_prime, plan.repetitions, is_tried)
        controller = standing.stage.controller
        adapts = standing.is_adaptive and not plan.guardian
        ring = ring.shrunk(controller.most if adapts else plan.repetitions)
        if standing.is_adaptive:
            lowest = min(controller.clamp(LOWEST_LIMIT), plan.repetitions)
            steps = ladder(level, controller)[: plan.challenge].count("ring")
            ring = ring.grown(lowest, controller.success_rate, steps)
        self._charger = Charger(ring, self.progress.profile.tries, self._charger)
        return replace(plan, rule=FillTheRing(charger=self._charger))

    def _is_in_spot(self, plan: RunPlan, level: HandLevel) -> bool:
        every = self.progress.profile.spot_every
        games = sum(bool(run.tier) for run in self.progress.history.runs)
        if level.spot or plan.has_own_pictures or (every and (games + 1) % every == 0):
            return True
        return plan.settings.needs_calibration and "p300" not in self.baselines.components

    def _with_limit(self, plan: RunPlan, standing: Standing, ring: Ring) -> RunPlan:
        """The plan with its repetitions. Fewer cells flash if those would take too long otherwise."""
        controller = standing.stage.controller
        if not self.progress.history.runs:
            standing.adapt(max(standing.repetitions, ring.repetitions_to_fill(controller.success_rate)))
        fewest = FEWEST_REPETITIONS
        if standing.is_adaptive:
            fewest = controller.clamp(
                ring.repetitions_to_fill(controller.success_rate * _HARDEST_SHARE_OF_AIM)
            )
        wanted = max(standing.repetitions, fewest)

        level = plan.stage.level
        slot_s = whole_frames(level.flash_ms + level.gap_ms, self.frame_s) * self.frame_s
        counts = range(plan.symbols, min(fewest_cells(level), plan.symbols) - 1, -1)
        rules = rules_of(plan.guardian)
        mosts = {count: most_repetitions(spot.slots_a_repetition(count, rules) * slot_s) for count in counts}
        cells = next((count for count in counts if mosts[count] >= wanted), counts[-1])
        most = mosts[counts[-1]]
        limits = min(fewest, most), most
        return replace(plan, few_cells=cells, repetitions=min(wanted, most), repetition_limits=limits)


def _in_spot(plan: RunPlan) -> RunPlan:
    """The plan with the spot's pictures and pace."""
    level = plan.stage.level
    pace = {
        "gap_ms": max(level.gap_ms, spot.SHORTEST_SLOT_MS - level.flash_ms),
        "cue_s": max(level.cue_s, spot.SHORTEST_CUE_S),
        "highlight_cue": True,
    }
    stage = plan.stage.model_copy(update={"level": level.model_copy(update=pace)})
    return replace(plan, stage=stage, in_spot=True, few_cells=spot.MOST_PICTURES)
