"""Simulated patients, who take check-ups on the days of their course."""

from dataclasses import replace

from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.clock import VirtualClock
from mindspell.game.records.course.check_ups import CheckUps
from mindspell.game.records.course.course import Course
from mindspell.game.session.timeline.headless import FRAME_S, run_headless
from mindspell.game.simulation.demo import Demo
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
