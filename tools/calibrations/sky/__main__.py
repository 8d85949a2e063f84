"""Fits the constants of the preset calibrated-0.3, or judges a preset. From the project's root:

    cmake --build build --target twocol_command star_response
    export PYTHONPATH=tools/calibrations:python_bindings
    python3 -m sky fit ../shared/data --steps 5 \\
        --ensemble python_bindings/twocol/presets/calibrated-0.3.tsv
    python3 -m sky judge ../shared/data --figure docs/figures/sky.png

Every star is kept in the work folder, so either goes on where it was interrupted. Empty that folder
after a change of the code.
"""

import argparse
from itertools import islice
from pathlib import Path

import numpy as np

from . import judge
from .constants import FIXED, PRIORS
from .fit import Problem, Trial
from .solver import Solver
from .targets import fitted_targets

RESPONSE = "tools/calibrations/star_response"
MEMBERS = 32


def write_ensemble(best: Trial, path: Path) -> None:
    """The best set, and then pairs of others that lie opposite each other."""
    steps = np.random.default_rng(3).multivariate_normal(best.zero, best.covariance(), MEMBERS // 2)
    sets = [best.constants, *(best.after(sign * step) for step in steps for sign in (1, -1))]
    lines = [
        "# format_version 1",
        "# Sets that fit about equally well, from tools/calibrations/sky. The best is first.",
        "\t".join(best.names),
        *("\t".join(f"{value:g}" for value in constants.values()) for constants in sets),
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")


def fit(options: argparse.Namespace) -> None:
    solver = Solver(options.build / RESPONSE, options.work)
    problem = Problem(solver, fitted_targets(options.data), PRIORS, FIXED)
    start = {name: prior.guess for name, prior in PRIORS.items()}
    for best in islice(problem.descend(start), options.steps + 1):
        print(f"sum of squares {best.cost(best.zero):.1f} at {best.constants}", flush=True)
    for target, star in best.solved:
        misfits = target.misfits(star.at(best.zero))
        print(target.name, *(f"{name} {value:+.1f}" for name, value in misfits.items()))
    for name, cause in best.lost.items():
        print(f"{name}: {cause}")
    errors = np.sqrt(np.diag(best.covariance()))
    for (name, value), error in zip(best.constants.items(), errors, strict=True):
        print(f'{{"{name}", {value:g}}},  // {error:.0%}')
    if options.ensemble:
        write_ensemble(best, options.ensemble)


def judge_preset(options: argparse.Namespace) -> None:
    command = judge.Command(options.build / "bin/twocol", options.preset, options.work)
    clouds = judge.judge_clouds(command, options.data)
    if options.figure:
        from .figure import draw  # which alone needs the package twocol

        draw(options.data, clouds, options.figure)
    judge.judge_line(command, options.data)
    judge.judge_delta_cephei(command, options.data)
    judge.judge_simulations(
        Solver(options.build / RESPONSE, options.work, options.preset), options.data
    )
    judge.judge_edges(command, options.data)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="sky", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("task", choices=["fit", "judge"])
    parser.add_argument("data", type=Path, help="the folder of published data")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--work", type=Path, default=Path("build/sky"))
    parser.add_argument("--steps", type=int, default=1, help="of the fit, at most")
    parser.add_argument("--ensemble", type=Path, help="where the fit writes its sets of constants")
    parser.add_argument("--preset", default="calibrated-0.3", help="the one that is judged")
    parser.add_argument("--figure", type=Path, help="where the models are drawn over the sky")
    options = parser.parse_args()
    (fit if options.task == "fit" else judge_preset)(options)


main()
