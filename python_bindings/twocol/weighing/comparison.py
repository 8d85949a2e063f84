"""The observations against the stars near one cycle, to first order in their difference from it.

The model that is most like a star may be off in mass, Teff, radius and period, by the SINGLES of
model_error.py. It is scaled to the star, whose curves are then linear in the unknowns x. Magnitudes
follow from those without approximation.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twocol.observations.surface import DIAMETER, TEFF
from twocol.units import DAY, KM, SOLAR_RADIUS, Array
from twocol.weighing.cycles import HEAT, MOTION, ORDER, PLACE, SIZE, TRAVEL, Cycle
from twocol.weighing.problem import SPEED_PER_HEAT, Problem
from twocol.weighing.records import SPEED, Record
from twocol.weighing.signal import blueness
from twocol.weighing.smoothing import EVEN, waves

PERIOD_ERROR = 0.003  # relative: that of the model's grid
TRUSTED = np.array([0.1, 0.1, 0.012, 0.3])  # changes of the place over which derivatives hold
MOST_STEPS = 60
STEP = 1e-6  # of differences
MATTERS = {
    SPEED: ("systemic_velocity", "projection_factor"),
    TEFF: (),
    DIAMETER: ("distance_modulus",),
}
MATTERS_TO_LIGHT = ("mass", "z", "distance_modulus", "reddening", "third_light", "companion_teff")


def by_phase(terms: Array) -> Array:
    """The derivative of Fourier series."""
    rates = 2 * np.pi * np.arange(1, ORDER + 1)
    cosines, sines = terms[:, 1 : ORDER + 1], terms[:, ORDER + 1 :]
    return np.hstack([0 * terms[:, :1], rates * sines, -rates * cosines])


@dataclass(frozen=True, eq=False)
class Solution:
    comparison: "Comparison"
    x: Array
    cost: float  # chi^2 of the data and all priors
    shortfall: float = 0  # the gain in that which one more step promised

    @property
    def place(self) -> Array:
        return self.comparison.cycle.place + self.comparison.displacement(self.x)[: len(PLACE)]

    def spread(self, reach: float | Array) -> tuple[Array, float]:
        """The covariance of all unknowns, and ln of the volume that it spans."""
        free = self.comparison.free
        jacobian = self.comparison.jacobian(self.x, reach)[:, free]
        scale = np.linalg.norm(jacobian, axis=0)
        normal, covariance = (jacobian / scale).T @ (jacobian / scale), np.zeros(2 * [len(free)])
        covariance[np.ix_(free, free)] = np.linalg.inv(normal) / np.outer(scale, scale)
        return covariance, float(-np.linalg.slogdet(normal)[1] / 2 - np.log(scale).sum())

    @cached_property
    def covariance(self) -> Array:
        """If the cycle's derivatives held everywhere."""
        return self.spread(np.inf)[0]

    def strains(self) -> dict[str, Array]:
        """For each group of the discrepancy: its chi^2, and how many numbers the data fix."""
        found: dict[str, Array] = {}
        for k, unknown in enumerate(self.comparison.problem.unknowns):
            if unknown.group:
                own = np.array([(self.x[k] - unknown.mean) ** 2, 1 - self.covariance[k, k]])
                found[unknown.group] = found.get(unknown.group, np.zeros(2)) + own
        return found


class Comparison:
    def __init__(self, problem: Problem, cycle: Cycle) -> None:
        self.problem, self.cycle = problem, cycle
        self.means = np.array([unknown.mean for unknown in problem.unknowns])
        self.errors = np.array([unknown.error for unknown in problem.unknowns])
        self.free = self.errors > 0
        self.offset, self.moves = self._displacements()
        self.gains = cycle.slopes @ self.moves + self._discrepancy()  # [curve, term, unknown]
        self.origin = cycle.curves + cycle.slopes @ self.offset
        self.period_gains = cycle.period_slopes @ self.moves
        self.period_gains[problem.index["resonance error"]] = 0
        self.record_gains = [self._as_seen(record) for record in problem.records]
        self.extras = [problem.record_matrix(k, it.phase) for k, it in enumerate(problem.records)]

    def _displacements(self) -> tuple[Array, Array]:
        """The model's place and constants, less the cycle's, are offset + moves x."""
        index, error = self.problem.index, self.problem.model_error
        offset = np.append(-self.cycle.place, np.zeros(len(error.constants)))
        moves = np.zeros((len(offset), len(index)))
        moves[range(len(PLACE)), [index[name] for name in PLACE]] = 1
        moves[0, index["mass error"]] = error.sizes["mass"]
        by_mass, by_area = self.cycle.period_slopes[:2]
        moves[:2, index["likeness error"]] = error.sizes["likeness"] * np.array(
            [1, -by_mass / by_area]
        )
        moves[1, index["resonance error"]] = error.sizes["resonance"] / by_area
        moves[1:3, index["teff error"]] = -error.sizes["teff"] * np.array([4, 1])
        moves[len(PLACE) :, [index[f"constants {k}"] for k in range(len(error.constants))]] = (
            error.spread
        )
        return offset, moves

    def _discrepancy(self) -> Array:
        problem, sizes, index = self.problem, self.problem.model_error.sizes, self.problem.index
        gains = np.zeros((*self.cycle.curves.shape, len(index)))
        gains[HEAT, 0, index["teff error"]] = sizes["teff"]
        for name, slower in (("likeness error", 0), ("resonance error", sizes["resonance"])):
            larger = self.moves[1, index[name]] / 2
            gains[SIZE, 0, index[name]] = -larger
            gains[TRAVEL, :, index[name]] = -larger * self.cycle.curves[TRAVEL]
            gains[MOTION, :, index[name]] = (slower - larger) * self.cycle.curves[MOTION]
        shapes = self.cycle.curves[:, 1:] * problem.swing / self.cycle.swing
        shapes[TRAVEL] *= problem.known.period / np.exp(self.cycle.ln_period)
        gains[:, 1:, index["swing error"]] = sizes["swing"] * shapes
        gains[TRAVEL:, 1:, index["swing_ratio error"]] = sizes["swing_ratio"] * shapes[TRAVEL:]
        travel = KM * problem.known.period * DAY / (2 * np.pi * SOLAR_RADIUS)  # at 1 km/s
        for column, unknown in enumerate(problem.unknowns):
            if unknown.wave is None:
                continue
            curve, k, is_sine = unknown.wave
            size = sizes[unknown.group] * problem.swing
            size *= problem.sharpness if k >= 4 else 1
            own, other, sign = (k + ORDER, k, -1) if is_sine else (k, k + ORDER, 1)
            if curve == "heat":
                gains[HEAT, own, column] = size
            else:
                gains[MOTION, own, column] = size * SPEED_PER_HEAT
                gains[TRAVEL, other, column] = sign * size * SPEED_PER_HEAT * travel / k
        return gains

    def displacement(self, x: Array) -> Array:
        return np.asarray(self.offset + self.moves @ x)

    def _as_seen(self, record: Record) -> Array:
        """The gains, with the tint of its band."""
        problem, gains = self.problem, self.gains.copy()
        size = problem.model_error.sizes["tint"] * blueness(record, np.exp(problem.guess["teff"]))
        size *= problem.swing / self.cycle.swing
        gains[HEAT, 1:, problem.index["tint error"]] = size * self.cycle.curves[HEAT, 1:]
        return gains

    def curves(self, k: int, x: Array) -> Array:
        """As record k sees them."""
        return np.asarray(self.origin + self.record_gains[k] @ x)

    def clock_of(self, k: int) -> int:
        return self.problem.index[f"phase in {self.problem.records[k].clock}"]

    def predicted(self, k: int, x: Array, phase: Array | None = None) -> Array:
        """Record k at its own phases, or at others on its clock."""
        problem, record = self.problem, self.problem.records[k]
        extra = self.extras[k] if phase is None else problem.record_matrix(k, phase)
        basis = waves((record.phase if phase is None else phase) - x[self.clock_of(k)], ORDER)
        surface = self.curves(k, x) @ basis.T
        return np.asarray(problem.sight.values(record, surface, problem.star_of(x)) + extra @ x)

    def misfits(self, x: Array) -> Array:
        """Of the data and then of the period, in sigmas."""
        records, cycle = self.problem.records, self.cycle
        found = [(self.predicted(k, x) - it.value) / it.error for k, it in enumerate(records)]
        ln_period = cycle.ln_period + cycle.period_slopes @ self.offset + self.period_gains @ x
        return np.concatenate(
            [*found, [(ln_period - np.log(self.problem.known.period)) / PERIOD_ERROR]]
        )

    def constraints(self, x: Array) -> Array:
        return np.array([*self.problem.constraints(self.problem.star_of(x)).values()])

    def residuals(self, x: Array, reach: float | Array) -> Array:
        """The last hold the model within about `reach` times TRUSTED of the cycle."""
        priors = (x - self.means)[self.free] / self.errors[self.free]
        constraints = self.constraints(x)
        leash = self.displacement(x)[: len(PLACE)] / (reach * TRUSTED)
        return np.concatenate([self.misfits(x), priors, constraints, leash])

    def _record_slopes(self, k: int, x: Array) -> Array:
        problem, record = self.problem, self.problem.records[k]
        star, curves = problem.star_of(x), self.curves(k, x)
        basis = waves(record.phase - x[self.clock_of(k)], ORDER)
        surface, rates = curves @ basis.T, by_phase(curves) @ basis.T
        here, slopes = problem.sight.values(record, surface, star), self.extras[k].copy()
        for curve in (MOTION,) if record.kind == SPEED else (HEAT, SIZE, TRAVEL):
            nudge = STEP * np.eye(len(surface))[:, [curve]]
            slope = (problem.sight.values(record, surface + nudge, star) - here) / STEP
            slopes += (slope[:, None] * basis) @ self.record_gains[k][curve]
            slopes[:, self.clock_of(k)] -= slope * rates[curve]
        for name in MATTERS.get(record.kind, MATTERS_TO_LIGHT):
            if self.free[problem.index[name]]:
                there = problem.sight.values(record, surface, star | {name: star[name] + STEP})
                slopes[:, problem.index[name]] += (there - here) / STEP
        return np.asarray(slopes / record.error[:, None])

    def misfit_slopes(self, x: Array) -> Array:
        rows = [self._record_slopes(k, x) for k in range(len(self.extras))]
        return np.vstack([*rows, self.period_gains / PERIOD_ERROR])

    def jacobian(self, x: Array, reach: float | Array) -> Array:
        here = self.constraints(x)
        constraints = np.zeros((len(here), len(x)))
        for k, unit in enumerate(np.eye(len(self.problem.star_names), len(x))):
            constraints[:, k] = (self.constraints(x + STEP * unit) - here) / STEP
        priors = np.eye(len(x))[self.free] / self.errors[self.free, None]
        leash = self.moves[: len(PLACE)] / (reach * TRUSTED)[:, None]
        return np.vstack([self.misfit_slopes(x), priors, constraints, leash])

    def agreement(self, k: int, x: Array) -> Array:
        """How well record k follows the model, for each of the EVEN zeros of its clock."""
        record = self.problem.records[k]
        curve = self.predicted(k, x, EVEN + x[self.clock_of(k)])
        models = np.interp(record.phase - EVEN[:, None], EVEN, curve, period=1)
        models, values = (
            models - models.mean(axis=1, keepdims=True),
            record.value - record.value.mean(),
        )
        return np.asarray(
            models @ values / (np.linalg.norm(models, axis=1) * np.linalg.norm(values) + 1e-30)
        )

    def start(self) -> Array:
        """At the cycle itself, as far as the fixed unknowns allow, with each clock set."""
        x, records = self.means.copy(), self.problem.records
        for name, off in zip(PLACE, self.displacement(x), strict=False):
            x[self.problem.index[name]] -= off * self.free[self.problem.index[name]]
        for clock in {self.clock_of(k) for k in range(len(records))}:
            own = [k for k in range(len(records)) if self.clock_of(k) == clock]
            x[clock] = EVEN[np.argmax(sum(len(records[k]) * self.agreement(k, x) for k in own))]
        return x

    def newton_step(self, x: Array, reach: float | Array, residuals: Array) -> tuple[Array, float]:
        """With the gain in chi^2 that it promises."""
        jacobian = self.jacobian(x, reach)[:, self.free]
        step, downhill = np.zeros(len(x)), -jacobian.T @ residuals
        step[self.free] = np.linalg.solve(jacobian.T @ jacobian, downhill)
        clocks = [self.clock_of(k) for k in range(len(self.extras))]
        excess = max(
            1,
            np.abs(step[clocks]).max() / 0.05,
            np.abs(step[: len(PLACE)]).max() / 0.5,
            abs(step[self.problem.index["companion_teff"]]) / 0.2,
        )
        return step / excess, float(downhill @ step[self.free])

    def solve(self, reach: float | Array, start: Array | None = None) -> Solution:
        """By Gauss and Newton, since the problem is nearly linear."""
        x = self.start() if start is None else start
        residuals = self.residuals(x, reach)
        for _ in range(MOST_STEPS):
            step, promise = self.newton_step(x, reach, residuals)
            before = residuals @ residuals
            for share in 0.5 ** np.arange(16):
                with np.errstate(all="ignore"):
                    trial = self.residuals(x + share * step, reach)
                if trial @ trial < before:
                    x, residuals = x + share * step, trial
                    break
            gain = before - residuals @ residuals
            if gain == 0 or (gain < 0.003 and promise < 0.1):
                break
        return Solution(self, x, float(residuals @ residuals), promise)
