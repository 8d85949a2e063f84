"""Gauss and Newton's method in the logarithms of the constants, within a trust region."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from .curves import Array, Figures
from .solver import Constants, Response, Solver
from .targets import Target

AMPLITUDES = ("ln_I", "ln_V", "ln_velocity", "ln_teff_range")
OUTLIER = 2.5  # sigmas, beyond which a misfit counts linearly
LOST = 12.0  # what a star without a solution costs


class Linearised:
    """One star's figures, as linear functions of a step in the logarithms."""

    def __init__(self, response: Response, names: list[str]) -> None:
        self.keys = list(response.slopes[names[0]])
        self.values = np.array([response.figures[key] for key in self.keys])
        self.slopes = np.array(
            [[response.slopes[name][key] for name in names] for key in self.keys]
        )
        growth = self.keys.index("growth") if "growth" in self.keys else None
        if "refined" in response.figures:
            self.values[growth] = response.figures["refined"]
        if "swell" not in response.slopes:
            return
        # The amplitude follows until it no longer grows. That of a cycle which was held lies far
        # off, or nowhere, so then its shape stays.
        by_swell = np.array([response.slopes["swell"][key] for key in self.keys])
        is_held = response.figures["is_held"]
        least = 0.004 * np.exp(0.4 * max(response.figures["ln_period"], 0)) * (2 if is_held else 1)
        stiffness = least if is_held else max(-by_swell[growth], least)
        if is_held:
            by_swell = np.array([float(key in AMPLITUDES) for key in self.keys])
            self.values += by_swell * self.values[growth] / stiffness
        self.slopes += np.outer(by_swell, self.slopes[growth]) / stiffness

    def at(self, step: Array) -> Figures:
        return dict(zip(self.keys, self.values + self.slopes @ step, strict=True))


def softened(misfits: Array) -> Array:
    return np.asarray(misfits * np.sqrt(2 / (1 + np.sqrt(1 + (misfits / OUTLIER) ** 2))))


@dataclass(frozen=True)
class Prior:
    guess: float
    spread: float = 1  # of the logarithm


class Trial:
    """All stars, solved with one set of constants."""

    def __init__(self, problem: "Problem", constants: Constants) -> None:
        self.constants = constants
        self.names = list(problem.priors)
        self.spreads = np.array([prior.spread for prior in problem.priors.values()])
        self.offsets = np.log([constants[name] / it.guess for name, it in problem.priors.items()])
        requests = [target.request for target in problem.targets]
        responses = problem.solver.respond_all(requests, problem.fixed | constants, self.names)
        pairs = list(zip(problem.targets, responses, strict=True))
        self.solved = [
            (it, Linearised(r, self.names)) for it, r in pairs if isinstance(r, Response)
        ]
        self.lost = {it.name: cause for it, cause in pairs if isinstance(cause, str)}
        self.zero = np.zeros(len(self.names))

    def misfits(self, step: Array) -> Array:
        found = [v for it, star in self.solved for v in it.misfits(star.at(step)).values()]
        return np.concatenate([softened(np.array(found)), (self.offsets + step) / self.spreads])

    def cost(self, step: Array) -> float:
        return float(np.sum(self.misfits(step) ** 2)) + LOST * len(self.lost)

    def best_step(self, damping: float) -> Array:
        def damped(step: Array) -> Array:
            return np.concatenate([self.misfits(step), damping * step / self.spreads])

        return np.asarray(least_squares(damped, self.zero, diff_step=1e-5, ftol=1e-5).x)

    def after(self, step: Array) -> Constants:
        moved = np.array([self.constants[name] for name in self.names]) * np.exp(step)
        return {name: float(f"{value:.4g}") for name, value in zip(self.names, moved, strict=True)}

    def covariance(self) -> Array:
        """Of the logarithms, widened if the misfits exceed their errors."""
        here = self.misfits(self.zero)
        jacobian = np.transpose(
            [(self.misfits(1e-4 * unit) - here) / 1e-4 for unit in np.eye(len(self.zero))]
        )
        excess = max(np.sum(here**2) / (len(here) - len(self.zero)), 1)
        return np.asarray(excess * np.linalg.inv(jacobian.T @ jacobian))


@dataclass(frozen=True)
class Problem:
    solver: Solver
    targets: list[Target]
    priors: dict[str, Prior]
    fixed: Constants

    def descend(self, start: Constants, damping: float = 3) -> Iterator[Trial]:
        """Each better trial, until none is in sight."""
        best = Trial(self, start)
        yield best
        while damping < 20:
            step = best.best_step(damping)
            promised = best.cost(best.zero) - best.cost(step)
            if promised < 0.5:
                return
            trial = Trial(self, best.after(step))
            gained = best.cost(best.zero) - trial.cost(trial.zero)
            damping *= 0.6 if gained > 0.6 * promised else 1 if gained > 0.25 * promised else 1.8
            if gained > 0:
                best = trial
                yield best
