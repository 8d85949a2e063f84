"""Sets twocol's pulsation beside MESA RSP's and beside delta Cephei; see docs/pulsation.md."""

import argparse
import csv
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import xarray
from numpy.typing import NDArray

Array = NDArray[np.float64]

VARIANTS: list[dict[str, float]] = [
    {},
    {"cell_size": 10},
    {"cell_size": 40},
    {"updraft_fraction": 0.7},
    {"updraft_fraction": 0.9},
    {"viscosity_linear": 2e-4},
]


def modes_of(
    arguments: argparse.Namespace, stars: list[list[Any]], **parameters: float
) -> list[dict[str, str]]:
    """The rows of a grid's summary."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "stars.csv"
        lines = ["mass,luminosity,teff,x,z", *(",".join(map(str, star)) for star in stars)]
        table.write_text("\n".join(lines))
        options = [f"--{name.replace('_', '-')}={value}" for name, value in parameters.items()]
        for path in ("opal/GN93hz", "f05_gn93"):
            options += ["--opacity", arguments.data / "opacity" / path]
        command = [arguments.twocol, "grid", table, "-o", f"{folder}/out", "-q", "--modes=2"]
        subprocess.run(command + options, check=False, capture_output=True)
        with Path(folder, "out/summary.csv").open(encoding="utf-8-sig") as summary:
            return list(csv.DictReader(summary))


def number(row: dict[str, str], key: str) -> float:
    return float(row[key] or "nan")


def second_crossing(arguments: argparse.Namespace) -> list[list[float]]:
    """Period, growth, Teff and L of RSP's 7 Msun sequence."""
    text = (arguments.data / "pulsation/rsp_7M_2nd_crossing.data").read_text()
    rows = [line.replace("D", "e").split() for line in text.splitlines()]
    return [[float(v) for v in row[1:5]] for row in rows if len(row) == 6 and row[0].isdigit()]


def periods(arguments: argparse.Namespace) -> None:
    with (arguments.data / "pulsation/rsp_test_suite_periods.tsv").open() as file:
        cases = list(csv.DictReader(file, delimiter="\t"))[:4]
    stars = [[case[key] for key in ("M_Msun", "L_Lsun", "Teff_K", "X", "Z")] for case in cases]
    names = [case["case"] for case in cases]
    # The table has nonlinear periods. These are the linear ones and their growth, of r24.08.1.
    theirs = [(3.9787, 0.0145), (0.70251, 0.0303), (1.64484, 0.165), (0.17096, 1.0e-5)]
    for period, growth, teff, luminosity in second_crossing(arguments):
        stars.append([7, luminosity, teff, 0.736, 0.008])
        names.append(f"{teff:.0f} K")
        theirs.append((period, growth))
    for name, (period, growth), row in zip(names, theirs, modes_of(arguments, stars), strict=True):
        ours = number(row, "period_days_0")
        print(
            f"{name:20} {ours:8.4f} {period:8.4f} {100 * (ours / period - 1):+5.1f} %  growth"
            f" {number(row, 'growth_0'):+.3f} {growth:+.3f}"
            f"  overtone {number(row, 'period_days_1'):.4f} d"
        )


def edges(arguments: argparse.Namespace) -> None:
    sequence = np.array(second_crossing(arguments))
    teffs = np.arange(5000, 6101, 50)
    luminosities = np.interp(teffs, sequence[:, 2], sequence[:, 3])
    stars = [
        [7, light, teff, 0.736, 0.008] for light, teff in zip(luminosities, teffs, strict=True)
    ]
    for variant in VARIANTS:
        rows = modes_of(arguments, stars, points=300, **variant)
        for key in ("growth_0", "growth_1"):
            growth = np.array([number(row, key) for row in rows])
            found = np.isfinite(growth)
            t, g = teffs[found], growth[found]
            crossings = [
                t[k] + (t[k + 1] - t[k]) * g[k] / (g[k] - g[k + 1])
                for k in range(len(t) - 1)
                if g[k] * g[k + 1] < 0
            ]
            print(variant, key, np.round(crossings), f"greatest {g.max():.3f} of {len(t)} models")


def fourier(phase: Array, values: Array) -> Array:
    """The range, R21, phi21, R31 and phi31 of a cosine series fitted to the values."""
    orders = np.arange(1, 9)

    def design(phases: Array) -> Array:
        angles = 2 * np.pi * np.outer(phases, orders)
        return np.column_stack([np.cos(angles), -np.sin(angles), np.ones(len(phases))])

    fit = np.linalg.lstsq(design(phase), values, rcond=None)[0]
    c = fit[:8] + 1j * fit[8:16]
    shape = [(abs(c[k - 1] / c[0]), np.angle(c[k - 1] / c[0] ** k) % (2 * np.pi)) for k in (2, 3)]
    return np.round([np.ptp(design(np.linspace(0, 1, 500)) @ fit), *shape[0], *shape[1]], 3)


def delta_cephei(arguments: argparse.Namespace) -> None:
    with (arguments.data / "pulsation/delta_cep_observations.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for quantity in sorted({row["quantity"] for row in rows}):
        chosen = [row for row in rows if row["quantity"] == quantity]
        if len(chosen) >= 40:
            phase = np.array([float(row["mjd"]) for row in chosen]) / 5.36628
            print(
                "observed",
                quantity,
                fourier(phase, np.array([float(row["value"]) for row in chosen])),
            )
    run = xarray.load_dataset(arguments.run)
    period = float(run.cycle_period[-1])
    last = run.isel(sample=(run.sample_time > run.sample_time[-1] - period).values)
    phase = last.sample_time.values / period
    print(f"model, {period / 86400:.4f} d")
    print("  velocity / 1.27", fourier(phase, last.sample_radial_velocity.values / 1.27e5))
    print("  bolometric magnitude", fourier(phase, last.sample_magnitude.values))


if __name__ == "__main__":
    studies = {study.__name__: study for study in (periods, edges, delta_cephei)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("data", type=Path, help="the folder with opacity/ and pulsation/")
    parser.add_argument("--twocol", default="build/bin/twocol")
    parser.add_argument("--run", help="the output of twocol pulsate, for delta_cephei")
    given = parser.parse_args()
    studies[given.study](given)
