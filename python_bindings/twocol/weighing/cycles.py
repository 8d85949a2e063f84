"""Limit cycles as Fourier series, with their derivatives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from twocol.envelope import Envelope
from twocol.errors import TwocolWarning
from twocol.units import DAY, KM, SOLAR_RADIUS, Array

ORDER = 24
PLACE = ("mass", "luminosity", "teff", "z")
# In their logarithms. The derivatives bridge such gaps, so no two cycles need lie closer.
LATTICE = np.array([0.02, 0.01, 0.003, 0.05])
# ln Teff in K; ln of the mean radius, and the departure from that, in solar radii; the outward
# speed in km/s. What changes the speed changes the departure too, as Baade and Wesselink need.
HEAT, SIZE, TRAVEL, MOTION = range(4)


@dataclass(frozen=True, eq=False)
class Cycle:
    place: Array  # the logarithms of PLACE
    ln_period: float  # days
    curves: Array  # [curve, term of waves()]
    # By the place, and then by the logarithms of the calibration's constants.
    period_slopes: Array
    slopes: Array  # [curve, term, parameter]
    warnings: tuple[TwocolWarning, ...] = ()

    @property
    def swing(self) -> float:
        """The rms of ln Teff."""
        return float(np.sqrt(np.sum(self.curves[HEAT, 1:] ** 2) / 2))


def fourier_terms(phase: Array, samples: Array) -> Array:
    from scipy.interpolate import PchipInterpolator

    even = PchipInterpolator(phase, samples, axis=-1)(np.arange(512) / 512)
    terms = np.fft.rfft(even)[..., : ORDER + 1] / 256
    return np.concatenate([terms.real[..., :1] / 2, terms.real[..., 1:], -terms.imag[..., 1:]], -1)


def cycle_of(star: Envelope, place: Array, names: list[str], doubts: list[TwocolWarning]) -> Cycle:
    period = star["orbit_period"]

    def slope(result: str, name: str) -> Any:
        key = f"{result}_by_ln_{name}"
        return star[key] if key in star else 0 * star[result]

    def series(result: str, scale: Any) -> Array:
        """Of the curve, and then of each of its slopes."""
        samples = np.array([star[result], *(slope(result, name) for name in names)]) / scale
        if result == "sample_teff":
            samples[0] = np.log(scale)
        return fourier_terms(star["sample_time"] / period, samples)

    heat, travel = series("sample_teff", star["sample_teff"]), series("sample_radius", SOLAR_RADIUS)
    size = np.zeros_like(travel)
    size[:, 0] = np.log(travel[0, 0]), *(travel[1:, 0] / travel[0, 0])
    travel[:, 0] = 0
    motion = series("sample_radial_velocity", -KM)
    # The photosphere moves some per cent less than the gas there, and measured projection factors
    # refer to the photosphere.
    first = [np.hypot(*curve[0, [1, 1 + ORDER]]) for curve in (travel, motion)]
    motion *= 2 * np.pi * first[0] * SOLAR_RADIUS / period / (first[1] * KM)
    curves = np.stack([heat, size, travel, motion])
    return Cycle(
        place,
        float(np.log(period / DAY)),
        curves[:, 0],
        np.array([slope("orbit_period", name) / period for name in names]),
        np.moveaxis(curves[:, 1:], 1, -1),
        tuple({doubt.name: doubt for doubt in (*doubts, *star.warnings)}.values()),
    )


@dataclass
class Cycles:
    """Solves those of one mode, each from the nearest before it."""

    settings: dict[str, Any]  # of an Envelope
    mode: int
    constants: list[str]
    varies_z: bool
    goes_on: Callable[[], bool] = lambda: True
    solved: list[tuple[Array, Envelope]] = field(default_factory=list)

    def nearest_node(self, place: Array) -> Array:
        z = np.log(self.settings["z"])
        origin = np.array([0, 0, 0, z])
        return np.asarray(origin + LATTICE * np.round((place - origin) / LATTICE))

    def envelope(self, place: Array) -> Envelope:
        """Metals take the place of hydrogen."""
        star = dict(zip(PLACE, np.exp(place).tolist(), strict=True))
        star["x"] = self.settings["x"] + self.settings["z"] - star["z"]
        return Envelope(**(self.settings | star), progress=lambda _: self.goes_on())

    def at(self, place: Array) -> Cycle:
        """Raises ConvergenceError or NoCycleError."""
        star = self.envelope(place)
        at_rest = star._compute_quietly("relax")
        start = None
        if self.solved:
            nearest = min(
                self.solved, key=lambda it: float(np.abs((it[0] - place) / LATTICE).sum())
            )
            start = nearest[1]._handle.pointer
        varied = [*PLACE[: 3 + self.varies_z], *(name for name in self.constants if star.get(name))]
        star._compute_quietly("differentiate_cycle", self.mode, start, " ".join(varied).encode())
        self.solved.append((place, star))
        return cycle_of(star, place, [*PLACE, *self.constants], at_rest)
