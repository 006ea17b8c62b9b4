"""Simulated patients, who take check-ups on the days of their course."""

from dataclasses import replace

from mindspell.drivers.simulated import SimulatedDriver, SimulatedSettings
from mindspell.game.acquisition.headsets import configure
from mindspell.game.clock import VirtualClock
from mindspell.game.records.course.check_ups import CheckUps
from mindspell.game.records.course.course import Course
from mindspell.game.rules.course.change import compare
from mindspell.game.rules.course.check_up import Answered, CheckUp, draw_blocks, response_time
from mindspell.game.session.timeline.headless import FRAME_S, run_headless
from mindspell.game.simulation.demo import Demo, Presser
from mindspell.game.simulation.players import on_day


def date_of(config, day):
    return on_day(config, day).now().date()


def take_check_up(config, day, **settings):
    """The player's own check-up, on this day, with these settings of the simulator."""
    loaded = CheckUps(Course(config.store, config.player)).profile_for(config.loaded.profile)
    headset = configure(SimulatedDriver, {"channels": "Fz,Cz,Pz", "rate": 64} | settings)
    session = Demo(on_day(replace(config, loaded=loaded, headset=headset), day), day, VirtualClock(), FRAME_S)
    run_headless(session)
    assert session.outcome == "completed", session.error
    return session


def pressed_check_up(rng, pictures_a_half=200, **settings):
    """The measures of a check-up that the simulator's presses answer, without a session around it."""
    presser = Presser(SimulatedSettings.model_validate(settings), rng)
    answers = []
    for block in draw_blocks(pictures_a_half, rng):
        for picture in block.pictures:
            delay_s = presser.response_s(picture == block.target)
            answers.append(
                Answered(block.half, picture == block.target, delay_s and response_time([delay_s], 0))
            )
    return CheckUp.of(answers)


def verdicts_of_a_course(rng, pictures_a_half, practice, gain=0, scatter=0.05, **settings):
    """The verdicts half-way and at the end. Half of the `gain` has come by half-way."""
    first_ms = rng.uniform(400, 700)
    times_ms = [
        first_ms * (1 - learned) * (1 - gain * part)
        for learned, part in zip(practice, (0, 0, 0.5, 1), strict=True)
    ]
    taken = [
        pressed_check_up(rng, pictures_a_half, response_ms=each, scatter=scatter, **settings)
        for each in times_ms
    ]
    return [comparison.verdict for comparison in compare(taken)[2:]]
