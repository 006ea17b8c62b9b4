"""How the play went, from sessions' logs: accuracy, difficulty, speed and timing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..records.reading import Entry, SessionFiles
from ..rules.statistics import Estimate, bits, difference, share

FEWEST_SELECTIONS = 10


@dataclass(frozen=True)
class Hits:
    right: int
    count: int

    @classmethod
    def of(cls, selections: Sequence[Entry]) -> "Hits":
        return cls(sum(each["chosen"] == each["cue"] for each in selections), len(selections))

    @property
    def share(self) -> Estimate | None:
        return share(self.right, self.count)


@dataclass(frozen=True)
class Timing:
    """`errors_ms` are true onsets less planned ones."""

    errors_ms: Sequence[float]
    on_time: int
    late_frames: int


class Performance:
    """Over the cued selections and the runs of training, in one session or several."""

    def __init__(self, sessions: Sequence[SessionFiles]) -> None:
        self.selections: list[Entry] = []
        self.runs: list[Entry] = []
        for files in sessions:
            cycles = {entry["selection"] for entry in files.entries("cycle")}
            self.selections += [
                each | {"by_size": number in cycles}
                for number, each in files.selections.items()
                if each["stage"] == "training" and each["cue"] and "chosen" in each
            ]
            self.runs += [_rated(run) for run in files.runs if run["stage"] == "training" and run["target"]]
        self.hits = Hits.of(self.selections)

    @property
    def by_repetitions(self) -> dict[int, Hits]:
        """Each count is over the selections that had at least that many."""
        hits: dict[int, list[bool]] = defaultdict(list)
        for each in self.selections:
            for count, chosen in enumerate(each["by_repetitions"], 1):
                hits[count].append(chosen == each["cue"])
        return {count: Hits(sum(right), len(right)) for count, right in hits.items()}

    @property
    def bits_a_minute(self) -> Estimate | None:
        """Each board at its own accuracy, and at the ends of that accuracy's interval."""
        boards: dict[int, list[Entry]] = defaultdict(list)
        for run in self.runs:
            boards[run["symbols"]].append(run)
        totals = np.zeros(3)
        for symbols, runs in boards.items():
            hits = Hits(sum(run["right"] for run in runs), sum(len(run["target"]) for run in runs))
            totals += [hits.count * bits(symbols, each) for each in vars(hits.share).values()]
        minutes = sum(run["seconds"] for run in self.runs) / 60
        return Estimate(*(totals / minutes)) if minutes else None

    @property
    def size_feedback(self) -> dict[str, Hits]:
        sized = [each for each in self.selections if each["by_size"]]
        return {
            name: Hits.of([e for e in sized if e["feedback"] is on])
            for name, on in (("on", True), ("off", False))
        }

    @property
    def size_feedback_gain(self) -> Estimate | None:
        on, off = self.size_feedback.values()
        enough = min(on.count, off.count) >= FEWEST_SELECTIONS
        return difference(on.share, off.share) if enough and on.share and off.share else None


def _rated(run: Entry) -> Entry:
    right = sum(a == b for a, b in zip(run["target"], run["spelled"], strict=True))
    rate = 60 * len(run["target"]) * bits(run["symbols"], right / len(run["target"])) / run["seconds"]
    return run | {"right": right, "bits_a_minute": rate}


def timing_of(files: SessionFiles) -> Timing | None:
    if not (rows := files.table("timing.tsv")):
        return None
    errors_s = np.array([float(row["onset"]) - float(row["planned_onset"]) for row in rows])
    on_time = int((np.abs(errors_s) < files.facts["frame_s"] / 2).sum())
    return Timing((1000 * errors_s).tolist(), on_time, sum(int(row["late_frames"]) for row in rows))
