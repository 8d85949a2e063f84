#!/usr/bin/env python3
"""Fits the built-in bands, and their extinction, to MIST's tables (Choi et al. 2016).

calibrate_mist_bands.py ../shared/data/observations/bolometric data/bands
"""

import argparse
import itertools
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Powers = list[tuple[int, ...]]

# In the order of module/pulsation/bands/mist_bands.cpp, whose variables are those of terms().
COLUMNS = (
    *(f"Bessell_{band}" for band in "UBVRI"),
    *("2MASS_J", "2MASS_H", "2MASS_Ks", "Gaia_G_EDR3", "Gaia_BP_EDR3", "Gaia_RP_EDR3"),
    *(f"SDSS_{band}" for band in "ugriz"),
    *("TESS", "Tycho_B", "Tycho_V"),
)
CORRECTION_POWERS: Powers = [
    (t, g, m, 0)
    for t, g, m in itertools.product(range(9), range(5), range(5))
    if t + g + m <= 8 and g + m <= 4
]
EXTINCTION_POWERS: Powers = [
    (t, g, m, a)
    for t, g, m, a in itertools.product(range(4), range(2), range(2), range(3))
    if t + 2 * g + 2 * m + a <= 3
]


def read(path: Path) -> Any:
    return np.genfromtxt(
        [row for row in path.read_text().splitlines() if row[0] != "#"], names=True
    )


def in_strip(table: Any) -> NDArray[np.bool_]:
    """All that Cepheids, RR Lyrae and delta Scuti stars pass through in a cycle."""
    teff, log_g = table["Teff"], table["logg"]
    is_between = (teff >= 4500) & (log_g >= 0.5) & (log_g <= 4)
    return np.asarray((abs(teff - 4900 - 620 * log_g) <= 1200) & is_between)


def terms(table: Any, powers: Powers) -> Array:
    variables = np.array(
        [
            5 * np.log10(table["Teff"] / 6300),
            (table["logg"] - 2) / 2,
            1.5 * 10 ** (table["FeH"] / 3) - 1.2,
            table["Av"] / 4 if "Av" in table.dtype.names else 0 * table["FeH"],
        ]
    ).T
    return np.stack([np.prod(variables**each, axis=1) for each in powers], axis=1)


def solve(design: Array, wanted: Array, weight: Array) -> Array:
    return np.asarray(np.linalg.lstsq(design * weight[:, None], wanted * weight, rcond=None)[0])


def fit(table: Any, powers: Powers, path: Path) -> None:
    table = table[table["Teff"] >= 3750]
    inside, design = in_strip(table), terms(table, powers)
    weight = np.asarray(np.where(inside, 1, 0.15), dtype=float)
    trial = np.random.default_rng(1).random(len(table)) < 0.7  # the rest judge a trial fit
    print(f"{path.name}: rms, worst and share within 0.02 in the strip; rms unseen; worst outside")
    columns = []
    for band in COLUMNS:
        columns.append(solve(design, table[band], weight))
        error = abs(design @ columns[-1] - table[band])
        unseen = (design @ solve(design, table[band], np.where(trial, weight, 0)) - table[band])[
            inside & ~trial
        ]
        print(
            f"{band:13} {np.sqrt(np.mean(error[inside] ** 2)):.4f} {error[inside].max():.4f} "
            f"{np.mean(error[inside] <= 0.02):6.1%}; {np.sqrt(np.mean(unseen**2)):.4f}; "
            f"{error[~inside & (table['Teff'] >= 4000)].max():.3f}"
        )
    lines = ["// Written by tools/calibrations/calibrate_mist_bands.py."]
    for each, *values in zip(powers, *columns, strict=True):
        numbers = ", ".join(f"{value:.5f}" for value in values)
        lines.append(f"{{{{{', '.join(map(str, each))}}}, {{{numbers}}}}},")
    path.write_text("\n".join(lines) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", type=Path)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    for name, powers in (("mist_bc", CORRECTION_POWERS), ("mist_extinction", EXTINCTION_POWERS)):
        fit(read(options.tables / f"{name}.tsv"), powers, options.folder / f"{name}.inc")


if __name__ == "__main__":
    main()
