"""Whatever a player and a therapist do, in any order, nothing that was earned or finished goes away."""

import shutil
import tempfile
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from mindspell.game.profiles.editing import Draft
from mindspell.game.records.database.recovery import recover
from mindspell.game.session.resumption import unfinished_study
from mindspell.game.session.timeline.scenes import Playing, RunOver
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, SIZE, SPELLER, TITLE, stage
from support import new_session, read_log

# Each stage has words of its own, by which the test knows it whatever it is called and wherever it stands.
LEVELS = (
    stage("training", ["DO"], 3, more='world = { title = "Isle" }')
    + stage("training", ["AB"], 3, SIZE)
    + stage("training", ["CA"], 3)
    + stage("training", ["FO"], 3, SPELLER.replace("Small", "Last"))
)
PROFILE = TITLE + LDA + "daily_minutes = 1\ntraining.step_back_after = 1\n" + CALIBRATION + LEVELS
STUDY = TITLE + LDA + "study = true\n" + CALIBRATION + stage("training", ["DO", "CA", "FO"], 2)
ENDINGS = st.sampled_from(["stop", "crash", "play on"])
STEPS = st.integers(1, 900)


class Clinic(RuleBasedStateMachine):
    """One player. The test notes what their screens show, and expects to find all of it again."""

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.home = self.folder / "home"
        self.profile = self.folder / "profile-0.toml"
        self.profile.write_text(PROFILE, encoding="utf-8")
        (self.folder / "study.toml").write_text(STUDY, encoding="utf-8")
        self.day = 0
        self.edits = 0
        self.lit = set()
        self.stars = {}
        self.badges = set()
        self.selections = 0
        self.study_runs = []

    def teardown(self):
        shutil.rmtree(self.folder)

    def config(self, profile):
        config = new_session(self.home, profile, demo=False, noise=0.3, rate=64, channels="Cz,Pz").config
        return replace(config, now=lambda: datetime(2026, 1, 1, 10) + timedelta(days=self.day))

    def sit(self, config, ending, steps, attends=True):
        """Play a session, and return the results that the player saw before its end."""
        at_the_crash = self.folder / "crash"
        seen = []
        count = iter(range(10**6))

        def react(session):
            scene = session.scene
            if isinstance(scene, RunOver) and scene.run.stage == "training" and scene not in seen:
                seen.append(scene)
            if ending != "play on" and next(count) == steps and not session.outcome:
                if ending == "crash":
                    shutil.copytree(self.home, at_the_crash)
                session.stop()

        def look(scene: Playing):
            return scene.target if attends or len(scene.targets) != 2 else None

        session = play_day(config, self.day, self.selections, look, react)
        assert session.outcome != "failed", session.error
        if at_the_crash.exists():
            shutil.rmtree(self.home)
            at_the_crash.rename(self.home)
            recover(self.config(self.profile).store)
        self.selections += sum(len(result.run.target) for result in seen)
        return seen

    @initialize()
    def first_day(self):
        self.play("stop", 700, attends=True, next_day=False)

    @rule(ending=ENDINGS, steps=STEPS, attends=st.booleans(), next_day=st.booleans())
    def play(self, ending, steps, attends, next_day):
        self.day += next_day
        for result in self.sit(self.config(self.profile), ending, steps, attends):
            word = result.run.target
            assert not (result.lit and word in self.lit), "A lantern was lit twice, so it had gone out."
            if result.lit:
                self.lit.add(word)
            self.stars[word] = max(self.stars.get(word, 0), result.reward.stars)
            self.badges |= set(result.badges)

    @rule(ending=ENDINGS, steps=STEPS)
    def take_part_in_the_study(self, ending, steps):
        config = self.config(self.folder / "study.toml")
        earlier = unfinished_study(config)
        if not earlier:
            self.study_runs = []
        seen = self.sit(replace(config, resumes=earlier and earlier.folder), ending, steps)
        self.study_runs += [result.run.target for result in seen]
        assert len(set(self.study_runs)) == len(self.study_runs), "A finished run was asked for again."

    def edit(self, change):
        draft = Draft(str(self.profile))
        change(draft)
        draft.save(self.profile, replace=True)

    @rule(wins=st.integers(1, 4))
    def change_the_wins(self, wins):
        self.edit(lambda draft: draft.set("training.runs", wins))

    @rule(name=st.sampled_from(["fixed", "ilc", "success-rate"]))
    def change_the_controller(self, name):
        self.edit(lambda draft: draft.set("training.controller.name", name))

    @rule(place=st.integers(0, 2))
    def move_a_level(self, place):
        self.edit(lambda draft: draft.swap_stages(1 + place % (len(draft.stages) - 2)))

    @precondition(lambda self: len(Draft(str(self.profile)).stages) > 3)
    @rule(place=st.integers(0, 3))
    def remove_a_level(self, place):
        self.edit(lambda draft: draft.remove_stage(1 + place % (len(draft.stages) - 1)))

    @rule(title=st.sampled_from(["Grow", "Last", "Isle", "Test"]))
    def rename(self, title):
        text = self.profile.read_text(encoding="utf-8")
        self.profile.write_text(text.replace(f'title = "{title}', f'title = "{title}+'), encoding="utf-8")

    @rule()
    def copy_the_profile(self):
        self.edits += 1
        self.profile = shutil.copy(self.profile, self.folder / f"profile-{self.edits}.toml")

    @invariant()
    def all_that_was_seen_is_still_there(self):
        config = self.config(self.profile)
        progress = config.progress()
        for level in progress.standings.values():
            (word,) = level.stage.words
            assert level.lit or word not in self.lit
            assert level.stars >= self.stars.get(word, 0)
        assert progress.stars >= sum(self.stars.values())
        assert self.badges <= set(progress.awards) & set(progress.badges)
        sessions = config.store.sessions()
        assert sum(session.selections for session in sessions) >= self.selections
        for session in sessions:
            logged = [run for run in read_log(session.folder, "run") if run["stage"] == "training"]
            assert session.outcome and session.selections == sum(len(run["target"]) for run in logged)


TestClinic = pytest.mark.slow(Clinic.TestCase)
TestClinic.settings = settings(
    max_examples=12, stateful_step_count=12, deadline=None, derandomize=True, database=None
)
