"""What the fit aims at. Misfits are in units of the sky's scatter, or of the data's error."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .curves import Figures, shape_of
from .observed import Population, Spread, Velocities, galactic_figures
from .solver import Request
from .stars import Cloud, Star, galactic, rr_lyrae, simulation, simulations, type_two


@dataclass(frozen=True)
class Target:
    name: str
    request: Request
    misfits: Callable[[Figures], Figures]


# Periods in days, and places in the strip.
FUNDAMENTALS = [
    (2.8, 0.2), (3.4, -0.2), (4, 0.3), (4.8, -0.2), (6.5, 0.3), (8, 0.1), (10.5, 0.2),
    (13, 0.4), (14.5, -0.1), (17, 0.3), (21, -0.1), (24, 0.5),
]  # fmt: skip
OVERTONES = [(1.2, 0.2), (2, 0), (3.3, -0.2)]
RR_LYRAE = [
    ("RRab", 46, 6750), ("RRab", 48, 6500), ("RRab", 46, 6275), ("RRc", 45, 7100), ("RRc", 48, 6925)
]  # fmt: skip
GALACTIC = {"Delta Cep": "delta_cep", "X Cyg": "x_cyg"}

# Bluer Cepheids swing more: OGLE's fundamentals by this share from the ridge to the edge.
BLUE_GAIN = 0.25


def shape_misfits(shape: complex, ratio: Spread, phase: Spread) -> Figures:
    """Along and across the observed R21 exp(i phi21)."""
    turned = shape * np.exp(-1j * phase.median)
    return {
        "R21": ratio.sigmas(turned.real - ratio.median, 0.02),
        "phi21": phase.sigmas(turned.imag / max(ratio.median, 0.05), 0.07),
    }


def light_target(star: Star, sky: Population, velocities: Velocities | None = None) -> Target:
    def misfits(model: Figures) -> Figures:
        period = np.exp(model["ln_period"])
        amplitude = sky.between("amp", period)
        gain = 1 + BLUE_GAIN * star.place * (star.kind == "F")
        miss = amplitude.median * (model["ln_I"] - np.log(gain * amplitude.median))
        found = {"amplitude": amplitude.sigmas(miss, 0.03)}
        if star.kind == "F" and star.period > 12:  # here the median itself is the aim
            error = 0.06 if star.period < 19 else 0.12  # the later bins hold few stars
            found["amplitude"] = (model["ln_I"] - np.log(amplitude.median)) / error
        if star.kind == "WVir":
            return {"amplitude": found["amplitude"] / 3}
        found |= shape_misfits(
            shape_of(model, "I"), sky.between("R21", period), sky.between("phi21", period)
        )
        if velocities:
            off = (shape_of(model, "velocity") - velocities.shape(period)) / 0.1
            found |= {"velocity_x": off.real, "velocity_y": off.imag}
            found["velocity"] = (
                model["ln_velocity"] - np.log(gain * velocities.range(period))
            ) / 0.2
        return found

    return Target(str(star), star.cycle(), misfits)


def galactic_target(data: Path, name: str) -> Target:
    star = galactic(data, name)
    seen = galactic_figures(data, GALACTIC[name])
    errors = {"ln_V": 0.1, "ln_velocity": 0.12, "ln_teff_range": 0.2, "lag": 0.1}
    errors |= dict.fromkeys(("V_x", "V_y", "velocity_x", "velocity_y"), 0.08)
    return Target(
        name,
        star.cycle(),
        lambda model: {k: (model[k] - seen[k]) / error for k, error in errors.items()},
    )


def growth_target(name: str, star: Star, error: float, side: int = 0) -> Target:
    """The growth should vanish, or else have the sign of `side`."""

    def misfits(model: Figures) -> Figures:
        growth = model["growth"] / error
        return {"growth": min(side * growth - 1, 0) if side else growth}

    return Target(f"{name}, {star}", star.growth(), misfits)


def edge_targets(cloud: Cloud) -> list[Target]:
    """An error is what about 60 K do to the growth."""
    targets = [growth_target("overtone's blue edge", cloud.star(1, 2, 1), 0.015)]
    for period in (4, 8, 16, 25):
        scale = (period / 4) ** 0.9
        red = cloud.star(0, period, -1)
        targets += [
            growth_target("blue edge", cloud.star(0, period, 1), 0.004 * scale**1.2),
            growth_target("red edge", red, 0.002 * scale),
            growth_target("beyond", red.cooler(250), 0.002 * scale, side=-1),
            growth_target("far beyond", red.cooler(550), 0.002 * scale, side=-1),
        ]
    return targets


def entropy_target(name: str, request: Request, error: float) -> Target:
    """The error is in 1e9 erg / g / K."""
    return Target(
        name,
        request,
        lambda model: {"entropy": (model["entropy"] - model["given"]) / (1e9 * error)},
    )


def fitted_targets(data: Path) -> list[Target]:
    cloud = Cloud(data, "LMC")
    velocities = Velocities(data)

    def sky(kind: str) -> Population:
        return Population(data, "LMC", kind)

    sun, *others = simulations(data)[::2]
    return [
        *(light_target(cloud.star(0, *it), sky("F"), velocities) for it in FUNDAMENTALS),
        *(light_target(cloud.star(1, *it), sky("1")) for it in OVERTONES),
        *(light_target(rr_lyrae(*it), sky(it[0])) for it in RR_LYRAE),
        light_target(type_two(10), sky("WVir")),
        *(galactic_target(data, name) for name in GALACTIC),
        *edge_targets(cloud),
        entropy_target("Sun", simulation(sun), 0.002),
        *(entropy_target(row["model"], simulation(row, is_quick=True), 0.05) for row in others),
    ]
