#!/usr/bin/env python3
"""twocol.fit on a synthetic star, or on the Cepheid in the eclipsing binary OGLE-LMC-CEP-0227.

fit_study.py synthetic
fit_study.py cep227 --curve ../shared/data/pulsation/OGLE-LMC-CEP-0227.dat
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

import twocol

CLOUD: dict[str, Any] = {"x": 0.736, "z": 0.008}


def synthetic() -> twocol.Fit:
    truth: dict[str, Any] = {"mass": 4.6, "luminosity": 2090, "teff": 5700}
    star = twocol.Envelope(preset="calibrated", points=150, steps_per_period=200, **truth, **CLOUD)
    star.relax().cycle()
    period = star["orbit_period"] / 86400
    random = np.random.default_rng(1)
    time = random.uniform(0, 1000, 200)
    light = np.interp(time, star["sample_time"] / 86400, star["sample_magnitude_I"], period=period)
    observed = light + 18.6 + random.normal(0, 0.01, time.size)
    print("truth:", truth)
    return twocol.fit(period, time, observed, 0.01, mass=4.9, luminosity=2050, teff=5650, **CLOUD)


def cep227(curve: Path, distance_modulus: list[float] | None) -> twocol.Fit:
    period = 3.7970782
    seen = twocol.read_observations(curve, "I")["I"]
    assert seen.time is not None
    time, magnitude, error = seen.time, seen.value, seen.error
    # The eclipses are the points that lie far below a Fourier series.
    angles = 2 * np.pi * np.outer(time / period, range(7))
    series = np.hstack([np.cos(angles), np.sin(angles)])
    clear = np.ones(time.size, dtype=bool)
    for _ in range(5):
        excess = magnitude - series @ np.linalg.lstsq(series[clear], magnitude[clear], None)[0]
        clear = excess < 3 * excess[clear].std()
    print(f"{clear.sum()} of {time.size} points are out of eclipse")
    # The companion has 44.85 Rsun and 5120 K, or 1245 Lsun against the Cepheid's 1413, and 0.1 mag
    # more of its light falls in I.
    return twocol.fit(
        *(period, time[clear], magnitude[clear], error[clear]),
        distance_modulus=distance_modulus,
        **{"mass": 3.9, "luminosity": 1150, "teff": 5850, "third_light": 0.49, **CLOUD},
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("star", choices=["synthetic", "cep227"])
    parser.add_argument("--curve", type=Path)
    parser.add_argument(
        "--distance-modulus", type=float, nargs=2, help="of cep227 with extinction, and its error"
    )
    options = parser.parse_args()
    if options.star == "cep227" and not options.curve:
        parser.error("cep227 needs --curve")
    found = (
        synthetic()
        if options.star == "synthetic"
        else cep227(options.curve, options.distance_modulus)
    )
    print(found)
    print(f"period {found.period:.4f} d, distance modulus {found.distance_modulus:.2f}")
    print(f"rms {found.residuals.std():.3f} mag, {found.cycles} cycles, {found.converged=}")


if __name__ == "__main__":
    main()
