#!/usr/bin/env python3
"""Prints a seeded sample of stars from 0.5 to 20 Msun, as a table for `twocol grid`.

The stars lie about where evolutionary tracks run. The formulae are rough sketches of those tracks,
good to perhaps 0.2 dex in luminosity and 200 K on the giant branch, and are scattered by as much.
"""

import argparse
import csv
import random
import sys
from collections.abc import Callable
from math import log10

from strip_sample import log_uniform

SOLAR_TEFF = 5772.0
SOLAR_LOG_G = 4.438
COOLEST = 3300.0
HOTTEST = 40000.0

Place = tuple[float, float, float]  # mass, luminosity, Teff


def poorness(z: float) -> float:
    """0 for the Sun's metals, and nearly 1 for none."""
    return 1 - float((z / 0.018) ** 0.45)


def zero_age(mass: float, z: float) -> tuple[float, float]:
    """Luminosity and Teff at the start of the main sequence."""
    x = log10(mass)
    luminosity = 10 ** (-0.13 + 4.5 * x - 0.68 * x * x + 0.38 * poorness(z) / (1 + mass / 4))
    radius = 0.89 * mass**0.95 if mass < 1.5 else 1.31 * (mass / 1.5) ** 0.6
    radius *= 1 - 0.4 * poorness(z) * min(max(mass - 0.9, 0.1), 1)
    return luminosity, SOLAR_TEFF * (luminosity / radius**2) ** 0.25


def giant_teff(mass: float, luminosity: float, z: float) -> float:
    teff = 4500.0
    for _ in range(10):
        log_g = SOLAR_LOG_G + log10(mass / luminosity * (teff / SOLAR_TEFF) ** 4)
        teff = 3400 + 520 * log_g - 25 * log_g**2 + 350 * log10(mass) + 850 * poorness(z)
    return teff


def before_main_sequence(z: float, draw: random.Random) -> Place:
    mass = log_uniform(draw, 0.5, 3)
    luminosity, teff = zero_age(mass, z)
    luminosity *= log_uniform(draw, 1, 10 / mass**2 + 1)
    return mass, luminosity, min(teff, giant_teff(mass, luminosity, z) - draw.uniform(0, 500))


def main_sequence(z: float, draw: random.Random) -> Place:
    mass = log_uniform(draw, 0.5, 20)
    luminosity, teff = zero_age(mass, z)
    age = draw.random() * min(mass**3, 1)
    return mass, luminosity * 2**age, teff * (1 - 0.2 * age * min(max(mass - 1, 0), 1))


def crossing(z: float, draw: random.Random) -> Place:
    mass = log_uniform(draw, 0.8, 20)
    luminosity, teff = zero_age(mass, z)
    luminosity *= draw.uniform(2, 3.5)
    return mass, luminosity, log_uniform(draw, giant_teff(mass, luminosity, z), 0.85 * teff + 800)


def red_giant(z: float, draw: random.Random) -> Place:
    mass = log_uniform(draw, 0.8, 20)
    first = 2.5 * zero_age(mass, z)[0]
    luminosity = log_uniform(draw, first, max(2500, 1500 * mass, 1.5 * first))
    return mass, luminosity, giant_teff(mass, luminosity, z) + draw.uniform(-100, 200)


def horizontal_branch(z: float, draw: random.Random) -> Place:
    teff = log_uniform(draw, 4700, 20000)
    mass = 0.5 + 0.35 * (4700 / teff) ** 2 + draw.uniform(0, 0.05)
    luminosity = draw.uniform(40, 70) * min(1, 9000 / teff)
    return mass, luminosity, max(teff, giant_teff(mass, luminosity, z))


def blue_loop(z: float, draw: random.Random) -> Place:
    mass = draw.uniform(3.5, 12)
    luminosity = mass**3.35 * 10 ** draw.uniform(0.7, 1.05)
    return mass, luminosity, log_uniform(draw, giant_teff(mass, luminosity, z), 9000)


# In turn, so that any ten consecutive stars have the shares of the whole sample.
PHASES: tuple[Callable[[float, random.Random], Place], ...] = (
    *(main_sequence, red_giant, crossing, blue_loop, main_sequence),
    *(red_giant, crossing, horizontal_branch, main_sequence, before_main_sequence),
)


def sample(stars: int, seed: int) -> dict[str, dict[str, float]]:
    draw = random.Random(seed)
    found: dict[str, dict[str, float]] = {}
    while len(found) < stars:
        phase = PHASES[len(found) % len(PHASES)]
        z = log_uniform(draw, 1e-4, 0.03)
        mass, luminosity, teff = phase(z, draw)
        if COOLEST <= teff <= HOTTEST:
            x = 0.755 - 2.5 * z + draw.uniform(-0.01, 0.01)
            star = {"mass": mass, "luminosity": luminosity, "teff": teff, "x": x, "z": z}
            found[f"{phase.__name__}_{len(found) + 1}"] = star
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stars", type=int, nargs="?", default=1000, help="how many [1000]")
    parser.add_argument("--seed", type=int, default=1, help="another gives other stars [1]")
    options = parser.parse_args()
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["name", "mass", "luminosity", "teff", "x", "z"])
    for name, star in sample(options.stars, options.seed).items():
        table.writerow([name, *(f"{value:.5g}" for value in star.values())])


if __name__ == "__main__":
    main()
