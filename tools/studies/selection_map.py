#!/usr/bin/env python3
"""Which mode RR Lyrae stars end in, over Teff and luminosity.

selection_map.py build/selection --figure docs/figures/selection.png
selection_map.py build/selection --follow 45 7100

The second follows one star for long, from a kick in each mode with a little of the other. Each star
of the map is kept in the folder, so a run goes on where it was interrupted.
"""

import argparse
import json
import os
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

import twocol

LUMINOSITIES = (38, 45, 54)
TEFFS = (6100, 6300, 6550, 6800, 6900, 7000, 7100, 7200, 7300, 7450)
MARKS = {
    "none": ("x", "0.5"),
    "fundamental": ("o", "#d55e00"),
    "either": ("D", "#009e73"),
    "double": ("*", "#cc79a7"),
    "overtone": ("s", "#0072b2"),
    "undecided": ("$?$", "0.2"),
}


def relaxed(luminosity: float, teff: float) -> twocol.Envelope:
    star = twocol.Envelope(preset="calibrated-0.3", mass=0.65, luminosity=luminosity, teff=teff)
    star.set(None, x=0.754, z=0.0006, points=150, steps_per_period=200)
    return star.relax()


def selected(folder: Path, luminosity: float, teff: float) -> dict[str, Any]:
    record = folder / f"{luminosity:g}_{teff:g}.json"
    if not record.exists():
        record.with_suffix(".part").write_text(json.dumps(relaxed(luminosity, teff).select()))
        record.with_suffix(".part").replace(record)
    return dict(json.loads(record.read_text()))


def follow(luminosity: float, teff: float, periods: int) -> None:
    def run(speeds: tuple[float, float]) -> str:
        star = relaxed(luminosity, teff)
        star.set(None, tolerance=1e-3)
        star.kick_two(*speeds)
        lines = []
        for _ in range(4):
            star.pulsate(periods // 4)
            ranges = (star[f"{mode}_mode_amplitude"] / 1e5 for mode in ("first", "second"))
            lines.append(" and ".join(f"{kms:.2f}" for kms in ranges))
        return f"kicks of {speeds} km/s: " + "; ".join(lines)

    with ThreadPoolExecutor(2) as pool:
        print(*pool.map(run, ((30, 2), (2, 20))), sep="\n")


def draw(outcomes: dict[tuple[int, int], str], path: Path) -> None:
    figure = Figure(figsize=(6.5, 2.8), layout="constrained")
    axes = figure.subplots()
    for outcome, (marker, colour) in MARKS.items():
        stars = [star for star, its in outcomes.items() if its == outcome]
        if stars:
            luminosities, teffs = zip(*stars, strict=True)
            axes.scatter(teffs, luminosities, marker=marker, color=colour, label=outcome)
    axes.set(xlabel="Teff [K]", ylabel="Luminosity [L☉]", ylim=(35, 57))
    axes.invert_xaxis()
    figure.legend(loc="center right")
    figure.get_layout_engine().set(rect=(0, 0, 0.77, 1))
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--figure", type=Path)
    parser.add_argument("--follow", nargs=2, type=float, metavar=("LUMINOSITY", "TEFF"))
    parser.add_argument("--periods", type=int, default=240)
    options = parser.parse_args()
    warnings.simplefilter("ignore", twocol.TwocolWarning)
    options.folder.mkdir(parents=True, exist_ok=True)
    if options.follow:
        luminosity, teff = options.follow
        print(selected(options.folder, luminosity, teff))
        follow(luminosity, teff, options.periods)
        return
    stars = list(product(LUMINOSITIES, TEFFS))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = list(pool.map(lambda star: selected(options.folder, *star), stars))
    for star, it in zip(stars, found, strict=True):
        print(*star, it["outcome"], it["rival_modulus_0"], it["rival_modulus_1"], it["diagnosis"])
    if options.figure:
        draw({star: it["outcome"] for star, it in zip(stars, found, strict=True)}, options.figure)


if __name__ == "__main__":
    main()
