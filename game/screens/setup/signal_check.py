"""The fit check: a head with each electrode's state, live traces, the battery and advice."""

import arcade
import numpy as np

from ...acquisition.signal_check import ADVICE, Electrode, ElectrodeState
from ...session.scenes import SignalCheck
from ..toolkit.page import Page
from ..toolkit.theme import Ink

TRACES = 8
# Each state has a sign as well as a colour.
_LOOKS: dict[ElectrodeState, tuple[str, Ink, str]] = {
    "good": ("", Ink.RIGHT, "good"),
    "waiting": ("", Ink.RAISED, ""),
    "flat": ("–", Ink.WRONG, "flat"),
    "railed": ("×", Ink.WRONG, "railed"),
    "noisy": ("!", Ink.NEAR, "noisy"),
    "mains": ("~", Ink.NEAR, "mains hum"),
    "loose": ("?", Ink.NEAR, "poor contact"),
}
_HEAD_X, _HEAD_Y, _HEAD_RADIUS = 270, 306, 176
_TRACE_LEFT, _TRACE_RIGHT, _TRACE_TOP, _TRACE_STEP = 600, 1090, 134, 45
_TRACE_RANGE_UV = 60
_NAMED_AT_MOST = 6


def layout_of(scene: SignalCheck) -> object:
    """Amplitudes and traces change without a new page."""
    states = tuple((each.state, each.impedance_kohm) for each in scene.electrodes)
    return states, scene.battery and round(scene.battery, 2), scene.problem, scene.measuring


class SignalCheckView:
    def __init__(self, page: Page, scene: SignalCheck, first_trace: int) -> None:
        self._page = page
        self._rows = range(first_trace, min(first_trace + TRACES, len(scene.electrodes)))
        page.text("Check the headset's fit", 40, 56, 30, bold=True, anchor="left")
        if scene.battery is not None:
            self._battery(scene.battery)
        page.panel(_HEAD_X, 300, 460, 400)
        page.panel(880, 300, 720, 400)
        self._head(scene.electrodes)
        self._measures: dict[int, tuple[str, arcade.Sprite]] = {}
        page.scenery_opacity = 0.4
        for place, row in enumerate(self._rows):
            self._trace_row(place, scene.electrodes[row])
        legend = f"The last 4 s, ±{_TRACE_RANGE_UV} µV. Channels {self._rows[0] + 1}–{self._rows[-1] + 1}"
        page.text(f"{legend} of {len(scene.electrodes)}.", 880, 486, 11, Ink.MUTED)
        self._advice(scene)

    def draw(self, scene: SignalCheck) -> None:
        monitor, page = scene.monitor, self._page
        traces_uv = monitor.traces_uv
        for place, row in enumerate(self._rows):
            self._show_measures(place, _measures(scene.electrodes[row]))
        if traces_uv.shape[1] < 2:
            return
        left, right = page.at(_TRACE_LEFT, 0)[0], page.at(_TRACE_RIGHT, 0)[0]
        xs = np.linspace(left, right, monitor.trace_length)[-traces_uv.shape[1] :].tolist()
        for place, row in enumerate(self._rows):
            heights = np.clip(traces_uv[row] / _TRACE_RANGE_UV, -1, 1) * page.scale * (_TRACE_STEP / 2 - 1)
            ys = (page.at(0, _TRACE_TOP + _TRACE_STEP * place)[1] + heights).tolist()
            healthy = scene.electrodes[row].state in ("good", "waiting")
            arcade.draw_line_strip(
                list(zip(xs, ys, strict=True)), page.theme[Ink.MUTED if healthy else Ink.AMBER]
            )

    def _show_measures(self, place: int, text: str) -> None:
        shown, label = self._measures.get(place, (None, None))
        if text != shown:
            if label:
                label.remove_from_sprite_lists()
            with self._page.moving():
                y = _TRACE_TOP + _TRACE_STEP * place + 9
                self._measures[place] = text, self._page.text(text, 1104, y, 10, Ink.MUTED, anchor="left")

    def _battery(self, level: float) -> None:
        page, width = self._page, max(40 * level, 2)
        page.text(f"Battery {level:.0%}", 1020, 56, 15, anchor="right")
        page.panel(1056, 56, 52, 26, Ink.MUTED, outline=2, radius=7)
        page.panel(1036 + width / 2, 56, width, 16, Ink.RIGHT if level > 0.15 else Ink.WRONG, radius=3)

    def _head(self, electrodes: tuple[Electrode, ...]) -> None:
        page = self._page
        placed = {each.name: each.place for each in electrodes if each.place}
        if len(placed) < len(electrodes) / 2:
            self._grid(electrodes)
            return
        for x, y, width in ((0, -_HEAD_RADIUS, 36), (-_HEAD_RADIUS, 0, 40), (_HEAD_RADIUS, 0, 40)):
            page.disc(_HEAD_X + x, _HEAD_Y + y, width, Ink.BACKGROUND)
        page.disc(_HEAD_X, _HEAD_Y, 2 * _HEAD_RADIUS, Ink.BACKGROUND)
        page.text("L", 62, _HEAD_Y, 13, Ink.MUTED)
        page.text("R", 478, _HEAD_Y, 13, Ink.MUTED)
        places = np.array(list(placed.values()))
        reach = (_HEAD_RADIUS - 18) / max(np.hypot(*places.T).max(), 0.85)
        apart = np.linalg.norm(places[:, None] - places, axis=2)
        size = float(np.clip(reach * np.median(np.where(apart > 0, apart, 1).min(axis=1)), 12, 40)) - 2
        spare = [each for each in electrodes if not each.place]
        for each in sorted(electrodes, key=lambda each: each.state != "good"):
            if each.place:
                self._electrode(each, _HEAD_X + reach * each.place[0], _HEAD_Y - reach * each.place[1], size)
        for place, each in enumerate(spare[:4]):
            self._electrode(each, _HEAD_X + 200 * (-1) ** (place + 1), 470 - 340 * (place // 2), size)

    def _grid(self, electrodes: tuple[Electrode, ...]) -> None:
        self._page.text("Name the channels in the settings to see a head.", _HEAD_X, 486, 11, Ink.MUTED)
        columns = int(np.ceil(np.sqrt(len(electrodes))))
        step, rows = min(360 / columns, 70), -(-len(electrodes) // columns)
        for place, each in enumerate(electrodes):
            row, column = divmod(place, columns)
            x, y = _HEAD_X + step * (column - (columns - 1) / 2), 290 + step * (row - (rows - 1) / 2)
            self._electrode(each, x, y, 0.8 * step)

    def _electrode(self, electrode: Electrode, x: float, y: float, size: float) -> None:
        sign, colour, _ = _LOOKS[electrode.state]
        self._page.disc(x, y, size, colour)
        self._page.glyph(electrode.name, x, y, size * (0.62 if len(electrode.name) < 3 else 0.72))
        if sign:
            self._page.disc(x + 0.4 * size, y - 0.4 * size, 0.55 * size, Ink.TEXT)
            self._page.glyph(sign, x + 0.4 * size, y - 0.4 * size, 0.7 * size, Ink.BACKGROUND)

    def _trace_row(self, place: int, electrode: Electrode) -> None:
        page, y = self._page, _TRACE_TOP + _TRACE_STEP * place
        colour = Ink.TEXT if electrode.state == "good" else Ink.AMBER
        page.text(electrode.name, 536, y, 13, bold=True, anchor="left", max_width=58)
        page.text(_LOOKS[electrode.state][2], 1104, y - 8, 12, colour, bold=True, anchor="left")

    def _advice(self, scene: SignalCheck) -> None:
        lines = [scene.problem] if scene.problem else []
        for state, advice in ADVICE.items():
            if names := [each.name for each in scene.electrodes if each.state == state]:
                more = f" and {len(names) - _NAMED_AT_MOST} more" * (len(names) > _NAMED_AT_MOST)
                lines.append(f"{_LOOKS[state][0]}  {', '.join(names[:_NAMED_AT_MOST])}{more}: {advice}")
        if scene.measuring or not lines:
            waiting = any(each.state == "waiting" for each in scene.electrodes)
            calm = "Listening…" if waiting else "Every electrode has a good signal."
            self._page.text("Measuring impedances…" if scene.measuring else calm, 640, 556, 20)
            return
        step = min(104 / len(lines), 30)
        for place, line in enumerate(lines):
            y = 564 + step * (place - (len(lines) - 1) / 2)
            self._page.text(line, 40, y, min(15, 0.65 * step), Ink.AMBER, anchor="left", max_width=1200)


def _measures(electrode: Electrode) -> str:
    amplitude = "" if electrode.amplitude_uv is None else f"{electrode.amplitude_uv:,.0f} µV"
    return amplitude + ("" if electrode.impedance_kohm is None else f", {electrode.impedance_kohm:,.0f} kΩ")
