"""What a star with a given photosphere shows to an observer."""

from dataclasses import dataclass

import numpy as np

from twocol.corrections import corrections_in
from twocol.observations.surface import DIAMETER, TEFF
from twocol.units import Array
from twocol.weighing.cycles import HEAT, MOTION, SIZE, TRAVEL
from twocol.weighing.passbands import Passband
from twocol.weighing.records import SPEED, Record

SOLAR_TEFF = 5772.0
SOLAR_LOG_G = 4.438
SOLAR_MAGNITUDE = 4.74  # bolometric
SOLAR_DIAMETER = 0.93009  # mas, at 10 pc
SOLAR_Z_OVER_X = 0.0245
R_V = 3.1
COOLEST, HOTTEST = 4000.0, 10000.0  # K, of the built-in corrections
RADIATION_CONSTANT = 14388.0  # hc / k, in microns K
LN_10 = float(np.log(10))

Star = dict[str, float]  # the unknowns by name; mass, luminosity, teff and z as logarithms


def radii(surface: Array) -> Array:
    mean = np.exp(surface[SIZE])
    return np.asarray(np.maximum(mean + surface[TRAVEL], mean / 10))


@dataclass(frozen=True)
class Companion:
    """A steady star, which gives the share `third_light` of a mean magnitude in one band."""

    band: Passband
    mean_magnitude: float


@dataclass(frozen=True)
class Sight:
    x_plus_z: float
    companion: Companion | None = None

    def metals(self, star: Star) -> float:
        z = np.exp(min(star["z"], -2))
        return float(np.log10(z / (self.x_plus_z - z) / SOLAR_Z_OVER_X))

    def corrections(
        self, band: Passband, teff: Array, log_g: Array, star: Star
    ) -> tuple[Array, int]:
        """With how many photospheres lie out of their range."""
        metals, a_v = self.metals(star), R_V * star["reddening"]
        found = [corrections_in(name, teff, log_g, metals, a_v) for name in band.weights]
        total = sum(it[0] * weight for it, weight in zip(found, band.weights.values(), strict=True))
        return np.asarray(total), found[0][1]

    def companion_flux(self, band: Passband, star: Star) -> float:
        """Beyond the table, its colours change like a black body's."""
        if self.companion is None:
            return 0
        teff = np.exp(star["companion_teff"])
        tabled = min(max(teff, COOLEST), HOTTEST)

        def brightness(own: Passband) -> float:
            correction = self.corrections(own, np.array([tabled]), np.array([2.5]), star)[0][0]
            planck = 1 / np.expm1(RADIATION_CONSTANT / own.microns / np.array([teff, tabled]))
            return float(10 ** (0.4 * correction) * planck[0] / planck[1])

        reference = star["third_light"] * 10 ** (-0.4 * self.companion.mean_magnitude)
        return float(reference * brightness(band) / brightness(self.companion.band))

    def photosphere(self, surface: Array, star: Star) -> tuple[Array, Array]:
        """Teff, and the gravity of a static star of that radius."""
        return np.exp(surface[HEAT]), SOLAR_LOG_G + (
            star["mass"] - 2 * np.log(radii(surface))
        ) / LN_10

    def magnitudes(self, band: Passband, surface: Array, star: Star) -> Array:
        ln_luminosity = 2 * np.log(radii(surface)) + 4 * (surface[HEAT] - np.log(SOLAR_TEFF))
        own = SOLAR_MAGNITUDE - 2.5 * ln_luminosity / LN_10 + star["distance_modulus"]
        own -= self.corrections(band, *self.photosphere(surface, star), star)[0]
        flux = 10 ** (-0.4 * own)
        return np.asarray(
            -2.5 * np.log10(np.maximum(flux + self.companion_flux(band, star), flux / 2))
        )

    def values(self, record: Record, surface: Array, star: Star) -> Array:
        """`surface` holds the curves of a Cycle at the record's phases."""
        if record.kind == SPEED:
            return np.asarray(
                star["systemic_velocity"] - surface[MOTION] / star["projection_factor"]
            )
        if record.kind == TEFF:
            return np.asarray(np.exp(surface[HEAT]))
        if record.kind == DIAMETER:
            return np.asarray(
                SOLAR_DIAMETER * radii(surface) * 10 ** (-star["distance_modulus"] / 5)
            )
        first, *second = (self.magnitudes(band, surface, star) for band in record.passbands())
        return np.asarray(first - sum(second))


def light_by_heat(band: Passband, teff: float) -> float:
    """About -d(magnitude) / d ln Teff, as of a black body."""
    quantum = RADIATION_CONSTANT / band.microns / teff
    return float(2.5 / LN_10 * quantum / -np.expm1(-quantum))


def blueness(record: Record, teff: float) -> float:
    """How much more than a static atmosphere's a record may swing, for a tint of 1."""
    bands = record.passbands()
    gains = np.array(
        [sign * light_by_heat(it, teff) for sign, it in zip((1, -1), bands, strict=False)]
    )
    blues = [max(0.65 / it.microns - 1, -0.25) for it in bands]
    return float(gains @ blues / gains.sum()) if gains.sum() else 0.0
