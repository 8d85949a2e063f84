"""A solution as an xarray dataset, which is also its file, and back."""

import json
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol.units import Array
from twocol.weighing.comparison import Solution
from twocol.weighing.cycles import PLACE, Cycle
from twocol.weighing.first_guess import Kind
from twocol.weighing.model_error import ModelError, is_shape
from twocol.weighing.posterior import Posterior, Slice
from twocol.weighing.priors import Knowledge
from twocol.weighing.problem import LOGARITHMS, Problem, ln_radius, sight_of
from twocol.weighing.records import MAGNITUDE, SPEED, UNITS, Record
from twocol.weighing.smoothing import EVEN

if TYPE_CHECKING:
    import xarray

FORMAT_VERSION = 1
FORMAT = "twocol fit"
REPORTED = {
    "mass": "solMass",
    "luminosity": "solLum",
    "teff": "K",
    "radius_rsun": "solRad",
    "distance_modulus": "mag",
    "distance_pc": "pc",
    "reddening": "mag",
    "systemic_velocity": "km s-1",
    "projection_factor": "1",
    "z": "1",
    "third_light": "1",
    "companion_teff": "K",
}
OF_POINTS = ("date", "phase", "value", "error", "source")
OF_RECORDS = ("kind", "band", "file", "clock", "is_relative")
OF_CYCLE = {
    "place": ("place",),
    "ln_period": (),
    "curves": ("curve", "term"),
    "period_slopes": ("varied",),
    "slopes": ("curve", "term", "varied"),
}


def reported(problem: Problem, x: Array) -> Array:
    """NaN for what no observation or prior has touched."""
    star = problem.star_of(x)
    found = {name: np.exp(value) if name in LOGARITHMS else value for name, value in star.items()}
    found |= dict.fromkeys(problem.unseen - problem.known.priors.keys(), np.nan)
    found["radius_rsun"] = np.exp(ln_radius(star))
    found["distance_pc"] = 10 ** (1 + found["distance_modulus"] / 5)
    return np.array([found[name] for name in REPORTED])


def star_variables(posterior: Posterior, problem: Problem) -> dict[str, Any]:
    x = posterior.mean
    values = reported(problem, x)
    slopes = np.transpose(
        [(reported(problem, x + 1e-7 * it) - values) / 1e-7 for it in np.eye(len(x))]
    )
    covariance = slopes @ posterior.covariance @ slopes.T
    variables: dict[str, Any] = {"covariance": (("parameter", "other_parameter"), covariance)}
    for (name, units), value, variance in zip(
        REPORTED.items(), values, np.diag(covariance), strict=True
    ):
        variables[name] = (), value, {"units": units}
        variables[f"{name}_error"] = (), np.sqrt(abs(variance)), {"units": units}
    return variables


def zero_of_phase(solution: Solution) -> float:
    """The cycle's phase at greatest light in the longest record, or else at fastest approach."""
    comparison, records = solution.comparison, solution.comparison.problem.records
    k = max(
        range(len(records)),
        key=lambda k: (records[k].kind == MAGNITUDE, records[k].kind == SPEED, len(records[k])),
    )
    curve = comparison.predicted(k, solution.x, EVEN + solution.x[comparison.clock_of(k)])
    return float(EVEN[np.argmin(curve)])


def data_variables(solution: Solution, outliers: list[Record]) -> dict[str, Any]:
    """`fitted` includes the discrepancy of the curves, and `cycle` does not."""
    comparison, x, problem = solution.comparison, solution.x, solution.comparison.problem
    bends = [
        is_shape(it.group) or it.group.startswith(("swing", "tint")) for it in problem.unknowns
    ]
    versions, zero = {"fitted": x, "cycle": np.where(bends, 0, x)}, zero_of_phase(solution)
    points: list[dict[str, Any]] = []
    rows: list[dict[str, Any]] = []
    curves: dict[str, list[Array]] = {name: [] for name in versions}
    for k, record in enumerate(problem.records):
        shift = x[comparison.clock_of(k)] + zero
        rows.append(
            {name: getattr(record, name) for name in OF_RECORDS} | {"units": UNITS[record.kind]}
        )
        for name, own in versions.items():
            curves[name].append(comparison.predicted(k, own, EVEN + shift))
            rows[-1][f"{name}_rms"] = np.sqrt(
                np.mean((comparison.predicted(k, own) - record.value) ** 2)
            )
        for part in (record, outliers[k]):
            points.append(
                {name: getattr(part, name) for name in OF_POINTS}
                | {name: comparison.predicted(k, own, part.phase) for name, own in versions.items()}
                | {
                    "record": np.full(len(part), k, dtype=np.int32),
                    "is_outlier": np.full(len(part), part is not record),
                    "light_phase": (part.phase - shift) % 1,
                }
            )
    return {
        **{
            f"point_{name}": ("point", np.concatenate([it[name] for it in points]))
            for name in points[0]
        },
        **{f"record_{name}": ("record", [it[name] for it in rows]) for name in rows[0]},
        **{
            f"curve_{name}": (("record", "light_phase"), np.array(it))
            for name, it in curves.items()
        },
    }


def dataset_of(
    posterior: Posterior, solution: Solution, outliers: list[Record], about: dict[str, Any]
) -> "xarray.Dataset":
    import xarray

    problem, parts = solution.comparison.problem, [it.solution for it in posterior.slices]
    error = problem.model_error
    stored = {
        "known": asdict(problem.known),
        "kind": asdict(problem.kind),
        "guess": problem.guess,
        "x_plus_z": problem.sight.x_plus_z,
        "model_error": asdict(error) | {"spread": error.spread.tolist()},
        "solutions": [dict(zip(problem.index, it.x.tolist(), strict=True)) for it in parts],
    }
    variables = star_variables(posterior, problem) | data_variables(solution, outliers)
    variables["linear_weight"] = "slice", posterior.weights
    for name, axes in OF_CYCLE.items():
        variables[f"linear_{name}"] = (
            ("slice", *axes),
            [getattr(it.comparison.cycle, name) for it in parts],
        )
    names = list(REPORTED)
    coordinates = {
        "parameter": names,
        "other_parameter": names,
        "light_phase": EVEN,
        "place": list(PLACE),
    }
    attributes = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        **about,
        "problem": json.dumps(stored),
    }
    return xarray.Dataset(variables, coordinates, attributes)


def posterior_of(data: "xarray.Dataset") -> Posterior:
    stored = json.loads(data.attrs["problem"])
    records = [
        Record(
            **{name: data[f"record_{name}"].values.tolist()[k] for name in OF_RECORDS},
            **{name: data[f"point_{name}"].values[rows] for name in OF_POINTS},
        )
        for k in range(data.sizes["record"])
        for rows in [(data.point_record.values == k) & ~data.point_is_outlier.values]
    ]
    records = [replace(record, source=record.source.astype(str)) for record in records]
    known, error = Knowledge(**stored["known"]), ModelError(**stored["model_error"])
    error = replace(error, spread=np.reshape(error.spread, 2 * [len(error.constants)]))
    sight = sight_of(known, records, stored["x_plus_z"])
    problem = Problem(known, records, Kind(**stored["kind"]), stored["guess"], sight, error)
    slices = []
    for k, solution in enumerate(stored["solutions"]):
        parts: dict[str, Any] = {name: data[f"linear_{name}"].values[k] for name in OF_CYCLE}
        start = np.array([solution.get(it.name, it.mean) for it in problem.unknowns])
        slices.append(Slice.of(problem, Cycle(**parts), start))
    return Posterior.of(slices)
