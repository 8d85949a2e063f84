"""Evolutionary tracks and their crossings, over a diagram of the strip."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from twocol.errors import InputError
from twocol.observations.table import Table
from twocol.plots.edges_plot import read_table
from twocol.plots.style import BLACK, GREEN, ORANGE, PURPLE
from twocol.tracks.reader import read_track

MARKS = {"fundamental": (ORANGE, "o"), "overtone": (GREEN, "^"), "both": (PURPLE, "s")}


def is_crossings(path: Path) -> bool:
    is_table = path.is_file() and path.suffix.lower() == ".csv"
    return is_table and all(map(read_table(path).find, ("crossing", "grows")))


def draw_crossings(figure: Figure, table: Table) -> None:
    if (versions := table.find("format_version")) and (versions.numbers != 1).any():
        raise InputError(f"'{table.name}' has a format version other than 1")
    teff, luminosity = (table.required(name).numbers for name in ("teff", "luminosity"))
    for name, (colour, mark) in MARKS.items():
        if (rows := table.required("grows").texts == name).any():
            figure.axes[0].plot(
                teff[rows], luminosity[rows], mark, ms=4, color=colour, label=f"grows: {name}"
            )


def add_tracks(figure: Figure, tracks: list[Any], crossings: list[Table]) -> Figure:
    """The part of the tracks that is hotter than 10,000 K is cut off."""
    axes = figure.axes[0]
    for track in map(read_track, tracks):
        teff = (
            np.where(track.teff < 1e4, track.teff, np.nan)
            if track.teff.min() < 8000
            else track.teff
        )
        axes.plot(
            teff,
            track.luminosity,
            color=BLACK,
            linewidth=0.9,
            label=rf"{track.mass[0]:.3g} $M_\odot$",
        )
    for table in crossings:
        draw_crossings(figure, table)
    axes.legend(fontsize=8)
    return figure
