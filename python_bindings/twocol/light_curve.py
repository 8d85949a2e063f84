"""An observed light curve, and by how much a model's cycle misses it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twocol.errors import InputError
from twocol.observations import Curve, read_curve
from twocol.observations.placeholders import is_nines
from twocol.observations.sources import is_scalar
from twocol.observations.table import Column
from twocol.units import Array, has_units, number

LEAST_COVER = 0.1  # of a cycle


def observed(time: Any, magnitude: Any, error: Any, band: str | None) -> tuple[Curve, float]:
    """The curve in the arguments of `fit`, and the error of its points if they have none."""
    is_common = is_scalar(error)
    if magnitude is None:
        if not is_common:
            raise InputError("with a file or table for time, error must be a single number")
        curve = read_curve(time, band)
    elif is_scalar(time) or is_scalar(magnitude):
        raise InputError("time and magnitude must be arrays, or else a file or table and None")
    else:
        columns = {"time": time, "mag": magnitude}
        if not is_common or (has_units(error) and has_units(magnitude)):
            columns["error"], is_common = error, False
        curve = read_curve(columns, band, name="the light curve")
    given = (
        np.array([number("error", error, "mag")])
        if is_common
        else Column("", np.atleast_1d(error)).finite
    )
    if np.any((given < 0) & ~is_nines(given)) or (is_common and not np.isfinite(given[0])):
        raise InputError("the errors of the light curve must be positive")
    return curve, float(given[0]) if is_common else 0.0


@dataclass(frozen=True)
class Alignment:
    shift: float  # in phase
    zero_point: float  # observed magnitude less the model's
    magnitudes: Array  # the model's, at the observed phases


@dataclass(frozen=True)
class LightCurve:
    phase: Array
    magnitude: Array
    error: Array

    @classmethod
    def of(cls, curve: Curve, period: float, error: float, floor: float) -> "LightCurve":
        """`error` is for a curve that has none. `floor` is added to the errors in quadrature."""
        curve.require_points()
        errors = np.hypot(curve.errors_or(error), floor)
        if not (errors > 0).all():
            raise InputError("the errors of the light curve must be positive")
        phase = curve.folded(period)
        if np.diff(np.sort(phase), append=phase.min() + 1).max() > 1 - LEAST_COVER:
            raise InputError(
                f"the points of '{curve.name}' all lie at one phase of {period:.6g} d; are its "
                "times in days?"
            )
        return cls(phase, curve.value, errors)

    @classmethod
    def folded(
        cls, period: float, time: Any, magnitude: Any, error: Any, floor: float
    ) -> "LightCurve":
        """From arrays."""
        curve, common_error = observed(time, magnitude, error, None)
        return cls.of(curve, period, common_error, floor)

    def without(self, third_light: float) -> "LightCurve":
        """Less a constant source that gives this share of the mean flux."""
        flux = 10 ** (-0.4 * self.magnitude)
        order = np.argsort(self.phase)
        even = np.interp(np.arange(200) / 200, self.phase[order], flux[order], period=1)
        own = flux - third_light * even.mean()
        if not (0 <= third_light < 1 and (own > 0).all()):
            raise InputError(f"a third light of {third_light} leaves the star none of its own")
        return LightCurve(self.phase, -2.5 * np.log10(own), self.error * flux / own)

    def align(self, phase: Array, magnitudes: Array) -> Alignment:
        """Moves a model's curve in phase and magnitude to fit."""
        from scipy.optimize import minimize_scalar

        def moved(shift: float) -> Alignment:
            model = np.interp(self.phase - shift, phase, magnitudes, period=1)
            zero_point = float(np.average(self.magnitude - model, weights=self.error**-2))
            return Alignment(shift, zero_point, model + zero_point)

        def misfit(shift: float) -> float:
            return float(np.sum(self.residuals(moved(shift)) ** 2))

        rough = min(np.arange(100) / 100, key=misfit)
        best = minimize_scalar(misfit, bounds=(rough - 0.01, rough + 0.01), method="bounded")
        return moved(float(best.x))

    def residuals(self, alignment: Alignment) -> Array:
        return (alignment.magnitudes - self.magnitude) / self.error
