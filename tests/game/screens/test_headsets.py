"""The headset screen, the form, the fit check and a lost signal, in the real window."""

import json
import os
import secrets
import subprocess

import pylsl
from driver_kit import sets
from mindspell.drivers.emulators.cortex_service import CLIENT_SECRET
from mindspell.drivers.emulators.feed import Faults
from mindspell.game.records.store import Store
from profiles import CALIBRATION, TITLE
from support import MINDSPELL, read_log
from x11 import AMBER, CUE, NEAR, RAISED, RIGHT

EMOTIV_TILE, FIRST_FOUND_TILE = (640, 288), (240, 516)


def test_a_headset_is_set_up_checked_lost_and_found_again(desk, home, write, cortex):
    profile = write("one.toml", TITLE + CALIBRATION)
    settings, cortex.launcher.contact[6] = cortex.settings, 1
    given = sets({key: settings[key] for key in ("url", "ca_file")})
    with desk.running("--player", "Tester", "--profile", profile, *given) as game:
        desk.on("Before you play", "Return")
        desk.on("Which headset?")
        desk.xdotool("mousemove", *EMOTIV_TILE, "click", 1)
        desk.on("Emotiv EPOC+")
        desk.xdotool("type", settings["client_id"] + "\tmistyped\r")
        desk.until(lambda: cortex.launcher.requests, "a request")
        desk.until(
            lambda: desk.title == "Emotiv EPOC+" and desk.find(AMBER, 0.13, 0.24, least=10), "the refusal"
        )
        desk.on("Emotiv EPOC+", "Tab", "Delete", shot="30-form")
        desk.xdotool("type", CLIENT_SECRET + "\r")
        desk.until(lambda: desk.find(RIGHT, 0.15, 0.7) and desk.find(NEAR, least=40), "one poor contact")
        desk.on("Fit check", "Return", shot="31-fit")
        desk.on("Map")

        cortex.faults = Faults(disconnect_after_s=6)
        desk.on("Map", "Return")
        desk.on("Briefing")
        cortex.faults, cortex.launcher.refusals = Faults(), {"createSession": -32004}
        desk.on("Briefing", "Return")
        desk.on("Signal lost", shot="32-signal-lost")
        cortex.launcher.refusals = {}
        desk.on("Signal back", shot="33-signal-back")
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
        desk.on("Before you play", "Return")
        desk.on("Which headset?")
        desk.until(lambda: desk.find(RAISED, 0.67, 0.76), "a found device")
        desk.shoot("34-found")
        desk.xdotool("mousemove", *FIRST_FOUND_TILE, "click", 1)
        desk.on("An LSL stream", "Tab", "Tab", "Left")
        desk.on("An LSL stream", "Return", shot="35-lsl-form")
        desk.until(outlet.have_consumers, "the connection")
    assert Store(home).headsets() == {"lsl": {"name": name, "unit": "nV"}}


def test_the_doctor_names_the_graphics(display):
    output = subprocess.check_output([*MINDSPELL, "doctor", "--json"], env=os.environ | {"DISPLAY": display})
    (graphics,) = (finding for finding in json.loads(output)["findings"] if finding["name"] == "OpenGL")
    assert graphics["ok"]
    assert float(graphics["detail"][:3]) >= 3.3
