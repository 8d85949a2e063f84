#!/usr/bin/env python3
"""Searches a seeded sample of the instability strip for limit cycles, and counts the outcomes.

cycle_sample.py 200 build/cycle_sample

Two fifths are classical Cepheids, and one each RR Lyrae, type II Cepheids and delta Scuti stars.
Each star is kept in the folder, so a run goes on where it was interrupted.
"""

import argparse
import json
import os
import random
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

KINDS = ("Cepheid", "RR Lyrae", "type II", "Cepheid", "delta Scuti")


@dataclass(frozen=True)
class Star:
    mass: float
    luminosity: float
    teff: float
    z: float


def draw_star(kind: str, draw: random.Random) -> tuple[Star, int]:
    """With a mode, which is the first overtone for some of the hotter and fainter ones."""
    between, likely = draw.uniform, draw.random() < 0.4
    if kind == "Cepheid":
        mass = between(3.5, 9)
        luminosity = mass**3.35 * 10 ** between(0.8, 1.15)
        teff = 5980 * (luminosity / 720) ** -0.05 + between(-400, 400)
        return Star(mass, luminosity, teff, 10 ** between(-2.5, -1.7)), int(likely and mass < 5.5)
    if kind == "RR Lyrae":
        star = Star(
            between(0.55, 0.8), between(38, 62), between(6000, 7400), 10 ** between(-4, -2.5)
        )
        return star, int(likely or star.teff > 6900)
    if kind == "type II":
        luminosity = 10 ** between(2, 2.8)
        teff = 6400 * (luminosity / 100) ** -0.09 + between(-350, 350)
        return Star(between(0.5, 0.65), luminosity, teff, 10 ** between(-4, -2.5)), 0
    mass = between(1.5, 2.3)
    star = Star(mass, mass**4 * between(1.3, 2.2), between(6800, 7800), 10 ** between(-3.7, -1.7))
    return star, int(likely)


def solve(options: argparse.Namespace, index: int, star: Star, mode: int) -> dict[str, Any]:
    record, model = (options.folder / f"{index}{suffix}" for suffix in (".json", ".nc"))
    if record.exists():
        return dict(json.loads(record.read_text()))

    def run(*words: object) -> dict[str, Any]:
        line = [options.program, *map(str, words), "--json", "-q"]
        one_core = os.environ | {"OMP_NUM_THREADS": "1"}
        done = subprocess.run(line, capture_output=True, env=one_core, check=False)
        return dict(json.loads(done.stdout or '{"converged": false, "diagnosis": "refused"}'))

    given = [f"--{name}={value:.5g}" for name, value in asdict(star).items()]
    given += [f"--x={0.755 - 2.5 * star.z:.4f}", "--points=150", "--steps-per-period=200"]
    report = run("relax", "--preset", options.preset, *given, "-o", model)
    start = time.monotonic()
    if report["converged"]:
        report = run("cycle", model, "--mode", mode)
    report |= {"star": " ".join(given), "seconds": time.monotonic() - start}
    model.unlink(missing_ok=True)
    record.with_suffix(".part").write_text(json.dumps(report))
    record.with_suffix(".part").replace(record)
    return report


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("stars", type=int)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--preset", default="calibrated-0.3")
    parser.add_argument("--program", default="build/bin/twocol")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    draw = random.Random(1)
    kinds = [KINDS[index % len(KINDS)] for index in range(options.stars)]
    stars = [(index, *draw_star(kind, draw)) for index, kind in enumerate(kinds)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = list(pool.map(lambda star: solve(options, *star), stars))

    outcomes = {True: "cycle", False: "none", None: "failed"}
    for kind in dict.fromkeys(kinds):
        own = [report for report, its in zip(reports, kinds, strict=True) if its == kind]
        seconds = sorted(report["seconds"] for report in own)
        counts = Counter(outcomes[report.get("exists")] for report in own)
        print(f"{kind}: {dict(counts)}; {seconds[len(own) // 2]:.1f} s, at most {seconds[-1]:.0f}")
    for report in reports:
        if report.get("exists") is None:
            print(f"{report['star']}: {report['diagnosis']}")


if __name__ == "__main__":
    main()
