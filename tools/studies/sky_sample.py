#!/usr/bin/env python3
"""Limit cycles of the Large Magellanic Cloud's Cepheids and RRab stars, against OGLE-III.

sky_sample.py table > sky.csv
twocol grid sky.csv --preset calibrated --points 150 --steps-per-period 200 --cycles -o sky
sky_sample.py compare sky/summary.csv ../shared/data/calibration/ogle3_binned.tsv
"""

import argparse
import csv
import math
from pathlib import Path

Row = dict[str, str]


def print_table() -> None:
    print("type,mass,luminosity,teff,x,z")
    for k in range(20):
        # The relation of the Cloud's eclipsing binaries, in the middle of the observed strip.
        mass = 3.35 * (7.9 / 3.35) ** (k / 19)
        teff = 5980 * (mass / 3.35) ** -0.168
        print(f"Cep,{mass:.3f},{10**1.1 * mass**3.35:.0f},{teff:.0f},0.736,0.008")
    for luminosity in (43, 50):
        for teff in (6750, 6625, 6500, 6375, 6250):
            print(f"RRLyr,0.65,{luminosity},{teff},0.754,0.0006")


def deviation(value: float, observed: Row, name: str) -> float:
    """In sigma, which is the distance from the median to the 16th or 84th percentile."""
    median = float(observed[f"{name}_50"])
    miss = value - median
    if name.startswith("phi"):
        miss = (miss + math.pi) % (2 * math.pi) - math.pi
    return miss / abs(float(observed[f"{name}_{84 if miss > 0 else 16}"]) - median)


def compare(summary: Path, catalogue: Path) -> None:
    lines = [line for line in catalogue.read_text().splitlines() if not line.startswith("#")]
    bins = [
        row
        for row in csv.DictReader(lines, delimiter="\t")
        if row["field"] == "LMC" and row["mode"] in ("F", "RRab") and row["phi21_50"]
    ]
    within: dict[tuple[str, str], list[bool]] = {}
    for star in csv.DictReader(summary.read_text(encoding="utf-8-sig").splitlines()):
        print(star["type"], star["mass"], star["luminosity"], star["input_teff"], end=" ")
        if not star["cycle_period_days"]:
            print(star["cycle_diagnosis"] or star["diagnosis"])
            continue
        period = float(star["cycle_period_days"])
        own = [row for row in bins if row["type"] == star["type"]]
        observed = min(own, key=lambda row: abs(float(row["logP"]) - math.log10(period)))
        print(f"{period:.4g} d", end=" ")
        for name, column in (("amp", "I_amplitude_mag"), ("R21", "I_r21"), ("phi21", "I_phi21")):
            sigmas = deviation(float(star[column]), observed, name)
            within.setdefault((star["type"], name), []).append(abs(sigmas) <= 2)
            print(f"{name} {float(star[column]):.2f} ({sigmas:+.1f})", end=" ")
        print(star["warnings"])
    for (kind, name), flags in within.items():
        print(f"{kind} {name}: {sum(flags)} of {len(flags)} within two sigma")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tasks = parser.add_subparsers(dest="task", required=True)
    tasks.add_parser("table")
    comparison = tasks.add_parser("compare")
    comparison.add_argument("summary", type=Path)
    comparison.add_argument("catalogue", type=Path)
    options = parser.parse_args()
    if options.task == "table":
        print_table()
    else:
        compare(options.summary, options.catalogue)


if __name__ == "__main__":
    main()
