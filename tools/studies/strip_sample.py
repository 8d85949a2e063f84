#!/usr/bin/env python3
"""Prints a seeded sample of stars in the instability strip, as a table for `twocol grid`."""

import argparse
import csv
import random
import sys

# In turn, so that any five consecutive stars have the shares of the whole sample.
KINDS = ("cepheid", "rr_lyrae", "type_ii_cepheid", "cepheid", "delta_scuti")


def log_uniform(draw: random.Random, low: float, high: float) -> float:
    return float(low * (high / low) ** draw.random())


def star(kind: str, draw: random.Random) -> dict[str, float]:
    """Mass and luminosity in solar units, Teff in K, and the composition."""
    if kind == "cepheid":
        mass = draw.uniform(3.5, 11)
        luminosity = mass**3.35 * 10 ** (0.72 + draw.uniform(0, 0.35))
        teff = draw.uniform(4600, 6800)
    elif kind == "rr_lyrae":
        mass = draw.uniform(0.55, 0.8)
        luminosity = draw.uniform(35, 70)
        teff = draw.uniform(5800, 7500)
    elif kind == "type_ii_cepheid":
        mass = draw.uniform(0.5, 0.7)
        luminosity = 10 ** draw.uniform(2, 3.2)
        teff = draw.uniform(5000, 6800)
    else:
        mass = draw.uniform(1.5, 2.5)
        luminosity = mass**4 * draw.uniform(1.1, 2)
        teff = draw.uniform(6500, 8600)
    z = log_uniform(draw, 0.0001, 0.03)
    x = 0.755 - 2.5 * z + draw.uniform(-0.01, 0.01)
    return {"mass": mass, "luminosity": luminosity, "teff": teff, "x": x, "z": z}


def convection(draw: random.Random) -> dict[str, float]:
    return {
        "cell_size": log_uniform(draw, 2, 160),
        "updraft_fraction": draw.uniform(0.5, 0.9),
        "lambda": draw.uniform(0, 0.15),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stars", type=int, nargs="?", default=200, help="how many [200]")
    parser.add_argument("--seed", type=int, default=1, help="another gives other stars [1]")
    parser.add_argument(
        "--vary-convection",
        action="store_true",
        help="also draw cell_size, updraft_fraction and lambda, for the same stars",
    )
    options = parser.parse_args()
    if options.stars < 1:
        parser.error("the number of stars must be positive")

    draw = random.Random(options.seed)
    table = csv.writer(sys.stdout, lineterminator="\n")
    for index in range(options.stars):
        kind = KINDS[index % len(KINDS)]
        values = star(kind, draw)
        flow = convection(draw)  # always drawn, so that the option leaves the stars alone
        if options.vary_convection:
            values |= flow
        if index == 0:
            table.writerow(["name", *values])
        table.writerow([f"{kind}_{index + 1}", *(f"{value:.5g}" for value in values.values())])


if __name__ == "__main__":
    main()
