"""Models against observations: one star's curve, and a catalogue's Fourier parameters."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from twocol.errors import TwocolWarning
from twocol.light_curve import LightCurve
from twocol.observations import read_curve
from twocol.observations.bands import VELOCITY, light_in, matching
from twocol.observations.catalogue import read_catalogue
from twocol.observations.sources import table_of
from twocol.observations.table import listed
from twocol.plots.grid_plot import summary_of
from twocol.plots.labels import plain
from twocol.plots.model_file import DAY, KM, Array, InputError, Model
from twocol.plots.pulsation_plots import period_of, phase_of, require
from twocol.plots.style import GREY, RED, add_title, panels
from twocol.units import positive

PROJECTION_FACTOR = 1.27  # pulsation velocity over observed; that of delta Cephei (Merand 2005)


def raised(doubts: Iterable[TwocolWarning]) -> list[str]:
    """Warns of each, and returns their names for the title."""
    names = []
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=5)  # in the caller of the public function
        names.append(doubt.name)
    return names


def legend_name(name: str) -> str:
    """One that starts with an underscore would be hidden."""
    return plain(Path(name).name).lstrip("_")


def model_curve(model: Model, band: str) -> tuple[Array, Array]:
    """Phase and value in the last period."""
    if band == VELOCITY:
        values = model["sample_radial_velocity"] / KM / PROJECTION_FACTOR
    elif (name := light_in(band, model.variables)) is not None:
        values = model[name]
    else:
        raise InputError(f"'{model.path}' has no curve in {band}: 'cycle --bands' adds bands")
    time = model["sample_time"]
    last = time > time[-1] - period_of(model)
    return phase_of(model, time[last]), values[last]


def observed_curve(
    model: Model, data: Any, band: str | None, period: Any, star: object = None
) -> Figure:
    """The model is moved in phase and in zero point to fit, and is not scaled."""
    require(model, "sample_time", "pulsation run", "pulsate")
    days = None if period is None else positive("period", period, "d")
    curve = read_curve(data, band, star)
    curve.require_points()
    band, own_days = curve.band or "I", period_of(model) / DAY
    model_phase, model_values = model_curve(model, band)
    doubts = raised(curve.warnings)
    days = days or curve.period
    if days is None and curve.time is not None and not curve.is_in_cycles(None):
        found = curve.find_period(own_days)
        days = found.days
        doubts += raised(found.warnings)
    seen = LightCurve(curve.folded(days, own_days), curve.value, curve.softened_errors())
    moved = seen.align(model_phase, model_values)

    figure, axes = panels()
    phase, whole = (seen.phase - moved.shift) % 1, np.linspace(0, 2, 801)
    label = legend_name(curve.name) + (f", {days:.6g} d" if days else "")
    twice = np.append(phase, phase + 1), np.tile(curve.value, 2)
    axes.plot(*twice, ".", color=GREY, ms=3, label=label)
    drawn = np.interp(whole, model_phase, model_values, period=1) + moved.zero_point
    axes.plot(whole, drawn, color=RED, label=f"model, {own_days:.4g} d")
    axes.set(xlabel="Phase from greatest light", xlim=(0, 2))
    if band == VELOCITY:
        axes.set_ylabel("Radial velocity [km s$^{-1}$]")
    else:
        axes.set_ylabel(plain(band) + (" less its median" if curve.is_relative else "") + " [mag]")
        axes.invert_yaxis()
    axes.legend()
    add_title(figure, [model], doubts)
    return figure


def cycles_of(grid: Any, band: str) -> tuple[Array, dict[str, Array], list[str]]:
    """The periods, the quantities of a catalogue, and the names of the warnings."""
    source = summary_of(Path(grid)) if isinstance(grid, str | os.PathLike) else grid
    table = table_of(
        source, "the grid", lambda heading: heading in ("converged", "cycle_period_days")
    )
    columns = {column.heading: column for column in table.columns}
    if "cycle_period_days" not in columns:
        raise table.refusal("has no limit cycles, which 'twocol grid --cycles' finds")
    bands = [heading.removesuffix("_phi21") for heading in columns if heading.endswith("_phi21")]
    if (name := matching(band, bands)) is None:
        raise table.refusal(f"has no cycles in {band}, but in {listed(bands) or 'no band'}")
    keys = {"amplitude": "amplitude_mag", "r21": "r21", "phi21": "phi21", "phi31": "phi31"}
    if missing := [key for key in keys.values() if f"{name}_{key}" not in columns]:
        raise table.lacks(f"{name}_{missing[0]}")
    quantities = {quantity: columns[f"{name}_{key}"].numbers for quantity, key in keys.items()}
    doubts = " ".join(columns["warnings"].texts).split() if "warnings" in columns else []
    return columns["cycle_period_days"].numbers, quantities, doubts


def fourier_diagram(grids: Sequence[Any], catalogue: Any, band: str) -> Figure:
    """Of the limit cycles of grids, against the period."""
    if not isinstance(band, str):
        raise InputError(f"band must be a name such as V, not {band!r}")
    labels = {
        "amplitude": f"Range in {plain(band)} [mag]",
        "r21": "$R_{21}$",
        "phi21": r"$\varphi_{21}$ [rad]",
        "phi31": r"$\varphi_{31}$ [rad]",
    }
    figure, grid = panels(2, 2, (7.2, 5.2), sharex=True)
    doubts: list[str] = []

    def draw(period: Array, quantities: dict[str, Array], **style: object) -> bool:
        for axes, key in zip(grid.flat, labels, strict=True):
            if (values := quantities.get(key)) is not None:
                lowest = 2.5 if key == "phi21" else 0  # where few stars lie
                wrapped = (values - lowest) % (2 * np.pi) + lowest if "phi" in key else values
                axes.plot(period, wrapped, linestyle="none", **style)
        return bool((period > 0).any())

    has_points = False
    if catalogue is not None:
        seen = read_catalogue(catalogue, band)
        doubts += raised(seen.warnings)
        label = legend_name(seen.name)
        has_points |= draw(seen.period, seen.quantities, marker=".", ms=3, color=GREY, label=label)
    for one in grids:
        period, quantities, names = cycles_of(one, band)
        doubts += names
        has_points |= draw(period, quantities, marker="o", ms=4, color=RED, label="models")
    if not has_points:
        raise InputError("no star has a limit cycle to plot")
    for axes, label in zip(grid.flat, labels.values(), strict=True):
        axes.set(ylabel=label, xscale="log")
    for axes in grid[1]:
        axes.set_xlabel("Period [d]")
    grid[0, 0].legend()
    add_title(figure, [], doubts)
    return figure
