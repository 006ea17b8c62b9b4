"""The ring and the spot in whole sessions, and what looking and blinking earn there. All is simulated."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.profiles.loading import load_profile
from mindspell.game.rules.progress.attention import leans_to_attention
from mindspell.game.session.timeline.scenes import Playing, Rest
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, PRESETS, SIX, SIZE, TITLE, games, stage
from support import new_session, read_log, read_table

HEADSET = {"channels": "Fz,Cz,Pz,PO7,PO8,Oz", "rate": 64, "noise": 0.5}
ADAPTIVE = 'controller = { name = "success-rate" }'


@pytest.fixture
def day(home, write):
    """Plays a profile's next day, up to so many runs of training. `session.seen` are its scenes."""

    def day(text, runs=1, **settings):
        config = new_session(home, write("a.toml", text), demo=False).config
        seen = []

        def watch(session):
            if not seen or seen[-1] != session.scene:
                seen.append(session.scene)
            if len(trained(session)) == runs and not isinstance(session.scene, Playing):
                session.stop()

        config = replace(config, headset=configure(SimulatedDriver, HEADSET | settings))
        session = play_day(config, len(config.store.sessions()), react=watch)
        session.seen = seen
        return session

    return day


def trained(session):
    return [run for run in session.runs if run.stage == "training"]


def turns_of(session):
    return [turn for turn in read_log(session.folder, "selection") if "charge" in turn]


@pytest.mark.parametrize("game", SIX)
def test_a_move_fires_as_soon_as_its_ring_is_full(day, game):
    turns = turns_of(day(games(game), noise=0.3))
    assert all((turn["charge"] == 1) == (turn["chosen"] == turn["cue"]) for turn in turns)
    cells = 5 if game == "lighthouse" else 6
    assert 2 * cells <= min(turn["flashes"] for turn in turns) < 5 * cells


def test_the_ring_takes_new_evidence_only_between_repetitions_or_when_it_is_full(day):
    scenes = [
        scene
        for scene in day(games("pairs", minutes=1.5), noise=1).seen
        if getattr(scene, "charge", None) is not None
    ]
    flashes, changes = 0, []
    for before, scene in pairwise(scenes):
        flashes = 0 if scene.phase == "cue" else flashes
        if scene.phase == "flashing" and before.charge != scene.charge != 1:
            changes.append(flashes % 6)
        flashes += bool(scene.lit) and not before.lit
    assert len(changes) > 5 and set(changes) == {0}


def test_a_turn_has_one_try_of_at_most_20_seconds_whatever_the_profile_allows(day):
    text = games("pairs", more="flash_ms = 200\ngap_ms = 200\n").replace(
        "repetitions = 10", "repetitions = 40"
    )
    session = day(text, attention=0)
    onsets_s = {}
    for row in read_table(session.folder / "session_events.tsv"):
        onsets_s.setdefault(int(row["selection"]), []).append(float(row["onset"]))
    lengths_s = [
        max(each) - min(each) for each in (onsets_s[turn["selection"]] for turn in turns_of(session))
    ]
    assert 18 < max(lengths_s) <= 20


def test_a_player_who_stops_attending_gets_a_tip_and_a_rest_and_no_easier_ring(day):
    text = games("pairs", runs=9, training=ADAPTIVE)
    day(text)
    session = day(text, runs=3, attention=0)
    # Luck lets about one idle run in six lean toward attention.
    idle = [run for run in trained(session) if not leans_to_attention(run)]
    assert len(idle) >= 2 and all(run.next_repetitions == run.repetitions for run in idle)
    assert any("may have wandered" in getattr(scene, "notice", "") for scene in session.seen)
    assert any(isinstance(scene, Rest) for scene in session.seen)


@pytest.mark.parametrize(
    ("level", "more", "in_spot"),
    [
        ("pairs", "spot_every = 2\n", [None, True, None]),
        (
            '{ kind = "pairs", title = "Lens", tiers = "pairs", spot = true, flash_ms = 100, gap_ms = 100 }',
            "",
            [True],
        ),
    ],
)
def test_a_profile_or_a_level_sends_games_to_the_spot_where_attending_wins(day, level, more, in_spot):
    session = day(games(level, runs=9, more=more), runs=len(in_spot))
    assert [run.in_spot for run in trained(session)] == in_spot
    assert all(run.stars for run in trained(session))
    pictures = [turn["pictures"] for turn in turns_of(session) if "pictures" in turn]
    targets = [turn["pictures"][turn["cue"]] for turn in turns_of(session) if "pictures" in turn]
    assert {len(set(each.values())) for each in pictures} == {5}
    assert all(first != second for first, second in pairwise(targets))


@pytest.mark.parametrize("name", PRESETS)
def test_each_preset_has_the_spot_within_its_first_games(name):
    assert load_profile(name).profile.spot_every <= 4


def test_who_only_looks_is_sent_to_the_spot_and_earns_nothing_until_they_attend(day):
    text = games("hatchery", runs=9, minutes=2).replace(LDA, "")
    staring = day(text, runs=2, p300=0)
    assert all(run.in_spot for run in trained(staring))
    assert staring.progress.awards == []
    assert day(text, runs=3).progress.stars


def test_a_decoder_that_was_saved_without_the_p300s_own_epochs_goes_on_and_earns_stars(day, home):
    text = games("hatchery", runs=9, minutes=1)
    day(text)
    for path in home.rglob("baselines/*.npz"):
        path.unlink()
    (saved,) = home.rglob("decoders/*.npz")
    arrays = dict(np.load(saved))
    del arrays["flashes.late_epochs"]
    np.savez(saved, **arrays)
    session = day(text, runs=2)
    assert read_log(session.folder, "check")[0]["passed"]
    assert trained(session)[-1].stars


@pytest.mark.slow
def test_a_new_montage_gives_nothing_to_a_player_who_stares(day):
    text = games("hatchery", runs=9, minutes=2).replace(LDA, "")
    awards = day(text, runs=2).progress.awards
    assert awards == day(text, runs=4, p300=0, channels="Fz,Cz,Pz,PO7,PO8,O1").progress.awards != []


@pytest.mark.slow
@pytest.mark.parametrize("honest_at_first", [False, True])
def test_without_an_electrode_at_the_front_blinking_earns_nothing(day, honest_at_first):
    text = games("hatchery", runs=9, minutes=2).replace(LDA, "")
    awards = day(text, runs=2, channels="Cz,Pz,Oz").progress.awards if honest_at_first else []
    assert bool(awards) == honest_at_first
    assert day(text, runs=4, channels="Cz,Pz,Oz", attention=0, cheat="blink").progress.awards == awards


FREE = (
    '{ kind = "speller", title = "Free", board = ["ABC", "DE✓"], flash_ms = 100, gap_ms = 100, '
    "free_spelling = 6 }"
)
DRILLS = {
    "speller": CALIBRATION + stage("training", ["DOGCAT"], 6),
    "forced": "abstain = false\n" + CALIBRATION + stage("training", ["DOGCAT"], 6),
    "peak": stage("training", ["ABCDABCD"], 8, SIZE.replace("}", ', scoring = "peak" }')),
    "free": f'{CALIBRATION}[[stages]]\nkind = "training"\nrepetitions = 6\nlevel = {FREE}\n',
}


@pytest.mark.parametrize("drill", DRILLS)
def test_in_a_drill_looking_chooses_cells_but_only_attending_lights_the_lantern(day, drill):
    staring = day(TITLE + DRILLS[drill], runs=2, p300=0, noise=0.3)
    assert all(run.share_chosen > 0.5 for run in trained(staring))
    assert staring.progress.awards == []
    assert day(TITLE + "reuse_decoder = false\n" + DRILLS[drill], runs=2, noise=0.3).progress.lanterns == 1


@pytest.mark.slow
@pytest.mark.parametrize("person", ["br41n-s1", "guger-s10"])
def test_a_twin_is_held_at_its_edge_and_looking_fills_few_of_its_rings(ask, recordings, person):
    twin = "--set", f"person={recordings / person / 'calibration_eeg.vhdr'}"
    _first, *days = ask("profile", "preview", "child", *twin, "--sessions", 5)["players"]["custom"]
    assert 0.7 <= sum(day["successes"] for day in days) / sum(day["selections"] for day in days) <= 0.88
    assert all(8 < day["longest_turn_seconds"] <= 20 for day in days)
    _first, staring = ask("profile", "preview", "child", *twin, "--later", "p300=0")["players"]["custom"]
    assert staring["accuracy"] <= 0.15
    assert (staring["stars"], staring["runs_won"]) == (0, 0)


@pytest.mark.slow
def test_blinks_that_a_new_decoder_has_learned_to_ignore_do_not_pass_for_the_usual_p300(ask, field):
    twin = "--set", f"person={field / 'muse-s1' / 'calibration_eeg.vhdr'}"
    later = "--later", "attention=0", "--later", "cheat=blink"
    honest, *blinking = ask("profile", "preview", "child", *twin, *later, "--sessions", 3)["players"][
        "custom"
    ]
    assert honest["stars"] > 0
    assert [(day["stars"], day["runs_won"]) for day in blinking] == [(0, 0)] * 2


def test_a_stage_that_asks_for_nothing_lets_an_idle_player_go_on_without_a_lantern(day):
    session = day(games("pairs", "hatchery", training="pass_accuracy = 0"), runs=9, attention=0)
    assert (session.outcome, len(trained(session)), session.progress.awards) == ("completed", 2, [])
