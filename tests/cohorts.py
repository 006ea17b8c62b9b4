"""An effect to plant in a simulated cohort. Workers import it, so it is no part of a test's module."""

from mindspell.game.session.scenes import Playing


def planted(session):
    """Everybody misses half of their target's flashes. The first arm does not from training on, and is then
    a fifth quicker with the dots."""
    loaded, scene = session.setup.loaded, session.scene
    helped = loaded.arm == next(iter(loaded.arms))
    session.respondent.speedup = 0.2 * helped
    if isinstance(scene, Playing):
        trains = any(run.stage == "evaluation" for run in session.runs)
        lapses = int(session.clock() / 0.7) % 2 and not (helped and trains)
        session.gaze = None if lapses else scene.target
