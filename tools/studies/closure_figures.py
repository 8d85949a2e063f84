"""Draws the manual's figures of the closures from `calibrate_closures report`, and sums it up."""

import argparse
import csv
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from twocol.plots.style import BLACK, BLUE, GREEN, GREY, RED, panels, save, zero_line

Table = dict[str, NDArray[Any]]


def read_rows(report: Path, kind: str) -> Table:
    lines = [line for line in report.read_text().splitlines() if not line.startswith("#")]
    rows = [row for row in csv.DictReader(lines, delimiter="\t") if row.pop("kind") == kind]
    return {
        key: np.array([row[key] for row in rows], dtype=str if key == "name" else float)
        for key in rows[0]
    }


def stagger(stars: Table) -> Figure:
    figure, axes = panels(1, 2, (8.0, 3.6), sharey=True)
    for panel, column, title in zip(axes, "ab", ("twocol", "Mixing length"), strict=True):
        zero_line(panel)
        for chosen, colour, label in (
            (stars["z"] > 0.01, RED, r"[Fe/H] $\geq$ 0"),
            (stars["z"] < 0.01, BLUE, r"[Fe/H] $\leq -2$"),
        ):
            faces = np.where(stars["fitted"][chosen] > 0, "white", colour)
            x = stars["teff"][chosen] + 60 * (stars["log_g"][chosen] - 3.5)
            y = stars[column][chosen]
            panel.scatter(x, y, s=16, marker="o", c=faces, edgecolors=colour, label=label)
        rms = np.sqrt(np.nanmean(stars[column] ** 2))
        panel.set(
            title=f"{title}: rms {rms:.3f}", xlabel=r"$T_\mathrm{eff}$ [K], spread by log $g$"
        )
    axes[0].set_ylabel(r"Deep entropy less Stagger's [$10^9$ erg/g/K]")
    axes[0].legend(loc="lower right")
    return figure


def strip(stars: Table, edges: Table) -> Figure:
    figure, axes = panels(size=(6.0, 4.2))
    order = np.argsort(edges["luminosity"])
    order = order[edges["z"][order] < 0.007]
    luminosity = edges["luminosity"][order]
    axes.plot(edges["a"][order], luminosity, color=RED, label="Red edge, Z = 0.006")
    axes.plot(edges["b"][order], luminosity, color=BLUE, label="Blue edge")
    axes.plot(edges["teff"][order], luminosity, ":", color=GREY, label="RSP's red edge")
    cepheids = stars["luminosity"] > 100
    grows = np.fmax(stars["a"], stars["b"]) > 0
    for chosen, colour, marker, label in (
        (grows, GREEN, "o", "Real Cepheids that grow"),
        (~grows, BLACK, "x", "and that do not"),
    ):
        x, y = (stars[key][chosen & cepheids] for key in ("teff", "luminosity"))
        axes.errorbar(x, y, xerr=100, fmt=marker, color=colour, ms=4, lw=0.6, label=label)
    axes.set(yscale="log", xlabel=r"$T_\mathrm{eff}$ [K]", ylabel=r"$L$ [$L_\odot$]")
    axes.invert_xaxis()
    axes.legend(loc="lower right")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path)
    parser.add_argument("folder", type=Path, help="for stagger.png and strip.png")
    options = parser.parse_args()
    stars = read_rows(options.report, "entropy")
    for label, chosen in (("fitted", stars["fitted"] > 0), ("others", stars["fitted"] == 0)):
        ours, theirs = (np.sqrt(np.nanmean(stars[key][chosen] ** 2)) for key in "ab")
        found = np.isfinite(stars["a"][chosen]).sum()
        print(f"{label}: {found} of {chosen.sum()}, rms {ours:.4f}; mixing length {theirs:.4f}")
    save(stagger(stars), options.folder / "stagger.png", 130)
    pulsators, edges = (read_rows(options.report, kind) for kind in ("growth", "edges"))
    save(strip(pulsators, edges), options.folder / "strip.png", 130)


if __name__ == "__main__":
    main()
