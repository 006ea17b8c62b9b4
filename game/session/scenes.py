"""What the player should see now. Screens draw these and know nothing else of a session."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..rules.board import Board, Cells, Verdict
from ..rules.controllers import Decision
from ..rules.forecast import Forecast
from ..rules.level import Colours
from ..rules.profile import Stage
from ..rules.scoring import Run
from .fit import Electrode, FitMonitor

Outcome = Literal["completed", "stopped", "gate-failed", "failed"]


@dataclass(frozen=True)
class Look:
    """The part of a board that stays the same through a run."""

    title: str
    board: Board
    style: Literal["brighten", "dim", "size"] = "brighten"
    colours: Colours = field(default_factory=Colours)
    detail: str = ""


@dataclass(frozen=True)
class Mark:
    """A selection that is over. Without feedback, the player sees no symbol and no verdict."""

    symbol: str | None = None
    verdict: Verdict | None = None


@dataclass(frozen=True)
class Playing:
    """`marks` has an entry for each selection that is over, so its length is the place in `targets`."""

    look: Look
    targets: tuple[str, ...]
    marks: tuple[Mark, ...] = ()
    phase: Literal["cue", "flashing", "result"] = "cue"
    cue: str | None = None
    lit: Cells = ()
    notice: str = ""
    sizes: Mapping[str, float] = field(default_factory=dict)

    @property
    def target(self) -> str | None:
        """The symbol that is asked for now."""
        return self.targets[len(self.marks)] if len(self.marks) < len(self.targets) else None


@dataclass(frozen=True)
class Connecting:
    waiting_for: str = ""


@dataclass(frozen=True)
class FitCheck:
    """The monitor's traces change from frame to frame, without a new scene."""

    monitor: FitMonitor
    electrodes: tuple[Electrode, ...]
    battery: float | None
    problem: str | None
    measuring: bool


@dataclass(frozen=True)
class SignalLost:
    cause: str
    waiting_for: str = ""


@dataclass(frozen=True)
class SignalBack:
    """Play goes on by itself in this many seconds."""

    in_s: int


@dataclass(frozen=True)
class Fitting:
    """With `goes_on`, the forecast is not good enough yet, and calibration continues."""

    done: float
    forecast: Forecast | None = None
    goes_on: bool = False


@dataclass(frozen=True)
class Briefing:
    stage: Stage
    name: str
    target: str
    repetitions: int
    notices: tuple[str, ...]


@dataclass(frozen=True)
class RunOver:
    """`decision` is None where the player is not told; `wins` is (passed, needed) where it counts."""

    run: Run
    marks: tuple[Mark, ...]
    passed: bool
    decision: Decision | None = None
    wins: tuple[int, int] | None = None


@dataclass(frozen=True)
class Advice:
    """The evaluation gate was failed, and the player may try again."""


@dataclass(frozen=True)
class Paused:
    pass


@dataclass(frozen=True)
class Finished:
    """`runs` are those whose results the player may see."""

    outcome: Outcome
    runs: tuple[Run, ...] = ()
    message: str = ""


Scene = (
    Playing
    | Connecting
    | FitCheck
    | SignalLost
    | SignalBack
    | Fitting
    | Briefing
    | RunOver
    | Advice
    | Paused
    | Finished
)
