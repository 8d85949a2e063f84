"""The figures by which periodic curves are compared."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PchipInterpolator

Array = NDArray[np.float64]
Figures = dict[str, float]

PHASES = np.arange(512) / 512
PROJECTION = 1.27  # the gas's velocity over the observed one (Merand et al. 2015)
STEFAN_BOLTZMANN = 5.670374419e-5


@dataclass(frozen=True)
class Curve:
    """One period, at even phases."""

    values: Array

    @classmethod
    def of(cls, time: ArrayLike, values: ArrayLike) -> "Curve":
        times = np.asarray(time)
        return cls(PchipInterpolator(times / times[-1], values)(PHASES))

    def range(self) -> float:
        return float(np.ptp(self.values))

    def harmonic(self, order: int) -> complex:
        return complex(2 * np.mean(self.values * np.exp(-2j * np.pi * order * PHASES)))

    def shape(self, order: int = 2) -> complex:
        """R_k1 exp(i phi_k1) of a cosine series, which stays smooth where R_k1 vanishes."""
        first = self.harmonic(1)
        return self.harmonic(order) / abs(first) * (abs(first) / first) ** order

    def figures(self, name: str) -> Figures:
        shape = self.shape()
        return {
            f"ln_{name}": np.log(self.range()),
            f"{name}_x": shape.real,
            f"{name}_y": shape.imag,
        }


def lag(light: Curve, radial_velocity: Curve) -> float:
    """phi_1 of the velocity less that of the magnitude, in radians."""
    return float(np.angle(radial_velocity.harmonic(1) / light.harmonic(1)))


def cycle_figures(record: dict[str, Any]) -> Figures:
    """Velocities are those that an observer would measure, in km/s."""
    time = record["time"]
    flux = np.array(record["luminosity"]) / (4 * np.pi * np.array(record["radius"]) ** 2)
    visual = Curve.of(time, record["V"])
    velocity = Curve.of(time, -1e-5 / PROJECTION * np.array(record["velocity"]))
    return {
        "ln_period": np.log(time[-1] / 86400),
        **Curve.of(time, record["I"]).figures("I"),
        **visual.figures("V"),
        **velocity.figures("velocity"),
        "lag": lag(visual, velocity),
        "ln_teff_range": np.log(Curve.of(time, (flux / STEFAN_BOLTZMANN) ** 0.25).range()),
        "growth": record["growth"],
    }


def shape_of(figures: Figures, name: str) -> complex:
    return complex(figures[f"{name}_x"], figures[f"{name}_y"])
