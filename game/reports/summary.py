"""What a report says first, in plain words."""

from collections.abc import Sequence

import numpy as np

from ..records.caseload import POOR_SIGNAL, focus_trend
from ..records.store import StoredSession
from ..rules.statistics import FEWEST_FOR_A_TREND
from ..wording import counted
from .erp import Erps
from .performance import FEWEST_SELECTIONS, Performance, Timing

_ENDINGS = {
    "stopped": "It was stopped before its end.",
    "gate-failed": "It ended because the game could not read the player well enough.",
    "failed": "It had to stop because of a fault.",
    "interrupted": "It was cut off, and this is what was saved.",
    None: "It had not ended when this report was made.",
}
_TRENDS = {
    "improving": "The response has stood out more from session to session.",
    "declining": (
        "The response has stood out less from session to session. Check tiredness and the headset's fit."
    ),
    "no clear change": "How far the response stands out shows no clear change from session to session.",
    "too few sessions": (
        f"It takes {FEWEST_FOR_A_TREND} sessions with one headset to say anything about a trend."
    ),
}
_MANY_REJECTED = 0.25


def _accuracy(performance: Performance) -> str:
    hits = performance.hits
    if not (right := hits.share):
        return "There was no training with right answers, so there is no accuracy to report."
    said = f"In training, {hits.right} of {counted(hits.count, 'selection')} came out right"
    if hits.count < FEWEST_SELECTIONS:
        return f"{said}. That is too few to judge by."
    return f"{said}: {right.value:.0%}, and likely between {right.low:.0%} and {right.high:.0%}."


def _feedback(performance: Performance) -> list[str]:
    if not (gain := performance.size_feedback_gain):
        return []
    if gain.low <= 0 <= gain.high:
        return ["Size feedback made no clear difference to accuracy."]
    return [
        "Accuracy was "
        + (
            "higher with size feedback."
            if gain.low > 0
            else "lower with size feedback, so consider turning it off."
        )
    ]


def _response(erps: Erps | None) -> list[str]:
    if not (erps and (peak := erps.peak(None))):
        return ["There were too few clean flashes to measure the brain's response."]
    if not peak.clear:
        return [
            f"No clear P300, the brain's response to an attended flash, showed at {erps.montage.sites[0]}."
        ]
    said = [
        "The P300, the brain's response to an attended flash, was clear: about "
        f"{peak.amplitude_uv.value:.1f} µV, {peak.latency_ms.value:.0f} ms after the flash."
    ]
    if power := erps.ratios("Training")["Target power"]:
        change = "stronger" if power.low > 1 else "weaker" if power.high < 1 else "not clearly different"
        said.append(f"Against calibration, the response to targets in training was {change}.")
    return said


def _quality(session: StoredSession, erps: Erps | None, timing: Timing | None) -> list[str]:
    said = []
    if erps:
        counts = erps.counts(None)
        lost = (counts["broken"] + counts["large"]) / counts["flashes"]
        poor = lost > _MANY_REJECTED or (session.bad_signal or 0) > POOR_SIGNAL
        said.append(
            f"{lost:.0%} of the flashes were left out for blinks, movement or a broken signal."
            + " The signal was poor: check the headset's fit before reading much into this session." * poor
        )
    if timing and timing.on_time < 0.98 * len(timing.errors_ms):
        said.append("Many flashes came late, which blurs the response. Close other programs during play.")
    return said


def of_session(
    session: StoredSession,
    minutes: float,
    performance: Performance,
    erps: Erps | None,
    timing: Timing | None,
) -> list[str]:
    runs = performance.runs
    said = [
        f"The session lasted {minutes:.0f} min, with {counted(len(runs), 'training run')}. "
        f"{_ENDINGS.get(session.outcome, '')}"
    ]
    said.append(_accuracy(performance))
    if len(runs) > 1:
        first, last = runs[0].repetitions, runs[-1].repetitions
        change = f"went from {first} to {last}" if first != last else f"began and ended at {first}"
        said.append(f"The repetitions for each selection {change}. Fewer are harder.")
    return said + _feedback(performance) + _response(erps) + _quality(session, erps, timing)


def of_player(
    sessions: Sequence[StoredSession], minutes: Sequence[float], performance: Performance
) -> list[str]:
    days = len({each.started.date() for each in sessions})
    span = f"from {sessions[0].started:%d %b %Y} to {sessions[-1].started:%d %b %Y}"
    poor = sum((each.bad_signal or 0) > POOR_SIGNAL for each in sessions)
    return [
        f"{counted(len(sessions), 'session')} on {counted(days, 'day')}, {span}, of "
        f"typically {np.median(minutes):.0f} min.",
        _accuracy(performance)
        + " Where the game adapts, it holds this steady, so it is no measure of progress.",
        _TRENDS[focus_trend(list(sessions))],
        *_feedback(performance),
        f"The signal was poor in {counted(poor, 'session')}." if poor else "No session had a poor signal.",
    ]
