"""Runs the command on stars that no fit has seen, and compares them with the sky."""

import json
import os
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .curves import PROJECTION
from .observed import Population, Velocities, galactic_figures
from .solver import Solver, kept
from .stars import KINDS, Cloud, Star, galactic, rr_lyrae, simulation, simulations, type_two

Report = dict[str, Any]

# OGLE's name of each figure, and the command's.
FIGURES = {"amp": "amplitude_mag", "R21": "r21", "phi21": "phi21"}


@dataclass(frozen=True)
class Command:
    program: Path
    preset: str
    folder: Path

    def _run(self, *arguments: str) -> Report:
        done = subprocess.run(
            [self.program, *arguments, "--json"], capture_output=True, check=False
        )
        return dict(json.loads(done.stdout))

    def _options(self, star: Star) -> list[str]:
        names = ("mass", "luminosity", "x", "z")
        return [f"--preset={self.preset}", *(f"--{name}={getattr(star, name)}" for name in names)]

    def cycle(self, star: Star) -> Report:
        options = [
            *self._options(star),
            f"--teff={star.teff}",
            "--points=150",
            "--steps-per-period=200",
        ]
        mode = f"--mode={KINDS[star.kind][0]}"

        def solve() -> Report:
            with tempfile.TemporaryDirectory() as folder:
                model = f"{folder}/star.nc"
                relaxed = self._run("relax", *options, "-o", model)
                return self._run("cycle", model, mode) if relaxed["converged"] else relaxed

        return dict(kept(self.folder, [options, mode], solve))

    def edges(self, star: Star) -> Report:
        """Of the fundamental, at the star's mass and luminosity."""
        options = [
            "edges",
            *(it.replace("--luminosity", "--luminosities") for it in self._options(star)),
        ]
        return dict(kept(self.folder, options, lambda: self._run(*options))["edges"][0])

    def cycles(self, stars: Sequence[Star]) -> list[Report]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(self.cycle, stars))


def sample(data: Path, field: str) -> list[Star]:
    """Evenly in log P, and at random over the middle three fifths of the strip."""
    random = np.random.default_rng(1)
    cloud = Cloud(data, field)

    def cepheids(mode: int, shortest: float, longest: float, count: int) -> list[Star]:
        places = random.permutation(np.linspace(-0.6, 0.6, count))
        periods = np.geomspace(shortest, longest, count)
        return [cloud.star(mode, *it) for it in zip(periods, places, strict=True)]

    if field == "SMC":
        return cepheids(0, 1.6, 20, 14) + cepheids(1, 1.1, 3.2, 6)
    return [
        *cepheids(0, 2.6, 30, 24),
        *cepheids(1, 1.3, 3.6, 7),
        *(rr_lyrae("RRab", (43, 50)[k % 2], 6800 - 60 * k) for k in range(9)),
        *(rr_lyrae("RRc", (44, 49)[k % 2], 7150 - 60 * k) for k in range(5)),
    ]


@dataclass(frozen=True)
class Judged:
    star: Star
    cycle: Report
    sigmas: dict[str, float]  # empty if there is no cycle

    @property
    def period(self) -> float:
        return float(self.cycle.get("period_days") or np.nan)

    def light(self, figure: str) -> float:
        return float(self.cycle["bands"]["I"][FIGURES[figure]])

    def __str__(self) -> str:
        if not self.sigmas:
            return f"{self.star}: {self.cycle['diagnosis']}"
        found = (f"{name} {self.light(name):.2f} ({it:+.1f})" for name, it in self.sigmas.items())
        return f"{self.star}, {self.period:.3g} d: {' '.join(found)}"


def judged(data: Path, field: str, star: Star, cycle: Report) -> Judged:
    result = Judged(star, cycle, {})
    sky = Population(data, field, star.kind)
    for name in FIGURES if cycle["converged"] else ():
        seen = sky.nearest(name, result.period)
        miss = result.light(name) - seen.median
        result.sigmas[name] = seen.sigmas(float(np.angle(np.exp(1j * miss))), 1e-3)
    return result


def judge_stars(command: Command, data: Path, field: str, stars: list[Star]) -> list[Judged]:
    found = [judged(data, field, *it) for it in zip(stars, command.cycles(stars), strict=True)]
    print(f"\n{field}", *found, sep="\n")
    return found


def score(name: str, stars: list[Judged]) -> None:
    """A star without a cycle misses all three figures."""
    counts = [sum(abs(it.sigmas.get(figure, np.inf)) <= 2 for it in stars) for figure in FIGURES]
    print(f"{name}: {counts} of {len(stars)} within two sigma, {np.mean(counts) / len(stars):.0%}")


def judge_clouds(command: Command, data: Path) -> dict[str, list[Judged]]:
    clouds = {
        field: judge_stars(command, data, field, sample(data, field)) for field in ("LMC", "SMC")
    }
    for field, stars in clouds.items():
        score(field, stars)
        for kind in dict.fromkeys(it.star.kind for it in stars):
            score(f"  {kind}", [it for it in stars if it.star.kind == kind])
    long_ones = [it for it in clouds["LMC"] if it.star.period >= 12]
    score("LMC, from 12 d", long_ones)
    sky = Population(data, "LMC", "F")
    ratios = [
        it.light("amp") / sky.nearest("amp", it.period).median
        for it in long_ones
        if 13 <= it.period <= 18
    ]
    print("Amplitudes of 13 to 18 d over the median:", np.round(ratios, 2))
    judge_stars(command, data, "LMC", [type_two(period) for period in (1.3, 1.8, 7, 9, 12, 14)])
    return clouds


def judge_line(command: Command, data: Path) -> None:
    """Five Cepheids on one line through the strip, with their velocities."""
    stars = [
        Star(
            "F",
            mass,
            round(10**1.1 * mass**3.35),
            round(5980 * (mass / 3.35) ** -0.168),
            0.736,
            0.008,
        )
        for mass in (4.2, 5.0, 5.5, 6.3, 7.2)
    ]
    found = judge_stars(command, data, "LMC", stars)
    score("The line", found)
    velocities = Velocities(data)
    for it in (it for it in found if it.sigmas):
        seen = velocities.shape(it.period)
        print(
            f"{it.period:.3g} d: R21 {it.cycle['velocity_r21']:.2f} ({abs(seen):.2f}),",
            f"phi21 {it.cycle['velocity_phi21']:.2f} ({np.angle(seen) % (2 * np.pi):.2f}),",
            f"range {it.cycle['amplitude_kms'] / PROJECTION:.0f}",
            f"({velocities.range(it.period):.0f})",
        )


def judge_delta_cephei(command: Command, data: Path) -> None:
    star = galactic(data, "Delta Cep")
    seen = galactic_figures(data, "delta_cep")
    print(f"\ndelta Cephei: {np.exp(seen['ln_velocity']):.1f} km/s, {np.exp(seen['ln_V']):.2f} mag")
    stars = [star.cooler(kelvin) for kelvin in (0, 50, 100)]
    for model, cycle in zip(stars, command.cycles(stars), strict=True):
        if cycle["converged"]:
            light = cycle["bands"]["V"]["amplitude_mag"]
            print(f"{model}: {cycle['amplitude_kms'] / PROJECTION:.1f} km/s, {light:.2f} mag")
        else:
            print(f"{model}: {cycle['diagnosis']}")


def judge_simulations(solver: Solver, data: Path) -> None:
    """On the default points and base."""
    requests = [simulation(row) for row in simulations(data)]
    errors = np.array(
        [
            np.nan if isinstance(it, str) else (it.figures["entropy"] - it.figures["given"]) / 1e9
            for it in solver.respond_all(requests, {}, [])
        ]
    )
    print(f"\nDeep entropy less Stagger's, 1e9 erg/g/K: the Sun {errors[0]:+.4f}")
    for name, half in (("fitted", errors[::2]), ("other", errors[1::2])):
        rms = np.sqrt(np.nanmean(half**2))
        print(f"The {name} {len(half)}: rms {rms:.4f}; {sum(np.isnan(half))} have no deep adiabat")


def judge_edges(command: Command, data: Path) -> None:
    """Each edge is found at the mass and luminosity of a star on the observed one."""
    cloud = Cloud(data, "LMC")
    cases = [(p, side, place) for p in (3, 6, 12, 20) for side, place in (("blue", 1), ("red", -1))]
    stars = [cloud.star(0, period, place) for period, _, place in cases]
    print("\nEdges less the observed ones")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for (period, side, _), star, found in zip(
            cases, stars, pool.map(command.edges, stars), strict=True
        ):
            miss = (found[f"{side}_teff"] or np.nan) - star.teff
            print(f"{period} d, {side}: {miss:+.0f} K from {star.teff}")
