"""Plays one selection: its cue, its flashes, and the choice that their responses add up to."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....assets.language import _, aloud
from ....drivers import Flash
from ....drivers.events import Event, TrialType
from ...acquisition.pipeline import Planned, Response
from ...records.sessions.log import CycleEnded, LogEvent, SelectionMade
from ...rules.flashing.attending import Drift
from ...rules.flashing.board import Cells
from ...rules.flashing.counting import extra_repetitions
from ...rules.flashing.schedule import flash_schedule, whole_frames
from ...rules.games.game import Turn, without_grown_rivals
from ..calibration.fitting import BLINKS
from ..dose import DayOverError, SessionDose
from ..runs.plans import RunPlan
from ..timeline.scenes import Playing
from ..timeline.timeline import Steps, Timeline
from .counting import CountingQuestion
from .evidence import SelectionEvidence
from .markers import MarkerStream

# The board rests after a cue and after a change of size, so that neither evokes a flash's response.
_AFTER_CUE_S = 0.5
_AFTER_RESIZE_MS = 300


def seconds_for(plan: RunPlan, flashes_a_repetition: int) -> float:
    """About how long a turn of one try takes, if it uses all its repetitions."""
    level = plan.stage.level
    flashing_s = plan.repetitions * flashes_a_repetition * (level.flash_ms + level.gap_ms) / 1000
    return level.cue_s + _AFTER_CUE_S + flashing_s + level.result_s


class SelectionPlayer:
    """What a session's selections share: their numbering, the order of flashes, the log and the dose.

    In a `demo` the gaze is always on the target, and nobody is there to mend a lost signal. The `turns`,
    `successes` and `lapses` are those of the session's training.
    """

    def __init__(
        self,
        timeline: Timeline,
        dose: SessionDose,
        rng: np.random.Generator,
        log: Callable[[LogEvent], None],
        counting: CountingQuestion,
        *,
        demo: bool,
        hands_free: bool,
    ) -> None:
        self.timeline = timeline
        self.dose = dose
        self.rng = rng
        self.log = log
        self.counting = counting
        self.demo = demo
        self.hands_free = hands_free
        self.drift = Drift()
        self.saw_blinks = False
        self.markers: MarkerStream | None = None
        self.current: Selection | None = None
        self.turns = 0
        self.successes = 0
        self.lapses = 0
        self._count = 0
        self._notices_shown = 0

    def begin(self, plan: RunPlan, turn: Turn, scene: Playing) -> "Selection":
        """The session's next selection, on this scene."""
        notices = self.timeline.pipeline.notices[self._notices_shown :]
        self._notices_shown += len(notices)
        self._count += 1
        if plan.tries and self.saw_blinks:
            notices = [*notices, _(BLINKS)]
        elif plan.tries and self.drift.has_drifted and not notices:
            notices = [aloud("Take a slow breath. Find the one in the frame, and count its flashes.")]
        self.current = Selection(self, plan, turn, self._count, replace(scene, notice=" ".join(notices)))
        return self.current


class Selection:
    """One attempt at a turn, in one try or more.

    Once it is played, it has `choices`: the one after each repetition of the first try, and last the outcome.
    """

    def __init__(
        self, player: SelectionPlayer, plan: RunPlan, turn: Turn, number: int, scene: Playing
    ) -> None:
        self.number = number
        self.scene = scene
        self.feedback = plan.stage.gives_feedback(plan.selections_before + len(scene.marks))
        self.choices: tuple[str | None, ...] = ()
        self.seconds = 0.0
        self._tries = 0
        self._asks_count = player.counting.is_due(plan.hand.count_every)
        self._player = player
        self._timeline = timeline = player.timeline
        self._plan = plan
        self._turn = turn
        self._sizing = turn.sizing if plan.decoder else None
        self._evidence = SelectionEvidence(turn, plan, plan.wary or player.drift.has_drifted)
        self._counted_to_s = timeline.shown_s
        level = plan.stage.level
        flash_frames = whole_frames(level.flash_ms, timeline.frame_s)
        slot_frames = max(whole_frames(level.flash_ms + level.gap_ms, timeline.frame_s), flash_frames + 1)
        self._flash_s = flash_frames * timeline.frame_s
        self._slot_s = slot_frames * timeline.frame_s

    @property
    def responses(self) -> list[Response]:
        return self._evidence.responses

    @property
    def is_lapse(self) -> bool:
        """Whether the target clearly was not attended."""
        return bool(self._evidence.test and self._evidence.test.is_lapse and not self.is_void)

    @property
    def is_void(self) -> bool:
        """Whether blinks followed the target, so that the flashes say nothing of attention."""
        return self._evidence.is_blinking

    def play(self) -> Steps[None]:
        """Cue, flash and choose. The time counts toward the dose even if the selection is broken off."""
        if self._player.demo:
            self._timeline.gaze = self._turn.suggested
        evidence = self._evidence
        try:
            yield from self._play_try()
            while self._tries < (self._plan.tries or 1) and evidence.deserves_another_try():
                once_more = aloud("Once more. What you have counted so far is kept.")
                self._show(replace(self.scene, notice=_(BLINKS) if self.is_void else once_more))
                yield from self._play_try()
        finally:
            self._count_time()
        if self._sizing and self._sizing.each_flash:
            self._resize()
        # After a sure stop, the choice stands for the repetitions that were saved.
        earlier = evidence.choices[: self._plan.repetitions - 1]
        self.choices = (*earlier, *[evidence.choice()] * (self._plan.repetitions - len(earlier)))
        if evidence.test and self._plan.tries and (self.feedback or self._plan.stage.shows_every_result):
            contrast = None if self.is_void else evidence.test.contrast
            self._player.drift.note(contrast, self.choices[-1] == self._turn.target)
            self._player.saw_blinks = self.is_void
        if self._plan.stage.kind == "training" and self._turn.target:
            self._player.turns += 1
            self._player.successes += self.choices[-1] == self._turn.target
            self._player.lapses += self.is_lapse
        self._log_choice()

    def _play_try(self) -> Steps[None]:
        self._tries += 1
        yield from self._cue()
        yield from self._flash_until_sure()
        yield from self._wait_for_evidence()
        self._evidence.look_for_blinks()
        if self._asks_count:
            self._asks_count = False
            winks = sum(bool(response.event.is_target) for response in self.responses)
            yield from self._off_the_clock(self._player.counting.ask(self.number, winks))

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
        self.seconds += passed_s
        self._player.dose.add(passed_s)

    def _cue(self) -> Steps[None]:
        level = self._plan.stage.level
        timeline = self._timeline
        self._show(replace(self.scene, phase="cue", cue=self._turn.target if level.highlight_cue else None))
        began_s = yield from timeline.next_frame()
        yield from timeline.hold_until(began_s + level.cue_s)
        began_s += yield from timeline.hear_out()
        self._show(replace(self.scene, phase="flashing", cue=None))
        if level.highlight_cue:
            yield from timeline.hold_until(began_s + level.cue_s + _AFTER_CUE_S)
        self._due_s = timeline.shown_s + timeline.frame_s
        self._late_frames = timeline.late_frames

    def _flash_until_sure(self) -> Steps[None]:
        plan = self._plan
        sizing = self._sizing
        follows_each_flash = bool(sizing and sizing.each_flash)
        turn = self._turn
        rng = self._player.rng
        extra = extra_repetitions(turn.pattern, turn.target, rng) if self._asks_count and turn.target else []
        for groups in flash_schedule(turn.pattern, plan.repetitions, self._slot_s, rng, extra):
            for group in groups:
                if follows_each_flash or plan.reading.sure_at:
                    self._timeline.worker.catch_up()
                    self._evidence.catch_up()
                    if follows_each_flash:
                        self._resize()
                    if self._evidence.is_sure():
                        return
                yield from self._keep_to_the_dose()
                yield from self._play_slot(group)
            if sizing and not follows_each_flash:
                yield from self._resize_between_repetitions()
            if sizing:
                scores = self._evidence.tally.scores()
                self._player.log(
                    CycleEnded(selection=self.number, scores=scores, sizes=dict(self.scene.sizes))
                )

    def _keep_to_the_dose(self) -> Steps[None]:
        """Break into a selection that is too long to wait for. After a rest it goes on from a new cue."""
        dose = self._player.dose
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
        test = self._evidence.test
        sizes = self._sizing.resize(self.scene.sizes, self._evidence.tally, test.closeness if test else None)
        if self._turn.target and not self._plan.rivals_grow:
            sizes = without_grown_rivals(sizes, self._turn.target)
        self._show(replace(self.scene, sizes=sizes))

    def _wait_for_evidence(self) -> Steps[None]:
        link = self._timeline.link
        yield from self._timeline.wait_for(
            lambda: self._evidence.catch_up() and not link.doubtful, hurry=True
        )

    def _flash(self, group: Cells) -> Steps[float]:
        """Flash a group, and return the onset. With a single stimulus only the target lights up."""
        timeline = self._timeline
        lit = group
        if self._plan.stage.mode == "single-stimulus":
            lit = tuple(cell for cell in group if cell == self._turn.target)
        self._show(replace(self.scene, lit=lit, unseen_flash=not lit))
        onset_s = yield from timeline.next_frame()
        if lit:
            timeline.link.announce(Flash(onset_s, timeline.gaze in lit))
        try:
            yield from timeline.hold_until(onset_s + self._flash_s)
            self._show(replace(self.scene, lit=(), unseen_flash=False))
            yield from timeline.next_frame()
        finally:
            self._submit(onset_s, group, lit)
        return onset_s

    def _submit(self, onset_s: float, group: Cells, lit: Cells) -> None:
        """Hand a flash that has just ended to the pipeline."""
        timeline = self._timeline
        plan = self._plan
        cue = self._turn.target
        trial_type: TrialType = "unknown"
        if cue:
            trial_type = "target" if cue in group else "nontarget"
        event = Event(onset_s, timeline.shown_s - onset_s, trial_type, self.number, lit, cue)
        if self._player.markers:
            self._player.markers.flash(event, plan.stage)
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
        )
        self.responses.append(timeline.pipeline.submit(response))

    def _log_choice(self) -> None:
        tally = self._evidence.tally
        facts: dict[str, object] = {
            "selection": self.number,
            "cue": self._turn.target,
            "feedback": self.feedback,
            "flashes": len(self.responses),
            "triggered": sum(response.triggered for response in self.responses),
            "late_frames": sum(
                response.planned.late_frames for response in self.responses if response.planned
            ),
        }
        if self._turn.target and self._plan.decoder:
            look = self.scene.look
            facts["side"] = look.board.side_of(self._turn.target, look.style == "size" and not look.by_hand)
        if self._plan.decoder:
            facts |= {
                "chosen": self.choices[-1],
                "by_repetitions": self.choices,
                "scores": tally.scores(),
                "probabilities": {cell: round(share, 6) for cell, share in tally.probabilities().items()},
            }
        if self._evidence.test and (contrast := self._evidence.test.contrast):
            facts |= {
                "tries": self._tries,
                "focus": round(contrast.d_prime, 3),
                "focus_error": round(contrast.error / contrast.spread, 3),
                "lapse": self.is_lapse,
                "blinks": self.is_void,
            }
        made = SelectionMade.model_validate(facts)
        self._player.log(made)
        if self._player.markers:
            self._player.markers.choice(made, self._plan.stage)
