"""Visits every screen, by mouse alone, and yields each one's name while it is up."""

from datetime import datetime

from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.results import Results, RunMeasures
from mindspell.game.records.store import Store
from mindspell.game.rules.flashing.run import Run
from mindspell.game.rules.progress.history import RunResult
from mindspell.game.rules.progress.journey import Progress
from mindspell.game.session import scenes

LONG_NAME = "Zoë-Élodie Ωμέγα Жар-птица Łąka Nguyễn ß"


def having_lit(home, name, levels):
    """A player who has cleared the campaign's first levels."""
    store = Store(home)
    player = store.player_named(name)
    started = datetime(2025, 12, 5, 10)
    folder = store.new_session_folder(player, started)
    store.begin_session(folder, started, "campaign", "simulated", "simulation")
    store.end_session(folder.name, "completed")
    progress = Progress(load_profile("campaign").profile)
    for number, level in enumerate(list(progress.standings.values())[:levels]):
        while not level.cleared:
            run = Run("training", level.name, level.stage.level.kind, "A", 4, (("A",),))
            stars = (3, 2, 3, 1)[number % 4]
            news = progress.record(RunResult(level.id, level.name, True, 4, 3, started.date(), stars, 1))
            measures = RunMeasures(20, "blend", None)
            Results(store, player, "simulation").add_run(folder.name, run, measures, news.result, news.awards)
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


def first_day(offscreen, home):
    offscreen.start(home)
    offscreen.click("I understand", "New player", "Z", "o", "é ü @", "ë")
    yield "name"
    offscreen.click("OK")
    yield "question"
    offscreen.click("Yes, or not sure")
    yield "doctor"
    offscreen.click("Change my answer", "No, never")
    yield "headsets"
    offscreen.click("Simulated")
    yield "form"
    offscreen.click("keyboard:photodiode_ms", "3", "0", "OK", "Connect")
    offscreen.wait(4)
    yield "fit"
    offscreen.click("Continue")
    yield "map"
    offscreen.click("Settings", "Measure the delay")
    offscreen.until("Delay")
    yield "delay"
    offscreen.click("Measure")
    offscreen.hurry_until(is_a(scenes.DelayGuide))
    yield "delay-measured"
    offscreen.click("Back")
    offscreen.until("Settings")
    yield "settings"
    offscreen.click("Profile")
    yield "profiles"
    offscreen.click("Back", "Play")
    offscreen.until("How to play")
    for number in range(4):
        yield f"tutorial-{number}"
        offscreen.click("Next" if number < 3 else "I am ready")
    yield "calibration-briefing"
    offscreen.hurry_until(phase("cue"))
    yield "cue"
    offscreen.click("pause")
    yield "paused"
    offscreen.hurry_until(lambda scene: getattr(scene, "forecast", None))
    yield "forecast"
    offscreen.hurry_until(is_a(scenes.Briefing))
    yield "size-briefing"
    offscreen.hurry_until(phase("result", 2))
    yield "size-result"
    offscreen.hurry_until(is_a(scenes.RunOver))
    yield "result"
    offscreen.hurry_until(is_a(scenes.Journey))
    yield "lantern-lit"
    offscreen.hurry_until(is_a(scenes.Rest))
    yield "rest"
    offscreen.click("Finish for today")
    yield "summary"
    offscreen.click("Done", "Treasures")
    yield "treasures"


def therapist(offscreen, home):
    """Goes on from the days before, which gave the players their data."""
    offscreen.start(home)
    offscreen.click("I understand")
    yield "who"
    offscreen.click("Therapist")
    yield "caseload"
    offscreen.click("Zoë", "Add a note", "T", "i", "r", "e", "d", "OK")
    yield "player"
    offscreen.click("Seizure question")
    yield "seizure-answer"
    offscreen.click("Back", "Erase")
    yield "erase"
    offscreen.click("Keep", "Back", "PIN")
    yield "pin"
    offscreen.click("Back", "Profiles")
    yield "presets"
    offscreen.click("Child", "M", "i", "n", "e", "OK")
    for tab in ("Sessions", "Levels", "Difficulty", "Advancing", "Before and after", "Look and signal"):
        offscreen.click(tab)
        yield f"editor-{tab.split()[0].lower()}"
    offscreen.click("keyboard:flash_ms", "2", "0", "OK", "keyboard:gap_ms", "2", "0", "OK")
    yield "editor-fault"
    offscreen.click("Levels", "add:3")
    yield "editor-add"


def later_days(offscreen, home):
    having_lit(home, LONG_NAME, 23)
    offscreen.start(home, LONG_NAME, attention=0.9)
    yield "warning"
    offscreen.click("I understand", "No, never")
    yield "map-peaks"
    offscreen.click("Northern lights")
    offscreen.hurry_until(lambda scene: isinstance(scene, scenes.Briefing) and scene.stage.kind == "training")
    yield "checkerboard-briefing"
    offscreen.hurry_until(phase("flashing", 2))
    yield "checkerboard"
    offscreen.hurry_until(phase("result", 3), look=lambda scene: "9")
    yield "wrong"
    offscreen.hurry_until(is_a(scenes.Journey))
    offscreen.click("sheet:back", "The hoard")
    offscreen.hurry_until(phase("flashing", 1))
    yield "pictures"
    offscreen.hurry_until(is_a(scenes.Journey))
    offscreen.click("sheet:back", "sheet:back")
    yield "map-reef"
    offscreen.click("Puffing up")
    offscreen.hurry_until(phase("result", 1))
    yield "smooth"
    offscreen.hurry_until(is_a(scenes.Journey))
    offscreen.click("Next level")
    offscreen.hurry_until(phase("flashing", 5), writing)
    yield "free"
    offscreen.hurry_until(is_a(scenes.RunOver), writing)
    yield "free-result"
    offscreen.hurry_until(is_a(scenes.Finished))
    yield "finale"


def a_weak_signal(offscreen, home):
    having_lit(home, "Weak", 5)
    offscreen.start(home, "Weak", attention=0.4, channels="Fz,Cz,Pz", rate=64)
    offscreen.click("I understand", "No, never", "Play")
    offscreen.hurry_until(lambda scene: getattr(scene, "few_cells", None))
    yield "few-cells-briefing"
    offscreen.hurry_until(phase("flashing"))
    yield "few-cells"
    offscreen.hurry_until(lambda scene: "Once more" in getattr(scene, "notice", ""))
    yield "another-try"
    offscreen.hurry_until(is_a(scenes.RunOver))
    yield "weak-result"


def unread(offscreen, home):
    offscreen.start(home, "Unread", "child", attention=0, channels="Fz,Cz,Pz", rate=64)
    offscreen.click("I understand", "No, never", "Play")
    offscreen.hurry_until(is_a(scenes.Advice))
    yield "advice"
    offscreen.hurry_until(is_a(scenes.RunOver))
    yield "blank-result"
    offscreen.hurry_until(is_a(scenes.Finished))
    yield "unread-summary"


def a_study(offscreen, home):
    offscreen.start(home, "Participant", "noble-2023-random", attention=1, channels="Cz,Pz", rate=128)
    offscreen.click("I understand", "No, never")
    yield "study-home"
    offscreen.click("Play", "keyboard:width_cm", "5", "3", "OK", "Keep")
    yield "viewing"
    offscreen.click("keyboard:distance_cm", "7", "0", "OK", "Keep")
    offscreen.until("Question")
    yield "question-yes-no"
    offscreen.click("No", "Next", "7")
    yield "question-rating"
    offscreen.click("Finish for today")
    yield "leave-study"
    offscreen.click("Leave the study", "Done", "Play")
    yield "resume-study"
    offscreen.click("Resume")
    offscreen.hurry_until(is_a(scenes.DotsBriefing))
    yield "dots-briefing"
    offscreen.hurry_until(lambda scene: getattr(scene, "feedback", None))
    yield "dots"
    offscreen.hurry_until(lambda scene: isinstance(scene, scenes.Asking) and scene.level.title == "Workload")
    offscreen.click("Skip", "Skip", "Skip", "35")
    yield "question-workload"


PARTS = (first_day, later_days, therapist, a_weak_signal, unread, a_study)
