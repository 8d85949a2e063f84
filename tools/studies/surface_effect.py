#!/usr/bin/env python3
"""The Sun's radial frequencies, from Model S under twocol's envelope, less those of BiSON.

surface_effect.py ../shared/data --figure docs/figures/surface_effect.png
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import twocol

PRESETS = {"calibrated": "#0072b2", "calibrated-0.3": "#d55e00"}
ORDERS = 28


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--figure", type=Path)
    options = parser.parse_args()
    model = options.data / "models/sun_modelS.fgong"
    lines = (options.data / "observations/sun/broomhall2009_table2_labeled.ecsv").read_text()
    table = np.loadtxt([line for line in lines.splitlines() if line[0].isdigit()])
    observed = np.sort(table[table[:, 1] == 0, 0])

    figure = Figure(figsize=(6.5, 3.2), layout="constrained")
    axes = figure.subplots()
    axes.axhspan(-3, 3, color="0.92")
    for preset, colour in PRESETS.items():
        sun = twocol.Envelope(model, preset=preset, points=150).relax()
        sun.set_interior(model)
        sun.modes(ORDERS)
        full, adiabatic = 1e6 / sun["mode_period"], 1e6 / sun["mode_adiabatic_period"]
        widths = -sun["mode_growth"] * full / (2 * np.pi)
        orders = np.abs(full - observed[:, None]).argmin(axis=1)
        print(f"{preset}: observed, less that with and without the response, width; uHz")
        rows = [observed, full[orders] - observed, adiabatic[orders] - observed, widths[orders]]
        print(np.array2string(np.transpose(rows), precision=1, suppress_small=True))
        axes.plot(observed, rows[1], "-o", color=colour, markersize=3, label=preset)
        axes.plot(observed, rows[2], ":", color=colour, label="its mean structure alone")
    axes.set(xlabel="Frequency [µHz]", ylabel="Model less Sun [µHz]")
    axes.legend()
    if options.figure:
        figure.savefig(options.figure, dpi=120)


if __name__ == "__main__":
    main()
