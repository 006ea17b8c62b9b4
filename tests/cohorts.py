"""An effect to plant in a simulated cohort. Workers import it, so it is no part of a test's module."""

from mindspell.game.session.timeline.scenes import Briefing


def planted(session):
    """The first arm's responses are twice as large from training on, and it is then a fifth quicker
    with the dots."""
    loaded = session.config.loaded
    if loaded.arm == next(iter(loaded.arms)) and session.runs and not session.outcome:
        session.policy.respondent.speedup = 0.2
        if isinstance(session.scene, Briefing) and session.scene.stage.kind == "training":
            session.link._connection._driver._head._size = 2 * session.config.headset.settings.attention
