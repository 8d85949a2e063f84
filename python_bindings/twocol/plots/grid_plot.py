"""A grid of stars on the Hertzsprung-Russell diagram."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

from twocol.observations.table import number
from twocol.plots.model_file import SOLAR_LUMINOSITY, InputError, Model, read_model
from twocol.plots.style import BLACK, BLUE, GREY, PURPLE, RED, panels, warning_lines


@dataclass(frozen=True)
class Star:
    teff: float  # K; NaN if unknown
    luminosity: float  # Lsun; NaN if unknown
    converged: bool
    peak_flux: float
    growth: list[float] = field(default_factory=list)  # of the modes found, fundamental first
    warnings: list[str] = field(default_factory=list)


def star_of(model: Model) -> Star:
    return Star(
        model.attributes["teff"],
        model.attributes["luminosity"] / SOLAR_LUMINOSITY,
        model.converged,
        model.scalar("peak_convective_flux"),
        list(model.variables.get("mode_growth", [])),
        model.warnings,
    )


def star_in_row(row: dict[str, str], folder: Path) -> Star:
    converged = (row["converged"] or "").lower() == "true"
    teff = number(row.get("input_teff") or row["teff"])
    luminosity = number(row.get("luminosity"))
    if math.isnan(luminosity) and row["file"]:  # it was an option, not a column
        return star_of(read_model(folder / row["file"]))
    growth: list[float] = []
    while row.get(f"growth_{len(growth)}"):
        growth.append(number(row[f"growth_{len(growth)}"]))
    warnings = (row.get("warnings") or "").split()
    return Star(teff, luminosity, converged, number(row["peak_convective_flux"]), growth, warnings)


def is_grid(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() == ".csv"


def summary_of(path: Path) -> Path:
    summary = path / "summary.csv" if path.is_dir() else path
    if path.is_dir() and not summary.exists():
        raise InputError(f"'{path}' has no summary.csv, which a finished 'twocol grid' leaves")
    return summary


def read_stars(path: Path) -> list[Star]:
    """From a grid's folder, its summary, or one model."""
    if not is_grid(path):
        return [star_of(read_model(path))]
    summary = summary_of(path)
    try:
        with summary.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            rows = csv.DictReader(file)
            if not {"converged", "teff", "peak_convective_flux", "file"} <= {
                *(rows.fieldnames or ())
            }:
                raise InputError(f"'{summary}' is not a summary from 'twocol grid'")
            return [star_in_row(row, summary.parent) for row in rows]
    except OSError as error:
        raise InputError(f"cannot read '{summary}': {error.strerror}") from error
    except csv.Error as error:
        raise InputError(f"cannot read '{summary}': {error}") from error


def places(stars: Sequence[Star]) -> tuple[list[float], list[float]]:
    return [star.teff for star in stars], [star.luminosity for star in stars]


def growing_modes(star: Star) -> str:
    if not star.growth:
        return "no mode found"
    fundamental, overtone = star.growth[0] > 0, any(rate > 0 for rate in star.growth[1:])
    if fundamental:
        return "both grow" if overtone else "fundamental grows"
    return "overtone grows" if overtone else "modes found decay"


def draw_stability(axes: Axes, stars: Sequence[Star], size: float) -> None:
    for label, marker, face, edge in (
        ("modes found decay", "o", "none", GREY),
        ("fundamental grows", "o", RED, RED),
        ("overtone grows", "^", BLUE, BLUE),
        ("both grow", "s", PURPLE, PURPLE),
        ("no mode found", ".", BLACK, "none"),
    ):
        if group := [star for star in stars if growing_modes(star) == label]:
            axes.scatter(*places(group), size, face, marker=marker, edgecolors=edge, label=label)


def hr_diagram(stars: Sequence[Star]) -> Figure:
    """Coloured by the peak convective flux, with a second panel if there are modes."""
    placed = [star for star in stars if 0 < star.teff < math.inf and 0 < star.luminosity < math.inf]
    if not placed:
        raise InputError("no star has both a temperature and a luminosity to plot")
    good = [star for star in placed if star.converged]
    failed = [star for star in placed if not star.converged]
    columns = 2 if any(star.growth for star in good) else 1
    figure, (row,) = panels(
        1, columns, (3.4 + 2.4 * columns, 4.6), sharex=True, sharey=True, squeeze=False
    )
    size = min(max(8000 / len(placed), 4), 40)

    flux = [star.peak_flux for star in good]
    dots = row[0].scatter(*places(good), size, flux, vmin=0, vmax=max([*flux, 0.01]))
    figure.colorbar(dots, ax=row[0], label=r"Peak $L_\mathrm{conv}\,/\,L$")
    if columns == 2:
        draw_stability(row[1], good, size)
    for axes in row:
        if failed:
            axes.scatter(*places(failed), max(size, 25), RED, marker="x", label="not converged")
        if axes.get_legend_handles_labels()[0]:
            axes.legend(frameon=True, handletextpad=0.2)
        axes.set(xlabel=r"$T_\mathrm{eff}$ [K]", yscale="log")
    row[0].invert_xaxis()
    row[0].set_ylabel(r"Luminosity [$L_\odot$]")
    low, high = min(places(placed)[1]), max(places(placed)[1])
    row[0].set_ylim(low / 1.6, high * 1.6)
    if high < 30 * low:
        row[0].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        row[0].yaxis.set_major_formatter(ScalarFormatter())
        row[0].yaxis.set_minor_formatter(NullFormatter())

    title = f"{sum(star.converged for star in stars)} of {len(stars)} stars converged"
    if len(placed) < len(stars):
        title += f"; {len(stars) - len(placed)} without a valid position not shown"
    doubts = warning_lines(name for star in stars for name in star.warnings)
    figure.suptitle("\n".join([title, *doubts]), fontsize=11)
    return figure
