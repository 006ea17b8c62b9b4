"""The longest that the window stands still without a progress bar, on one of the walks through a clinic.

`clinic` starts each walk in a fresh process, with its name and the folder of the files that it uses.
"""

import sys
from pathlib import Path

from mindspell.game.records.database.recovery import open_store

from .walk import Walker

STILL_S = 0.2
PIN = "2468"
VETERAN, BEGINNER = "Tester", "Patient 2"
PASSPHRASE = "seven green owls"


def open_caseload(walker):
    yield from walker.click("understood", "therapist")
    yield from walker.answer(PIN)


def choose_player(walker, name):
    yield from walker.find(f"player:{walker.ids[name]}")


def choose_path(walker, path):
    yield from walker.click("type")
    yield from walker.answer(str(path))


def office(walker, files):
    """This computer's settings, and a player from their first entry to their erasure."""
    yield from open_caseload(walker)
    yield from walker.click("computer", "discreet", "discreet", "screen", "plugins", "back", "pin", "set-pin")
    yield from walker.answer(PIN)
    yield from walker.answer(PIN)
    yield from walker.click("add-player")
    yield from walker.answer("Newcomer")
    yield from walker.click("assign", "studies", "back", "profile:words-0")
    yield from walker.click("manage", "versions", "version:1", "use", "manage", "language", "language:de")
    yield from walker.click("manage", "archive", "manage", "archive", "manage", "rename")
    yield from walker.answer(" 2")
    yield from walker.click("manage", "erase", "erase")
    yield from walker.answer("Newcomer 2")
    yield from walker.click("back")


def editor(walker, files):
    """Every tab of a profile with 2000 words, a try of one level, and a copy."""
    yield from open_caseload(walker)
    yield from walker.click("profiles", "profile:words-0", "edit", "break_s")
    yield from walker.type("9")
    for tab in [control.id for control in walker.screen.page.buttons if control.id.startswith("tab:")]:
        yield from walker.click(tab)
    yield from walker.click("tab:levels", "down:2", "add:2", "level:", "remove:3", "try:2")
    yield from walker.click("pause", "finish", "done", "save", "preview")
    yield from walker.wait(3)
    yield from walker.click("cancel", "back", "profile:words-1", "copy")
    yield from walker.answer("A copy")
    yield from walker.click("back", "save", "back")


def records(walker, files):
    """Notes, reports and exports of 200 sessions, and everything under Data."""
    yield from open_caseload(walker)
    yield from choose_player(walker, VETERAN)
    yield from walker.click("note")
    yield from walker.answer("Tired after lunch. " * 100)
    yield from walker.click("note:", "back", "course", "details", "back", "check-ups", "back", "back")
    yield from walker.click("report", "reader", "appendix", "appendix", "save")
    yield from choose_path(walker, files)
    yield from walker.click("back", "back", "sessions", "more", "session:", "report")
    yield from walker.click("back", "sessions", "session:", "remove-eeg", "remove", "session:", "exclude")
    yield from walker.answer("A sibling played")
    yield from walker.click("session:", "count", "back", "safety", "hold")
    yield from walker.answer("Until the scan")
    yield from walker.click("lift", "back", "export", "light", "protect")
    yield from walker.answer(PASSPHRASE)
    yield from walker.answer(PASSPHRASE)
    yield from choose_path(walker, files)
    yield from walker.click("back", "back", "data", "import")
    yield from choose_path(walker, next(files.glob("*player*.zip")))
    yield from walker.answer(PASSPHRASE)
    yield from walker.click("back", "data", "repair", "back")
    for long_job in ("back-up", "bids", "csv"):
        yield from walker.click("data", long_job)
        yield from choose_path(walker, files)
        yield from walker.wait(1)
        yield from walker.click("cancel")
    yield from walker.click("data", "restore")
    yield from choose_path(walker, files / "small.zip")
    yield from walker.click("restore", "back", "back")


def first_day(walker, files):
    """A headset's set-up, the settings, and play from the calibration to the first result."""
    yield from walker.click("understood")
    yield from choose_player(walker, BEGINNER)
    yield from walker.click("no", "not-now", "settings", "headset")
    yield from walker.answer(PIN)
    yield from walker.click("driver:simulated", "connect", "go-on", "settings", "theme", "theme", "theme")
    yield from walker.click("language", "language:es", "language", "language:en", "back", "play")
    yield from walker.play_until("Result")
    yield from walker.click("details", "finish", "done", "settings", "player")


def later_day(walker, files):
    """The screens of a player with 200 sessions, and a session that is left at once."""
    yield from walker.click("understood")
    yield from choose_player(walker, VETERAN)
    yield from walker.click("no", "album", "more", "more", "back", "region:forward", "treasures", "back")
    yield from walker.click("map", "back", "tutorial", "next:", "skip", "play")
    yield from walker.play_until("Playing")
    yield from walker.click("pause", "signal", "go-on", "finish", "done", "settings", "player")


# The last one restores a backup, which leaves none of the players.
WALKS = {walk.__name__: walk for walk in (office, editor, first_day, later_day, records)}


def longest(waits_s, count):
    return [f"  {waits_s[doing]:.2f} s  {doing}" for doing in sorted(waits_s, key=waits_s.get)[::-1][:count]]


if __name__ == "__main__":
    walker = Walker({player.name: player.id for player in open_store().players()})
    name, files = sys.argv[1:]
    walker.run(WALKS[name](walker, Path(files)))
    print(f"The longest standstills in {name}, of {len(walker.waits_s)} steps:")
    print(*longest(walker.waits_s, 3), f"{longest(walker.bar_waits_s, 1)[0]} (with a bar)", sep="\n")
    sys.exit(int(max(walker.waits_s.values()) > STILL_S))
