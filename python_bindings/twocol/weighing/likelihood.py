"""A fit's likelihood, for samplers."""

from typing import Any

import numpy as np

from twocol.errors import InputError
from twocol.units import Array
from twocol.weighing.comparison import Solution
from twocol.weighing.problem import LOGARITHMS


class Likelihood:
    """Call it with a vector of `names` for ln L. It can be pickled.

    The phase and the model's errors are integrated out. The cycle changes as its derivatives at the
    best fit say, so a call takes milliseconds.
    """

    def __init__(self, solution: Solution) -> None:
        comparison, stars = solution.comparison, solution.comparison.problem.star_names
        self._solution = solution
        self._own = np.flatnonzero(comparison.free[: len(stars)])
        self._others = np.setdiff1d(np.flatnonzero(comparison.free), self._own)
        self.names = [f"ln_{stars[k]}" if stars[k] in LOGARITHMS else stars[k] for k in self._own]
        self.best = solution.x[self._own]
        self.covariance = solution.covariance[np.ix_(self._own, self._own)]

        priors = np.eye(len(solution.x))[self._others] / comparison.errors[self._others, None]
        slopes = np.vstack([comparison.misfit_slopes(solution.x), priors])
        self._absorbed, triangle = np.linalg.qr(slopes[:, self._others])
        self._follow = -np.linalg.solve(triangle, self._absorbed.T @ slopes[:, self._own])

    def _checked(self, vector: Any) -> Array:
        if np.shape(vector) != self.best.shape:
            raise InputError(f"the likelihood takes one vector of {', '.join(self.names)}")
        return np.asarray(vector, dtype=float)

    def __call__(self, vector: Any) -> float:
        comparison, x = self._solution.comparison, self._solution.x.copy()
        x[self._own] = self._checked(vector)
        x[self._others] += self._follow @ (x[self._own] - self.best)
        priors = (x - comparison.means)[self._others] / comparison.errors[self._others]
        try:
            with np.errstate(all="ignore"):
                residuals = np.append(comparison.misfits(x), priors)
                residuals -= self._absorbed @ (self._absorbed.T @ residuals)
                squares = residuals @ residuals + np.sum(comparison.constraints(x) ** 2)
        except (InputError, ArithmeticError):  # so far out that there is no photosphere
            return -np.inf
        return float(-squares / 2) if np.isfinite(squares) else -np.inf

    def log_probability(self, vector: Any) -> float:
        """With the priors, as emcee wants it."""
        comparison = self._solution.comparison
        off = (self._checked(vector) - comparison.means[self._own]) / comparison.errors[self._own]
        return self(vector) - float(off @ off) / 2

    def prior_transform(self, cube: Any) -> Array:
        """From the unit cube, as dynesty wants it."""
        from scipy.special import ndtri

        comparison = self._solution.comparison
        return np.asarray(comparison.means[self._own] + comparison.errors[self._own] * ndtri(self._checked(cube)))

    def walkers(self, count: int, seed: int = 0) -> Array:
        """Places from which to start, drawn from the fit's covariance."""
        return np.random.default_rng(seed).multivariate_normal(self.best, self.covariance, count)
