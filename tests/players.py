"""Simulated people at the campaign."""

from dataclasses import replace

from mindspell.game.simulation.players import SMALL_HEADSET, play_day
from support import new_session


def play_through(config, seed=0, most_days=40):
    """Until every lantern is lit. Returns each day's results."""
    days = []
    while not all(each.lit for each in config.progress().levels):
        assert len(days) < most_days, "The player is stuck."
        session = play_day(config, len(days), seed)
        assert session.outcome == "completed", "The player is stuck."
        days.append([each for each in session.scene.results if each.run.stage == "training"])
    return days


def campaign_config(home, **settings):
    return new_session(home, "campaign", demo=False, **SMALL_HEADSET | settings).config


def changed(config, **keys):
    """The config with these keys of its profile."""
    profile = config.loaded.profile.model_copy(update=keys)
    return replace(config, loaded=replace(config.loaded, profile=profile))
