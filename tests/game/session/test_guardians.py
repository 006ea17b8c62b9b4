"""Guardians and Lighthouse in whole sessions, with simulated players who go by the pictures alone."""

from itertools import groupby, pairwise

import numpy as np
import pytest
from mindspell.game.session.timeline.scenes import Choosing, GuardianAppears, Playing
from mindspell.game.simulation.players import play_day
from profiles import LDA, games
from support import new_session, read_log, read_table

HEADSET = {"channels": "Fz,Cz,Pz,Oz", "rate": 64, "noise": 0.5}


@pytest.fixture
def play(home, write):
    """Plays the first lantern's own game, once unless more runs are asked for. `seen` are the scenes."""

    def play(text, look=lambda scene: scene.suggested, runs=1, **settings):
        config = new_session(
            home, write("a.toml", text.replace(LDA, "")), demo=False, **HEADSET | settings
        ).config
        seen = []

        def watch(session):
            seen.extend([session.scene] * (not seen or seen[-1] != session.scene))
            if len(session.progress.history.runs) == runs:
                session.stop()
            elif isinstance(session.scene, Choosing):
                session.answer(session.scene, session.scene.offers[0].level.game)

        session = play_day(config, 0, look=look, react=watch)
        session.seen = seen
        return session

    return play


def guarded(guardian, **keys):
    return games("pairs", minutes=2, **keys) + f'guardian = "{guardian}"\n'


def flashes_by_turn(session):
    flashes = [each for each in session.seen if isinstance(each, Playing) and each.lit and each.look.spot]
    return [list(turn) for _marks, turn in groupby(flashes, lambda scene: len(scene.marks))]


def counting(is_mine):
    """A player who responds to the pictures that they take for their own, given the turn's first cue."""
    cues = {}

    def look(scene):
        if not scene.look.spot:
            return scene.suggested
        cue = cues.setdefault(len(scene.marks_before), scene.look.spot[scene.targets[-1]])
        return scene.lit[0] if scene.lit and is_mine(scene.picture, cue) else ""

    return look


@pytest.mark.parametrize("guardian", ["fox", "octopus", "bat", "sloth"])
def test_a_guardian_is_introduced_and_beaten_within_20_seconds_a_turn(play, guardian):
    session = play(guarded(guardian))
    (run,) = session.progress.history.runs
    assert GuardianAppears(guardian) in session.seen
    assert (run.guardian, run.in_spot, run.cleared) == (guardian, True, True)
    assert session.parts.runs.player.turns.counts.longest_flashing_s <= 20
    assert read_log(session.folder, "run")[-1]["guardian"] == guardian
    assert run.amplitude is None and not read_log(session.folder, "decision")


def test_only_the_run_that_can_light_the_lantern_has_the_guardian(play):
    session = play(guarded("bat", runs=2), runs=2)
    assert [run.guardian for run in session.progress.history.runs] == [None, "bat"]


def test_with_a_long_wait_one_picture_in_seven_or_fewer_is_the_target_and_none_comes_twice_running(play):
    turns = flashes_by_turn(play(guarded("sloth")))
    assert np.mean([scene.target in scene.lit for turn in turns for scene in turn]) < 1 / 6.5
    assert all(first.picture != second.picture for turn in turns for first, second in pairwise(turn))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("guardian", "mistake"),
    [
        ("fox", lambda picture, cue: picture.split("-")[0] == cue[0].split("-")[0]),
        ("octopus", lambda picture, cue: picture in cue),
        ("bat", lambda picture, cue: picture == cue[0]),
    ],
    ids=["goes by the colour", "misses the signal", "counts only one"],
)
def test_a_player_who_ignores_the_rule_shows_far_less_attention(play, home, guardian, mistake):
    ignoring = play(guarded(guardian), counting(mistake), noise=1).progress.history.runs[0]
    home.rename(home.with_name("other"))
    heeding = play(guarded(guardian), noise=1).progress.history.runs[0]
    assert ignoring.p300_d_prime < 0.75 * heeding.p300_d_prime


@pytest.mark.slow
@pytest.mark.parametrize("text", [guarded("wolf"), guarded("sloth"), games("lighthouse")], ids=str.__len__)
def test_staring_into_the_lens_earns_nothing(play, text):
    session = play(text, lambda scene: "" if scene.look.spot else scene.suggested, runs=3)
    assert len(session.progress.history.runs) == 3 and session.progress.awards == []


def test_in_lighthouse_one_pick_is_followed_by_45_to_90_seconds_of_counting_the_same_boat(play):
    session = play(games("lighthouse", minutes=3, runs=2), runs=2, noise=1)
    scenes = [
        scene for scene in session.seen if isinstance(scene, Playing) and scene.look.game == "lighthouse"
    ]
    turns = [each["selection"] for each in read_log(session.folder, "selection") if "pictures" in each]
    onsets_s = {}
    for row in read_table(session.folder / "session_events.tsv"):
        onsets_s.setdefault(int(row["selection"]), []).append(float(row["onset"]))
    results = [scene for scene in scenes if scene.phase == "result"]
    ends = [number for number, scene in enumerate(results) if scene.after and scene.after.ending]
    for before, last in pairwise([-1, *ends]):
        watch = results[before + 1 : last + 1]
        assert 45 <= onsets_s[turns[last]][-1] - onsets_s[turns[before + 1]][0] <= 90
        assert len({scene.look.spot[scene.targets[-1]] for scene in watch}) == 1
        assert not watch[0].goes_on and watch[-1].goes_on
    assert len(ends) > 2
