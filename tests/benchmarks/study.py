"""Times `study simulate`, and reports on simulated cohorts of Arvaneh's size, with and without an effect."""

import json
import subprocess
import tempfile
import time
from pathlib import Path

from cohorts import planted
from mindspell.game.profiles.loading import load_profile
from mindspell.game.study.simulation import Simulation
from support import MINDSPELL

MAIN = (
    ("Log response time", "phase × arm"),
    ("Power ratio", "arm"),
    ("Power ratio", "trial type × arm"),
    ("Target power, training", "arm"),
    ("Length of training", "arm"),
)


def timed(*arguments):
    began_s = time.perf_counter()
    done = subprocess.run([*MINDSPELL, "study", *arguments, "--json"], capture_output=True, check=True)
    return json.loads(done.stdout), time.perf_counter() - began_s


def main():
    with tempfile.TemporaryDirectory() as scratch:
        found, seconds = timed("simulate", "--out", f"{scratch}/simulation.html")
        print(f"simulate, 45 players: {seconds:.0f} s\n{json.dumps(found['arms'])}")
        for name, effect in (("planted", {"react": planted}), ("none", {})):
            data = Path(scratch, name)
            Simulation(load_profile("arvaneh-2019"), keep=data, **effect).run(28, None, lambda done: None)
            found, seconds = timed("report", "--data", str(data), "--out", f"{data}-report")
            tests = [test for test in found["tests"] if test["p"] is not None]
            between = [test for test in tests if test["effect"].split(" × ")[-1] == "arm"]
            low = sum(test["p"] < 0.05 for test in between)
            print(f"\neffect {name}: {found['analysed']} analysed in {seconds:.0f} s; {found['excluded']}")
            print(f"{low} of {len(between)} tests between the arms have p < 0.05")
            for test in tests:
                if (test["outcome"], test["effect"]) in MAIN:
                    print(
                        f"{test['outcome']}, {test['effect']}: p = {test['p']:.2g}, size {test['size']:.2f}"
                    )


if __name__ == "__main__":
    main()
