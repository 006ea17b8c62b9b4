"""Vendors' files. Formats without a public sample here are written by the tests."""

import struct

import mne
import numpy as np
import pytest
from driver_kit import headset, until
from mindspell.drivers import DriverError
from mindspell.drivers.caps import CAPS
from mindspell.drivers.recording import read_recording
from mindspell.game.acquisition.link import Link
from mindspell.game.clock import real_clock
from support import RECORDINGS, require

FORMATS = RECORDINGS.with_name("formats")
LABELS, RATE_HZ = ["EEG Pz-Ref", "OZ", "T5", "COUNTER"], 100
COUNTS = np.random.default_rng(0).integers(-50, 50, (4, 300))
SAMPLES = {
    "Newtest17-256.bdf": (256, 16, "A16", 60, 33.9),
    "MK2_speedmode4_CMS_not_in_range_battery_charged.bdf": (2048, 32, "Cz", 3, None),
    "test_bdf_stim_channel.bdf": (500, 3, "Cz", 10, None),
    "test.edf": (512, 136, "I8", 6, None),
    "test_utf8_annotations.edf": (200, 10, "sine 50 Hz", 10, 70.7),
    "testbench_NETRAL.edf": (128, 14, "AF4", 62, None),
    "test_CA_208.cnt": (1000, 63, "Oz", 4.025, None),
    "test_CA_208.vhdr": (1000, 63, "Oz", 4.025, None),
    "UnicornRecorder_alpha.csv": (250, 8, "PO8", None, None),
    "eeg3_1.dat": (256, 8, "PO8", None, None),
}


@pytest.fixture
def formats():
    require(FORMATS.is_dir(), f"the vendors' files are not in {FORMATS}")
    return FORMATS


@pytest.mark.parametrize("name", SAMPLES)
def test_a_vendors_file_is_inspected_and_streamed(ask, formats, name):
    rate_hz, count, last, seconds, spread_uv = SAMPLES[name]
    found = ask("inspect", formats / name)
    assert (found["rate"], len(found["channels"]), found["channels"][-1]) == (rate_hz, count, last)
    assert found["seconds"] == seconds or (seconds is None and found["seconds"] > 5)
    assert (
        found["spread_uv"] == pytest.approx(spread_uv, rel=0.03)
        if spread_uv
        else 0.5 < found["spread_uv"] < 500
    )
    link = Link.to(headset("replay", file=formats / name), real_clock)
    try:
        assert len(until(link.read)[0].samples_uv) == count
    finally:
        link.close()


def test_one_recording_reads_alike_in_two_formats(formats, recordings):
    for ours, theirs in (
        (formats / "test_CA_208.cnt", formats / "test_CA_208.vhdr"),
        (formats / "eeg3_2.dat", recordings / "mobilab" / "test_eeg.vhdr"),
    ):
        first, second = read_recording(ours), read_recording(theirs)
        assert (first.info.channels, first.flashes) == (second.info.channels, second.flashes)
        np.testing.assert_allclose(first.samples_uv, second.samples_uv, atol=0.06)
    assert np.median(read_recording(formats / "testbench_NETRAL.edf").samples_uv) == pytest.approx(
        4200, abs=200
    )


def test_bci2000_files_spell_their_text_and_others_say_where_flashes_go(ask, formats):
    assert ask("replay", formats / "eeg3_1.dat", formats / "eeg3_2.dat", "--headless")["selections"] == list(
        "6MK?"
    )
    error = ask("replay", formats / "eeg3_1.dat", formats / "test.edf", "--headless", status=1)["error"]
    assert "has no flashes" in error and "test_events.tsv" in error


def edf(path, units=("uV", "mV", "", "uV")):
    def fields(width, values):
        return "".join(str(value).ljust(width) for value in values)

    header = "0".ljust(168) + "01.01.2600.00.00" + fields(8, [1280]) + " " * 44 + fields(8, [3, 1]) + "4   "
    header += fields(16, LABELS) + " " * 320 + fields(8, units)
    # The second channel is in mV.
    header += fields(8, [-1000, -1, -1000, -1000, 1000, 1, 1000, 1000] + [-1000] * 4 + [1000] * 4)
    header += " " * 320 + fields(8, [RATE_HZ] * 4) + " " * 128
    path.write_bytes(header.encode() + COUNTS.reshape(4, 3, -1).swapaxes(0, 1).astype("<i2").tobytes())


def gdf(path):
    header = (
        b"GDF 1.25" + b"X X".ljust(160) + b"2026010100000000" + struct.pack("<q44xqIII", 1280, 3, 1, 1, 4)
    )
    header += b"".join(label.encode().ljust(16) for label in LABELS) + b" " * 320 + b"uV      " * 4
    header += struct.pack("<8d8q", *[*[-1000] * 4, *[1000] * 4] * 2) + b" " * 320
    header += struct.pack("<8I128x", *[RATE_HZ] * 4, *[3] * 4)
    events = struct.pack("<B3sI", 1, bytes([RATE_HZ, 0, 0]), 0)
    path.write_bytes(header + COUNTS.reshape(4, 3, -1).swapaxes(0, 1).astype("<i2").tobytes() + events)


def fif(path):
    info = mne.create_info(LABELS, RATE_HZ, ["eeg"] * 3 + ["misc"])
    mne.io.RawArray(1e-6 * COUNTS, info, verbose="error").save(path, verbose="error")


def xdf(path):
    def chunk(tag, content):
        return struct.pack("<BIH", 4, len(content) + 2, tag) + content

    channels = "".join(
        f"<channel><label>{label}</label><unit>millivolts</unit></channel>" for label in LABELS
    )
    info = (
        f"<info><name>Cap</name><type>EEG</type><channel_count>4</channel_count><nominal_srate>{RATE_HZ}"
        f"</nominal_srate><channel_format>double64</channel_format><desc><channels>{channels}</channels></desc></info>"
    )
    stream = struct.pack("<I", 1)
    samples = b"".join(
        struct.pack("<B5d", 8, at / RATE_HZ, *values / 1000) for at, values in enumerate(COUNTS.T)
    )
    parts = [(1, b"<info><version>1.0</version></info>"), (2, stream + info.encode())]
    parts += [
        (3, stream + struct.pack("<BI", 4, 300) + samples),
        (6, stream + b"<info><sample_count>300</sample_count></info>"),
    ]
    path.write_bytes(b"XDF:" + b"".join(chunk(*part) for part in parts))


@pytest.mark.parametrize("write_as", [edf, gdf, fif, xdf])
def test_names_units_sensors_and_the_events_table_are_understood(ask, tmp_path, write, write_as):
    write_as(path := tmp_path / f"run_eeg.{write_as.__name__}")
    write("run_events.tsv", "onset;duration;trial_type;selection;cells;cue\n1,5;0,1;target;1;A;A")
    found = read_recording(path)
    assert (found.info.channels, found.others, found.seconds) == (("Pz", "Oz", "P7"), ("COUNTER",), 3)
    np.testing.assert_allclose(found.samples_uv, COUNTS[:3], atol=1e-3)
    assert [flash.onset_s for flash in found.flashes] == [1.5]
    for share in (0.8, 0.3, 0.02):
        write_as(whole := tmp_path / f"{share}_eeg{path.suffix}")
        whole.write_bytes(whole.read_bytes()[: round(share * whole.stat().st_size)])
        assert "cut off" in ask("inspect", whole, status=1)["error"]


@pytest.mark.parametrize(
    "name", ["Newtest17-256.bdf", "test_CA_208.cnt", "UnicornRecorder_alpha.csv", "eeg3_1.dat"]
)
def test_a_vendors_file_that_is_cut_off_is_named(ask, formats, tmp_path, name):
    data = (formats / name).read_bytes()
    for length in (len(data) * 6 // 10 + 1, 200, 0):
        (tmp_path / name).write_bytes(data[:length])
        assert " is cut off: " in ask("inspect", tmp_path / name, status=1)["error"]


@pytest.mark.parametrize(
    ("separator", "point", "header"), [(",", ".", True), (";", ",", True), (",", ".", False)]
)
def test_a_unicorn_csv_reads_however_it_was_saved(write, separator, point, header):
    names = [[f"EEG {number}" for number in range(1, 9)]] * header
    rows = names + [[f"{row}{point}5"] * 8 for row in range(3)]
    found = read_recording(write("a.csv", "".join(separator.join(row) + "\r\n" for row in rows), "utf-8-sig"))
    assert (found.info.channels, found.samples_uv[7].tolist()) == (CAPS["unicorn"], [0.5, 1.5, 2.5])
    rows[-2][0] = "#DIV/0!"
    with pytest.raises(DriverError, match="at sample 2, column 1"):
        read_recording(write("a.csv", "".join(separator.join(row) + "\n" for row in rows)))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("a.edf", "does not begin as one"),
        ("a.dat", "as BCI2000"),
        ("a.cnt", "Neuroscan"),
        ("a.csv", "EEG 1"),
        ("a.mat", ".xdf"),
    ],
)
def test_another_kind_of_file_is_named(ask, write, name, cause):
    assert cause in ask("inspect", write(name, "Some notes. " * 40), status=1)["error"]
