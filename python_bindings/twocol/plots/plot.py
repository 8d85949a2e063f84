"""What `twocol plot` runs: chooses a kind of picture to suit the files, and saves it."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from twocol.errors import FileError, TwocolWarning
from twocol.observations.table import number
from twocol.plots import convection_plots, pulsation_plots
from twocol.plots.edges_plot import is_edges, read_table, strip_diagram
from twocol.plots.fit_plots import covariances, is_fit, observations
from twocol.plots.grid_plot import hr_diagram, is_grid, read_stars, summary_of
from twocol.plots.model_file import InputError, Model, read_model
from twocol.plots.observed_plots import fourier_diagram, observed_curve
from twocol.plots.style import FORMATS, add_title, save, styled
from twocol.plots.track_plot import add_tracks, is_crossings
from twocol.shell import check_output as check_target
from twocol.tracks.reader import is_track
from twocol.weighing.result import StarFit

OF_ONE_MODEL = {
    "zone": convection_plots.zone,
    "parts": convection_plots.parts,
    "modes": pulsation_plots.modes,
    "curves": pulsation_plots.curves,
    "phase": pulsation_plots.phase,
}
OF_MANY_MODELS = {
    "conservation": convection_plots.conservation,
    "overlay": convection_plots.overlay,
}
OF_A_FIT = ("fit", "covariance")
KINDS = (*OF_ONE_MODEL, *OF_MANY_MODELS, "hr", "fourier", *OF_A_FIT)
MOST_MODELS = 28  # pairs of colour and dashes repeat after that


def default_kind(models: Sequence[Model]) -> str:
    if len(models) > 1:
        return "overlay"
    if "sample_time" in models[0]:
        return "curves"
    return "modes" if "mode_period" in models[0] else "zone"


def draw_models(models: Sequence[Model], kind: str) -> Figure:
    if kind in OF_MANY_MODELS:
        figure = OF_MANY_MODELS[kind](models)
    elif len(models) == 1:
        figure = OF_ONE_MODEL[kind](models[0])
    else:
        raise InputError(f"--kind {kind} takes one file; overlay, conservation and hr take more")
    add_title(figure, models)
    return figure


def draw_stars(paths: Sequence[Path]) -> Figure:
    tracks, crossings = ([*filter(is_one, paths)] for is_one in (is_track, is_crossings))
    edges = [path for path in paths if path not in crossings and is_edges(path)]
    others = [path for path in paths if path not in edges + tracks + crossings]
    stars = [star for path in others for star in read_stars(path)]
    if len(others) == len(paths):
        return hr_diagram(stars)
    figure = strip_diagram(edges, hr_diagram(stars) if stars else None)
    return (
        add_tracks(figure, tracks, [*map(read_table, crossings)]) if tracks or crossings else figure
    )


@styled()
def draw(
    paths: Sequence[Path],
    kind: str | None = None,
    data: Any = None,
    band: str | None = None,
    period: Any = None,
    star: str | None = None,
) -> Figure:
    """`data` holds observations of `star` in `band`, which are folded with `period`, in days."""
    if kind is not None and kind not in KINDS:
        raise InputError(f"unknown --kind '{kind}'; choose from {', '.join(KINDS)}")
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    try:
        paths = [Path(path) for path in given]
    except TypeError:
        paths = []
    if not paths:
        raise InputError("give a list of files to draw")
    if kind in OF_A_FIT or any(map(is_fit, paths)):
        if len(paths) > 1 or (kind or "fit") not in OF_A_FIT or data is not None:
            raise InputError("a fit is drawn alone, with --kind fit or covariance")
        found = StarFit.read(paths[0])
        return covariances(found) if kind == "covariance" else observations(found, band)
    grids = [path for path in paths if is_grid(path) or is_track(path)]
    if kind == "fourier" or (grids and data is not None and kind is None):
        if len(grids) < len(paths):
            raise InputError("--kind fourier takes the folders or summaries of grids")
        if period is not None or star is not None:
            raise InputError("--period and --star go with one model's curves")
        return fourier_diagram(grids, data, band or "I")
    if data is not None:
        if len(paths) > 1 or grids or kind not in (None, "curves"):
            raise InputError("--data goes with one model's curves, or with --kind fourier")
        return observed_curve(read_model(paths[0]), data, band, period, star)
    if band or period is not None or star is not None:
        raise InputError("--band and --period describe the observations of --data, as does --star")
    if grids and kind not in (None, "hr"):
        raise InputError(f"--kind {kind} takes netCDF files, not '{grids[0]}'")
    if grids or kind == "hr":
        return draw_stars(paths)
    if len(paths) > MOST_MODELS:
        raise InputError(f"one picture holds at most {MOST_MODELS} models, except with --kind hr")
    models = [read_model(path) for path in paths]
    for model in models:
        if not model.converged:
            print(f"twocol: warning: '{model.path}' did not converge", file=sys.stderr)
    return draw_models(models, kind or default_kind(models))


def check_output(output: Path, files: Sequence[Path], data: Path | None) -> None:
    """Refuses any input, also through a link. A grid's are its summary and the stars beside it."""
    inputs = [*files, *([data] if data else [])]
    for summary in [summary_of(path) for path in files if is_grid(path)]:
        inputs += [summary, *summary.parent.glob("*.nc")]
    check_target(output, inputs)


def show_warning(message: Warning | str, *_: object) -> None:
    print(f"twocol: warning: {message}", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(prog="twocol plot", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("-o", "--output", required=True, type=Path)
    parser.add_argument("--kind")
    parser.add_argument("--dpi", default="200")
    parser.add_argument("--data", type=Path)
    parser.add_argument("--band")
    parser.add_argument("--period")
    parser.add_argument("--star")
    options = parser.parse_args()
    warnings.simplefilter("always", TwocolWarning)
    warnings.showwarning = show_warning  # type: ignore[assignment]
    try:
        if options.output.suffix.lower() not in FORMATS:
            raise InputError(f"'{options.output}' must end in one of {', '.join(FORMATS)}")
        if not (options.dpi.isdecimal() and 30 <= int(options.dpi) <= 1200):
            raise InputError(f"--dpi must be a whole number from 30 to 1200, not '{options.dpi}'")
        period = None if options.period is None else number(options.period)
        if period is not None and not 0 < period < 1e6:
            raise InputError(f"--period must be a positive number of days, not '{options.period}'")
        check_output(options.output, options.files, options.data)
        figure = draw(options.files, options.kind, options.data, options.band, period, options.star)
        save(figure, options.output, int(options.dpi))
    except (InputError, FileError) as error:
        print(f"twocol: {error}", file=sys.stderr)
        return 2
    except ModuleNotFoundError as error:
        print(f"twocol: this picture needs the Python package {error.name}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
