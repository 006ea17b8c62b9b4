"""The headset screen, the form, the fit check and a lost signal, in the real window."""

import json
import os
import secrets
import subprocess

import pylsl
from bench import sets
from desk import AMBER, BUTTON, CUE, NEAR, PANEL, RAISED, RIGHT, go_on
from mindspell.drivers.emulators.cortex_service import CLIENT_SECRET
from mindspell.drivers.emulators.feed import Faults
from mindspell.game.records.store import Store
from profiles import CALIBRATION, TITLE
from support import MINDSPELL, read_log

EMOTIV_TILE, FIRST_FOUND_TILE = (640, 288), (240, 516)


def test_a_headset_is_set_up_checked_lost_and_found_again(desk, home, write, cortex):
    profile = write("one.toml", TITLE + CALIBRATION)
    settings, cortex.launcher.contact[6] = cortex.settings, 1
    given = sets({key: settings[key] for key in ("url", "ca_file")})
    with desk.running("--player", "Tester", "--profile", profile, *given) as game:
        go_on(desk, "01-warning")
        desk.answer("mousemove", *EMOTIV_TILE, "click", 1)
        desk.until(lambda: not desk.find(BUTTON, 0.33, 0.45, least=900), "the form")
        desk.answer("type", settings["client_id"] + "\tmistyped")
        desk.press("Return")
        desk.until(lambda: cortex.launcher.requests, "a request")
        desk.until(lambda: desk.find(AMBER, 0.13, 0.2, least=10), "the refusal")
        desk.shoot("30-form")
        desk.press("Tab", "Delete")
        desk.answer("type", CLIENT_SECRET)
        desk.press("Return")
        desk.until(lambda: desk.find(RIGHT, 0.15, 0.7) and desk.find(NEAR, least=40), "one poor contact")
        desk.shoot("31-fit")
        desk.press("Return")
        desk.until(lambda: not desk.find(RIGHT), "the home screen")

        cortex.faults = Faults(disconnect_after_s=8)
        go_on(desk, "03-home")
        desk.until(lambda: any(home.rglob("session_eeg.eeg")), "the headset")
        cortex.faults, cortex.launcher.refusals = Faults(), {"createSession": -32004}
        desk.until(lambda: desk.find(PANEL, 0.3, 0.45), "the briefing")
        go_on(desk, "04-briefing")
        desk.until(lambda: desk.find(AMBER, 0.33, 0.5, least=20), "the cause of the pause")
        desk.shoot("32-signal-lost")
        cortex.launcher.refusals = {}
        desk.until(lambda: desk.find(BUTTON, 0.58, 0.68), "the countdown")
        desk.shoot("33-signal-back")
        desk.until(lambda: desk.find(CUE), "the repeated selection")
        assert game.poll() is None

    (session,) = Store(home).sessions()
    assert "Cortex" in read_log(session.folder, "signal")[0]["fault"]
    assert Store(home).headsets()["emotiv"] == {key: settings[key] for key in ("client_id", "url", "ca_file")}
    assert not [file for file in home.rglob("*.*") if CLIENT_SECRET.encode() in file.read_bytes()]


def test_a_found_stream_fills_in_its_form(desk, home):
    name = f"test-{secrets.token_hex(4)}"
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo(name, "EEG", 8, 250, "float32", name))
    with desk.running("--player", "Tester"):
        go_on(desk, "01-warning")
        desk.until(lambda: desk.find(RAISED, 0.67, 0.76), "a found device")
        desk.shoot("34-found")
        desk.answer("mousemove", *FIRST_FOUND_TILE, "click", 1)
        desk.until(lambda: not desk.find(BUTTON, 0.67, 0.76), "the form")
        desk.press("Tab", "Tab", "Left")
        desk.shoot("35-lsl-form")
        desk.press("Return")
        desk.until(outlet.have_consumers, "the connection")
    assert Store(home).headsets() == {"lsl": {"name": name, "unit": "nV"}}


def test_the_doctor_names_the_graphics(display):
    output = subprocess.check_output([*MINDSPELL, "doctor", "--json"], env=os.environ | {"DISPLAY": display})
    (graphics,) = (finding for finding in json.loads(output)["findings"] if finding["name"] == "OpenGL")
    assert graphics["ok"]
    assert float(graphics["detail"][:3]) >= 3.3
