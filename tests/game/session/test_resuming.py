"""A study that is stopped or cut off goes on as its protocol says."""

from collections import Counter
from dataclasses import replace
from datetime import datetime

import pytest
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.session.resumption import unfinished_study
from mindspell.game.session.timeline.scenes import RunOver
from mindspell.game.simulation.players import attentively, play_day
from mindspell.game.study.cohort import gather
from profiles import CALIBRATION, GATE, LDA, TITLE, dots, stage
from support import new_session, read_log

TODAY = datetime(2026, 1, 1, 10)
STUDY = TITLE + LDA + "study = true\n"
TRAINING = stage("training", ["DOG", "CAT", "FOX"], 6, more='controller.name = "ilc"')


def config_for(home, profile):
    return new_session(home, profile, demo=False, noise=0.3, rate=64, channels="Cz,Pz,Oz").config


def play(config, runs=None, seed=0, look=attentively):
    """Resume if that is on offer, and stop once this many more runs are finished."""

    def react(session):
        if len(session.runs) == runs:
            session.stop()

    earlier = unfinished_study(replace(config, now=lambda: TODAY))
    return play_day(replace(config, resumes=earlier and earlier.folder), 0, seed, look, react)


def played(sessions):
    return [(run.stage, run.target, run.repetitions) for session in sessions for run in session.runs]


def test_finishing_on_the_last_result_completes_the_study(home, write):
    config = config_for(home, write("a.toml", STUDY + CALIBRATION + TRAINING))
    asked = []

    def finish_at_last(session):
        if isinstance(session.scene, RunOver):
            asked.append(session.stopping_cuts_a_study)
            if len(asked) == 3:
                session.stop()

    session = play_day(config, 0, react=finish_at_last)
    assert (asked, session.outcome) == ([True, True, False], "completed")
    assert gather(config.store, None).excluded == {}


def test_a_study_with_a_task_left_is_not_complete_and_resumes_at_that_task(home, write):
    config = config_for(home, write("a.toml", f"{STUDY}after = [{dots()}]\n{CALIBRATION}{TRAINING}"))
    assert play(config, runs=4).outcome == "stopped"
    rest = play(config)
    assert (rest.runs, len(read_log(rest.folder, "trial")), rest.outcome) == ([], 3, "completed")


def test_a_study_stopped_after_every_run_plays_each_run_once_and_counts_as_one_session(home, write):
    stages = stage("calibration", ["CAT", "DOG"], 5) + GATE + TRAINING + stage("after", ["FAX", "CUT"], 4)
    profile = write("a.toml", STUDY + stages)
    whole = play(config_for(home.with_name("other"), profile))
    config = config_for(home, profile)
    parts = [play(config, runs=1, seed=seed) for seed in range(len(whole.runs))]
    assert played(parts) == played([whole])
    assert [part.outcome for part in parts] == ["stopped"] * 7 + ["completed"]
    cohort = gather(config.store, None)
    assert ([sitting.folder for sitting in cohort.sittings], cohort.remarks) == ([parts[-1].folder], [])


def test_a_session_in_which_nothing_was_played_does_not_hide_the_one_to_resume(home, write):
    config = config_for(home, write("a.toml", STUDY + CALIBRATION + TRAINING))
    play(config, runs=2)
    play_day(config, 0, react=lambda session: session.folder and session.stop())
    assert [run.target for run in play(config).runs] == ["CAT", "FOX"]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("blocks_before", [1, 2, 3])
def test_compared_calibrations_get_three_blocks_each_across_a_resume(home, write, seed, blocks_before):
    blocks = stage("training", ["DO"], 2, more="runs = 6\ncompare_calibrations = true")
    alone = stage("calibration", ["CAT"], 5, more='mode = "single-stimulus"')
    config = config_for(home, write("a.toml", STUDY + CALIBRATION + alone + blocks))
    modes = Counter()
    for session in (play(config, runs=2 + blocks_before, seed=seed), play(config, seed=seed + 10)):
        files = SessionFiles(session.folder)
        modes.update(files.decoder_modes[each.decoder] for each in files.selections.values() if each.decoder)
    assert modes == {"ordinary": 6, "single-stimulus": 6}


@pytest.mark.parametrize("runs_before", [2, 3], ids=["before the poor run", "between it and its refit"])
def test_a_poor_run_is_refitted_with_all_the_flashes_across_a_resume(home, write, runs_before):
    training = stage("training", ["DOG", "FAX", "CUT"], 4, more="refit_below = 0.5")
    config = config_for(home, write("a.toml", STUDY + CALIBRATION + training))

    def look(scene):
        return "D" if scene.targets == tuple("FAX") else scene.target

    play(config, runs=runs_before, look=look)
    session = play(config, look=look)
    assert [fit["flashes"] for fit in read_log(session.folder, "fit")] == [3 * 6 * 5 + 3 * 6 * 4]


def test_feedback_goes_on_alternating_across_a_resume(home, write):
    training = stage("training", ["DOG", "CAT"], 2, more='feedback = "alternating"')
    config = config_for(home, write("a.toml", STUDY + CALIBRATION + training))
    selections = [
        each for part in (play(config, runs=2), play(config)) for each in read_log(part.folder, "selection")
    ]
    assert [each["feedback"] for each in selections[3:]] == [True, False, False, True, True, False]
