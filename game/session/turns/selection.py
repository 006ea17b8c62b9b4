"""One attempt at a turn: its cue, its flashes, and the choice that their responses add up to."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ....assets.language import _, aloud
from ....drivers import Flash
from ....drivers.events import Event, TrialType
from ...acquisition.pipeline import Planned, Response
from ...records.sessions.log import AsideMade, CycleEnded, LogEvent, SelectionMade
from ...rules.flashing.board import UNDO, BoardSide, Cells
from ...rules.flashing.counting import extra_repetitions
from ...rules.flashing.guardians import rules_of
from ...rules.flashing.schedule import flash_schedule, whole_frames
from ...rules.flashing.spot import SWITCHES_BEFORE, switched
from ...rules.games.game import Turn, without_grown_rivals
from ..dose import DayOverError, SessionDose
from ..notices import BLINKS
from ..timeline.scenes import Playing
from ..timeline.timeline import Steps, Timeline
from .markers import MarkerStream
from .plan import AFTER_CUE_S, TurnOutcome, TurnPlan
from .rules import FillTheRing, Judge

# The board rests after a change of size, so that its response is over before the next flash.
_AFTER_RESIZE_MS = 300
# The cue of a turn that goes on from the last, whose target the player knows.
_BREATH_S = 0.3


class TakenBackError(Exception):
    """Raised inside a script when a player without hands takes their pick back."""


@dataclass(frozen=True)
class Apparatus:
    """What every selection of a session is played with. The `rng` orders the flashes."""

    timeline: Timeline
    dose: SessionDose
    rng: np.random.Generator
    log: Callable[[LogEvent], None]
    markers: MarkerStream | None


@dataclass(eq=False)
class Selection:
    """One attempt at a turn, in one try or more. `scene` is the board as it was last shown."""

    apparatus: Apparatus
    plan: TurnPlan
    turn: Turn
    judge: Judge
    scene: Playing
    number: int
    feedback: bool

    def __post_init__(self) -> None:
        self.longest_flashing_s = 0.0
        self._seconds = 0.0
        self._tries = 0
        self._timeline = timeline = self.apparatus.timeline
        self._sizing = self.turn.sizing if self.plan.decoder else None
        self._counted_to_s = timeline.shown_s
        level = self.plan.stage.level
        flash_frames = whole_frames(level.flash_ms, timeline.frame_s)
        slot_frames = max(whole_frames(level.flash_ms + level.gap_ms, timeline.frame_s), flash_frames + 1)
        self._flash_s = flash_frames * timeline.frame_s
        self._slot_s = slot_frames * timeline.frame_s

    def play(self) -> Steps[TurnOutcome]:
        """Cue, flash and choose. The time counts toward the dose even if the selection is broken off."""
        judge = self.judge
        try:
            yield from self._play_try()
            while self._tries < self.plan.rule.tries and judge.wants_another_try():
                once_more = aloud("Once more. What you have counted so far is kept.")
                self._show(replace(self.scene, notice=_(BLINKS) if judge.is_void else once_more))
                yield from self._play_try()
        finally:
            self._count_time()
        if judge.is_taken_back:
            raise TakenBackError
        if self._sizing and self._sizing.each_flash:
            self._resize()
        outcome = self._outcome()
        self._log(outcome)
        return outcome

    def _outcome(self) -> TurnOutcome:
        judge = self.judge
        choice = judge.choice()
        # After a sure stop, the choice stands for the repetitions that were saved.
        earlier = judge.choices[: self.plan.repetitions - 1]
        succeeded = bool(choice) and choice == self.turn.target
        return TurnOutcome(
            responses=judge.responses,
            succeeded=succeeded,
            is_lapse=bool(judge.test and judge.test.is_lapse and not (judge.is_void or succeeded)),
            is_void=judge.is_void,
            is_early=bool(succeeded and judge.charge and judge.charge.is_early(self.plan.repetitions)),
            choices=(*earlier, *[choice] * (self.plan.repetitions - len(earlier))),
            seconds=self._seconds,
            side=self._side(),
        )

    def _side(self) -> BoardSide | None:
        look = self.scene.look
        if look.spot or not (self.turn.target and self.plan.decoder):
            return None
        return look.board.side_of(self.turn.target, look.style == "size" and not look.by_hand)

    def _play_try(self) -> Steps[None]:
        self._tries += 1
        yield from self._cue(is_brief=self.scene.goes_on and not (self.plan.guardian or self.scene.notice))
        yield from self._flash_until_sure()
        self._show_charge()
        yield from self._wait_for_evidence()
        self._show_charge()
        self.judge.end_try()

    def _off_the_clock(self, steps: Steps[None]) -> Steps[None]:
        """Do something that is no part of the turn's time."""
        self._count_time()
        try:
            yield from steps
        finally:
            self._counted_to_s = self._timeline.shown_s

    def _show(self, scene: Playing) -> None:
        self._timeline.scene = self.scene = scene

    def _count_time(self) -> None:
        passed_s = self._timeline.shown_s - self._counted_to_s
        self._counted_to_s = self._timeline.shown_s
        self._seconds += passed_s
        self.apparatus.dose.add(passed_s)

    def _cue(self, is_brief: bool = False) -> Steps[None]:
        level = self.plan.stage.level
        cue_s = _BREATH_S if is_brief else level.cue_s
        timeline = self._timeline
        self._show_charge()
        self._show(replace(self.scene, phase="cue", cue=self.turn.target if level.highlight_cue else None))
        began_s = yield from timeline.next_frame()
        yield from timeline.hold_until(began_s + cue_s)
        began_s += yield from timeline.hear_out()
        self._show(replace(self.scene, phase="flashing", cue=None, picture=None))
        if level.highlight_cue:
            yield from timeline.hold_until(began_s + cue_s + AFTER_CUE_S)
        self._first_due_s = self._due_s = timeline.shown_s + timeline.frame_s
        self._late_frames = timeline.late_frames

    def _flash_until_sure(self) -> Steps[None]:
        plan = self.plan
        sizing = self._sizing
        follows_each_flash = bool(sizing and sizing.each_flash)
        turn = self.turn
        rng = self.apparatus.rng
        # A ring makes the count vary by itself.
        varies_count = plan.asks_count and not self.judge.charge
        extra = extra_repetitions(turn.pattern, turn.target, rng) if varies_count and turn.target else []
        for number, groups in enumerate(
            flash_schedule(turn.pattern, plan.repetitions, self._slot_s, rng, extra)
        ):
            if number in SWITCHES_BEFORE and "switch" in rules_of(plan.guardian):
                yield from self._wait_for_evidence()
                if self.judge.is_sure():
                    return
                yield from self._switch_picture()
            for group in groups:
                if follows_each_flash or plan.stage.stop_when_sure or self._may_have_charged:
                    self._timeline.worker.catch_up()
                    self.judge.catch_up()
                    if follows_each_flash:
                        self._resize()
                    if self.judge.is_sure():
                        return
                yield from self._keep_to_the_dose()
                yield from self._play_slot(group)
            self._show_charge()
            if sizing and not follows_each_flash:
                yield from self._resize_between_repetitions()
            if sizing:
                scores = self.judge.tally.scores()
                self.apparatus.log(
                    CycleEnded(selection=self.number, scores=scores, sizes=dict(self.scene.sizes))
                )

    def _switch_picture(self) -> Steps[None]:
        """Give the signal that another picture is to be counted."""
        assert self.turn.target
        pictures = switched(self.scene.look.spot, self.turn.target, self.apparatus.rng)
        self.scene = replace(self.scene, look=replace(self.scene.look, spot=pictures), notice="")
        yield from self._cue()

    @property
    def _may_have_charged(self) -> bool:
        judge = self.judge
        is_decided = bool(judge.charge and judge.charge.is_full) or judge.is_taken_back
        return is_decided or bool(judge.charge and judge.awaits_target(self._timeline.shown_s))

    def _show_charge(self) -> None:
        """The ring moves only between repetitions, as a change after the target's flash evokes a response."""
        if (charge := self.judge.charge) and self.feedback:
            self._show(replace(self.scene, charge=round(charge.share, 3)))

    def _keep_to_the_dose(self) -> Steps[None]:
        """Break into a selection that is too long to wait for. After a rest it goes on from a new cue."""
        dose = self.apparatus.dose
        self._count_time()
        if not dose.time.allows_flash:
            raise DayOverError
        if dose.needs_rest_at_once:
            yield from self._wait_for_evidence()
            yield from self._off_the_clock(dose.rest())
            yield from self._cue()

    def _play_slot(self, group: Cells | None) -> Steps[None]:
        """Flash a group, or let an empty slot pass."""
        yield from self._timeline.hold_until(self._due_s)
        if group is None:
            onset_s = yield from self._timeline.next_frame()
        else:
            onset_s = yield from self._flash(group)
        self._due_s = onset_s + self._slot_s
        self.longest_flashing_s = max(self.longest_flashing_s, self._due_s - self._first_due_s)

    def _resize_between_repetitions(self) -> Steps[None]:
        # Runs without feedback wait too, so that the two conditions keep one pace.
        yield from self._wait_for_evidence()
        self._resize()
        frame_s = self._timeline.frame_s
        rest_s = whole_frames(_AFTER_RESIZE_MS, frame_s) * frame_s
        self._due_s = max(self._due_s, self._timeline.shown_s + rest_s)

    def _resize(self) -> None:
        if not (self._sizing and self.feedback):
            return
        test = self.judge.test
        sizes = self._sizing.resize(self.scene.sizes, self.judge.tally, test.closeness if test else None)
        if self.turn.target and not self.plan.rule.rivals_grow:
            sizes = without_grown_rivals(sizes, self.turn.target)
        self._show(replace(self.scene, sizes=sizes))

    def _wait_for_evidence(self) -> Steps[None]:
        link = self._timeline.link
        yield from self._timeline.wait_for(lambda: self.judge.catch_up() and not link.is_suspect, hurry=True)

    def _flash(self, group: Cells) -> Steps[float]:
        """Flash a group, and return the onset. With a single stimulus only the target lights up."""
        timeline = self._timeline
        lit = group
        if self.plan.stage.mode == "single-stimulus":
            lit = tuple(cell for cell in group if cell == self.turn.target)
        self._show(replace(self.scene, lit=lit, unseen_flash=not lit, picture=self._picture_of(group[0])))
        onset_s = yield from timeline.next_frame()
        if lit:
            in_view = self.plan.in_spot and timeline.gaze is not None
            timeline.link.announce(Flash(onset_s, timeline.gaze in lit, in_view))
        try:
            yield from timeline.hold_until(onset_s + self._flash_s)
            self._show(replace(self.scene, lit=(), unseen_flash=False))
            yield from timeline.next_frame()
        finally:
            self._submit(onset_s, group, lit)
        return onset_s

    def _picture_of(self, cell: str) -> str | None:
        """What the spot shows for a flash of this cell."""
        pictures = self.scene.look.spot.get(cell, ())
        return str(self.apparatus.rng.choice(pictures)) if len(pictures) > 1 else next(iter(pictures), None)

    def _submit(self, onset_s: float, group: Cells, lit: Cells) -> None:
        """Hand a flash that has just ended to the pipeline."""
        timeline = self._timeline
        plan = self.plan
        cue = None if plan.aside else self.turn.target
        trial_type: TrialType = "unknown"
        if cue and UNDO not in group:
            trial_type = "target" if cue in group else "nontarget"
        event = Event(onset_s, timeline.shown_s - onset_s, trial_type, self.number, lit, cue)
        if self.apparatus.markers:
            self.apparatus.markers.flash(event, plan.stage)
        planned = Planned(self._due_s, self._flash_s, timeline.late_frames - self._late_frames)
        self._late_frames = timeline.late_frames
        response = Response(
            event,
            plan.settings,
            plan.decoder,
            plan.frozen,
            planned,
            lag_s=plan.lag_s,
            wants_extended_epoch=plan.wants_extended_epochs,
            late_settings=plan.late_settings,
            p300_measure=plan.p300_measure,
        )
        self.judge.responses.append(timeline.pipeline.submit(response))

    def _log(self, outcome: TurnOutcome) -> None:
        if purpose := self.plan.aside:
            self.apparatus.log(AsideMade(selection=self.number, purpose=purpose, chosen=outcome.choices[-1]))
            return
        judge = self.judge
        responses = outcome.responses
        facts: dict[str, object] = {
            "selection": self.number,
            "cue": self.turn.target,
            "feedback": self.feedback,
            "flashes": len(responses),
            "triggered": sum(response.triggered for response in responses),
            "late_frames": sum(response.planned.late_frames for response in responses if response.planned),
        }
        look = self.scene.look
        if look.spot:
            facts["pictures"] = {cell: " ".join(pictures) for cell, pictures in look.spot.items()}
        if outcome.side:
            facts["side"] = outcome.side
        if self.plan.decoder:
            facts |= {
                "chosen": outcome.choices[-1],
                "by_repetitions": outcome.choices,
                "scores": judge.tally.scores(),
                "probabilities": {
                    cell: round(share, 6) for cell, share in judge.tally.probabilities().items()
                },
            }
        if judge.test and (contrast := judge.test.contrast):
            facts |= {
                "tries": self._tries,
                "d_prime": round(contrast.d_prime, 3),
                "d_prime_error": round(contrast.error / contrast.spread, 3),
                "lapse": outcome.is_lapse,
                "blinks": outcome.is_void,
            }
        if judge.charge:
            facts["charge"] = round(judge.charge.share, 3)
        if isinstance(rule := self.plan.rule, FillTheRing) and rule.ring_factor != 1:
            facts["ring_factor"] = rule.ring_factor
        made = SelectionMade.model_validate(facts)
        self.apparatus.log(made)
        if self.apparatus.markers:
            self.apparatus.markers.choice(made, self.plan.stage)
