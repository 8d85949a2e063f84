"""The stars that stand for the sky, as requests to the solver."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from .observed import Row, Strip, read_table
from .solver import Request

SOLAR_MASS = 1.98841e33  # g
SOLAR_LUMINOSITY = 3.828e33  # erg / s
SOLAR_GM = 1.3271244e26  # cm^3 / s^2

# X, Z, and log L at one solar mass on the line log L = that + 3.35 log M.
CEPHEIDS = {"LMC": (0.736, 0.008, 1.1), "SMC": (0.744, 0.004, 1.2)}
HORIZONTAL_BRANCH = (0.754, 0.0006)

# OGLE's name of each kind, its mode, and the least speed in km/s at which a fit follows it.
KINDS = {
    "F": (0, 18),
    "1": (1, 9),
    "RRab": (0, 20),
    "RRc": (1, 10),
    "BLHer": (0, 12),
    "WVir": (0, 8),
}


@dataclass(frozen=True)
class Star:
    """In solar units and K."""

    kind: str
    mass: float
    luminosity: float
    teff: float
    x: float
    z: float
    place: float = 0  # in the strip, from -1 at the red edge to 1 at the blue one
    period: float = 0  # in days, if the star was chosen by it

    def __str__(self) -> str:
        return f"{self.kind} {self.mass:.3g} Msun {self.luminosity:.0f} Lsun {self.teff:.0f} K"

    def parameters(self) -> dict[str, float]:
        return {
            "mass": self.mass * SOLAR_MASS,
            "luminosity": self.luminosity * SOLAR_LUMINOSITY,
            "teff": self.teff,
            "x": self.x,
            "z": self.z,
            "points": 150,
            "steps_per_period": 200,
        }

    def growth(self) -> Request:
        mode = KINDS[self.kind][0]
        return {"task": "growth", "mode": mode, "parameters": self.parameters()}

    def cycle(self) -> Request:
        mode, least_speed = KINDS[self.kind]
        return {
            "task": "cycle",
            "mode": mode,
            "tolerance": 8e-3,
            "least_speed": 1e5 * least_speed,
            "parameters": self.parameters(),
        }

    def cooler(self, kelvin: float) -> "Star":
        return replace(self, teff=self.teff - kelvin)


class Cloud:
    """The Cepheids of one Magellanic Cloud."""

    def __init__(self, data: Path, field: str) -> None:
        self.strips = [Strip(data, field, mode) for mode in (0, 1)]
        self.x, self.z, self.zero_point = CEPHEIDS[field]

    def star(self, mode: int, period: float, place: float) -> Star:
        """With about this period in days, by a power law that the models follow within 3 %."""
        teff = self.strips[mode].teff(period, place)
        fundamental = period / (1, 0.735)[mode]
        brighter = 10 ** (0.88 * (self.zero_point - 1.1))
        mass = 4.2 * (fundamental / 4.96 / brighter * (teff / 5757) ** 3.75) ** (1 / 2.235)
        luminosity = 10**self.zero_point * mass**3.35
        kind = ("F", "1")[mode]
        return Star(
            kind, round(mass, 3), round(luminosity, 1), round(teff), self.x, self.z, place, period
        )


def rr_lyrae(kind: str, luminosity: float, teff: float) -> Star:
    return Star(kind, 0.65, luminosity, teff, *HORIZONTAL_BRANCH)


def type_two(period: float) -> Star:
    """On the LMC's line of luminosity and Teff (Groenewegen & Jurkovic 2017)."""
    luminosity = 10 ** (0.4 * (4.74 - 0.12 + 1.78 * np.log10(period)))
    teff = 6350 * period**-0.085
    return Star(
        "BLHer" if period < 4 else "WVir", 0.55, round(luminosity), round(teff), 0.75, 0.001
    )


def galactic(data: Path, name: str) -> Star:
    rows = read_table(data / "calibration/galactic_cepheids.tsv")
    row = next(row for row in rows if row["name"] == name)
    mass, luminosity, teff = (float(row[key]) for key in ("mass", "luminosity", "teff"))
    return Star("F", mass, luminosity, teff, 0.7, 0.018, period=float(row["period"]))


def simulation(row: Row, is_quick: bool = False) -> Request:
    """Stagger's boxes are plane, so the mass hardly matters. Metal-poor gas is rich in oxygen."""
    teff, iron = float(row["Teff"]), float(row["FeH"])
    z = 0.015 * 10**iron * (2 if iron <= -1 else 1)
    quick = {"points": 150, "base_temperature": min(2.5 * float(row["T_bot"]), 1e5)}
    area = 4 * np.pi * SOLAR_GM / 10 ** float(row["logg"])
    return {
        "task": "entropy",
        "density": float(row["rho_bot"]),
        "temperature": float(row["T_bot"]),
        "parameters": {
            "mass": SOLAR_MASS,
            "luminosity": area * 5.670374419e-5 * teff**4,
            "teff": teff,
            "x": 0.753 - z,
            "z": z,
            **(quick if is_quick else {}),
        },
    }


def simulations(data: Path) -> list[Row]:
    """The Sun first. Every other one is fitted, from it on."""
    rows = read_table(data / "calibration/stagger_bottom.tsv")
    return sorted(rows, key=lambda row: (float(row["Teff"]), float(row["FeH"])) != (5777, 0))
