"""The edges of the instability strip, from the table of `twocol edges`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twocol.observations.sources import read_file
from twocol.observations.table import Table
from twocol.plots.model_file import InputError
from twocol.plots.style import BLUE, RED, panels


def read_table(path: Path) -> Table:
    return read_file(path, lambda heading: heading in ("blue_teff", "converged", "crossing"))


def is_edges(path: Path) -> bool:
    is_table = path.is_file() and path.suffix.lower() == ".csv"
    return is_table and read_table(path).find("blue_teff") is not None


def draw_edges(axes: Axes, path: Path) -> None:
    table = read_table(path)
    if (versions := table.find("format_version")) and (versions.numbers != 1).any():
        raise InputError(f"'{path}' has a format version other than 1")
    luminosity = table.required("luminosity").numbers
    order = np.argsort(luminosity, kind="stable")
    for mode, name, style in ((0, "fundamental", "-o"), (1, "first overtone", "--^")):
        rows = order[table.required("mode").numbers[order] == mode]
        for edge, colour in (("blue", BLUE), ("red", RED)):
            teff = table.required(f"{edge}_teff").numbers
            axes.plot(
                teff[rows], luminosity[rows], style, ms=3, color=colour, label=f"{name}, {edge}"
            )


def strip_diagram(paths: Sequence[Path], figure: Figure | None = None) -> Figure:
    """On a figure of its own, or on a grid's Hertzsprung-Russell diagram."""
    if figure is None:
        figure, axes = panels(size=(5.2, 4.6))
        axes.set(xlabel=r"$T_\mathrm{eff}$ [K]", ylabel=r"Luminosity [$L_\odot$]", yscale="log")
        axes.invert_xaxis()
    for path in paths:
        draw_edges(figure.axes[0], path)
    if paths:
        figure.axes[0].legend()
    return figure
