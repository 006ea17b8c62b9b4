"""Choosing without hands, in whole simulated sessions in which nothing is ever pressed."""

import pytest
from mindspell.game.rules.flashing.board import UNDO
from mindspell.game.session.timeline.headless import run_headless
from mindspell.game.session.timeline.scenes import Playing, Rest
from profiles import LDA, SIX, games
from support import new_session, read_log, read_table

HEADSET = {"channels": "Fz,Cz,Pz,Oz", "rate": 64, "noise": 0.4}


@pytest.fixture
def play(home, write):
    def play(look, *levels, runs=1, more="", last="", **settings):
        text = games(*levels, runs=runs, minutes=1.5, more=f"hands_free = true\n{more}").replace(LDA, "")
        session = new_session(home, write("a.toml", text + last), demo=False, **HEADSET | settings)
        session.seen = set()

        def watch():
            scene = session.scene
            session.seen.add(type(scene))
            if isinstance(scene, Playing):
                session.gaze = scene.suggested if scene.look.game == "waking" else look(scene)
            assert session.clock() < 3600, f"It waits for a hand at {scene}."
            if len(session.progress.history.runs) == runs * len(levels):
                session.stop()

        run_headless(session, watch)
        return session

    return play


def own_game(scene):
    return scene.options[0] if scene.look.game == "game_choice" else scene.suggested


@pytest.mark.slow
def test_every_game_is_chosen_and_played_without_any_input(play):
    session = play(own_game, *SIX, more="count_every = 2\nbreak_every_minutes = 2\n")
    assert Rest in session.seen
    assert {run.game for run in session.progress.history.runs} == set(SIX)


@pytest.mark.parametrize("guardian", ["shark", "bear"])
def test_a_slow_pick_before_a_guardian_is_not_under_its_rules(play, guardian):
    def look(scene):
        is_slow = scene.is_picking and scene.look.game != "game_choice"
        return None if is_slow else own_game(scene)

    (run,) = play(look, "hatchery", last=f'guardian = "{guardian}"\n').progress.history.runs
    assert run.guardian == guardian and run.right


def test_the_player_and_not_the_game_chooses_the_game_and_each_move_among_three_or_four(play):
    wanted, counts = {}, set()

    def look(scene):
        if not scene.is_picking:
            return scene.suggested
        counts.add(len(scene.options))
        choice = next(cell for cell in reversed(scene.options) if cell not in (scene.suggested, UNDO))
        wanted[scene.look.game, len(scene.marks)] = choice
        return choice

    (run,) = play(look, "hatchery").progress.history.runs
    assert run.game == "lantern-trail" and counts == {3, 4}
    assert run.target == "".join(cell for (game, _turn), cell in wanted.items() if game == run.game)


@pytest.mark.parametrize("more", ["", "spot_every = 1\n"], ids=["board", "spot"])
def test_counting_the_arrow_takes_a_choice_back_and_costs_no_turn(play, more):
    first = []

    def look(scene):
        if scene.is_picking or scene.marks:
            return own_game(scene)
        first.extend([scene.targets[0]] * (not first))
        return UNDO if scene.targets[0] == first[0] else scene.suggested

    session = play(look, "hatchery", more=more)
    (run,) = session.progress.history.runs
    assert [each["cause"] for each in read_log(session.folder, "abandoned")] == ["taken-back"]
    assert run.spelled[0] == run.target[0] != first[0]


def test_the_wrong_game_can_be_left_before_its_first_move(play):
    def look(scene):
        return UNDO if scene.look.game == "hatchery" else scene.suggested

    session = play(look, "hatchery")
    assert [run.game for run in session.progress.history.runs] == ["word-spells"]


def test_a_pick_has_no_labels_and_without_its_ring_earns_and_teaches_nothing(play):
    session = play(lambda scene: own_game(scene) if scene.is_picking else None, "hatchery", runs=2)
    picks = {each["selection"] for each in read_log(session.folder, "aside") if each["chosen"]}
    rows = [
        row for row in read_table(session.folder / "session_events.tsv") if int(row["selection"]) in picks
    ]
    assert len(picks) > 8 and {(row["trial_type"], row["cue"]) for row in rows} == {("unknown", "n/a")}
    assert session.progress.awards == [] and len(read_log(session.folder, "fit")) == 1
