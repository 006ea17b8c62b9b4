"""Visits every screen, by mouse alone, and yields each one's name while it is up."""

from datetime import date, datetime

from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.store import Effort, Store
from mindspell.game.rules.flashing.run import Run
from mindspell.game.rules.progress.journey import PastRun
from mindspell.game.session import scenes

LONG_NAME = "Zoë-Élodie Ωμέγα Жар-птица Łąka Nguyễn ß"


def having_lit(home, name, levels):
    """A player who has cleared the campaign's first levels."""
    store, profile = Store(home), load_profile("campaign").profile
    player = store.player_named(name)
    folder = store.new_session_folder(player, started := datetime(2025, 12, 5, 10))
    store.begin_session(folder, started, "campaign", "simulated", "simulation")
    store.end_session(session := folder.name, "completed")
    for number, stage in enumerate(profile.stages[2 : 2 + levels]):
        for _ in range(stage.run_count):
            run = Run("training", stage.level.title, stage.level.kind, "A", 4, (("A",),))
            past = PastRun(stage.level.title, True, 4, 3, date(2026, 1, 5), (3, 2, 3, 1)[number % 4], 1)
            store.add_run(session, run, Effort(20, "blend", None), past)
    return player


def is_a(kind):
    return lambda scene: isinstance(scene, kind)


def phase(name, marks=0):
    def reached(scene):
        due = isinstance(scene, scenes.Playing) and scene.phase == name and len(scene.marks) >= marks
        return due and (name != "flashing" or scene.target in scene.lit or (scene.lit and not scene.target))

    return reached


def writing(scene):
    return "HIX⌫⭐✓"[min(len(scene.marks), 5)]


def first_day(studio, home):
    studio.start(home)
    yield "question"
    studio.click("Yes, or not sure")
    yield "doctor"
    studio.click("Change my answer", "No, never", "New player", "Z", "o", "é ü @", "ë")
    yield "name"
    studio.click("OK")
    yield "headsets"
    studio.click("Simulated")
    yield "form"
    studio.click("type photodiode_ms", "3", "0", "OK", "Connect")
    studio.wait(4)
    yield "fit"
    studio.click("Continue")
    yield "map"
    studio.click("Settings", "Measure the delay")
    studio.until("Delay")
    yield "delay"
    studio.click("Measure")
    studio.hurry_until(is_a(scenes.DelayGuide))
    yield "delay-measured"
    studio.click("Back")
    studio.until("Settings")
    yield "settings"
    studio.click("Profile")
    yield "profiles"
    studio.click("Back", "Play")
    studio.until("How to play")
    for number in range(4):
        yield f"tutorial-{number}"
        studio.click("Next" if number < 3 else "I am ready")
    yield "calibration-briefing"
    studio.hurry_until(phase("cue"))
    yield "cue"
    studio.click("Pause")
    yield "paused"
    studio.hurry_until(lambda scene: getattr(scene, "forecast", None))
    yield "forecast"
    studio.hurry_until(is_a(scenes.RunOver))
    yield "check-passed"
    studio.click("Continue")
    yield "size-briefing"
    studio.hurry_until(phase("result", 2))
    yield "size-result"
    studio.hurry_until(is_a(scenes.RunOver))
    yield "result"
    studio.hurry_until(is_a(scenes.Journey))
    yield "lantern-lit"
    studio.hurry_until(is_a(scenes.Rest))
    yield "rest"
    studio.click("Finish for today")
    yield "summary"
    studio.click("Done", "Treasures")
    yield "treasures"


def therapist(studio, home):
    """Goes on from the days before, which gave the players their data."""
    studio.start(home)
    studio.click("I understand")
    yield "who"
    studio.click("Therapist")
    yield "caseload"
    studio.click("Zoë", "Add a note", "T", "i", "r", "e", "d", "OK")
    yield "player"
    studio.click("Erase")
    yield "erase"
    studio.click("Keep", "Back", "PIN")
    yield "pin"
    studio.click("Back", "Profiles")
    yield "presets"
    studio.click("Child", "M", "i", "n", "e", "OK")
    for tab in ("Sessions", "Levels", "Difficulty", "Advancing", "Before and after", "Look and signal"):
        studio.click(tab)
        yield f"editor-{tab.split()[0].lower()}"
    studio.click("type Flash, ms", "2", "0", "OK", "type Gap, ms", "2", "0", "OK")
    yield "editor-fault"
    studio.click("Levels", "Add after 3")
    yield "editor-add"


def later_days(studio, home):
    having_lit(home, LONG_NAME, 23)
    studio.start(home, LONG_NAME, attention=0.9)
    yield "warning"
    studio.click("I understand", "No, never")
    yield "map-peaks"
    studio.click("Northern lights")
    studio.hurry_until(lambda scene: isinstance(scene, scenes.Briefing) and scene.stage.kind == "training")
    yield "checkerboard-briefing"
    studio.hurry_until(phase("flashing", 2))
    yield "checkerboard"
    studio.hurry_until(phase("result", 3), look=lambda scene: "9")
    yield "wrong"
    studio.hurry_until(is_a(scenes.Journey))
    studio.click("back", "The hoard")
    studio.hurry_until(phase("flashing", 1))
    yield "pictures"
    studio.hurry_until(is_a(scenes.Journey))
    studio.click("back", "back")
    yield "map-reef"
    studio.click("Puffing up")
    studio.hurry_until(phase("result", 1))
    yield "smooth"
    studio.hurry_until(is_a(scenes.Journey))
    studio.click("Next level")
    studio.hurry_until(phase("flashing", 5), writing)
    yield "free"
    studio.hurry_until(is_a(scenes.RunOver), writing)
    yield "free-result"
    studio.hurry_until(is_a(scenes.Finished))
    yield "finale"


def a_study(studio, home):
    studio.start(home, "Participant", "noble-2023-random", attention=1, channels="Cz,Pz", rate=128)
    studio.click("I understand", "No, never")
    yield "study-home"
    studio.click("Play", "type Width, cm", "5", "3", "OK", "Keep")
    yield "viewing"
    studio.click("type Distance, cm", "7", "0", "OK", "Keep")
    studio.until("Question")
    yield "question-yes-no"
    studio.click("No", "Next", "7")
    yield "question-rating"
    studio.hurry_until(is_a(scenes.DotsBriefing))
    yield "dots-briefing"
    studio.hurry_until(lambda scene: getattr(scene, "feedback", None))
    yield "dots"
    studio.hurry_until(lambda scene: isinstance(scene, scenes.Asking) and scene.level.title == "Workload")
    studio.click("Skip", "Skip", "Skip", "35")
    yield "question-workload"
