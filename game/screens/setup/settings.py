"""The settings: the player's on the left, and the set-up's on the right."""

from ...acquisition.headsets import title_of
from ...session.config import SessionConfig
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Page
from ..toolkit.screen import Screen
from ..toolkit.theme import THEMES, Ink
from ..toolkit.window import GameWindow


def apply_settings(window: GameWindow, config: SessionConfig) -> None:
    preferences = config.preferences
    window.theme, window.speaker.on, window.patch = THEMES[config.theme], preferences.sound, preferences.patch


class SettingsScreen(Screen):
    title = "Settings"

    def __init__(
        self,
        config: SessionConfig,
        *,
        profile: Action,
        player: Action,
        headset: Action,
        delay: Action,
        viewing: Action,
        back: Action,
    ) -> None:
        super().__init__()
        self._setup = config
        self._profile, self._player, self._headset = profile, player, headset
        self._delay, self._viewing, self._back = delay, viewing, back

    def build(self, page: Page) -> None:
        config, window, preferences = self._setup, self.window, self._setup.preferences
        profile, delay_s = config.loaded.profile, preferences.delay_s(config.headset.driver.name)
        theme = window.theme.title + ", set by the profile" * bool(profile.theme or profile.study)
        sound = ("On" if window.speaker.on else "Off") + ", but there is no audio device" * (
            not window.speaker.works
        )
        delay = "Not measured" if delay_s is None else f"{1000 * delay_s:.0f} ms, and corrected for"
        viewing = preferences.viewing
        size = f"{viewing.width_cm:g} cm wide, {viewing.distance_cm:g} cm away" if viewing else "Not measured"
        columns = {
            "You": [
                ("Colours", theme, self._next_theme),
                ("Sound", sound, lambda: self._change(sound=not window.speaker.on)),
                ("Profile", profile.title, self._profile),
                ("Change player", config.player.name, self._player),
            ],
            "This set-up": [
                ("Headset", title_of(config.headset.driver), self._headset),
                ("Photodiode patch", "On" if window.patch else "Off", self._toggle_patch),
                ("Measure the delay", delay, self._delay),
                ("Screen size", size, self._viewing),
            ],
        }
        page.heading("Settings", 70)
        for column, (title, rows) in enumerate(columns.items()):
            x = 370 + 540 * column
            page.panel(x, 362, 520, 456)
            page.text(title, x, 172, 19, bold=True)
            for row, (label, detail, action) in enumerate(rows):
                page.button(label, x, 248 + 92 * row, action, 460, detail)
        pacer = window.pacer
        display = (
            f"Display: {1 / pacer.frame_s:.0f} Hz, synchronised"
            if pacer.synced
            else "The display is not synchronised"
        )
        page.text(display, CENTRE, 702, 13, Ink.MUTED if pacer.synced else Ink.AMBER)
        page.button_row({"Back": self._back})

    def _next_theme(self) -> None:
        names = list(THEMES)
        self._change(theme=names[(names.index(self._setup.preferences.theme) + 1) % len(names)])

    def _toggle_patch(self) -> None:
        self._setup.preferences.set_patch(not self.window.patch)
        self._change()

    def _change(self, **own: object) -> None:
        self._setup.preferences.change(**own)
        apply_settings(self.window, self._setup)
        self.refresh()

    def on_escape(self) -> None:
        self._back()
