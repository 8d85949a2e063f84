"""Mass, luminosity and Teff from a period and a light curve."""

import copy
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twocol.envelope import Envelope
from twocol.errors import ConvergenceError, InputError, NoCycleError, TwocolWarning
from twocol.light_curve import Alignment, LightCurve, observed
from twocol.observations.bands import VELOCITY, light_in
from twocol.units import DAY, Array, array, number, positive, whole
from twocol.watching import is_shown, progress_bar

FITTED = ("mass", "luminosity", "teff")
# Each column is a step in their logarithms. A cycle is good to 0.4 %, so a step must change it by
# far more. The first two keep the period, which goes as about L^0.84 M^-0.68 Teff^-3.4: that is the
# valley in which the search moves, and differences across it would not show its slope.
STEPS = np.array([[0.06, 0, 0], [0.049, 0.024, 0.02], [0, 0.006, 0]])
DEFAULTS: dict[str, Any] = {"preset": "calibrated", "points": 150, "steps_per_period": 200}
NO_CYCLE = 1e3  # every residual there, which makes the search step back
MISSED = 3  # errors, by which the period or the distance may be off without a warning


@dataclass(frozen=True, eq=False)
class Fit:
    """What `fit` found. Mass and luminosity are in solar units, and Teff in K."""

    mass: float
    luminosity: float
    teff: float
    covariance: Array  # of those three; scaled up by the reduced chi^2, if that exceeds 1
    reduced_chi_square: float
    converged: bool
    period: float  # the model's, in days
    distance_modulus: float  # in the band, with extinction; NaN from fluxes
    phase: Array  # of the observations used
    residuals: Array  # the model less those, in magnitudes
    envelope: Envelope  # with its limit cycle
    cycles: int  # how many were solved for
    warnings: tuple[TwocolWarning, ...] = ()  # of the observations, the model and the fit

    @property
    def errors(self) -> dict[str, float]:
        """The roots of the covariance's diagonal."""
        return dict(zip(FITTED, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    def __str__(self) -> str:
        values = [f"{n} {getattr(self, n):.4g} +- {e:.2g}" for n, e in self.errors.items()]
        return ", ".join([*values, f"reduced chi^2 {self.reduced_chi_square:.3g}"])


@dataclass(frozen=True, eq=False)
class Candidate:
    place: Array  # in STEPS from the guess
    star: Envelope
    alignment: Alignment
    residuals: Array  # of the light, the period and the distance, in their errors
    doubts: list[TwocolWarning]  # of its stationary state and its cycle


@dataclass
class Misfit:
    """Keeps each cycle, since the nearest one starts the next."""

    curve: LightCurve
    period: tuple[float, float]  # days, and the relative error
    distance_modulus: tuple[float, float] | None
    band: str
    mode: int
    guess: Array
    template: Envelope
    bar: Any

    def __post_init__(self) -> None:
        self.known: list[Candidate] = []

    def values(self, place: Array) -> Array:
        return np.asarray(self.guess * np.exp(STEPS @ place))

    def light_of(self, star: Envelope) -> Array:
        results = star.to_xarray()
        if (name := light_in(self.band, map(str, results.variables))) is None:
            raise InputError(f"there is no band '{self.band}': V and I are built in; see `bands`")
        return np.asarray(results[name])

    def at(self, place: Array) -> Candidate:
        nearest = min(self.known, key=lambda c: float(np.abs(c.place - place).sum()), default=None)
        if nearest is not None and np.array_equal(nearest.place, place):
            return nearest
        star = copy.copy(self.template)
        star.set(**dict(zip(FITTED, self.values(place), strict=True)))
        star._compute_quietly("relax")
        at_rest = star.warnings
        star._compute_quietly("find_cycle", self.mode, nearest and nearest.star._handle.pointer)
        self.bar.update()
        doubts = {doubt.name: doubt for doubt in (*at_rest, *star.warnings)}

        seconds, light = star["orbit_period"], self.light_of(star)
        alignment = self.curve.align(star["sample_time"] / seconds, light)
        others = [np.log(seconds / DAY / self.period[0]) / self.period[1]]
        if self.distance_modulus:
            modulus, error = self.distance_modulus
            others.append((alignment.zero_point - modulus) / error)
        residuals = np.append(self.curve.residuals(alignment), others)
        self.known.append(Candidate(place.copy(), star, alignment, residuals, [*doubts.values()]))
        return self.known[-1]

    def residuals(self, place: Array) -> Array:
        try:
            return self.at(place).residuals
        except (ConvergenceError, NoCycleError):
            return np.full_like(self.known[0].residuals, NO_CYCLE)

    def difference(self, place: Array, step: Array) -> Array:
        """Backward if a step forward leaves the strip, and shorter if that fails too."""
        for share in (1, -1, 0.5, -0.5):
            with suppress(ConvergenceError, NoCycleError):
                change = self.at(place + share * step).residuals - self.at(place).residuals
                return np.asarray(change / share)
        best = ", ".join(f"{n} {v:.5g}" for n, v in zip(FITTED, self.values(place), strict=True))
        raise ConvergenceError(
            f"the fit got as far as {best}, but found no cycle on either side; try more points"
        )

    def jacobian(self, place: Array) -> Array:
        return np.transpose([self.difference(place, step) for step in np.eye(len(FITTED))])


def prior(distance_modulus: Any) -> tuple[float, float] | None:
    if distance_modulus is None:
        return None
    pair = array("distance_modulus", distance_modulus, "mag")
    if pair.shape != (2,) or not np.isfinite(pair[0]):
        raise InputError("distance_modulus must be a pair: the value and its error")
    return float(pair[0]), positive("the error of distance_modulus", pair[1])


def fit(
    period: Any,
    time: Any,
    magnitude: Any,
    error: Any = 0.01,
    *,
    mass: Any,
    luminosity: Any,
    teff: Any,
    band: str | None = None,
    bands: Any = None,
    mode: int = 0,
    distance_modulus: Any = None,
    third_light: float = 0,
    period_error: float = 0.003,
    model_error: float = 0.01,
    max_evaluations: int = 10,
    progress: bool | None = None,
    **settings: Any,
) -> Fit:
    """Fits a limit cycle to a period and a light curve, by SciPy's least squares.

    `period` is in days, and `time` in days or dates. If `magnitude` is None, `time` is anything
    that `read_observations` takes. `band` is I, unless that has only another.
    `mass`, `luminosity` and `teff` are the first guess, which must pulsate. The curve's phase and
    zero point are free, unless `distance_modulus` gives the latter, with extinction, and its error.
    `third_light` is a companion's share of the mean flux.
    `period_error` (relative) and `model_error` (mag) are what the model is trusted to. `bands` is
    a table of bolometric corrections. Each evaluation costs up to four cycles. `settings` are those
    of `Envelope`: by default the preset, on 150 points with 200 steps.
    """
    from scipy.optimize import least_squares

    days = positive("period", period, "d")
    if not 0 <= (floor := number("model_error", model_error, "mag")) < np.inf:
        raise InputError(f"model_error must be finite and not negative, not {model_error}")
    if (evaluations := whole("max_evaluations", max_evaluations)) < 1:
        raise InputError(f"max_evaluations must be 1 or more, not {max_evaluations}")
    seen, common_error = observed(time, magnitude, error, band)
    if seen.band == VELOCITY:
        raise InputError("fit takes a light curve, not velocities; name its band")
    if seen.is_relative and distance_modulus is not None:
        raise InputError("fluxes have no zero point, so distance_modulus needs magnitudes")
    curve = LightCurve.of(seen, days, common_error, floor)
    curve = curve.without(number("third_light", third_light))
    for doubt in seen.warnings:  # before the minutes that the fit takes
        warnings.warn(doubt, stacklevel=2)
    guess = dict(zip(FITTED, (mass, luminosity, teff), strict=True))
    template = Envelope(**(DEFAULTS | settings | guess), progress=False)
    template.set_bands(bands)

    with progress_bar("fit", "cycles", is_shown(progress)) as bar:
        misfit = Misfit(
            curve,
            (days, positive("period_error", period_error)),
            prior(distance_modulus),
            seen.band or "I",
            whole("mode", mode),
            np.array([template.get(name) for name in FITTED]),
            template,
            bar,
        )
        origin = np.zeros(len(FITTED))
        try:
            misfit.at(origin)
        except (ConvergenceError, NoCycleError) as failure:
            raise type(failure)(f"the first guess must pulsate, but {failure}") from None
        # SciPy's first step is as long as the start, so that is put some steps from zero.
        start = np.full(len(FITTED), 2.0)
        found = least_squares(
            lambda x: misfit.residuals(x - start),
            start,
            lambda x: misfit.jacobian(x - start),
            xtol=0.03,
            ftol=0.01,
            max_nfev=evaluations,
        )
    result = conclusion(misfit, misfit.at(found.x - start), found.jac, found.status > 0)
    for doubt in result.warnings:
        warnings.warn(doubt, stacklevel=2)
    modulus = np.nan if seen.is_relative else result.distance_modulus
    return replace(result, distance_modulus=modulus, warnings=(*seen.warnings, *result.warnings))


def misses(misfit: Misfit, best: Candidate) -> Iterator[TwocolWarning]:
    """Each of these is one number against a whole curve, whose misfit can outweigh it."""
    period, *distance = np.abs(best.residuals[len(misfit.curve.phase) :])
    if period > MISSED:
        days = best.star["orbit_period"] / DAY
        text = f"the model's period, {days:.5g} d, misses {misfit.period[0]:.5g} d"
        yield TwocolWarning("period_missed", f"{text} by {period:.1f} times period_error")
    if misfit.distance_modulus and distance[0] > MISSED:
        found, given = best.alignment.zero_point, misfit.distance_modulus[0]
        text = f"the distance modulus, {found:.3f}, misses {given:.3f}"
        yield TwocolWarning("distance_missed", f"{text} by {distance[0]:.1f} times its error")


def conclusion(misfit: Misfit, best: Candidate, jacobian: Array, converged: bool) -> Fit:
    values = misfit.values(best.place)
    nuisances = 2  # phase and zero point
    freedom = len(best.residuals) - len(FITTED) - nuisances
    chi_square = float(best.residuals @ best.residuals) / freedom
    scaled = jacobian @ np.linalg.inv(STEPS) / values
    if not np.linalg.cond(jacobian) < 1e7:
        raise ConvergenceError("the observations do not fix mass, luminosity and Teff all three")
    doubts = [*best.doubts, *misses(misfit, best)]
    if not converged:
        doubts.append(TwocolWarning("fit_unfinished", "the fit stopped at max_evaluations"))
    if chi_square > 2:
        text = f"the reduced chi^2 is {chi_square:.3g}, so the true errors exceed those given"
        doubts.append(TwocolWarning("poor_fit", text))
    return Fit(
        mass=float(values[0]),
        luminosity=float(values[1]),
        teff=float(values[2]),
        covariance=np.linalg.inv(scaled.T @ scaled) * max(chi_square, 1),
        reduced_chi_square=chi_square,
        converged=converged,
        period=best.star["orbit_period"] / DAY,
        distance_modulus=best.alignment.zero_point,
        phase=misfit.curve.phase,
        residuals=best.alignment.magnitudes - misfit.curve.magnitude,
        envelope=best.star,
        cycles=len(misfit.known),
        warnings=tuple(doubts),
    )
