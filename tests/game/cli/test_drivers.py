import json
import os
import subprocess
import sys
from shutil import copytree

import pytest
from profiles import CALIBRATION, LDA, TITLE, stage
from support import CHECKOUT, MINDSPELL, doc_example

BUILT_IN = {
    "simulated",
    "replay",
    "emotiv",
    "gtec-unicorn",
    "gtec-mobilab",
    "gtec-needaccess",
    "biosemi",
    "biosemi-usb",
    "ant",
    "brainflow",
    "lsl",
}


@pytest.mark.parametrize(
    ("name", "source", "cause"),
    [
        ("no_library", "import vendor_sdk_that_is_absent", "vendor_sdk_that_is_absent"),
        ("exits", "raise SystemExit('no licence')", "no licence"),
        ("no_hook", "print('Welcome!')", "must return subclasses of Driver"),
        ("twin", "from mindspell.drivers.replay import mindspell_drivers", "already offers replay"),
        (
            "too_new",
            "from mindspell.drivers import *\n"
            "class New(Driver): name, api_version = 'new', API_VERSION + 1\n"
            "mindspell_drivers = hookimpl(lambda: [New])",
            "Update Mindspell",
        ),
    ],
)
def test_a_broken_plugin_is_shown_with_its_reason_and_stops_no_other(install, ask, run, name, source, cause):
    install(name, source)
    facts = ask("drivers", "list")
    assert {driver["name"] for driver in facts["drivers"]} == BUILT_IN
    assert [broken["name"] for broken in facts["broken"]] == [name]
    assert cause in run("drivers", "list").stdout
    assert cause in run("drivers", "check", name, status=1).stderr


def test_listing_loads_no_native_library():
    loaded = "print({'brainflow', 'pylsl', 'serial', 'websockets', 'mne', 'scipy'} & sys.modules.keys())"
    code = f"import sys; from mindspell.game.cli.drivers import *; find_drivers(); {loaded}"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_help_and_the_manual_cover_every_declared_setting(ask, run):
    manual = (CHECKOUT / "docs" / "devices.md").read_text(encoding="utf-8")
    for driver in ask("drivers", "list")["drivers"]:
        shown = run("drivers", "list", driver["name"]).stdout
        for setting in driver["settings"]:
            assert setting["description"]
            assert setting["key"] in shown
            assert f"`{setting['key']}`" in manual


def test_the_check_fails_a_driver_with_its_reason(ask):
    facts = ask(
        "drivers", "check", "gtec-mobilab", "--emulated", "--set", "scale=1e-8", "--seconds", 2, status=1
    )
    assert [check["name"] for check in facts["checks"] if not check["passed"]] == ["units"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["ant"], "These have one: emotiv"),
        (["gtec-unicorn", "--rate", 500], "rate is 250, not 500"),
        (["biosemi", "--channels", 999], "2 to 313 channels"),
    ],
)
def test_an_emulator_that_cannot_be_is_refused_with_the_cause(run, arguments, cause):
    assert cause in run("drivers", "emulate", *arguments, status=1).stderr


@pytest.mark.slow
def test_the_example_installs_as_its_own_package_conforms_and_plays_a_level(tmp_path, write):
    source = copytree(CHECKOUT / "docs" / "example-plugin", tmp_path / "source")
    assert len((source / "example_plugin.py").read_text(encoding="utf-8").splitlines()) < 80
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
    ]
    subprocess.run([*pip, "--target", tmp_path / "site", source], check=True, capture_output=True)

    profile = write("one.toml", TITLE + LDA + CALIBRATION + stage("training", ["DOG"], 4))
    vendors_tests = write(
        "test_vendor.py",
        doc_example("vendors.md", "The conformance kit", "python")
        + f"""

def test_a_level(tmp_path):
    from mindspell.drivers.plugins.installed import find_drivers
    from support import simulate
    session = simulate(tmp_path, {str(profile)!r}, driver=find_drivers().named("example"))
    assert (session.outcome, session.runs[-1].spelled) == ("completed", "DOG")
""",
    )
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), str(CHECKOUT / "tests")])
    }
    command = [sys.executable, "-m", "pytest", "-q", vendors_tests]
    result = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert "2 passed" in result.stdout, result.stdout


def test_the_doctor_reports_without_a_display(install, tmp_path):
    folder = install("unwell", "import absent_sdk")
    environment = {key: value for key, value in os.environ.items() if key != "DISPLAY"} | {
        "PYTHONPATH": str(folder)
    }
    findings = json.loads(subprocess.check_output([*MINDSPELL, "doctor", "--json"], env=environment))[
        "findings"
    ]
    problems = {finding["name"]: finding["detail"] for finding in findings if not finding["ok"]}
    assert "absent_sdk" in problems["Plugins"]
    assert {"Python", "OpenGL", "Display rate", "BrainFlow", "LSL"} <= {
        finding["name"] for finding in findings
    }
    assert not {"BrainFlow", "LSL", "Data folder"} & problems.keys()


def test_the_doctor_survives_whatever_fails(ask, monkeypatch):
    def fail(*arguments, **keys):
        raise UnicodeError("odd")

    for name in ("open_window", "load_brainflow", "import_pylsl", "find_drivers", "data_folder"):
        monkeypatch.setattr(f"mindspell.game.cli.doctor.{name}", fail)
    details = [finding["detail"] for finding in ask("doctor")["findings"]]
    assert details.count("UnicodeError: odd") == 5
