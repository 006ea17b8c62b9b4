"""Calibrates on one recording and plays another through the live path."""

from collections import defaultdict, deque
from dataclasses import replace
from itertools import pairwise
from math import inf
from statistics import median

from ...decoding.decoders import Decoder, Progress
from ...decoding.settings import DecoderSettings
from ...drivers import DriverContext
from ...drivers.events import Event, events_path
from ...drivers.recording import Recording
from ...drivers.replay import ReplayDriver, ReplaySettings
from ..errors import GameError
from ..rules.board import Board
from ..rules.scoring import NO_CHOICE
from ..rules.tally import Reading, Tally
from ..rules.words import spaced
from .calibration import adapt_channels, fit_decoder, fit_notices, flash_auc
from .clock import Clock, VirtualClock
from .headless import FRAME_S, run_headless
from .link import Link
from .pipeline import Pipeline, Response
from .scenes import Finished, Look, Mark, Outcome, Playing
from .timeline import PauseError, Steps, Timeline

_CHUNK_S = 0.1
_RESULT_S = 1.5


class Replay(Timeline):
    """Streams a recording, and shows each of its flashes on the board when its time comes."""

    def __init__(
        self,
        recording: Recording,
        settings: DecoderSettings,
        decoder: Decoder | None,
        clock: Clock,
        frame_s: float,
        abstain: bool = False,
        sure_at: float | None = None,
    ) -> None:
        self._reading = Reading(settings.needs_calibration, abstain, sure_at)
        self._recording = recording
        self._settings = settings
        self._driver = ReplayDriver(ReplaySettings(file=recording.path), DriverContext(clock), recording)
        self.flashes = recording.flashes
        self.responses = [Response(flash, settings, decoder) for flash in self.flashes]
        self._by_selection: dict[int, list[Response]] = defaultdict(list)
        for response in self.responses:
            if response.event.selection is not None:
                self._by_selection[response.event.selection].append(response)
        self._order = sorted(self._by_selection)
        self.selections: list[str | None] = []
        self.probabilities: list[float | None] = []
        self.flashes_used: list[int] = []
        link = Link(self._driver.name, lambda _: self._driver, clock, real_eeg=False)
        super().__init__(Pipeline(link, finite=True), clock, frame_s)

    @property
    def cues(self) -> list[str | None]:
        return [self._by_selection[number][0].event.cue for number in self._order]

    def auc(self) -> float | None:
        return flash_auc(self.responses)

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        self.worker.defer(lambda: self.pipeline.start({self._settings}))
        yield from self.wait_for(lambda: self.pipeline.started)
        try:
            yield from self._stream()
        except PauseError:
            return "stopped"
        return "completed"

    def _stream(self) -> Steps[None]:
        started_s, usual_s = self._driver.started_s, _usual_duration(self.flashes)
        in_order = sorted(self.responses, key=lambda response: response.event.onset_s)
        coming = deque(response.event for response in in_order)
        for response in in_order:
            response.event = replace(response.event, onset_s=started_s + response.event.onset_s)
            self.pipeline.submit(response)
        board = Board.from_flashes(flash.cells for flash in self.flashes)
        look = Look(f"Replay of {self._recording.path.name}", board, detail=f"{self._settings.name} decoder")
        scene = Playing(look, tuple(cue or NO_CHOICE for cue in self.cues), phase="flashing")
        dark_s = result_ends_s = 0.0
        while not in_order[-1].done:
            now_s = self.shown_s - started_s
            while coming and coming[0].onset_s <= now_s:
                flash = coming.popleft()
                scene = replace(scene, phase="flashing", lit=flash.cells)
                dark_s = flash.onset_s + (flash.duration_s or usual_s)
            self.worker.catch_up()
            if marks := self._decide(board):
                scene, result_ends_s = (
                    replace(scene, phase="result", marks=scene.marks + marks),
                    now_s + _RESULT_S,
                )
            elif now_s > result_ends_s:
                scene = replace(scene, phase="flashing")
            self.scene = scene = replace(scene, lit=scene.lit if now_s < dark_s else ())
            yield from self.next_frame(self.shown_s + _CHUNK_S)
        self.scene = replace(scene, phase="result", marks=scene.marks + self._decide(board), lit=())
        yield from self.hold_until(self.shown_s + _RESULT_S)

    def _decide(self, board: Board) -> tuple[Mark, ...]:
        """Choose for each next selection whose flashes are all done."""
        marks = []
        for number in self._order[len(self.selections) :]:
            responses = self._by_selection[number]
            if not all(response.done for response in reversed(responses)):
                break
            tally, used = read_selection(responses, self._reading)
            chosen, cue = tally.choice(), responses[0].event.cue
            self.selections.append(chosen)
            self.probabilities.append(tally.probabilities().get(chosen or ""))
            self.flashes_used.append(used)
            marks.append(Mark(chosen or NO_CHOICE, board.judge(cue, chosen) if cue and chosen else None))
        return tuple(marks)

    def _last_scene(self, outcome: Outcome) -> Finished:
        summary = f"Decoded: {spaced(self.selections) or 'no selection'}"
        if (auc := self.auc()) is not None:
            summary += f"\n\nAUC for a flash: {auc:.3f}"
        return Finished(outcome, message=str(self.error or summary))


def read_selection(responses: list[Response], reading: Reading) -> tuple[Tally, int]:
    """The tally, and how many flashes it took. As in play, they go on until the sure one's epoch is over."""
    symbols = dict.fromkeys(cell for response in responses for cell in response.event.cells)
    tally, used, stop_s = Tally(symbols, reading), 0, inf
    for response in sorted(responses, key=lambda response: response.event.onset_s):
        if response.event.onset_s >= stop_s:
            break
        tally.add(response.event.cells, response.evidence)
        used += 1
        if stop_s == inf and tally.is_sure():
            stop_s = response.event.onset_s + response.settings.window_ms[1] / 1000
    return tally, used


def _usual_duration(flashes: list[Event]) -> float:
    """How long to show a flash whose length was not recorded."""
    steps_s = [after - before for before, after in pairwise(sorted(flash.onset_s for flash in flashes))]
    return min(0.1, median(steps_s or [1]) / 2)


def check_flashes(recording: Recording) -> list[str]:
    """Refuse a recording without flashes, and return a notice if some lie beyond its end."""
    table = events_path(recording.path)
    if not recording.flashes:
        cause = "lists no flash" if table.exists() else "is missing"
        raise GameError(f"{recording.path} has no flashes: its events table {table.name} {cause}.")
    beyond = sum(flash.onset_s >= recording.seconds for flash in recording.flashes)
    if not beyond:
        return []
    message = (
        f"{recording.path} ends after {recording.seconds:.1f} s, before {beyond} of its "
        f"{len(recording.flashes)} flashes. It may be cut off, or the onsets may not be in seconds."
    )
    if beyond == len(recording.flashes):
        raise GameError(message)
    return [message]


def calibrate_on(
    recording: Recording, settings: DecoderSettings, targets: int | None, progress: Progress
) -> tuple[Decoder, list[str]]:
    """Fit on the flashes up to the given count of targets, or on all. Also returns notices."""
    settings, notices = adapt_channels(settings, recording.info.channels)
    onsets_s = sorted(flash.onset_s for flash in recording.flashes if flash.is_target)
    if targets and targets > len(onsets_s):
        notices.append(f"{recording.path} has only {len(onsets_s)} targets, so all of them are used.")
    elif targets:
        kept = [
            e for e in recording.events if e.onset_s <= onsets_s[targets - 1] or e.trial_type == "boundary"
        ]
        recording = replace(recording, events=kept)
    gathering = Replay(recording, settings, None, VirtualClock(), FRAME_S)
    run_headless(gathering)
    if gathering.error:
        raise gathering.error
    decoder = fit_decoder(settings, gathering.responses, progress)
    return decoder, notices + fit_notices(decoder)
