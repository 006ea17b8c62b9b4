"""Tables of samples, as spreadsheets, R, NumPy, pandas and home-made recorders save them."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from mindspell.drivers import DriverError
from mindspell.drivers.files.signals import Hints
from mindspell.drivers.recording import read_recording

RATE_HZ = 250
SITES = ("Fz", "Cz", "Pz")
EEG = np.random.default_rng(0).normal(0, 12, (3, 600)).round(2)
CODES = {150: 1, 250: 2, 350: 1}
FLASHES = [(0.6, "nontarget"), (1, "target"), (1.4, "nontarget")]
BY_CODES = Hints(targets=("2",), nontargets=("1",))
AT_RATE = Hints(rate_hz=RATE_HZ)


def timed(number, values):
    return [number / RATE_HZ, *values]


def bare(number, values):
    return values


def text_of(head, row=timed, separator=",", scale=1):
    rows = (row(number, [f"{value:.6g}" for value in values]) for number, values in enumerate(scale * EEG.T))
    return "\n".join([head, *(separator.join(map(str, cells)) for cells in rows), ""])


def dated(form):
    start = datetime(2026, 1, 1, 23, 59, 59, tzinfo=UTC)
    return lambda number, values: [form(start + timedelta(seconds=number / RATE_HZ)), *values]


def assert_is_the_eeg(found):
    assert (found.info.channels, found.info.rate_hz, found.warnings) == (SITES, RATE_HZ, ())
    np.testing.assert_allclose(found.samples_uv, EEG, atol=1e-3)


LAYOUTS = {
    "a quoted label with a comma": text_of('time,"Note, raw",Fz,Cz,Pz', lambda n, v: [n / RATE_HZ, 0, *v]),
    "every cell quoted": text_of('"time";"Fz";"Cz";"Pz"', lambda n, v: map('"{}"'.format, timed(n, v)), ";"),
    "decimal commas": text_of("time;Fz;Cz;Pz", separator=";").replace(".", ","),
    "minus signs": text_of("time,Fz,Cz,Pz").replace("-", "\u2212"),
    "a row of dashes": text_of("time,Fz,Cz,Pz\n-,-,-,-"),
    "tabs": text_of("time\tFz\tCz\tPz", separator="\t"),
    "aligned with spaces": text_of("  time   Fz   Cz   Pz", separator="   "),
    "a commented header": text_of("# made by a script\n# time Fz Cz Pz", separator=" "),
    "a comment under the header": text_of("time,Fz,Cz,Pz\n# eyes open"),
    "a title and empty rows": text_of('My "first run, day 1,,,\n,,,\n\ntime,Fz,Cz,Pz\n,,,'),
    "trailing separators": text_of("time,Fz,Cz,Pz,", lambda n, v: [*timed(n, v), ""]),
    "R's row names": text_of('"time" "Fz" "Cz" "Pz"', lambda n, v: [f'"{n + 1}"', *timed(n, v)], " "),
    "row names that are words": text_of("fs = 250\nFz,Cz,Pz", lambda n, v: [f"s{n}", *v]),
    "pandas' index": text_of(",time,Fz,Cz,Pz", lambda n, v: [n, *timed(n, v)]),
    "an empty first column": text_of("Marker,time,Fz,Cz,Pz", lambda n, v: [CODES.get(n, ""), *timed(n, v)]),
    "a label for markers that never came": text_of("time,Fz,Cz,Pz,Marker"),
    "a counter, and no label for markers": text_of("Rate: 250\nCounter,Fz,Cz,Pz", lambda n, v: [n, *v, 0]),
    "other remarks with numbers": text_of(
        "Bits per sample: 32\nFrame rate: 60\nSample rate: 250\nFz,Cz,Pz", bare
    ),
    "a rate in a cell": text_of("Samples,600\nSampling frequency (Hz),250\nFz,Cz,Pz", bare),
    "two rates": text_of("Accelerometer sample rate: 50\nEEG sample rate: 250\nFz,Cz,Pz", bare),
    "rows of numbers above the header": text_of("Gain,24,24,24\nSerial,7\ntime,Fz,Cz,Pz"),
    "colons in the labels": text_of("time,EEG: Fz,EEG: Cz,EEG: Pz"),
    "pandas' durations": text_of("time,Fz,Cz,Pz", lambda n, v: [f"0 days 00:00:{n / RATE_HZ:09.6f}", *v]),
    "a rate in kHz": text_of("# sfreq=0.25 kHz\nFz,Cz,Pz", bare),
    "milliseconds": text_of("time,Fz,Cz,Pz", lambda n, v: [4 * n, *v]),
    "labelled microseconds": text_of("Time [µs],Fz,Cz,Pz", lambda n, v: [4000 * n, *v]),
    "nanoseconds since 1970": text_of("timestamp,Fz,Cz,Pz", lambda n, v: [17 * 10**17 + 4 * 10**6 * n, *v]),
    "dates with a zone": text_of("time,Fz,Cz,Pz", dated(str)),
    "dates under any label": text_of("when,Fz,Cz,Pz", dated(lambda at: f"{at:%Y-%m-%dT%H:%M:%S.%f}Z")),
    "a clock through midnight": text_of("time,Fz,Cz,Pz", dated(lambda at: f"{at:%H:%M:%S.%f}")),
    "a missing time": text_of("time,Fz,Cz,Pz").replace("\n1.0,", "\nNA,"),
    "mV in the labels": text_of("time,Fz (mV),Cz [mV],Pz_mV", scale=1e-3),
    "V in the labels": text_of("time (s),Fz/V,Cz (V),Pz in volts", scale=1e-6),
    "mV in a remark": text_of("Unit: mV\ntime,Fz,Cz,Pz", scale=1e-3),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_reads_like_a_clean_one(write, layout):
    assert_is_the_eeg(read_recording(write("a.csv", LAYOUTS[layout])))


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_a_table_reads_in_any_usual_encoding(write, encoding, end):
    text = text_of("time,Fz (µV),Cz (µV),Pz (µV)").replace("\n", end)
    assert_is_the_eeg(read_recording(write("a.csv", text, encoding)))


@pytest.mark.parametrize("word", ["NA", "NaN", "#N/A", "null", ""])
@pytest.mark.parametrize("sample", [0, 300])
def test_a_missing_value_is_one_sample_without_a_value(write, word, sample):
    text = text_of("time,Fz,Cz,Pz", lambda n, v: timed(n, [word, word, v[2]] if n == sample else v))
    expected = EEG.copy()
    expected[:2, sample] = np.nan
    np.testing.assert_allclose(read_recording(write("a.csv", text)).samples_uv, expected, atol=1e-3)


def test_a_header_of_numbers_is_no_sample(write):
    found = read_recording(write("a.csv", text_of("time,1,2,3")))
    np.testing.assert_allclose(found.samples_uv, EEG, atol=1e-3)


@pytest.mark.parametrize(
    ("text", "cause", "hints"),
    [
        (text_of("Fz,Cz,Pz"), "4 columns under 3 labels.*--names", Hints(("-", *SITES), RATE_HZ)),
        (
            text_of("time,Left, front,Cz,Pz"),
            "4 columns under 5 labels.*--names",
            Hints(("-", *SITES), RATE_HZ),
        ),
        (text_of("Bits per sample: 32\nFz,Cz,Pz", bare), "--rate", AT_RATE),
        (text_of("fs = 50\nfs = 250\nFz,Cz,Pz", bare), "--rate", AT_RATE),
        (text_of("time,Fz,Cz,Pz", lambda n, v: [n, *v]), "--rate", AT_RATE),
        (text_of("time,Fz,Cz,Pz", lambda n, v: [n / 10, *v]), "--rate", AT_RATE),
        (text_of("time,Fz,Cz,Pz", scale=1e-6), "--unit", Hints(unit="V")),
        (text_of("time,Fz,Cz,Pz", scale=1e-3), "--unit", Hints(unit="mV")),
        (text_of("time,Fz,Cz,Pz", scale=1e3), "--unit", Hints(unit="nV")),
    ],
    ids=[
        "few labels",
        "many labels",
        "no rate",
        "two rates",
        "sample numbers",
        "slow times",
        "V",
        "mV",
        "nV",
    ],
)
def test_an_ambiguous_table_is_refused_with_the_option_that_settles_it(write, text, cause, hints):
    with pytest.raises(DriverError, match=cause):
        read_recording(path := write("a.csv", text))
    assert_is_the_eeg(read_recording(path, hints))


def test_a_row_that_lacks_a_cell_is_named(write):
    text = text_of("time,Fz,Cz,Pz", lambda n, v: timed(n, v[1:] if n == 450 else v))
    with pytest.raises(DriverError, match="line 452: this row has 3 of 4 values"):
        read_recording(write("a.csv", text))


def with_codes(head, cell):
    return text_of(head, lambda number, values: [*timed(number, values), *cell(CODES.get(number))])


WORDS = {1: "Non-Target", 2: "Target", None: ""}


@pytest.mark.parametrize(
    ("text", "hints", "source"),
    [
        (with_codes("time,Fz,Cz,Pz,Marker", lambda code: [WORDS[code]]), Hints(), "Marker"),
        (with_codes("time,Fz,Cz,Pz,kind", lambda code: [WORDS[code] or 0]), Hints(), "kind"),
        (with_codes("time,Fz,Cz,Pz,y", lambda code: [code or 0]), BY_CODES, "y"),
        (with_codes("time,Fz,Cz,Pz", lambda code: [code] if code else []), BY_CODES, "5"),
        (with_codes("time,Fz,Cz,Pz,y,Marker", lambda code: [3 - (code or 3), code or 0]), BY_CODES, "Marker"),
        (with_codes("time,Fz,Cz,Pz,marker_id", lambda code: [code or 0]), BY_CODES, "marker_id"),
    ],
    ids=[
        "words",
        "words under any label",
        "codes under any label",
        "codes without a label",
        "a trigger first",
        "a marker's other label",
    ],
)
def test_a_column_of_markers_gives_the_flashes(write, text, hints, source):
    found = read_recording(write("a.csv", text), hints)
    assert_is_the_eeg(found)
    assert [(flash.onset_s, flash.trial_type) for flash in found.flashes] == FLASHES
    assert found.marker_source == source


@pytest.mark.parametrize("count", [4, 8])
@pytest.mark.parametrize("ending", [[], [1_700_000_000_000]])
def test_an_older_openbci_file_keeps_the_pause_that_its_clock_shows(write, ending, count):
    def row(number, values):
        at = datetime(2026, 1, 1, 9) + timedelta(seconds=number / RATE_HZ + 4 * (number >= 300))
        return [number % 256, *(3 * values)[:count], values[0], 0, 0, f"{at:%H:%M:%S.%f}"[:-3], *ending]

    found = read_recording(
        write("a.txt", text_of("%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz", row, ", "))
    )
    assert (len(found.info.channels), found.seconds) == (count, 6.4)
    assert [(event.onset_s, event.trial_type) for event in found.events] == [(5.2, "boundary")]


def test_a_sparse_column_beside_numbered_electrodes_is_none_of_them(write):
    found = read_recording(
        write("a.csv", with_codes("time,Ch1,Ch2,Ch3,y", lambda code: [code or ""])), BY_CODES
    )
    assert (found.info.channels, len(found.flashes)) == (("Ch1", "Ch2", "Ch3"), 3)


def test_inspect_says_which_column_it_took_for_what(ask, run, write):
    def row(number, values):
        return [number + 1, 4 * number, *values, 80, WORDS[CODES.get(number)]]

    path = write("a.csv", text_of("time,Fz (mV),Cz (mV),T5 (mV),Battery,kind", row, scale=1e-3))
    assert [tuple(column.values()) for column in ask("inspect", path)["columns"]] == [
        ("Row number", "unused", "", None),
        ("time", "time", "ms", None),
        ("Fz", "eeg", "mV", "Fz"),
        ("Cz", "eeg", "mV", "Cz"),
        ("T5", "eeg", "mV", "P7"),
        ("Battery", "unused", "", None),
        ("kind", "markers", "", None),
    ]
    assert {
        "Taken for time in ms: 2 time",
        "Taken for EEG in mV: 3 Fz, 4 Cz, 5 T5",
        "Flashes: 3, of which 1 are targets, from kind",
    } <= set(run("inspect", path).stdout.splitlines())


def test_names_that_take_the_row_numbers_for_an_electrode_are_doubted(ask, write):
    path = write("a.csv", text_of("Fz,Cz,Pz", lambda number, values: [number, *values]))
    (warning,) = ask("inspect", path, "--rate", RATE_HZ, "--names", "Fz,Cz,Pz")["warnings"]
    assert "counter or a marker does: Fz." in warning
