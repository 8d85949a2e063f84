#!/usr/bin/env python3
"""Limit cycles against long runs, and against twice the points and steps.

cycle_study.py long      three stars, kicked and followed until they repeat
cycle_study.py doubled   Cepheids and an RR Lyrae star on 150 points with 200 steps, and twice both
cycle_study.py stability the multipliers nearest to instability, on three grids
"""

import argparse
import json
import os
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
CLOSE_CALLS = (  # each with its mode
    ("--mass 0.65 --luminosity 45 --teff 6500 --x 0.75 --z 0.001", 1),
    ("--mass 5.4 --luminosity 3400 --teff 5550 --x 0.736 --z 0.008", 0),
    ("--mass 6.13 --luminosity 5962 --teff 5353 --x 0.748 --z 0.004", 0),
    ("--mass 0.5 --luminosity 115 --teff 5950 --x 0.76 --z 0.0001", 0),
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
        + "  ".join(f"{key} {light[key]:.3f}" for key in light if "mean" not in key)
    )


def against_long_run(program: str, star: str, kick: float, periods: int) -> str:
    run = f"pulsate MODEL --kick {kick} --periods {periods} -o /dev/null"
    cycle, followed = reports(program, f"{star} {COARSE}", "cycle MODEL", run)
    return "\n".join([star, describe("cycle", cycle), describe("long run", followed)])


def against_doubled(program: str, star: str) -> str:
    doubled = "cycle MODEL --points 300 --steps-per-period 400"
    coarse, fine = reports(program, f"{star} {COARSE}", "cycle MODEL", doubled)
    return "\n".join([star, describe("coarse", coarse), describe("doubled", fine)])


def on_three_grids(program: str, star: str, mode: int) -> str:
    lines = [star]
    for points, steps in ((100, 150), (150, 200), (200, 200)):
        options = f"--preset calibrated {star} --points {points} --steps-per-period {steps}"
        (cycle,) = reports(program, options, f"cycle MODEL --mode {mode}")
        rival = next(one for one in cycle["multipliers"] if one["mode"] not in (None, mode))
        lines.append(
            f"  {points} points, {steps} steps: {rival['modulus']:.3f} +- {rival['margin']:.3f}"
            f" for mode {rival['mode']}, {cycle['stability']}"
        )
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("task", choices=["long", "doubled", "stability"])
    parser.add_argument("--twocol", default="build/bin/twocol")
    options = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        if options.task == "long":
            texts = pool.map(lambda case: against_long_run(options.twocol, *case), LONG_RUNS)
        elif options.task == "stability":
            texts = pool.map(lambda case: on_three_grids(options.twocol, *case), CLOSE_CALLS)
        else:
            texts = pool.map(lambda star: against_doubled(options.twocol, star), DOUBLED)
        for text in texts:
            print(text, flush=True)


if __name__ == "__main__":
    main()
