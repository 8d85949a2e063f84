#!/usr/bin/env python3
"""Judges `twocol fit` on stars from which it has learnt nothing.

weighing_study.py synthetic ../shared/data build/weighing   with other constants and a finer grid
weighing_study.py cloud ../shared/data build/weighing       the LMC's Cepheids, at a free distance
weighing_study.py known ../shared/data build/weighing       CEP-0227, delta Cep and zeta Gem

Each star is kept in the folder, so a run goes on where it was interrupted.
"""

import argparse
import json
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas

import twocol
from twocol.units import DAY, KM
from twocol.weighing.model_error import FOLDER, NEWEST
from twocol.weighing.signal import SOLAR_Z_OVER_X

LMC: dict[str, Any] = {"x": 0.736, "z": 0.008}
LMC_MODULUS = 18.477  # Pietrzynski et al. (2019)
CLUSTERS = {
    "delta_cep": (5.366, 272),
    "zeta_gem": (10.15, 355),
}  # days, and pc (Majaess et al. 2012)
LAG = 0.965  # the photosphere's speed over that of the gas
JUDGED = ("mass", "luminosity", "teff", "distance_modulus", "reddening")


def within(sigmas: Any) -> str:
    one, two = (np.mean(abs(sigmas) < limit) for limit in (1, 2))
    return f"{one:.0%} within one sigma, {two:.0%} within two"


def make_star(folder: Path, k: int) -> dict[str, float]:
    """Writes V, I and K, and for every other star velocities. Returns the truth."""
    if (truth_file := folder / f"{k}.json").exists():
        return dict(json.loads(truth_file.read_text()))
    rng = np.random.default_rng(k)
    constants = pandas.read_csv(FOLDER / f"{NEWEST}.tsv", sep="\t", comment="#").iloc[1 + k]
    while True:
        mass = rng.uniform(3.5, 7)
        luminosity = mass**3.35 * 10 ** rng.normal(1.15, 0.08)
        teff = 5950 * (luminosity / 1000) ** -0.058 + rng.uniform(-200, 150)
        truth: dict[str, Any] = {"mass": mass, "luminosity": luminosity, "teff": teff}
        star = twocol.Envelope(
            preset=NEWEST, points=220, steps_per_period=300, **constants, **LMC, **truth
        )
        with suppress(twocol.NoCycleError, twocol.ConvergenceError):
            cycle = star.relax().cycle()
            break
    truth |= {"distance_modulus": rng.uniform(8, 19), "reddening": rng.uniform(0.05, 0.4)}
    truth |= {"period": float(cycle.orbit_period) / DAY}
    log_g = 4.438 + np.log10(mass / (cycle.sample_radius.values / twocol.SOLAR_RADIUS) ** 2)
    metals, a_v = np.log10(LMC["z"] / LMC["x"] / SOLAR_Z_OVER_X), 3.1 * truth["reddening"]
    curves = {
        band: cycle.sample_magnitude.values
        + truth["distance_modulus"]
        - twocol.bolometric_correction(band, cycle.sample_teff.values, log_g, metals, a_v)
        for band in "VIK"
    }
    if k % 2:
        curves["RV"] = 20 + cycle.sample_radial_velocity.values / KM / rng.normal(1.26, 0.07) * LAG
    rows = []
    for band, curve in curves.items():
        days, error = (
            rng.uniform(55000, 56500, 150 if band in "VI" else 40),
            0.5 if band == "RV" else 0.01,
        )
        values = np.interp(days, cycle.sample_time / DAY, curve, period=truth["period"])
        rows += [
            (day, band, rng.normal(value, error), error)
            for day, value in zip(days, values, strict=True)
        ]
    pandas.DataFrame(rows, columns=["mjd", "band", "value", "error"]).to_csv(
        folder / f"{k}.csv", index=False
    )
    truth_file.write_text(json.dumps(truth))
    return truth


def synthetic(data: Path, folder: Path, **options: Any) -> None:
    """Those without velocities have a distance that is good to 0.05 mag."""
    with ThreadPoolExecutor(2) as pool:
        truth = pandas.DataFrame(pool.map(lambda k: make_star(folder.parent, k), range(20)))
    table = pandas.DataFrame(
        {
            "period": truth.period.round(4),
            "photometry": [str(folder.parent / f"{k}.csv") for k in truth.index],
        }
    )
    measured = np.random.default_rng(1).normal(truth.distance_modulus, 0.05)
    table = table.assign(
        distance_modulus=np.where(truth.index % 2, np.nan, measured), distance_modulus_error=0.05
    )
    found = twocol.fit_stars(table, folder, **LMC, **options)
    sigmas = pandas.DataFrame(
        {name: (found[name] - truth[name]) / found[f"{name}_error"] for name in JUDGED}
    )
    print(sigmas.round(1).assign(period=truth.period.round(1), warnings=found.warnings).to_string())
    for name in JUDGED:
        off = found[name] / truth[name] - 1 if name in JUDGED[:3] else found[name] - truth[name]
        print(f"{name}: {within(sigmas[name])}; off by {off.mean():+.3f} +- {off.std():.3f}")
    print(f"All: {within(sigmas.to_numpy())}")


def ogle(data: Path, name: str) -> dict[str, Path]:
    return {band: data.absolute() / f"observations/ogle/{band}/{name}.dat" for band in "VI"}


def cloud(data: Path, folder: Path, **options: Any) -> None:
    stars = pandas.read_csv(data / "observations/ogle/stars.tsv", sep="\t", comment="#")
    rows = [
        {"name": row["id"], "period": float(row["P"]), "mode": int(row["mode"] != "F")}
        | {f"photometry_{band}": str(path) for band, path in ogle(data, row["id"]).items()}
        for row in stars[stars.P_orb.isna()].to_dict("records")
    ]
    found = twocol.fit_stars(table := pandas.DataFrame(rows), folder, **LMC, **options)
    shown = [
        "period_days",
        "mass",
        "mass_error",
        "teff",
        "distance_modulus",
        "distance_modulus_error",
        "reddening",
        "misfit",
    ]
    print(found[[*shown, "converged", "warnings"]].round(3).to_string())
    for mode, own in found.groupby(table["mode"]):
        off = own.distance_modulus - LMC_MODULUS
        print(
            f"Mode {mode}: {own.converged.sum()} of {len(own)} fit; the modulus is off by "
            f"{off.mean():+.3f} +- {off.std():.3f}; {within(off / own.distance_modulus_error)}"
        )


def known(data: Path, folder: Path, **options: Any) -> None:
    binary = LMC | {"distance_modulus": (LMC_MODULUS, 0.026), "third_light": {"I": 0.45}}
    stars = {"CEP-0227": binary | {"period": 3.797, "photometry": ogle(data, "OGLE-LMC-CEP-0227")}}
    for name, (period, _) in CLUSTERS.items():
        stars[name] = {
            "period": period,
            "photometry": data / f"observations/galactic/{name}.tsv",
            "x": 0.7,
            "z": 0.018,
        }
    for name, given in stars.items():
        if not (path := folder / f"{name}.nc").exists():
            twocol.fit_star(**given, **options).write(path)
        found = twocol.StarFit.read(path)
        off = (
            found.distance_pc / CLUSTERS[name][1] - 1 if name in CLUSTERS else found.mass / 4.15 - 1
        )
        print(
            name,
            found,
            *found.warnings,
            f"The {'distance' if name in CLUSTERS else 'mass'} is off by {off:+.1%}",
            sep="\n",
        )


def main() -> None:
    tasks = {task.__name__: task for task in (synthetic, cloud, known)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("task", choices=tasks)
    parser.add_argument("data", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--without", choices=["discrepancy", "evolution"])
    given = parser.parse_args()
    folder = given.folder.absolute() / (
        f"{given.task}_without_{given.without}" if given.without else given.task
    )
    folder.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("ignore", twocol.TwocolWarning)
    tasks[given.task](given.data, folder, **({given.without: False} if given.without else {}))


if __name__ == "__main__":
    main()
