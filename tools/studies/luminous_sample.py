#!/usr/bin/env python3
"""Prints a table of cool supergiants and Cepheids on coarse grids, for `twocol grid`."""

import argparse
import random


def star(draw: random.Random, *, is_supergiant: bool) -> str:
    if is_supergiant:
        mass = draw.uniform(9, 25)
        luminosity = 120000 * (mass / 20) ** 2.7 * 10 ** draw.uniform(-0.15, 0.2)
        teff, points = draw.uniform(3700, 6500), 150
    else:
        mass = draw.uniform(4, 9)
        luminosity = 8400 * (mass / 6.92) ** 3.4 * 10 ** draw.uniform(-0.1, 0.1)
        teff, points = draw.uniform(4200, 5200), draw.choice([100, 120, 150])
    z = draw.choice([0.004, 0.008, 0.014, 0.02])
    return f"{mass:.3g},{luminosity:.4g},{teff:.0f},{0.76 - 3 * z:.3g},{z},{points}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    draw = random.Random(options.seed)
    print("mass,luminosity,teff,x,z,points")
    for k in range(options.count):
        print(star(draw, is_supergiant=k % 2 == 0))


if __name__ == "__main__":
    main()
