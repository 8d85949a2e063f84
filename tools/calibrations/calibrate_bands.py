#!/usr/bin/env python3
"""Fits the built-in bolometric corrections to the table of Lejeune et al. (1998, A&AS 130, 65).

calibrate_bands.py ../shared/data/calibration/bc_lejeune98.tsv > data/bands/coefficients.inc
"""

import argparse
import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Powers of the three variables of module/pulsation/bands/built_in_bands.cpp.
POWERS = [
    (t, g, m)
    for t, g, m in itertools.product(range(7), range(3), range(4))
    if t + g + m <= 6 and g + m <= 3
]
BANDS = ("V", "I")


def in_strip(teff: Array, log_g: Array, metals: Array) -> NDArray[np.bool_]:
    """All that Cepheids, RR Lyrae and delta Scuti stars pass through in a cycle."""
    middle = 5200 + 550 * log_g
    return (abs(teff - middle) <= 1300) & (teff >= 4500) & (log_g <= 4) & (abs(metals + 1) <= 1.5)


def terms(teff: Array, log_g: Array, metals: Array) -> Array:
    t, g, m = 10 * np.log10(teff / 6300), (log_g - 2) / 2, 10 ** (metals / 3) - 0.7
    return np.stack([t**i * g**j * m**k for i, j, k in POWERS], axis=1)


def fit(design: Array, wanted: Array, inside: NDArray[np.bool_]) -> Array:
    """Least squares, with the weight in the strip moved step by step to its worst points."""
    weight = np.where(inside, 1.0, 0.1)
    for _ in range(30):
        found = np.linalg.lstsq(design * weight[:, None], wanted * weight, rcond=None)[0]
        error = abs(design @ found - wanted)[inside]
        weight[inside] *= np.maximum(error / (2.1 * np.sqrt(np.mean(error**2))), 1)
    return np.asarray(found, dtype=float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    lines = [row for row in parser.parse_args().table.read_text().splitlines() if row[0] != "#"]
    table: Any = np.genfromtxt(lines, names=True)
    table = table[(table["Teff"] >= 4000) & (table["logg"] <= 4.5) & (table["MH"] >= -3)]
    star = table["Teff"], table["logg"], table["MH"]
    inside, design = in_strip(*star), terms(*star)
    trial = np.random.default_rng(1).random(len(table)) < 0.7  # the rest judge a trial fit

    columns = []
    for band in BANDS:
        wanted = table[f"BC_{band}"]
        columns.append(fit(design, wanted, inside))
        tried = fit(design[trial], wanted[trial], inside[trial])
        for name, rows, found in (
            ("in the strip", inside, columns[-1]),
            ("outside it", ~inside, columns[-1]),
            ("that the trial fit did not see", inside & ~trial, tried),
        ):
            error = abs(design @ found - wanted)
            rms, worst = np.sqrt(np.mean(error[rows] ** 2)), error[rows].max()
            print(f"{band}, {rows.sum()} {name}: rms {rms:.4f}, worst {worst:.4f}", file=sys.stderr)

    print("// Written by tools/calibrations/calibrate_bands.py.")
    for powers, v, i in zip(POWERS, *columns, strict=True):
        print(f"{{{{{', '.join(map(str, powers))}}}, {{{v:.6g}, {i:.6g}}}}},")


if __name__ == "__main__":
    main()
