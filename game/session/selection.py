"""Plays one run: for each target a cue, the flashes, and the result."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...assets.language import ngettext
from ...decoding.decoders import Decoder
from ...decoding.settings import DecoderSettings
from ...drivers import Flash
from ...drivers.events import Event, TrialType
from ..acquisition.pipeline import Planned, Response
from ..records.log import CycleEnded, LogEvent, SelectionAbandoned, SelectionMade
from ..rules.flashing.board import Cells
from ..rules.flashing.evidence import Reading, Tally
from ..rules.flashing.pictures import Scenery
from ..rules.flashing.run import NO_CHOICE, Run
from ..rules.flashing.schedule import flash_schedule, whole_frames
from ..rules.games.game import Turn
from ..rules.games.table import start_game
from ..rules.schema.stage import Stage
from .scenes import Look, Mark, Paused, Playing
from .timeline import BrokenSignalError, PauseError, Steps, Timeline

# The board rests after a cue and after a change of size, so that neither evokes a flash's response.
_AFTER_CUE_S = 0.5
_AFTER_RESIZE_MS = 300


Enough = Callable[[list[Response]], Steps[bool]]


@dataclass(frozen=True)
class RunPlan:
    """A calibration run has no decoder: it only gathers epochs."""

    stage: Stage
    name: str
    scenery: Scenery | None
    target: str
    repetitions: int
    settings: DecoderSettings
    decoder: Decoder | None
    decoder_name: str | None
    reading: Reading
    frozen: Decoder | None = None
    selections_before: int = 0

    @property
    def look(self) -> Look:
        level = self.stage.level
        if self.reading.sure_at:
            detail = ngettext("Up to {count} repetition", "Up to {count} repetitions", self.repetitions)
        else:
            detail = ngettext("{count} repetition", "{count} repetitions", self.repetitions)
        return Look(
            title=self.name,
            board=level.layout,
            style=level.style,
            colours=level.colours,
            detail=detail.format(count=self.repetitions),
            scenery=self.scenery,
            distractors=level.distractors,
            distractor_speed=level.distractor_speed,
            game=level.game,
        )


@dataclass(frozen=True)
class PlayedRun:
    run: Run
    marks: tuple[Mark, ...]
    responses: list[Response]
    seconds: float
    symbols: int
    enough: bool = False


@dataclass(frozen=True)
class _Selection:
    number: int
    turn: Turn
    feedback: bool

    @property
    def cue(self) -> str | None:
        return self.turn.target


class _Evidence:
    """One selection's responses, which are tallied in order as they become ready."""

    def __init__(self, turn: Turn, reading: Reading) -> None:
        self.tally = Tally(turn.moves, reading)
        self.responses: list[Response] = []
        self.choices: list[str | None] = []
        self._a_repetition = len(turn.pattern(np.random.default_rng(0)))
        self._tallied = 0

    def is_complete(self) -> bool:
        while self._tallied < len(self.responses) and (response := self.responses[self._tallied]).done:
            self.tally.add(response.event.cells, response.evidence)
            self._tallied += 1
            if self._tallied % self._a_repetition == 0:
                self.choices.append(self.tally.choice())
        return self._tallied == len(self.responses)


class RunPlayer:
    def __init__(
        self, timeline: Timeline, rng: np.random.Generator, log: Callable[[LogEvent], None], demo: bool
    ) -> None:
        """In a `demo` the gaze is always on the target, and nobody is there to mend a lost signal."""
        self._timeline = timeline
        self._rng = rng
        self._log = log
        self._demo = demo
        self._selections = self._noticed = self._late_frames = 0

    def play(self, plan: RunPlan, is_enough: Enough | None = None) -> Steps[PlayedRun]:
        """`is_enough` is asked after each selection, and can end a calibration run early."""
        level, look = plan.stage.level, plan.look
        game = start_game(level, plan.target, self._rng.spawn(1)[0])
        marks: tuple[Mark, ...] = ()
        choices, responses = [], []
        broken, enough, seconds = False, False, 0.0
        while not (game.is_over or enough):
            if broken or self._timeline.fault:
                yield from self._timeline.recover(self._demo)
            broken = False
            self._selections += 1
            feedback = plan.stage.gives_feedback(plan.selections_before + len(marks))
            turn = game.next_turn()
            selection = _Selection(self._selections, turn, feedback)
            notice = " ".join(self._timeline.pipeline.notices[self._noticed :])
            self._noticed = len(self._timeline.pipeline.notices)
            self._show(
                Playing(
                    replace(look, board=turn.board),
                    tuple(plan.target),
                    marks,
                    notice=notice,
                    sizes=turn.sizing.start if turn.sizing else {},
                    state=turn.state,
                    suggested=turn.suggested,
                )
            )
            if self._demo:
                self._timeline.gaze = turn.suggested
            began_s = self._timeline.shown_s
            try:
                with self._timeline.unbroken():
                    yield from self._cue(plan, selection)
                    chosen, gathered = yield from self._flash_all(plan, selection)
            except (PauseError, BrokenSignalError) as interruption:
                broken = isinstance(interruption, BrokenSignalError)
                cause = self._timeline.cause_of(interruption)
                self._log(SelectionAbandoned(selection=selection.number, cause=cause))
                if not broken:
                    yield from self._timeline.ask(Paused())
                continue
            choices.append(chosen)
            responses += gathered
            seconds += self._timeline.shown_s - began_s + level.result_s * feedback
            verdict = game.take(chosen[-1])
            marks += (
                Mark(chosen[-1] or NO_CHOICE, verdict if level.result_s else None) if feedback else Mark(),
            )
            if feedback and level.result_s:
                yield from self._show_result(marks, level.result_s)
            enough = (yield from is_enough(responses)) if is_enough else False
        run = Run(
            plan.stage.kind,
            plan.name,
            level.kind,
            plan.target[: len(marks)],
            plan.repetitions,
            tuple(choices) if plan.decoder else (),
            game.written,
        )
        return PlayedRun(run, marks, responses, seconds, len(look.board.symbols), enough)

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
        sizing = selection.turn.sizing if plan.decoder else None
        smooth = bool(sizing and sizing.each_flash)
        in_steps = bool(sizing and not sizing.each_flash)
        evidence, next_s = _Evidence(selection.turn, plan.reading), timeline.shown_s + timeline.frame_s
        self._late_frames = timeline.late_frames
        tally, sure = evidence.tally, False
        for slots in flash_schedule(selection.turn.pattern, plan.repetitions, slot_s, self._rng):
            for group in slots:
                if smooth or plan.reading.sure_at:
                    timeline.worker.catch_up()
                    evidence.is_complete()
                    if smooth and selection.feedback:
                        self._resize(selection, tally)
                    if sure := tally.is_sure():
                        break
                yield from timeline.hold_until(next_s)
                if group is None:
                    next_s = (yield from timeline.next_frame()) + slot_s
                    continue
                evidence.responses.append((yield from self._flash(plan, selection, group, next_s, flash_s)))
                next_s = evidence.responses[-1].event.onset_s + slot_s
            if sure:
                break
            if in_steps:
                # Runs without feedback wait too, so that the two conditions keep one pace.
                yield from self._wait_for(evidence)
                if selection.feedback:
                    self._resize(selection, tally)
                rest_s = whole_frames(_AFTER_RESIZE_MS, timeline.frame_s) * timeline.frame_s
                next_s = max(next_s, timeline.shown_s + rest_s)
            if in_steps or smooth:
                self._log(
                    CycleEnded(
                        selection=selection.number, scores=tally.scores(), sizes=dict(self._scene.sizes)
                    )
                )
        yield from self._wait_for(evidence)
        if smooth and selection.feedback:
            self._resize(selection, tally)
        # After a sure stop, the choice stands for the repetitions that were saved.
        chosen = (*evidence.choices, *[tally.choice()] * (plan.repetitions - len(evidence.choices)))
        self._log_selection(selection, evidence, chosen if plan.decoder else ())
        return chosen, evidence.responses

    def _resize(self, selection: _Selection, tally: Tally) -> None:
        if sizing := selection.turn.sizing:
            self._show(replace(self._scene, sizes=sizing.resize(self._scene.sizes, tally)))

    def _wait_for(self, evidence: _Evidence) -> Steps[None]:
        yield from self._timeline.wait_for(
            lambda: evidence.is_complete() and not self._timeline.link.doubtful, hurry=True
        )

    def _log_selection(
        self, selection: _Selection, evidence: _Evidence, chosen: tuple[str | None, ...]
    ) -> None:
        facts: dict[str, object] = {
            "cue": selection.cue,
            "feedback": selection.feedback,
            "flashes": len(evidence.responses),
            "triggered": sum(response.triggered for response in evidence.responses),
            "late_frames": sum(each.planned.late_frames for each in evidence.responses if each.planned),
        }
        if chosen:
            facts |= {"chosen": chosen[-1], "by_repetitions": chosen, "scores": evidence.tally.scores()}
            facts["probabilities"] = {cell: round(p, 6) for cell, p in evidence.tally.probabilities().items()}
        self._log(SelectionMade.model_validate({"selection": selection.number, **facts}))

    def _flash(
        self, plan: RunPlan, selection: _Selection, group: Cells, due_s: float, flash_s: float
    ) -> Steps[Response]:
        """In single-stimulus mode only the target lights up; the other moments pass unseen."""
        timeline, is_target = self._timeline, selection.cue in group
        lit = group
        if plan.stage.mode == "single-stimulus":
            lit = tuple(cell for cell in group if cell == selection.cue)
        self._show(replace(self._scene, lit=lit, unseen_flash=not lit))
        onset_s = yield from timeline.next_frame()
        if lit:
            timeline.link.announce(Flash(onset_s, timeline.gaze in lit))
        try:
            yield from timeline.hold_until(onset_s + flash_s)
            self._show(replace(self._scene, lit=(), unseen_flash=False))
            yield from timeline.next_frame()
        finally:
            trial_type: TrialType = "target" if is_target else "nontarget" if selection.cue else "unknown"
            event = Event(
                onset_s, timeline.shown_s - onset_s, trial_type, selection.number, lit, selection.cue
            )
            planned = Planned(due_s, flash_s, timeline.late_frames - self._late_frames)
            self._late_frames = timeline.late_frames
            response = timeline.pipeline.submit(
                Response(event, plan.settings, plan.decoder, plan.frozen, planned)
            )
        return response

    def _show_result(self, marks: tuple[Mark, ...], result_s: float) -> Steps[None]:
        self._show(replace(self._scene, phase="result", marks=marks))
        try:
            shown_s = yield from self._timeline.next_frame()
            yield from self._timeline.hold_until(shown_s + result_s)
        except PauseError:
            yield from self._timeline.ask(Paused())
