"""What the player should see now. Screens draw these and know nothing else of a session."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from ....decoding.measures.delay import Delay
from ....decoding.measures.waveform import Waveform
from ...acquisition.signal_check import Electrode, ElectrodeMonitor
from ...rules.controllers import Decision
from ...rules.dots import Result, Side, Viewing
from ...rules.flashing.board import Board, Cells, Verdict
from ...rules.flashing.forecast import Forecast
from ...rules.flashing.pictures import Scenery
from ...rules.flashing.run import RunRecord
from ...rules.flashing.spot import SpotPictures
from ...rules.games.hand import TieredLevel
from ...rules.games.lantern import LanternScene
from ...rules.games.level import Colours, Style
from ...rules.prize import Prize
from ...rules.progress.awards import Award
from ...rules.progress.history import Best
from ...rules.progress.journey import Progress
from ...rules.progress.quests import Quest
from ...rules.progress.standing import Standing
from ...rules.progress.stars import Reward
from ...rules.progress.tomorrow import Tomorrow
from ...rules.schema.stage import Stage, World
from ...rules.schema.tasks import DotsLevel, Questionnaire

Outcome = Literal["completed", "stopped", "gate-failed", "failed"]
Answer = TypeVar("Answer")


class Prompt(Generic[Answer]):
    """A scene that takes an answer of this type. The player may also go on without one."""


@dataclass(frozen=True)
class Lantern:
    """The lantern that a run is played for, with its `wins` so far out of those `needed`."""

    scene: LanternScene | None
    wins: int
    needed: int

    @classmethod
    def of(cls, standing: Standing) -> "Lantern":
        """The lantern of a level, as the player stands on it now."""
        return cls(standing.stage.level.scene, standing.wins_shown, standing.stage.run_count)


@dataclass(frozen=True)
class Look:
    """The part of a board that stays the same through a run. A study's has no scenery, and no festivity.

    A turn in the `spot` has pictures there for each cell that flashes. A `guardian` is named by its id.
    The `neglected` side has a cue, and the page lies `shift` screen widths to the right of its usual place.
    """

    title: str
    board: Board
    style: Style = "brighten"
    colours: Colours = field(default_factory=Colours)
    detail: str = ""
    scenery: Scenery | None = None
    distractors: str = ""
    distractor_speed: float = 1
    game: str = "copy-spelling"
    resting: Cells = ()
    by_hand: bool = False
    flashes_faces: bool = False
    lantern: Lantern | None = None
    hint: str = ""
    spot: SpotPictures = field(default_factory=dict)
    guardian: str | None = None
    neglected: Side | None = None
    shift: float = 0


@dataclass(frozen=True)
class Mark:
    """A selection that is over. Without feedback, the player sees no symbol and no verdict."""

    symbol: str | None = None
    verdict: Verdict | None = None


@dataclass(frozen=True)
class Playing(Prompt[str]):
    """A turn on the board.

    `marks` has an entry for each selection that is over, so its length is the place in `targets`. `state` and
    `suggested` are the turn's. An `unseen_flash` of single-stimulus calibration lights only the photodiode's
    patch, which would otherwise tell the amplifier which flashes are targets.

    A game by hand begins each turn with the phase "choose", whose answer is one of the `options` or `steps`.
    If it `proposes`, it soon takes the suggested one by itself. `prizes` are those won so far. In the
    result, `after` is its new state, or None if the move was not made. `charge` is the share of its ring
    that is filled, and `picture` what the spot shows. A turn that `goes_on` from the last had no pick.
    Without hands, the player `is_picking` among the `options` while those flash.
    """

    look: Look
    targets: tuple[str, ...]
    marks: tuple[Mark, ...] = ()
    phase: Literal["choose", "cue", "flashing", "result"] = "cue"
    cue: str | None = None
    lit: Cells = ()
    unseen_flash: bool = False
    notice: str = ""
    sizes: Mapping[str, float] = field(default_factory=dict)
    state: object = None
    suggested: str | None = None
    options: Cells = ()
    steps: Cells = ()
    goes_on: bool = False
    is_picking: bool = False
    proposes: bool = False
    prizes: tuple[Prize, ...] = ()
    after: object = None
    charge: float | None = None
    is_early: bool = False
    picture: str | None = None

    @property
    def marks_before(self) -> tuple[Mark, ...]:
        """The marks of the turns before this one."""
        return self.marks[:-1] if self.phase == "result" else self.marks

    @property
    def target(self) -> str | None:
        """The symbol that is asked for now."""
        return self.targets[len(self.marks)] if len(self.marks) < len(self.targets) else None

    @property
    def awaits_pick(self) -> bool:
        """Whether the player has yet to pick this turn's move."""
        return self.phase == "choose" or self.is_picking


@dataclass(frozen=True)
class LessonStep:
    """The state of a turn in the lesson, in which the player either counts or `looks_away`."""

    looks_away: bool
    pictures: SpotPictures


@dataclass(frozen=True)
class Counting(Prompt[int]):
    """The counting question. It is shown again with the true count, `target_flashes`, and the answer."""

    answers: range
    target_flashes: int | None = None
    given: int | None = None
    has_chest: bool = False

    @property
    def opens_chest(self) -> bool:
        """Whether there is a chest, and the answer was right."""
        return self.has_chest and self.given is not None and self.given == self.target_flashes


@dataclass(frozen=True)
class GameOffer:
    """A game at the `tier` with this index. It `goes_on` if a round of it was left unfinished."""

    level: TieredLevel
    tier: int
    goes_on: bool = False
    is_new: bool = False


@dataclass(frozen=True, eq=False)
class Choosing(Prompt[str]):
    """The choice of a game on a `day` of the course. The answer is a game's id, or None if as suggested."""

    standing: Standing
    day: int
    offers: tuple[GameOffer, ...]
    suggested: str
    quest: Quest | None
    notices: tuple[str, ...]


@dataclass(frozen=True)
class WorldBegins:
    """The story of a world, before its first game."""

    world: World


@dataclass(frozen=True)
class GuardianAppears:
    """A guardian, by its id, and its rules, before the player first faces it."""

    guardian: str


@dataclass(frozen=True)
class LanternLit:
    """The little scene that a lantern promised, played when it is lit."""

    title: str
    scene: LanternScene


@dataclass(frozen=True)
class Connecting:
    """The headset has sent no samples yet."""

    waiting_for: str = ""


@dataclass(frozen=True)
class Closing:
    """The script is over, and its files and its headset are being closed."""


@dataclass(frozen=True)
class SignalCheck:
    """Each electrode's state. The monitor's traces change from frame to frame, without a new scene."""

    monitor: ElectrodeMonitor
    electrodes: tuple[Electrode, ...]
    battery: float | None
    problem: str | None
    measuring: bool
    in_pause: bool = False


@dataclass(frozen=True)
class SignalLost:
    """Play waits for the headset."""

    cause: str
    waiting_for: str = ""


@dataclass(frozen=True)
class CannotSave:
    """Play waits for the disk or the database."""

    cause: str


@dataclass(frozen=True)
class SignalBack:
    """The signal is back, and play goes on by itself in this many seconds."""

    in_s: int


@dataclass(frozen=True)
class Fitting:
    """A decoder's fit, and then its forecast. With `goes_on`, that is too low, and calibration continues."""

    done: float
    forecast: Forecast | None = None
    goes_on: bool = False
    reads_player: bool = True


@dataclass(frozen=True)
class Briefing:
    """What a run will ask for. With `few_cells`, only so many of its cells flash."""

    stage: Stage
    look: Look
    target: str
    repetitions: int
    notices: tuple[str, ...]
    few_cells: int | None = None


@dataclass(frozen=True)
class DotsBriefing(Prompt[Literal["skip"]]):
    """Before a block of dots. `practice` counts from 1, and is 0 after that. `hits` are the last block's."""

    level: DotsLevel
    practice: int
    practice_blocks: int
    hits: tuple[int, int] | None
    may_skip: bool = False


@dataclass(frozen=True)
class MovingDots:
    """A block of dots. The screen moves them, from the `seed`, for as long as that stays the same."""

    level: DotsLevel
    viewing: Viewing
    seed: int
    coherence: float = 0
    side: Side = "left"
    feedback: Result | Literal["false alarm"] | None = None


@dataclass(frozen=True)
class CheckUpBriefing:
    """Before a check-up, which takes about so many minutes."""

    minutes: int


@dataclass(frozen=True)
class CheckUpPicture:
    """The block with this `number`, from 1, of a check-up's `count`. Between two pictures it shows none."""

    target: str
    number: int
    count: int
    picture: str | None = None
    is_cue: bool = False


@dataclass(frozen=True)
class Asking(Prompt[int | Literal["back"]]):
    """A question. The answer is a point of its scale, and without one it is skipped."""

    level: Questionnaire
    number: int
    given: int | None


@dataclass(frozen=True)
class Tutorial:
    """The pages that teach a new player how to play."""


@dataclass(frozen=True, eq=False)
class Journey(Prompt[str]):
    """The map. The answer is the id of a level, or None for the next one."""

    progress: Progress
    just_lit: str | None


@dataclass(frozen=True)
class Rest:
    """A rest between runs or turns."""

    left_s: int


@dataclass(frozen=True)
class NextLevel:
    """The level that follows a run on another one. It is a `warm_up` if a loss sent the player back to it.

    A game's `repetitions` are not known yet, as they depend on its ring.
    """

    name: str
    repetitions: int | None
    stops_when_sure: bool
    warm_up: bool


@dataclass(frozen=True, eq=False)
class RunOver:
    """A run's result. What the player is not told is None.

    What comes next is either the `decision` for another run on this level, or the `next_level`. `wins` is
    (won, needed), and `waveform` is this run's mean response. `new_stars` beat the level's best.
    A game by hand has `prizes`, of which the `new_prizes` added to the isle, and the `visitor` if it finished
    the day's quest. After fizzles it has a `tip`.
    """

    run: RunRecord
    marks: tuple[Mark, ...]
    passed: bool
    decision: Decision | None = None
    next_level: NextLevel | None = None
    wins: tuple[int, int] | None = None
    lit: bool = False
    reward: Reward | None = None
    new_stars: int = 0
    streak: int = 0
    bests: tuple[Best, ...] = ()
    badges: tuple[Award, ...] = ()
    waveform: Waveform | None = None
    prizes: tuple[Prize, ...] = ()
    new_prizes: tuple[Prize, ...] = ()
    visitor: str | None = None
    tip: str = ""

    @property
    def is_shown(self) -> bool:
        """Whether the player is shown the result, which they are if any turn gave feedback."""
        return any(mark.symbol for mark in self.marks)


@dataclass(frozen=True)
class Advice:
    """The game cannot read the player. They calibrate again, or else it `plays_on` and keeps learning."""

    plays_on: bool = False


@dataclass(frozen=True)
class Paused(Prompt[Literal["check-signal", "another-game"]]):
    """The player has paused. They may ask for the signal check, or if it `has_others`, for another game."""

    has_others: bool = False


@dataclass(frozen=True)
class DelayGuide:
    """The page before a measurement of the delay, and after one."""

    delay: Delay | None
    problem: str


@dataclass(frozen=True)
class MeasuringDelay:
    """The photodiode's patch, which flashes while the delay is measured."""

    done: float
    lit: bool = False


@dataclass(frozen=True, eq=False)
class Finished:
    """The end of a session. `results` are those that the player was shown, and `message` tells a failure.

    It `drops_run` or `drops_check_up` if one was under way, and `drops_calibration` if today's was not good
    enough to keep. `tomorrow` is what the next day of the course will bring.
    """

    outcome: Outcome
    results: tuple[RunOver, ...] = ()
    progress: Progress | None = None
    message: str = ""
    out_of_time: bool = False
    drops_run: bool = False
    drops_calibration: bool = False
    drops_check_up: bool = False
    tomorrow: Tomorrow | None = None


Scene = (
    Playing
    | Counting
    | Choosing
    | WorldBegins
    | GuardianAppears
    | LanternLit
    | Connecting
    | SignalCheck
    | SignalLost
    | CannotSave
    | SignalBack
    | Fitting
    | Briefing
    | DotsBriefing
    | MovingDots
    | CheckUpBriefing
    | CheckUpPicture
    | Asking
    | Tutorial
    | Journey
    | Rest
    | DelayGuide
    | MeasuringDelay
    | RunOver
    | Advice
    | Paused
    | Closing
    | Finished
)
