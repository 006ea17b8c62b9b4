"""Plays the check-up: its blocks, each after a cue, and with no feedback."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ....drivers import Flash
from ...records.sessions.log import PictureAnswered, TrialAbandoned
from ...rules.course.check_up import (
    CUE_S,
    INTERVAL_S,
    SHOWN_S,
    SOONEST_S,
    Answered,
    Block,
    CheckUp,
    draw_blocks,
    response_time,
)
from ...rules.schema.tasks import CheckUpLevel
from ..recording import SessionRecording
from ..respondent import Respondent
from ..timeline.pauses import stay_paused
from ..timeline.scenes import CheckUpBriefing, CheckUpPicture
from ..timeline.timeline import PauseError, Steps, Timeline

_AFTER_CUE_S = 1


@dataclass(eq=False)
class CheckUpPlayer:
    """Plays one check-up. It goes on through a lost signal, as its presses need no EEG."""

    timeline: Timeline
    respondent: Respondent
    recording: SessionRecording
    level: CheckUpLevel
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self._answers: list[Answered] = []

    def play(self) -> Steps[CheckUp]:
        """Play all blocks, and return the measures."""
        blocks = draw_blocks(self.level.pictures_a_half, self.rng)
        seconds = sum(CUE_S + _AFTER_CUE_S + INTERVAL_S * len(block.pictures) for block in blocks)
        yield from self.respondent.read(CheckUpBriefing(minutes=round(seconds / 60)))
        for number, block in enumerate(blocks, 1):
            yield from self._block(block, CheckUpPicture(block.target, number, len(blocks)))
        return CheckUp.of(self._answers)

    def _block(self, block: Block, blank: CheckUpPicture) -> Steps[None]:
        """Play a block. After a pause it goes on from its cue, with the picture that was under way."""
        before = len(self._answers)
        while left := block.pictures[len(self._answers) - before :]:
            try:
                yield from self._cue(blank)
                yield from self._pictures(block, left, blank)
            except PauseError:
                self.recording.log(TrialAbandoned(cause="pause"))
                yield from stay_paused(self.timeline)

    def _cue(self, blank: CheckUpPicture) -> Steps[None]:
        timeline = self.timeline
        timeline.scene = replace(blank, picture=blank.target, is_cue=True)
        began_s = yield from timeline.next_frame()
        timeline.link.realign()
        yield from timeline.hold_until(began_s + CUE_S)
        yield from timeline.hear_out()
        timeline.scene = blank
        yield from timeline.hold_until(timeline.shown_s + _AFTER_CUE_S)

    def _pictures(self, block: Block, pictures: str, blank: CheckUpPicture) -> Steps[None]:
        """Show pictures without a stop. Each is judged during the next, when no press can follow."""
        timeline = self.timeline
        timeline.presses.clear()
        waiting: tuple[str, float] | None = None
        for picture in pictures:
            timeline.scene = replace(blank, picture=picture)
            onset_s = yield from timeline.next_frame()
            is_target = picture == block.target
            timeline.link.announce(Flash(onset_s, is_target, in_view=True))
            self.respondent.watch_picture(is_target, onset_s)
            yield from timeline.hold_until(onset_s + SHOWN_S)
            if waiting:
                self._judge(block, *waiting)
            waiting = picture, onset_s
            timeline.scene = blank
            yield from timeline.hold_until(onset_s + INTERVAL_S)
        assert waiting
        yield from timeline.hold_until(waiting[1] + INTERVAL_S + 2 * SOONEST_S)
        self._judge(block, *waiting)

    def _judge(self, block: Block, picture: str, onset_s: float) -> None:
        self.timeline.worker.catch_up()
        response_s = response_time([press.at_s for press in self.timeline.presses], onset_s)
        answer = Answered(block.half, picture == block.target, response_s and round(response_s, 4))
        self._answers.append(answer)
        self.recording.log_at(onset_s, partial(PictureAnswered, picture=picture, **answer._asdict()))
