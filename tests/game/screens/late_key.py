"""Presses a key in the real window, and looks at its events only later. Prints the four times."""

import subprocess
import time

from mindspell.game.screens.toolkit.window import GameWindow

window = GameWindow(False, (800, 450))
window.dispatch_events()
subprocess.run(["xdotool", "search", "--name", "^Mindspell", "windowfocus", "--sync"], check=True)
window.on_key_press = lambda *_: print(
    sent_s, time.monotonic() - window.event_age_s, arrived_s, time.monotonic()
)
sent_s = time.monotonic()
subprocess.run(["xdotool", "key", "Left"], check=True)
arrived_s = time.monotonic()
time.sleep(0.15)
window.dispatch_events()
