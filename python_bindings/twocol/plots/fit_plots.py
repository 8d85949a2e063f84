"""A fit: all its observations over the model, and its covariances."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twocol.errors import InputError
from twocol.observations.bands import matching
from twocol.plots.labels import plain
from twocol.plots.model_file import check_bytes
from twocol.plots.style import (
    BLACK,
    BLUE,
    GREY,
    RED,
    StyledFigure,
    panels,
    warning_lines,
    zero_line,
)
from twocol.weighing.dataset import FORMAT
from twocol.weighing.passbands import passband
from twocol.weighing.records import UNITS
from twocol.weighing.result import StarFit

LABELS = {
    "mass": r"$M$ [$M_\odot$]",
    "luminosity": r"$L$ [$L_\odot$]",
    "teff": r"$T_\mathrm{eff}$ [K]",
    "distance_modulus": r"$\mu$ [mag]",
    "reddening": r"$E(B-V)$",
    "systemic_velocity": r"$\gamma$ [km/s]",
    "projection_factor": "$p$",
    "z": "$Z$",
    "third_light": "Third light",
    "companion_teff": r"$T_\mathrm{companion}$ [K]",
}
NAMES = {
    "RV": "Radial velocity",
    "teff": r"$T_\mathrm{eff}$",
    "diameter": "Diameter",
    "uniform_disc": "Diameter",
}


def is_fit(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as start:
            if (head := start.read(4096)).startswith(b"CDF"):  # whose header begins with it
                return FORMAT.encode() in head
        check_bytes(path)
        with netCDF4.Dataset(path.resolve()) as file:
            return getattr(file, "format", "") == FORMAT
    except (OSError, RuntimeError, InputError):
        return False


def add_title(figure: Figure, found: StarFit, width: int) -> None:
    parts = []
    for name in ("mass", "teff", "distance_modulus", "reddening"):
        value, error = found.values[name], found.errors[name]
        if np.isfinite(value):
            digits = 0 if name == "teff" else 2
            parts.append(
                f"{LABELS[name]} = {value:.{digits}f}" + rf" $\pm$ {error:.{digits}f}" * bool(error)
            )
    lines = [",  ".join(parts[k : k + width]) for k in range(0, len(parts), width)]
    doubts = [] if found.converged else [plain(f"NOT CONVERGED: {found.diagnosis}")]
    doubts += warning_lines(doubt.name for doubt in found.warnings)
    figure.suptitle("\n".join(lines + doubts), fontsize=11, color=BLACK if found.converged else RED)


def draw_record(above: Axes, below: Axes, data: Any, k: int) -> None:
    record = data.isel(record=k, point=data.point_record.values == k)
    kind, band = str(record.record_kind.values), str(record.record_band.values)
    used = ~record.point_is_outlier.values
    phase, values, errors = (
        record[f"point_{name}"].values for name in ("light_phase", "value", "error")
    )
    dots = {
        "fmt": "o",
        "ms": 1.3 if len(phase) > 200 else 2.3,
        "color": GREY,
        "elinewidth": 0.4,
        "zorder": 1,
    }
    above.errorbar(phase[used], values[used], errors[used], **dots)
    below.errorbar(phase[used], (values - record.point_fitted.values)[used], errors[used], **dots)
    even = np.append(record.light_phase.values, 1)
    fitted, cycle = (
        np.resize(record[f"curve_{name}"].values, len(even)) for name in ("fitted", "cycle")
    )
    above.plot(even, fitted, color=BLUE, label="Fit")
    above.plot(even, cycle, "--", color=RED, linewidth=1, label="Its bare cycle")
    below.plot(even, cycle - fitted, "--", color=RED, linewidth=1)
    zero_line(below)
    limits = above.get_ylim()
    above.plot(phase[~used], values[~used], "x", ms=2.5, color="0.7", zorder=0)
    above.set(xlim=(0, 1), ylim=limits, ylabel=f"{NAMES.get(band) or plain(band)} [{UNITS[kind]}]")
    above.tick_params(labelbottom=False)
    below.set(ylabel="O \N{MINUS SIGN} C")
    if UNITS[kind] == "mag":
        above.invert_yaxis()
        below.invert_yaxis()


def observations(found: StarFit, chosen: str | None = None) -> Figure:
    """`chosen` lists the bands to draw, as in "V,RV"; by default all."""
    data = found.to_xarray()
    kinds, bands = data.record_kind.values.tolist(), data.record_band.values.tolist()
    wanted = [matching(name.strip(), bands) for name in chosen.split(",")] if chosen else bands
    if None in wanted:
        raise InputError(f"the fit has not all of {chosen}, but {', '.join(bands)}")
    order = sorted(
        (k for k, band in enumerate(bands) if band in wanted),
        key=lambda k: (
            list(UNITS).index(kinds[k]),
            it.microns if (it := passband(bands[k])) else 0,
        ),
    )
    columns = (
        len(order)
        if len(order) <= 3
        else 3
        if len(order) in (5, 6, 9)
        else 4 - 2 * (len(order) == 4)
    )
    rows = -(-len(order) // columns)
    figure = StyledFigure(
        figsize=(max(3.3 * columns, 5.5), 2.7 * rows + 0.8), constrained_layout=True
    )
    grid = figure.add_gridspec(2 * rows, columns, height_ratios=[2.6, 1] * rows)
    for place, k in enumerate(order):
        row, column = divmod(place, columns)
        above = figure.add_subplot(grid[2 * row, column])
        below = figure.add_subplot(grid[2 * row + 1, column], sharex=above)
        draw_record(above, below, data, k)
        if place + columns >= len(order):
            below.set_xlabel("Phase")
    figure.axes[0].legend(loc="upper center", fontsize=8)
    add_title(figure, found, 2 if columns == 1 else 4)
    return figure


def covariances(found: StarFit) -> Figure:
    """Each pair's ellipses of one and two sigma."""
    names = [name for name in LABELS if found.errors[name] > 0]
    if len(names) < 2:
        raise InputError("this fit has fewer than two free parameters")
    side = len(names) - 1
    size = max(1.35 * side + 1, 5.5)
    figure, axes = panels(side, side, (size, size), sharex="col", sharey="row", squeeze=False)
    for (row, column), panel in np.ndenumerate(axes):
        if column > row:
            panel.remove()
            continue
        pair = [names[column], names[row + 1]]
        centre, errors = (
            np.array([part[name] for name in pair]) for part in (found.values, found.errors)
        )
        correlation = found.covariance.loc[pair[0], pair[1]] / errors.prod()
        turn = np.linspace(0, 2 * np.pi, 100)
        circle = np.cos([turn, turn + np.arccos(np.clip(correlation, -1, 1))])
        for sigmas in (2, 1):
            panel.fill(
                *(centre[:, None] + sigmas * errors[:, None] * circle),
                color=BLUE,
                alpha=0.3,
                linewidth=0,
            )
        panel.text(
            0.5,
            0.93,
            f"{correlation:+.2f}",
            transform=panel.transAxes,
            ha="center",
            va="top",
            fontsize=8,
        )
        limits = centre[:, None] + errors[:, None] * [-2.8, 2.8]
        panel.set(xlim=limits[0], ylim=limits[1], xlabel=LABELS[pair[0]], ylabel=LABELS[pair[1]])
        panel.locator_params(nbins=3)
        panel.label_outer()
    add_title(figure, found, 2 if size < 7 else 4)
    return figure
