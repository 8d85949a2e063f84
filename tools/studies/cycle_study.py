#!/usr/bin/env python3
"""Limit cycles against long runs, and against twice the points and steps.

cycle_study.py long      three stars, kicked and followed until they repeat
cycle_study.py doubled   Cepheids and an RR Lyrae star on 150 points with 200 steps, and twice both
cycle_study.py speed --release PROGRAM     CPU time beside the twocol of release 0.1.0
"""

import argparse
import json
import os
import resource
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from typing import Any

Report = dict[str, Any]
COARSE = "--points 150 --steps-per-period 200"
CEPHEID_14_DAYS = "--preset calibrated --mass 6 --luminosity 5091 --teff 5422 --x 0.736 --z 0.008"
CEPHEID_28_DAYS = "--preset calibrated --mass 7.6 --luminosity 11237 --teff 5211 --x .736 --z .008"
CEPHEID_20_DAYS = "--preset calibrated --mass 6.8 --luminosity 7700 --teff 5310 --x 0.736 --z 0.008"
GALACTIC_14_DAYS = "--preset calibrated --mass 6.5 --luminosity 5000 --teff 5300 --x 0.7 --z 0.02"
GALACTIC_23_DAYS = "--preset calibrated --mass 7.8 --luminosity 9000 --teff 5200 --x 0.7 --z 0.02"
CEPHEID_37_DAYS = "--preset calibrated --mass 9 --luminosity 15416 --teff 5068 --x 0.682 --z 0.02"
CEPHEID_5_DAYS = "--preset calibrated --mass 4.2 --luminosity 1541 --teff 5757 --x 0.736 --z 0.008"
RR_LYRAE = "--preset calibrated --mass 0.65 --luminosity 46 --teff 6400 --x 0.754 --z 0.0006"
TYPE_II_CEPHEID = "--preset calibrated --mass 0.55 --luminosity 136 --teff 6410 --x 0.76 --z 0.0001"

# Each kick, in km/s, and the periods after which the slowest disturbance has died away.
LONG_RUNS = ((CEPHEID_14_DAYS, 30, 120), (CEPHEID_28_DAYS, 25, 100), (TYPE_II_CEPHEID, 30, 50))
DOUBLED = (
    *(RR_LYRAE, CEPHEID_5_DAYS, CEPHEID_14_DAYS, CEPHEID_20_DAYS, CEPHEID_28_DAYS),
    *(GALACTIC_14_DAYS, GALACTIC_23_DAYS, CEPHEID_37_DAYS),
)


def reports(program: str, star: str, *commands: str) -> list[Report]:
    """Of each command on the relaxed star."""
    with tempfile.TemporaryDirectory() as folder:

        def run(words: str) -> Report:
            line = [program, *words.replace("MODEL", f"{folder}/star.nc").split(), "--json", "-q"]
            return dict(json.loads(subprocess.run(line, capture_output=True, check=True).stdout))

        run(f"relax {star} -o MODEL")
        return [run(command) for command in commands]


def describe(label: str, report: Report) -> str:
    light = report["bands"]["I"]
    return (
        f"  {label:8} {report['period_days']:8.4f} d  {report['amplitude_kms']:6.2f} km/s  in I "
        + "  ".join(f"{key} {light[key]:.3f}" for key in light if key != "mean_mag")
    )


def against_long_run(program: str, star: str, kick: float, periods: int) -> str:
    run = f"pulsate MODEL --kick {kick} --periods {periods} -o /dev/null"
    cycle, followed = reports(program, f"{star} {COARSE}", "cycle MODEL", run)
    return "\n".join([star, describe("cycle", cycle), describe("long run", followed)])


def against_doubled(program: str, star: str) -> str:
    doubled = "cycle MODEL --points 300 --steps-per-period 400"
    coarse, fine = reports(program, f"{star} {COARSE}", "cycle MODEL", doubled)
    return "\n".join([star, describe("coarse", coarse), describe("doubled", fine)])


def cpu_seconds(program: str, star: str, command: str) -> float:
    def cost(*commands: str) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        reports(program, star, *commands)
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    return cost(command) - cost()


def against_release(program: str, release: str) -> None:
    """The two programs take turns, since a machine's speed may drift."""
    cepheid = "--mass 4.165 --luminosity 1438.8 --teff 6050 --x 0.73 --z 0.007 --points 150"
    periods = "pulsate MODEL --kick 10 --periods 4 -o /dev/null"
    turns = ((release, periods), (program, periods), (program, f"{periods} --tolerance 1e-3"))
    times = [[cpu_seconds(who, cepheid, command) for who, command in turns] for _ in range(3)]
    old, new, loose = (sum(column) for column in zip(*times, strict=True))
    print(f"a period: {old / new:.1f} times faster, {old / loose:.1f} with --tolerance 1e-3")

    # The release needs 340 periods, whose time is scaled from five. The search's length is a
    # matter of chance, so neighbouring stars are timed too.
    steps = "--steps-per-period 300"
    old = new = 0.0
    for teff in range(6498, 6503):
        star = f"--mass 0.65 --luminosity 60 --teff {teff} --x 0.75 --z 0.0004 --points 200"
        run = f"pulsate MODEL --kick 17 --periods 5 {steps} -o /dev/null"
        slow = 68 * cpu_seconds(release, star, run)
        fast = cpu_seconds(program, star, f"cycle MODEL {steps}")
        print(f"the RR Lyrae cycle at {teff} K: {fast:.1f} s, {slow / fast:.0f} times faster")
        old, new = old + slow, new + fast
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6
    print(f"together: {old / new:.0f} times faster, in {peak:.0f} MB at most")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("task", choices=["long", "doubled", "speed"])
    parser.add_argument("--release")
    parser.add_argument("--twocol", default="build/bin/twocol")
    options = parser.parse_args()
    if options.task == "speed":
        if not options.release:
            parser.error("speed needs --release")
        against_release(options.twocol, options.release)
        return
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        if options.task == "long":
            texts = pool.map(lambda case: against_long_run(options.twocol, *case), LONG_RUNS)
        else:
            texts = pool.map(lambda star: against_doubled(options.twocol, star), DOUBLED)
        for text in texts:
            print(text, flush=True)


if __name__ == "__main__":
    main()
