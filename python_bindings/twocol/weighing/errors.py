"""The last adjustments of a solution, which make its errors true."""

from dataclasses import replace

import numpy as np

from twocol.weighing.comparison import Comparison, Solution
from twocol.weighing.model_error import is_shape
from twocol.weighing.problem import WALL
from twocol.weighing.search import NEAR

PRIOR_NUMBERS = 10  # that the calibration's stars count for, against this star's own misfits


def with_own_scale(solution: Solution) -> tuple[Solution, float]:
    """The discrepancy of the curves' shapes is scaled to this star's, and that factor."""
    problem, scale = solution.comparison.problem, 1.0
    shapes = np.array([is_shape(unknown.group) for unknown in problem.unknowns])
    for _ in range(4):
        squares, numbers = np.sum([it for group, it in solution.strains().items() if is_shape(group)], axis=0)
        wanted = float(np.sqrt((squares * scale**2 + PRIOR_NUMBERS) / (numbers + PRIOR_NUMBERS)))
        start = np.where(shapes, solution.x * scale / wanted, solution.x)
        scaled = replace(problem, model_error=problem.model_error.with_shapes_times(wanted))
        solution, scale = Comparison(scaled, solution.comparison.cycle).solve(NEAR, start), wanted
    return solution, scale


def cushioned(solution: Solution) -> Solution:
    """A value that rests on its floor would seem exact. So the floor gives way to the Gaussian that
    leaves the same mean and variance (Minka's expectation propagation)."""
    from scipy.stats import truncnorm

    problem, cushions = solution.comparison.problem, {}
    for name, floor in problem.floors().items():
        k = problem.index[name]
        height, variance = solution.x[k] - floor, solution.covariance[k, k]
        if variance == 0 or height > 3 * np.sqrt(variance):
            continue
        precision = max(1 / variance - (height < 0) / WALL**2, 1 / problem.unknowns[k].error ** 2)
        free, error = height / variance / precision, precision**-0.5
        if not -6 < free / error < 3:  # far below, the floor must stay to show the strain
            continue
        mean, spread = truncnorm.stats(-free / error, np.inf, free, error)
        added = 1 / spread - precision
        cushions[name] = (floor + (mean / spread - free * precision) / added, added**-0.5)
    if not cushions:
        return solution
    return Comparison(replace(problem, cushions=cushions), solution.comparison.cycle).solve(NEAR, solution.x)
