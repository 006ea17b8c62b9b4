"""What every chart shares. Each goes into a data address, and is as wide as a printed page."""

import base64
import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

matplotlib.use("agg")
matplotlib.rcParams.update(
    {"font.size": 9, "axes.spines.top": False, "axes.spines.right": False, "text.parse_math": False}
)
BLUE = "#27508f"
ORANGE = "#b4460a"
_WIDTH = 7.6
_DOTS_AN_INCH = 200


def grid(rows: int, columns: int, height: float, **shared: Any) -> tuple[Figure, Any]:
    figure = Figure((_WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def address(figure: Figure, as_pixels: bool = False) -> str:
    if as_pixels:
        figure.savefig(png := io.BytesIO(), format="png", dpi=_DOTS_AN_INCH, metadata={"Software": None})
        return "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    figure.savefig(svg := io.BytesIO(), format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def against_one(axes: Any) -> None:
    axes.axhline(1, color="#999999", linewidth=0.6)
    axes.set_ylim(bottom=min(axes.get_ylim()[0], 0))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def as_percent(axes: Any) -> None:
    axes.set_ylim(0, 1)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
