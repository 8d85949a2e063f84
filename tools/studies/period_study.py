#!/usr/bin/env python3
"""How often the period that twocol finds is the catalogue's, for real stars.

period_study.py ../shared/data/observations
period_study.py ../shared/data/observations --points 25 --draws 5

Each search starts from a guess that is up to 15 % off. A period is right if the folded curve
drifts by under a quarter of a cycle over the whole span.
"""

import argparse
import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import twocol

Star = tuple[twocol.Curve, float]


def ogle(folder: Path) -> Iterator[Star]:
    lines = (folder / "ogle" / "stars.tsv").read_text().splitlines()
    for row in csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t"):
        for path in sorted(folder.glob(f"ogle/*/{row['id']}.dat")):
            for curve in twocol.read_observations(path).values():
                yield curve, float(row["P"])


def long_tables(folder: Path) -> Iterator[Star]:
    for path in sorted(folder.glob("*.tsv")):
        if period := re.search(r"\bP = ([\d.]+)", path.read_text()):
            for curve in twocol.read_observations(path).values():
                yield curve, float(period[1])


def some_of(curve: twocol.Curve, count: int | None, random: np.random.Generator) -> twocol.Curve:
    assert curve.time is not None
    kept = random.permutation(len(curve))[:count]
    return replace(curve, time=curve.time[kept], value=curve.value[kept], error=curve.error[kept])


def outcome(curve: twocol.Curve, period: float, guess: float) -> str:
    assert curve.time is not None
    try:
        found = curve.find_period(guess)
    except twocol.InputError:
        return "refused"
    drift = abs(1 / found.days - 1 / period) * np.ptp(curve.time)
    return ("right" if drift < 0.25 else "wrong") + (", warned" if found.warnings else "")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--points", type=int, help="use only so many of each curve's, at random")
    parser.add_argument("--draws", type=int, default=1)
    options = parser.parse_args()
    random = np.random.default_rng(1)
    for name, stars in {
        "OGLE": ogle(options.folder),
        "SDSS": long_tables(options.folder / "rr_lyrae"),
        "Galactic": long_tables(options.folder / "galactic"),
    }.items():
        counts: Counter[str] = Counter()
        for whole, period in stars:
            for _ in range(options.draws if len(whole) >= 10 else 0):
                curve = some_of(whole, options.points, random)
                verdict = outcome(curve, period, period * random.uniform(0.87, 1.15))
                counts[verdict] += 1
                if verdict == "wrong":
                    print(f"wrong: {curve.name} in {curve.band}, {len(curve)} points")
        print(name, dict(counts))


if __name__ == "__main__":
    main()
