"""The lesson on the ring, the tips after fizzles, and the counting question's chest. All is simulated."""

from dataclasses import replace

import pytest
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.session.timeline.scenes import Choosing, Counting, Playing, RunOver, WorldBegins
from mindspell.game.simulation.players import attentively, play_day
from profiles import LDA, games
from support import new_session, read_log

HEADSET = {"channels": "Fz,Cz,Pz,PO7,PO8,Oz", "rate": 64, "noise": 0.5}


@pytest.fixture
def day(home):
    """Plays a profile's next day up to its first result. `session.seen` are its scenes."""

    def day(profile, look=attentively, react=lambda session: None, **settings):
        config = new_session(home, profile, demo=False).config
        seen = []

        def watch(session):
            seen.extend([session.scene] * (not seen or seen[-1] != session.scene))
            react(session)
            if isinstance(session.scene, RunOver):
                session.stop()

        config = replace(config, headset=configure(SimulatedDriver, HEADSET | settings))
        session = play_day(config, len(config.store.sessions()), look=look, react=watch)
        session.seen = seen
        return session

    return day


def in_game(game, scenes):
    return [scene for scene in scenes if isinstance(scene, Playing) and scene.look.game == game]


@pytest.mark.parametrize("preset", ["child", "standard"])
def test_after_the_first_waking_the_ring_sinks_and_fills_and_then_comes_the_story(day, preset):
    session = day(preset)
    order = [getattr(getattr(scene, "look", None), "game", type(scene)) for scene in session.seen]
    kinds = [kind for kind in dict.fromkeys(order) if kind in ("waking", "lesson", WorldBegins, Choosing)]
    assert kinds == ["waking", "lesson", WorldBegins, Choosing]
    away = [scene.charge for scene in in_game("lesson", session.seen) if scene.state.looks_away]
    assert away[0] > 0.5 > 0.25 > away[-1]
    assert in_game("lesson", session.seen)[-1].charge == 1
    taught = {each["selection"] for each in read_log(session.folder, "aside")}
    assert len(taught) == 2 and not taught & {
        each["selection"] for each in read_log(session.folder, "selection")
    }
    assert not in_game("lesson", day(preset).seen)


def test_the_first_result_has_one_thing_one_badge_and_no_quest(day):
    result = day("child").scene.results[-1]
    assert [prize.kind for prize in result.prizes].count("thing") == 1
    assert (len(result.badges), result.visitor) == (1, None)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"attention": 0}, "Your eyes may have wandered"),
        ({"p300": 0}, "Looking is not enough"),
        pytest.param({"attention": 0, "cheat": "blink"}, "Blinks ", marks=pytest.mark.slow),
        pytest.param({"attention": 0, "noise": 1.5}, "The signal is noisy", marks=pytest.mark.slow),
    ],
)
def test_two_fizzles_bring_a_tip_that_fits_what_happened(home, write, settings, words):
    text = games("pairs", runs=9, minutes=2).replace(LDA, "")
    config = new_session(home, write("a.toml", text), demo=False, **HEADSET).config
    play_day(config, 0, react=lambda session: session.progress.history.runs and session.stop())
    seen = []

    def watch(session):
        seen.append(session.scene)
        if isinstance(session.scene, RunOver):
            session.stop()

    play_day(replace(config, headset=configure(SimulatedDriver, HEADSET | settings)), 1, react=watch)
    cues = {len(scene.marks): scene.notice for scene in seen if getattr(scene, "phase", "") == "cue"}
    (result,) = {scene for scene in seen if isinstance(scene, RunOver)}
    assert words in cues[2] and words in result.tip


@pytest.mark.parametrize("is_right", [True, False])
def test_the_counting_question_follows_a_moves_result_and_a_right_answer_gives_stars(day, write, is_right):
    flashes = []

    def answer(session):
        scene = session.scene
        if isinstance(scene, Playing) and scene.phase == "cue":
            flashes.clear()
        elif isinstance(scene, Playing) and scene.lit:
            flashes.extend(scene.lit * (flashes[-1:] != [scene.lit[0]]))
            answer.target = scene.target
        elif isinstance(scene, Counting) and scene.target_flashes is None:
            session.answer(scene, flashes.count(answer.target) + (not is_right))

    session = day(write("a.toml", games("pairs", minutes=2, more="count_every = 4\n")), react=answer)
    questions = [
        at for at, scene in enumerate(session.seen) if isinstance(scene, Counting) and not scene.given
    ]
    assert questions and all(session.seen[at - 1].after for at in questions)
    progress = session.progress
    assert progress.stars_earned - progress.history.runs[0].stars == 2 * len(questions) * is_right
