"""Pictures of models, modes, pulsations and grids. Each function returns a matplotlib figure.

A star is an `Envelope`, its dataset, or the path of its netCDF file. A grid is the table that
`twocol.grid` returns, or the folder or summary of the command's.
"""

import csv
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from twocol.errors import InputError
from twocol.observations.sources import table_of
from twocol.plots import fit_plots
from twocol.plots.edges_plot import strip_diagram
from twocol.plots.model_file import model_of
from twocol.plots.observed_plots import fourier_diagram, observed_curve
from twocol.plots.plot import draw, draw_models, draw_stars
from twocol.plots.style import styled
from twocol.plots.track_plot import add_tracks
from twocol.weighing.result import StarFit

__all__ = [
    "InputError",
    "conservation",
    "covariance",
    "curves",
    "draw",
    "fit",
    "fourier",
    "hr",
    "modes",
    "overlay",
    "parts",
    "phase",
    "track",
    "zone",
]


@styled()
def _of_stars(kind: str, *stars: Any) -> Figure:
    if not stars:
        raise InputError("give a star to plot")
    models = [model_of(star) for star in stars]
    for k, star in enumerate(stars):
        if len(stars) > 1 and not isinstance(star, str | os.PathLike):
            models[k] = replace(models[k], path=Path(f"star {k + 1}"))
    return draw_models(models, kind)


@contextmanager
def _as_summary(grid: Any) -> Iterator[Path]:
    """A table in memory goes through the reader of summaries."""
    if isinstance(grid, str | os.PathLike):
        yield Path(grid)
        return
    table = table_of(grid, "the grid", bool)
    columns = {c.heading.lower(): c.texts for c in table.columns if c.is_plain}
    if not {"converged", "blue_teff"} & columns.keys():
        raise InputError("give the table that twocol.grid returns, which has a column 'converged'")
    for name in ("file", "teff", "peak_convective_flux"):
        columns.setdefault(name, np.full(len(table), ""))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grid.csv")
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
        yield path


def zone(star: Any) -> Figure:
    """Convective flux, temperature contrast, entropy and velocities."""
    return _of_stars("zone", star)


def parts(star: Any) -> Figure:
    """The internal, work and kinetic parts of the convective flux."""
    return _of_stars("parts", star)


def conservation(*stars: Any) -> Figure:
    """The total luminosity's departure from that of the base."""
    return _of_stars("conservation", *stars)


def overlay(*stars: Any) -> Figure:
    """The convective flux of several stars."""
    return _of_stars("overlay", *stars)


def modes(star: Any) -> Figure:
    """Each mode's displacement and work integral."""
    return _of_stars("modes", star)


def phase(star: Any) -> Figure:
    """Convective flux against phase and depth, in the last period."""
    return _of_stars("phase", star)


@styled()
def curves(star: Any, data: Any = None, band: str | None = None, period: Any = None) -> Figure:
    """Light and velocity. `data` is as for `read_observations`, folded with `period` days."""
    if data is None:
        if band or period is not None:
            raise InputError("band and period describe the observations of data")
        return _of_stars("curves", star)
    return observed_curve(model_of(star), data, band, period)


@styled()
def hr(grid: Any) -> Figure:
    """A grid, or the file of `twocol edges`, on the Hertzsprung-Russell diagram."""
    with _as_summary(grid) as path:
        return draw_stars([path])


@styled()
def fourier(grid: Any, catalogue: Any = None, band: str = "I") -> Figure:
    """Amplitudes and Fourier parameters of a grid's cycles, over those of a catalogue."""
    return fourier_diagram([grid], catalogue, band)


def _as_fit(found: Any) -> StarFit:
    return found if isinstance(found, StarFit) else StarFit.read(found)


@styled()
def fit(found: Any, band: str | None = None) -> Figure:
    """A `StarFit` or its file: all observations over the model, or those of a list as "V,RV"."""
    return fit_plots.observations(_as_fit(found), band)


@styled()
def covariance(found: Any) -> Figure:
    """The error ellipses of a `StarFit`, or of its file."""
    return fit_plots.covariances(_as_fit(found))


@styled()
def track(history: Any, edges: Any = None, crossings: Any = None) -> Figure:
    """A track over the table of `twocol edges`, with the table of `twocol.crossings`."""
    marks = [] if crossings is None else [table_of(crossings, "the crossings", "crossing".__eq__)]
    return add_tracks(strip_diagram([]) if edges is None else hr(edges), [history], marks)
