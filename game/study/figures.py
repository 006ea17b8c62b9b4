"""Charts that compare groups. Each group has a marker of its own, so they print in grey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from typing import Any

import numpy as np

from ..reports.charts import address, as_percent, grid
from ..rules.statistics import mean

# With fewer players, Student's interval is many times as wide as the players' own range.
FEWEST_FOR_AN_INTERVAL = 5
_UNCLIPPED = {"clip_on": False, "in_layout": False}
_STYLES = (("#27508f", "o"), ("#b4460a", "s"), ("#2b7a4b", "^"), ("#7a3e9d", "D"), ("#8a6d00", "v"))


@dataclass(frozen=True)
class Panel:
    """One chart. `series` has, for each group and each place along the axis, its players' values.

    `lowest` is the least that the measure can be.
    """

    title: str
    series: Mapping[str, Mapping[str, Sequence[float]]]
    axis: str = ""
    percent: bool = False
    published: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    lowest: float = 0

    def interval(self, values: Sequence[float]) -> tuple[float, float] | None:
        """The 95% interval of these players' mean, within what the measure can be."""
        estimate = mean(values) if len(values) >= FEWEST_FOR_AN_INTERVAL else None
        if estimate is None:
            return None
        return max(estimate.low, self.lowest), min(estimate.high, 1) if self.percent else estimate.high


def panels(row: Sequence[Panel]) -> str:
    """Means with their 95% intervals, over a dot for each player."""
    figure, [axes] = grid(1, len(row), 2.9)
    for plot, panel in zip(axes, row, strict=True):
        _draw(plot, panel)
    lines = {line.get_label(): line for plot in axes for line in plot.get_legend_handles_labels()[0]}
    if len(lines) > 1:
        figure.legend(
            lines.values(), lines, loc="outside upper center", ncols=min(len(lines), 5), frameon=False
        )
    return address(figure)


def _draw(axes: Any, panel: Panel) -> None:
    places = list(dict.fromkeys(place for series in panel.series.values() for place in series))
    step = (0.8 if len(places) == 1 else 0.5) / max(len(panel.series), 3)
    for number, ((name, series), (colour, marker)) in enumerate(zip(panel.series.items(), cycle(_STYLES))):
        shift = step * (number - (len(panel.series) - 1) / 2)
        known = {places.index(place) + shift: values for place, values in series.items() if len(values)}
        for x, values in known.items():
            spread = np.linspace(-step / 4, step / 4, len(values))
            axes.plot(x + spread, values, ".", color=colour, alpha=0.25, markersize=4, **_UNCLIPPED)
            if interval := panel.interval(values):
                axes.vlines(x, *interval, color=colour)
        means = [np.mean(values) for values in known.values()]
        axes.plot(list(known), means, marker=marker, color=colour, label=name, markersize=5, **_UNCLIPPED)
    for name, points in panel.published.items():
        shown = {places.index(place): value for place, value in points.items() if place in places}
        axes.plot(list(shown), list(shown.values()), "*--", color="black", label=name, markersize=9)
    axes.set_xticks(range(len(places)), places)
    axes.set(xlabel=panel.axis, xlim=(-0.5, max(len(places), 1) - 0.5))
    axes.set_title(panel.title, fontsize=9.5, pad=10)
    axes.grid(axis="y", alpha=0.25)
    if panel.percent:
        as_percent(axes)
