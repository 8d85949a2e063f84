#!/usr/bin/env python3
"""By how much our periods exceed those of the eclipsing Cepheids, and what changes that.

eclipsing_periods.py ../shared/data

Each star has its measured mass, radius and Teff. All figures are in per cent of the period.
"""

import argparse
import csv
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import trapezoid

import twocol

SOLAR_TEFF = 5772.0  # K
CHANGES: dict[str, dict[str, float]] = {
    "Z = 0.004": {"x": 0.733, "z": 0.004},
    "Z = 0.002": {"x": 0.735, "z": 0.002},
    "Y = 0.32": {"x": 0.673},
}


def relaxed(
    row: dict[str, str], preset: str, tables: list[Path] | None = None, **changes: float
) -> twocol.Envelope:
    star = twocol.Envelope(preset=preset, mass=float(row["M"]), points=150, steps_per_period=200)
    settings = {"teff": float(row["Teff"]), "x": 0.73, "z": 0.007} | changes
    luminosity = float(row["R"]) ** 2 * (settings["teff"] / SOLAR_TEFF) ** 4
    star.set(None, luminosity=luminosity, refine_modes=False, **settings)
    if tables:
        star.set_opacity(tables)
    star.relax()
    return star


def period(star: twocol.Envelope) -> float:
    return float(star.modes(1)["mode_period"][0]) / 86400


def limb_radius(star: twocol.Envelope) -> float:
    """Where a ray that grazes the star meets an optical depth of 1. An eclipse sees that edge."""
    faces = np.asarray(star["radius"])
    absorption = np.asarray(star["opacity"]) * np.asarray(star["density"])
    paths = np.diff(np.sqrt(np.maximum(faces[None, :] ** 2 - faces[:, None] ** 2, 0)))
    return float(np.interp(-1, -2 * paths @ absorption, faces))


def effects(row: dict[str, str], preset: str, data: Path) -> dict[str, float]:
    """Logarithms. A radius that was overestimated shortens the period as the power `by_radius`."""
    star = relaxed(row, preset)
    radius, limb = float(star["photosphere_radius"]), limb_radius(star)
    linear = period(star)

    def change(other: dict[str, str], **settings: Any) -> float:
        return float(np.log(period(relaxed(other, preset, **settings)) / linear))

    def one_sigma(name: str) -> float:
        return change(row | {name: str(float(row[name]) + float(row[f"e_{name}"]))})

    by_radius = one_sigma("R") / np.log1p(float(row["e_R"]) / float(row["R"]))
    found = {"excess": np.log(linear / float(row["P"]))}
    found |= {f"one sigma of {name}": one_sigma(name) for name in ("M", "R", "Teff")}
    found |= {name: change(row, **settings) for name, settings in CHANGES.items()}
    for name, table in (("OPAL", "opal/GN93hz"), ("OP", "op/GS98.OP17")):
        tables = [data / "opacity" / table, data / "opacity/f05_gn93"]
        found[f"tables of {name}"] = change(row, tables=tables)
    found["radius at the limb"] = -by_radius * np.log(limb / radius)
    try:
        cycle = star.cycle()
    except twocol.Error:
        return found
    time = cycle["sample_time"].values
    mean_radius = trapezoid(cycle["sample_radius"].values, time) / np.ptp(time)
    found["the cycle's period"] = np.log(float(cycle["orbit_period"]) / 86400 / linear)
    found["the cycle's mean radius"] = -by_radius * np.log(mean_radius / radius)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--preset", default="calibrated-0.3")
    options = parser.parse_args()
    warnings.simplefilter("ignore", twocol.TwocolWarning)
    lines = (options.data / "calibration/binary_cepheids.tsv").read_text().splitlines()
    for row in csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t"):
        print(row["name"])
        for name, value in effects(row, options.preset, options.data).items():
            print(f"  {name:26}{100 * np.expm1(value):+6.1f}", flush=True)


if __name__ == "__main__":
    main()
