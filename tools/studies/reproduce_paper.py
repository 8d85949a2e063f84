"""Recomputes the six result figures of Stoekl (2008), and prints the numbers behind them."""

import argparse
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from twocol.plots.convection_plots import conservation, overlay, parts, zone
from twocol.plots.model_file import KM, SOLAR_RADIUS, InputError, Model, read_model
from twocol.plots.style import FORMATS, add_title, save

PAPER_CELLS = 9951  # N for D = 20 H_p0; N goes as 1/D^2
PAPER_CELL_SIZE = 20


def cell_size(size: float) -> list[str]:
    return [f"--cells={PAPER_CELLS * (PAPER_CELL_SIZE / size) ** 2}"]


# How each model differs from the reference. Some serve only to check the text of the paper.
CASES = {
    "reference": [],
    "paper_advection": ["--paper-advection"],
    **{f"D_{size}": cell_size(size) for size in (2, 10, 40, 80, 160, 320)},
    **{f"cf1_{share}": [f"--updraft-fraction={share}"] for share in (0.4, 0.5, 0.6, 0.75, 0.85)},
    **{f"lambda_{value}": [f"--lambda={value}"] for value in (0.05, 0.1, 0.15)},
    **{f"teff_{teff}": [f"--teff={teff}"] for teff in (5900, 6050, 6200)},
}

# The curves of each overlay, with the reference first so that it is always the solid one.
STUDIES: dict[str, tuple[str, dict[str, float]]] = {
    "cell_size": ("$D$ = {} $H_{{p0}}$", {"reference": 20, "D_10": 10, "D_80": 80, "D_2": 2}),
    "updraft_fraction": ("$cf_1$ = {}", {"reference": 0.8, "cf1_0.75": 0.75, "cf1_0.85": 0.85}),
    "lambda": (
        r"$\lambda$ = {}",
        {"reference": 0, "lambda_0.05": 0.05, "lambda_0.1": 0.1, "lambda_0.15": 0.15},
    ),
}


def relax(command: Sequence[str], path: Path) -> Model:
    run = subprocess.run([*command, "-o", path], stdout=subprocess.DEVNULL, check=False)
    if run.returncode != 0:
        print(f"reproduce_paper: stopped at {path.stem}", file=sys.stderr)
        sys.exit(run.returncode)
    return read_model(path)


def figures(models: dict[str, Model]) -> dict[str, Figure]:
    reference = models["reference"]
    drawn = {"zone": zone(reference), "flux_parts": parts(reference)}
    for name, (label, values) in STUDIES.items():
        labels = [label.format(value) for value in values.values()]
        drawn[name] = overlay([models[case] for case in values], labels)
    drawn["flux_conservation"] = conservation([reference, models["paper_advection"]])
    for figure in drawn.values():
        add_title(figure, [reference])
    return drawn


def helium_flux(model: Model) -> float:
    """The greatest convective flux where He II ionises in the updraft."""
    temperature = np.interp(model.radius, model.cell_radius, model["temperature_up"])
    return float(model.flux("convective")[(temperature > 3.5e4) & (temperature < 7e4)].max())


def summary(model: Model) -> dict[str, float]:
    """Fluxes in units of L, speeds in km/s, and radii in Rsun."""
    return {
        "peak": model.scalar("peak_convective_flux"),
        "He_II": helium_flux(model),
        "least": model.scalar("min_convective_flux"),
        "kinetic": model.scalar("min_kinetic_flux"),
        "up": model.scalar("max_updraft_speed") / KM,
        "down": model.scalar("max_downdraft_speed") / KM,
        "bottom": model.scalar("convection_zone_bottom") / SOLAR_RADIUS,
        "overshoot": model.scalar("overshoot_bottom") / SOLAR_RADIUS,
        "error": model.scalar("max_flux_error"),
    }


def reproduce(options: argparse.Namespace) -> None:
    options.output.mkdir(parents=True, exist_ok=True)
    command = [options.twocol, "relax", "--quiet", f"--cells={PAPER_CELLS}"]
    command += [f"--points={options.points}", *(f"--opacity={path}" for path in options.opacity)]
    models: dict[str, Model] = {}
    for case, changes in CASES.items():
        models[case] = relax([*command, *changes], options.output / f"{case}.nc")
        numbers = summary(models[case])
        if len(models) == 1:
            print(f"{'case':16}" + "".join(f"{name:>11}" for name in numbers))
        print(f"{case:16}" + "".join(f"{value:11.4g}" for value in numbers.values()), flush=True)
    for name, figure in figures(models).items():
        save(figure, options.output / f"{name}.{options.format}", dpi=130)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", required=True, type=Path, help="folder for the results")
    parser.add_argument("--twocol", default="twocol", help="the command, if not on the PATH")
    parser.add_argument("--opacity", action="append", default=[], help="as for twocol relax")
    parser.add_argument("--points", type=int, default=500)
    parser.add_argument("--format", choices=[suffix[1:] for suffix in FORMATS], default="png")
    try:
        reproduce(parser.parse_args())
    except (InputError, OSError) as error:
        print(f"reproduce_paper: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
