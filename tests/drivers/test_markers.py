"""Which of a file's markers are flashes."""

import numpy as np
import pytest
import recording_files as files
from mindspell.drivers.files.signals import Hints
from mindspell.drivers.recording import read_recording
from recording_files import Content

RATE_HZ = 128
SITES = ["Fz", "Cz", "Pz"]
EEG = np.random.default_rng(0).integers(-50, 50, (3, 8 * RATE_HZ))
CODES = "--target-codes", 2, "--nontarget-codes", 1
FLASHES = [(1, "nontarget"), (2, "target"), (3, "nontarget")]


def flashes_in(path, targets="2", nontargets="1", **hints):
    codes = {"targets": tuple(targets.split(",")), "nontargets": tuple(nontargets.split(","))}
    found = read_recording(path, Hints(**codes if targets else {}, **hints))
    return [(round(flash.onset_s, 3), flash.trial_type) for flash in found.flashes]


def held(*codes):
    """A signal with each code for 8 samples, a second apart from 1 s on."""
    values = np.zeros(EEG.shape[1])
    for second, code in enumerate(codes, 1):
        values[second * RATE_HZ :][:8] = code
    return values


def with_signals(**signals):
    return Content([*SITES, *signals], np.vstack([EEG, *signals.values()]))


def with_markers(*codes):
    return Content(SITES, EEG, markers=list(enumerate(codes, 1)))


@pytest.mark.parametrize("prefix", ["", "Stimulus/"])
def test_a_response_is_no_stimulus_of_the_same_number(tmp_path, prefix):
    codes = "Stimulus/1", "Stimulus/2", "Stimulus/1", "Response/1", "Response/2", "Comment/1"
    files.renamed_brainvision(path := tmp_path / "a.vhdr", with_markers(*codes))
    assert flashes_in(path, f"{prefix}2", f"{prefix}1") == FLASHES
    assert flashes_in(path, "Response/2", "Response/1") == [(4, "nontarget"), (5, "target")]


@pytest.mark.parametrize(
    ("nontarget", "target", "other"),
    [("1", "2", "-1"), ("-1", "1", "11"), ("1", "25", "2.5"), ("A-", "A+", "A")],
)
def test_a_sign_or_a_point_makes_another_code(tmp_path, nontarget, target, other):
    files.edf(path := tmp_path / "a.edf", with_markers(nontarget, target, nontarget, other))
    assert flashes_in(path, target, nontarget) == FLASHES


def test_a_code_without_its_type_must_fit_only_one(ask, tmp_path):
    codes = "Left/1", "Response/R  2", "Left/1", "Right/1"
    files.renamed_brainvision(path := tmp_path / "a.vhdr", with_markers(*codes))
    assert "in full: Left/1, Right/1" in ask("inspect", path, *CODES, status=1)["error"]
    assert flashes_in(path, "R2", "left/1") == FLASHES


def test_a_code_may_hold_a_comma(ask, tmp_path):
    files.edf(path := tmp_path / "a.edf", with_markers("row,1", "row, 2", "col,1", "row", "2"))
    assert flashes_in(path, "row,2", "row,1,col,1") == FLASHES
    assert ask("inspect", path, "--target-codes", "row, 2", "--nontarget-codes", "row,1")["flashes"] == 2
    both = ask("inspect", path, "--target-codes", "2,row", "--nontarget-codes", "2.0", status=1)
    assert "must differ, but both name 2" in both["error"]


def two_channels(path):
    files.xdf(path := path.with_suffix(".xdf"), with_markers((9, 1), (1, 2), (2, 3), (1, 4)))
    return path, "Markers:code", "Markers:item", 1


def two_triggers(path):
    files.edf(path := path.with_suffix(".edf"), with_signals(TRG1=held(2, 1), TRG2=held(1, 2, 1)))
    return path, "TRG2", "TRG1", 0


@pytest.mark.parametrize("write_as", [two_channels, two_triggers])
def test_codes_that_fit_two_sources_need_the_users_choice(ask, tmp_path, write_as):
    path, right, wrong, later_s = write_as(tmp_path / "a")
    error = ask("inspect", path, *CODES, status=1)["error"]
    assert all(word in error for word in (right, wrong, "--marker-source"))
    assert flashes_in(path, marker_source=right) == [(at_s + later_s, kind) for at_s, kind in FLASHES]
    assert ask("inspect", path, *CODES, "--marker-source", wrong.lower())["flashes"] == 2
    assert right in ask("inspect", path, *CODES, "--marker-source", "nowhere", status=1)["error"]


def test_sources_that_agree_need_no_choice_and_a_number_names_one(ask, tmp_path):
    files.edf(path := tmp_path / "a.edf", with_signals(TRG1=held(1, 2, 1), TRG2=held(1, 2, 1)))
    assert flashes_in(path) == FLASHES
    assert ask("inspect", path, *CODES, "--marker-source", 5)["marker_source"] == "TRG2"


def test_usual_words_in_two_sources_give_no_flashes_until_one_is_chosen(ask, tmp_path, write):
    files.edf(path := tmp_path / "a.edf", with_markers())
    rows = "1\tstandard\tstandard\n2\ttarget\tstandard\n3\tstandard\ttarget"
    write("a_events.tsv", f"onset\tshown\tanswered\n{rows}")
    assert "--marker-source" in ask("replay", path, path, "--headless", status=1)["error"]
    assert flashes_in(path, "", marker_source="shown") == FLASHES


def test_bits_that_change_a_sample_apart_are_one_code(tmp_path):
    status = held(1, 3, 1, 3)
    status[2 * RATE_HZ] = status[4 * RATE_HZ + 7] = 1
    status[5 * RATE_HZ] = 1
    files.bdf(path := tmp_path / "a.bdf", with_signals(Status=status))
    assert flashes_in(path, "3") == [*FLASHES, (4, "target"), (5, "nontarget")]


@pytest.mark.parametrize(("label", "is_bdf"), [("Status", True), ("TRG", False)])
def test_a_trigger_with_the_eegs_range_keeps_its_codes(tmp_path, label, is_bdf):
    path = tmp_path / ("a.bdf" if is_bdf else "a.edf")
    files.edf(path, with_signals(**{label: held(1, 2, 1)}), is_bdf=is_bdf, physical=3000)
    assert flashes_in(path) == FLASHES


def test_a_trigger_that_was_scaled_with_the_eeg_keeps_its_codes(tmp_path):
    files.edf(path := tmp_path / "a.edf", with_signals(TRG=held(11, 22, 11)), physical=2700)
    assert flashes_in(path) == FLASHES


def test_bci2000s_states_give_flashes_in_another_format(tmp_path):
    files.edf(
        path := tmp_path / "a.edf", with_signals(StimulusCode=held(7, 3, 9), StimulusType=held(0, 1, 0))
    )
    assert flashes_in(path, "") == FLASHES


@pytest.mark.parametrize("is_continuous", [False, True])
def test_a_stream_of_markers_may_declare_a_rate(tmp_path, is_continuous):
    ticks = [(at / RATE_HZ, (int(code),)) for at, code in enumerate(held(1, 2, 1))]
    content = Content(SITES, EEG, markers=ticks) if is_continuous else with_markers((1,), (2,), (1,))
    files.xdf(path := tmp_path / "a.xdf", content, markers_hz=RATE_HZ)
    assert flashes_in(path) == FLASHES


@pytest.mark.parametrize("shift_s", [-400, 400])
def test_markers_outside_the_signal_are_told(ask, tmp_path, shift_s):
    markers = [(1 + shift_s, "1"), (2 + shift_s, "2")]
    files.xdf(path := tmp_path / "a.xdf", Content(SITES, EEG, markers=markers))
    assert "2 of the 2 markers in 'Markers' lie outside" in ask("inspect", path)["warnings"][0]
    assert path.name in ask("replay", path, path, *CODES, "--headless", status=1)["error"]
