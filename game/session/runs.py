"""Plays one run: for each target a cue, the flashes, and the result."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ...decoding.decoders import Decoder
from ...decoding.settings import DecoderSettings
from ...drivers import Flash
from ...drivers.events import Event, TrialType
from ..rules.board import Cells
from ..rules.level import SizeLevel
from ..rules.profile import Stage
from ..rules.schedule import flash_schedule, whole_frames
from ..rules.scoring import NO_CHOICE, Run, Tally
from ..rules.sizes import MIDDLE, resize
from ..rules.words import counted
from .pipeline import Response
from .scenes import Look, Mark, Paused, Playing
from .timeline import BrokenSignalError, PauseError, Steps, Timeline

# The board rests after a cue and after a change of size, so that neither evokes a flash's response.
_AFTER_CUE_S = 0.5
_AFTER_RESIZE_S = 0.3
_DEMO_WAITS_FOR_SIGNAL_S = 30


@dataclass(frozen=True)
class RunPlan:
    """A calibration run has no decoder: it only gathers epochs."""

    stage: Stage
    name: str
    target: str
    repetitions: int
    settings: DecoderSettings
    decoder: Decoder | None
    decoder_name: str | None
    selections_before: int = 0

    @property
    def look(self) -> Look:
        level = self.stage.level
        style = "size" if isinstance(level, SizeLevel) else level.flash_style
        return Look(self.name, level.layout, style, level.colours, counted(self.repetitions, "repetition"))


@dataclass(frozen=True)
class PlayedRun:
    run: Run
    marks: tuple[Mark, ...]
    responses: list[Response]


@dataclass(frozen=True)
class _Selection:
    number: int
    cue: str
    feedback: bool


class RunPlayer:
    def __init__(
        self, timeline: Timeline, rng: np.random.Generator, log: Callable[..., None], demo: bool
    ) -> None:
        """In a `demo` the gaze is always on the target, and nobody is there to mend a lost signal."""
        self._timeline = timeline
        self._rng = rng
        self._log = log
        self._demo = demo
        self._selections = 0

    def play(self, plan: RunPlan) -> Steps[PlayedRun]:
        level, look = plan.stage.level, plan.look
        sizes = dict.fromkeys(look.board.symbols, MIDDLE) if look.style == "size" else {}
        marks: tuple[Mark, ...] = ()
        choices, responses = [], []
        broken = False
        while len(marks) < len(plan.target):
            if broken or self._timeline.link.fault:
                yield from self._timeline.recover(_DEMO_WAITS_FOR_SIGNAL_S if self._demo else inf)
            broken = False
            self._selections += 1
            feedback = plan.stage.gives_feedback(plan.selections_before + len(marks))
            selection = _Selection(self._selections, plan.target[len(marks)], feedback)
            if self._demo:
                self._timeline.gaze = selection.cue
            self._show(Playing(look, tuple(plan.target), marks, sizes=sizes))
            try:
                with self._timeline.unbroken():
                    yield from self._cue(plan, selection)
                    chosen, gathered = yield from self._flash_all(plan, selection)
            except (PauseError, BrokenSignalError) as interruption:
                broken = isinstance(interruption, BrokenSignalError)
                self._log("abandoned", selection=selection.number, cause="signal" if broken else "pause")
                if not broken:
                    yield from self._timeline.ask(Paused())
                continue
            choices.append(chosen)
            responses += gathered
            verdict = level.judge(selection.cue, chosen[-1]) if level.result_s else None
            marks += (Mark(chosen[-1] or NO_CHOICE, verdict) if feedback else Mark(),)
            if feedback and level.result_s:
                yield from self._show_result(marks, level.result_s)
        run = Run(
            plan.stage.kind,
            plan.name,
            level.kind,
            plan.target,
            plan.repetitions,
            tuple(choices) if plan.decoder else (),
        )
        return PlayedRun(run, marks, responses)

    def _show(self, scene: Playing) -> None:
        self._timeline.scene = self._scene = scene

    def _cue(self, plan: RunPlan, selection: _Selection) -> Steps[None]:
        level, timeline = plan.stage.level, self._timeline
        self._show(replace(self._scene, cue=selection.cue if level.highlight_cue else None))
        began_s = yield from timeline.next_frame()
        yield from timeline.hold_until(began_s + level.cue_s)
        self._show(replace(self._scene, phase="flashing", cue=None))
        if level.highlight_cue:
            yield from timeline.hold_until(began_s + level.cue_s + _AFTER_CUE_S)

    def _flash_all(
        self, plan: RunPlan, selection: _Selection
    ) -> Steps[tuple[tuple[str | None, ...], list[Response]]]:
        """Returns the choice after each repetition, and every flash's response."""
        level, timeline = plan.stage.level, self._timeline
        flash_frames = whole_frames(level.flash_ms, timeline.frame_s)
        slot_frames = max(whole_frames(level.flash_ms + level.gap_ms, timeline.frame_s), flash_frames + 1)
        flash_s, slot_s = flash_frames * timeline.frame_s, slot_frames * timeline.frame_s
        resizes = bool(self._scene.sizes) and plan.decoder is not None
        repetitions: list[list[Response]] = []
        next_s = timeline.shown_s
        for slots in flash_schedule(level.groups, plan.repetitions, slot_s, self._rng):
            repetitions.append([])
            for group in slots:
                yield from timeline.hold_until(next_s)
                if group is None:
                    next_s = (yield from timeline.next_frame()) + slot_s
                    continue
                response = yield from self._flash(plan, selection, group, flash_s)
                repetitions[-1].append(response)
                next_s = response.event.onset_s + slot_s
            if resizes:
                # Runs without feedback wait too, so that the two conditions keep one pace.
                tally = (yield from self._tallies(repetitions))[1]
                if selection.feedback:
                    self._show(
                        replace(self._scene, sizes=resize(self._scene.sizes, tally.first(), tally.last()))
                    )
                self._log("cycle", selection=selection.number, scores=tally.scores(), sizes=self._scene.sizes)
                next_s = max(next_s, timeline.shown_s + _AFTER_RESIZE_S)
        chosen, tally = yield from self._tallies(repetitions)
        responses = [response for repetition in repetitions for response in repetition]
        decoded = {"chosen": chosen[-1], "by_repetitions": chosen, "scores": tally.scores()}
        self._log(
            "selection",
            selection=selection.number,
            cue=selection.cue,
            feedback=selection.feedback,
            triggered=sum(response.triggered for response in responses),
            **(decoded if plan.decoder else {}),
        )
        return chosen, responses

    def _flash(self, plan: RunPlan, selection: _Selection, group: Cells, flash_s: float) -> Steps[Response]:
        """In single-stimulus mode only the target lights up; the other moments pass unseen."""
        timeline, is_target = self._timeline, selection.cue in group
        lit = group
        if plan.stage.mode == "single-stimulus":
            lit = (selection.cue,) if is_target else ()
        self._show(replace(self._scene, lit=lit))
        onset_s = yield from timeline.next_frame()
        if lit:
            timeline.link.announce(Flash(onset_s, timeline.gaze in lit))
        try:
            yield from timeline.hold_until(onset_s + flash_s)
            self._show(replace(self._scene, lit=()))
            yield from timeline.next_frame()
        finally:
            trial_type: TrialType = "target" if is_target else "nontarget"
            event = Event(
                onset_s, timeline.shown_s - onset_s, trial_type, selection.number, lit, selection.cue
            )
            response = timeline.pipeline.submit(Response(event, plan.settings, plan.decoder))
        return response

    def _tallies(self, repetitions: list[list[Response]]) -> Steps[tuple[tuple[str | None, ...], Tally]]:
        """Wait for the last response. Returns the choice after each repetition, and the whole tally."""
        yield from self._timeline.wait_for(
            lambda: repetitions[-1][-1].done and not self._timeline.link.doubtful
        )
        tally, chosen = Tally(), []
        for repetition in repetitions:
            for response in repetition:
                tally.add(response.event.cells, response.evidence)
            chosen.append(tally.first())
        return tuple(chosen), tally

    def _show_result(self, marks: tuple[Mark, ...], result_s: float) -> Steps[None]:
        self._show(replace(self._scene, phase="result", marks=marks))
        try:
            shown_s = yield from self._timeline.next_frame()
            yield from self._timeline.hold_until(shown_s + result_s)
        except PauseError:
            yield from self._timeline.ask(Paused())
