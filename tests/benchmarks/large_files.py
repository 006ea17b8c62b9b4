"""The peak memory of `inspect` and `replay` on two hours of 64 channels, and the refusal past the limit.

Name formats to run only those, as in `python -m tests.benchmarks.large_files vhdr csv`.
"""

import json
import os
import struct
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from mindspell.drivers.caps import CAPS
from mindspell.drivers.files.limits import MOST_VALUES

SECONDS, MOST_MB = 7200, 2000
LABELS = CAPS["biosemi64"]
FLASH_S, TARGET_EVERY, SELECTION = 0.25, 6, 120


def seconds_of(rate_hz):
    """Each second's whole µV, shaped (channels, samples): noise, and a P300 after each target."""
    rng = np.random.default_rng(0)
    is_target = targets()
    wave = 6 * np.exp(-0.5 * ((np.arange(rate_hz) / rate_hz - 0.35) / 0.06) ** 2)
    response = np.zeros((SECONDS + 1) * rate_hz, np.float32)
    for flash in np.flatnonzero(is_target):
        response[round(flash * FLASH_S * rate_hz) :][:rate_hz] += wave
    pattern = np.linspace(0, 0.5, len(LABELS))[:, None]
    for second in range(SECONDS):
        noise = 15 * rng.standard_normal((len(LABELS), rate_hz), np.float32)
        yield np.rint(noise + pattern * response[second * rate_hz :][:rate_hz])


def targets():
    return np.random.default_rng(1).random(round((SECONDS - 2) / FLASH_S)) < 1 / TARGET_EVERY


def write_events(path):
    kinds = np.where(targets(), "target", "nontarget")
    rows = [f"{at * FLASH_S}\t0.1\t{kind}\t{at // SELECTION + 1}\tn/a\tn/a" for at, kind in enumerate(kinds)]
    path.write_text("\n".join(["onset\tduration\ttrial_type\tselection\tcells\tcue", *rows]))


def write_vhdr(path, rate_hz):
    channels = "".join(f"Ch{number}={label},,1,µV\n" for number, label in enumerate(LABELS, 1))
    path.write_text(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nCodepage=UTF-8\n"
        f"DataFile={path.stem}.eeg\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n"
        f"NumberOfChannels={len(LABELS)}\nSamplingInterval={1e6 / rate_hz}\n"
        f"[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\n{channels}",
        encoding="utf-8",
    )
    with path.with_suffix(".eeg").open("wb") as file:
        file.writelines(second.T.astype("<f4").tobytes() for second in seconds_of(rate_hz))


def write_edf(path, rate_hz):
    count = len(LABELS)
    header = f"{0:<168}01.01.2600.00.00{256 * (count + 1):<52}{SECONDS:<8}{1:<8}{count:<4}"
    header += "".join(f"{label:<16}" for label in LABELS) + " " * 80 * count
    header += "".join(f"{value:<8}" * count for value in ("uV", -30000, 30000, -30000, 30000))
    header += " " * 80 * count + f"{rate_hz:<8}" * count + " " * 32 * count
    with path.open("wb") as file:
        file.write(header.encode())
        file.writelines(second.astype("<i2").tobytes() for second in seconds_of(rate_hz))


def write_csv(path, rate_hz):
    with path.open("w") as file:
        file.write(",".join(["time", *LABELS]) + "\n")
        for start_s, second in enumerate(seconds_of(rate_hz)):
            rows = np.column_stack([start_s + np.arange(rate_hz) / rate_hz, second.T])
            np.savetxt(file, rows, ["%.4f"] + ["%d"] * len(LABELS), ",")


def write_xdf(path, rate_hz):
    def chunk(tag, data):
        return struct.pack("<BIHI", 4, len(data) + 6, tag, 1) + data

    channels = "".join(f"<channel><label>{label}</label></channel>" for label in LABELS)
    described = (
        f"<info><name>amp</name><type>EEG</type><channel_count>{len(LABELS)}</channel_count>"
        f"<nominal_srate>{rate_hz}</nominal_srate><channel_format>float32</channel_format>"
        f"<desc><channels>{channels}</channels></desc></info>"
    )
    rows = np.zeros(rate_hz, [("size", "u1"), ("stamp", "<f8"), ("values", "<f4", len(LABELS))])
    rows["size"] = 8
    with path.open("wb") as file:
        file.write(b"XDF:" + chunk(2, described.encode()))
        for start_s, second in enumerate(seconds_of(rate_hz)):
            rows["stamp"], rows["values"] = start_s + np.arange(rate_hz) / rate_hz, second.T
            file.write(chunk(3, struct.pack("<BI", 4, rate_hz) + rows.tobytes()))
        file.write(chunk(6, b"<info></info>"))


def write_set(path, rate_hz):
    from scipy.io import savemat

    data = np.hstack([second.astype("f4") for second in seconds_of(rate_hz)])
    places = np.array([(label,) for label in LABELS], [("labels", "O")])
    facts = {"nbchan": len(LABELS), "pnts": data.shape[1], "trials": 1, "srate": rate_hz, "xmin": 0}
    savemat(path, {"EEG": facts | {"data": data, "chanlocs": places, "event": []}}, appendmat=False)


# Each format's writer and rate. All but the BrainVision file are near one of the limits.
FILES = {
    "vhdr": (write_vhdr, 256),
    "edf": (write_edf, 512),
    "csv": (write_csv, 256),
    "xdf": (write_xdf, 256),
    "set": (write_set, 128),
}


def measured(folder, *arguments):
    """A command's JSON, its peak of resident memory in MB, and its seconds."""
    began_s = time.monotonic()
    command = [sys.executable, "-m", "mindspell.game.cli", *map(str, arguments), "--json"]
    environment = os.environ | {"MINDSPELL_HOME": str(folder / "home")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, cwd=folder) as process:
        answer = json.load(process.stdout)
        peak_mb = os.wait4(process.pid, 0)[2].ru_maxrss * 1024 / 1e6
    return answer, peak_mb, time.monotonic() - began_s


def run(folder, suffix):
    """Measure the commands on one file, and return the peaks."""
    write, rate_hz = FILES[suffix]
    path = folder / f"long.{suffix}"
    # A child starts with its parent's peak, so the file is written by another process.
    with ProcessPoolExecutor(1) as pool:
        pool.submit(write, path, rate_hz).result()
    write_events(folder / "long_events.tsv")
    size_mb = max(file.stat().st_size for file in folder.iterdir()) / 1e6
    commands = [["inspect", path]]
    decoders = ["blend", "riemann"] if suffix == "edf" else ["blend"]
    commands += [["replay", path, path, "--headless", "--decoder", decoder] for decoder in decoders]
    peaks_mb = []
    for command in commands:
        answer, peak_mb, seconds = measured(folder, *command)
        is_replay = command[0] == "replay"
        assert answer.get("auc", 0) > 0.7 if is_replay else answer.get("seconds") == SECONDS, answer
        what = f"replay with {command[-1]}, AUC {answer['auc']:.3f}" if is_replay else "inspect"
        print(
            f"{suffix}, {rate_hz} Hz, {size_mb:.0f} MB: {what}: {peak_mb:.0f} MB, {seconds:.0f} s", flush=True
        )
        peaks_mb.append(peak_mb)
    if suffix == "vhdr":
        os.truncate(path.with_suffix(".eeg"), 4 * (MOST_VALUES + len(LABELS)))
        answer, peak_mb, seconds = measured(folder, "inspect", path)
        assert "--names" in answer["error"]
        print(f"{suffix}, one sample past the limit: refused: {peak_mb:.0f} MB, {seconds:.0f} s", flush=True)
    return peaks_mb


if __name__ == "__main__":
    peaks_mb = []
    for suffix in sys.argv[1:] or FILES:
        with tempfile.TemporaryDirectory() as scratch:
            peaks_mb += run(Path(scratch), suffix)
    print(f"The highest peak is {max(peaks_mb):.0f} MB, against a target of {MOST_MB}.")
    sys.exit(int(max(peaks_mb) > MOST_MB))
