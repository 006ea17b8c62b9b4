"""One patient, Tester, whose data folders stand for computers."""

from dataclasses import replace

from data_folders import at
from mindspell.game.records.database.store import Store
from mindspell.game.records.players.prescription import Prescriptions
from mindspell.game.records.players.roster import Roster
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, stage
from support import new_session

HEADSET = {"channels": "Pz,Oz", "rate": 64, "noise": 0.3}
LEVELS = "".join(stage("training", ["DOG"], 4, more=f'id = "level-{number}"') for number in range(5))


def config_at(folder, name="Tester"):
    with at(folder):
        config = new_session(folder, "campaign", demo=False, **HEADSET).config
        player = Roster(config.store).find(name)
        return replace(config, player=player, loaded=Prescriptions(config.store, player).load())


def clear_a_level(folder, day, name="Tester"):
    def react(session):
        if any(run.stage == "training" for run in session.runs):
            session.stop()

    with at(folder):
        return play_day(config_at(folder, name), day, react=react)


def patient_at(folder):
    """The computer's store, and Tester."""
    store = Store(folder)
    return store, Roster(store).find("Tester")


def write_profile(folder, minutes=15, name="mornings"):
    """Write or edit the therapist's own profile, as a text editor would."""
    (folder / "profiles").mkdir(parents=True, exist_ok=True)
    text = f'title = "Mornings"\ndaily_minutes = {minutes}\n{LDA}{CALIBRATION}{LEVELS}'
    (folder / f"profiles/{name}.toml").write_text(text, encoding="utf-8")


def dose_at(folder):
    """The minutes that Tester's next session on this computer would last."""
    return config_at(folder).dose().left_s / 60
