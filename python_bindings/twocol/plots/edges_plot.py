"""The edges of the instability strip, from the table of `twocol edges`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twocol.plots.model_file import InputError
from twocol.plots.style import BLUE, RED, panels
from twocol.plots.tables import read_table


def is_edges(path: Path) -> bool:
    is_table = path.is_file() and path.suffix.lower() == ".csv"
    return is_table and read_table(path).texts("blue_teff") is not None


def draw_edges(axes: Axes, path: Path) -> None:
    table = read_table(path)
    if (table.required("format_version") != 1).any():
        raise InputError(f"'{path}' has a format version other than 1")
    order = np.argsort(table.required("luminosity"), kind="stable")
    for mode, name, style in ((0, "fundamental", "-o"), (1, "first overtone", "--^")):
        rows = order[table.required("mode")[order] == mode]
        for edge, colour in (("blue", BLUE), ("red", RED)):
            teff, luminosity = table.required(f"{edge}_teff"), table.required("luminosity")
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
    figure.axes[0].legend()
    return figure
