"""A run as it is planned, and as it was played."""

from dataclasses import dataclass, field
from typing import Any

from ....assets.language import ngettext
from ....decoding.decoders import Decoder
from ....decoding.settings import DecoderSettings
from ...acquisition.pipeline import Response
from ...rules.flashing.evidence import Reading
from ...rules.flashing.pictures import Scenery
from ...rules.flashing.run import Run
from ...rules.games.game import Ending, Setting
from ...rules.games.hand import HandGame
from ...rules.games.things import Prize
from ...rules.schema.stage import Stage
from ...wording import repetitions_count
from ..timeline.scenes import Lantern, Look, Mark


@dataclass(frozen=True, kw_only=True)
class HandPlan:
    """What is settled before a game by hand. It should last about `seconds`.

    The player has lately taken `move_s` for a move. The game is made for the `setting`, unless there is an
    `unfinished` one to go on with. About one turn in `count_every` asks the counting question.
    """

    seconds: float = 180
    move_s: float | None = None
    setting: Setting = field(default_factory=Setting)
    unfinished: HandGame[Any, Any] | None = None
    count_every: int | None = None
    title: str = ""
    hint: str = ""
    lantern: Lantern | None = None


@dataclass(frozen=True, kw_only=True)
class RunPlan:
    """All that is settled before a run. A calibration run has no decoder: it only gathers epochs.

    Epochs begin `lag_s` after their flash. With `tries`, a turn's target is tested against not attending, and
    with `few_cells` only that many flash. It is `wary` while the decoder is not known to read the player.
    """

    stage: Stage
    name: str
    scenery: Scenery | None
    target: str
    repetitions: int
    settings: DecoderSettings
    reading: Reading
    decoder: Decoder | None = None
    decoder_name: str | None = None
    frozen: Decoder | None = None
    selections_before: int = 0
    lag_s: float = 0
    wants_extended_epochs: bool = False
    tries: int | None = None
    wary: bool = False
    few_cells: int | None = None
    rivals_grow: bool = True
    challenge: int = 0
    hand: HandPlan = field(default_factory=HandPlan)

    @property
    def look(self) -> Look:
        level = self.stage.level
        detail = repetitions_count(self.repetitions)
        if self.reading.sure_at:
            detail = ngettext("Up to {count} repetition", "Up to {count} repetitions", self.repetitions)
        return Look(
            title=self.name,
            board=level.layout,
            style=level.style,
            colours=level.colours,
            detail=self.hand.title if level.is_played_by_hand else detail.format(count=self.repetitions),
            scenery=self.scenery,
            distractors=level.distractors,
            distractor_speed=level.distractor_speed,
            game=level.game,
            by_hand=level.is_played_by_hand,
            flashes_faces=level.flashes_faces,
            lantern=self.hand.lantern,
            hint=self.hand.hint,
        )


@dataclass(frozen=True, kw_only=True)
class PlayedRun:
    """A finished run with its flashes' responses. Calibration that has `enough` needs no further run.

    The `valid` responses leave out turns in which blinks followed the target, and the `attended` lapses too.
    A game by hand has the `prizes` and the `ending` of its rounds, and may be left `unfinished`.
    """

    run: Run
    marks: tuple[Mark, ...]
    responses: list[Response]
    valid: list[Response]
    attended: list[Response]
    seconds: float
    symbols: int
    enough: bool = False
    prizes: tuple[Prize, ...] = ()
    ending: Ending | None = None
    unfinished: HandGame[Any, Any] | None = None
