"""What the sky shows, from the folder of published data."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.optimize import brentq, least_squares

from .curves import PHASES, Array, Curve, Figures, lag

Row = dict[str, str]

# E(V - I). Red clump stars have 0.10 and 0.05 (Skowron et al. 2021), and young ones a little more.
REDDENING = {"LMC": 0.12, "SMC": 0.06}
METALS = {"LMC": -0.35, "SMC": -0.7}  # [M/H] of their Cepheids


def read_table(path: Path) -> list[Row]:
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t"))


def column(rows: list[Row], name: str) -> Array:
    return np.array([float(row[name]) for row in rows])


@dataclass(frozen=True)
class Spread:
    """The 16th, 50th and 84th percentiles."""

    low: float
    median: float
    high: float

    def sigmas(self, miss: float, least: float = 0) -> float:
        """A distance from the median, in the sigma of its own side."""
        return miss / max(self.high - self.median if miss > 0 else self.median - self.low, least)


class Population:
    """OGLE-III's stars of one field and mode, in bins of period."""

    def __init__(self, data: Path, field: str, *modes: str) -> None:
        rows = read_table(data / "calibration/ogle3_binned.tsv")
        self.bins = [
            r for r in rows if r["field"] == field and r["mode"] in modes and r["phi21_50"]
        ]
        self.log_periods = column(self.bins, "logP")

    def nearest(self, name: str, period: float) -> Spread:
        row = self.bins[np.argmin(abs(self.log_periods - np.log10(period)))]
        return Spread(*(float(row[f"{name}_{share}"]) for share in (16, 50, 84)))

    def between(self, name: str, period: float) -> Spread:
        """Interpolated, so that a fit can follow it."""
        columns = (column(self.bins, f"{name}_{share}") for share in (16, 50, 84))
        return Spread(*(float(np.interp(np.log10(period), self.log_periods, it)) for it in columns))


def log_gravity(period: float) -> float:
    """Of a Cepheid with this fundamental period in days (Kovtyukh et al. 2005)."""
    return float(2.62 - 1.21 * np.log10(period))


class Strip:
    """Where a Cloud's Cepheids of one mode lie in Teff, from their colours.

    The ridge is a parabola in log P through the running median of V - I. Dust scatters stars to
    the red alone, so the half width is taken on the blue side, to the 5th percentile.
    """

    def __init__(self, data: Path, field: str, mode: int) -> None:
        is_newer = (field, mode) == ("LMC", 0)
        name = "ogle4_lmc_fundamental" if is_newer else "ogle3_lmc_overtone_smc_both"
        rows = [
            row
            for row in read_table(data / f"observations/ogle/{name}.tsv")
            if field in row["id"] and row["mode"] == ("F", "1O")[mode]
        ]
        log_period = np.log10(column(rows, "P"))
        colour = column(rows, "V") - column(rows, "I") - REDDENING[field]
        is_used = np.isfinite(colour) & (log_period > 0) & (log_period < (1.5, 0.7)[mode])
        log_period, colour = log_period[is_used], colour[is_used]
        bins = np.floor(10 * log_period)
        groups = [bins == k for k in np.unique(bins) if sum(bins == k) >= 8]
        self.ridge = np.polyfit(
            [np.median(log_period[group]) for group in groups],
            [np.median(colour[group]) for group in groups],
            2,
        )
        self.half_width = -np.percentile(colour - np.polyval(self.ridge, log_period), 5)
        self.colour_of = colours(data)
        self.metals = METALS[field]
        self.mode = mode

    def teff(self, period: float, place: float) -> float:
        """`place` is 1 at the blue edge, 0 on the ridge and -1 at the red edge."""
        colour = np.polyval(self.ridge, np.log10(period)) - place * self.half_width
        log_g = log_gravity(period / (1, 0.72)[self.mode])
        return float(
            brentq(lambda t: self.colour_of(t / 500, log_g, self.metals) - colour, 4300, 7400)
        )


@cache
def colours(data: Path) -> LinearNDInterpolator:
    """V - I of MIST's atmospheres, against Teff / 500 K, log g and [Fe/H]."""
    rows = [
        row
        for row in read_table(data / "observations/bolometric/mist_bc.tsv")
        if 4000 <= float(row["Teff"]) <= 7500 and float(row["logg"]) <= 3.5
        if -1 <= float(row["FeH"]) <= 0
    ]
    places = np.transpose([column(rows, "Teff") / 500, column(rows, "logg"), column(rows, "FeH")])
    return LinearNDInterpolator(places, column(rows, "Bessell_I") - column(rows, "Bessell_V"))


class Velocities:
    """VELOCE's Galactic Cepheids. Those of small amplitude are mostly overtones, and left out."""

    def __init__(self, data: Path) -> None:
        rows = read_table(data / "calibration/veloce_rv_fourier.tsv")
        rows = [row for row in rows if float(row["p2p"]) > 25]
        self.log_periods = column(rows, "logP")
        self.ranges = column(rows, "p2p")  # km/s
        self.shapes = column(rows, "R21") * np.exp(1j * column(rows, "phi21"))

    def _near(self, period: float, width: float) -> Array:
        return np.asarray(np.exp(-0.5 * ((self.log_periods - np.log10(period)) / width) ** 2))

    def shape(self, period: float) -> complex:
        return complex(np.average(self.shapes, weights=self._near(period, 0.025)))

    def range(self, period: float) -> float:
        return float(np.average(self.ranges, weights=self._near(period, 0.05)))


def fold(rows: list[Row], cycles: Array, order: int) -> tuple[Curve, Array]:
    """A Fourier series with a zero point for each source, and its residuals over their scatter."""

    def waves(phase: Array) -> Array:
        angles = 2 * np.pi * np.outer(phase, np.arange(1, order + 1))
        return np.hstack([np.cos(angles), np.sin(angles)])

    sources = np.array([row["source"] for row in rows])
    design = np.hstack([waves(cycles), sources[:, None] == np.unique(sources)])
    values = column(rows, "value")
    terms = np.linalg.lstsq(design, values, rcond=None)[0]
    return Curve(waves(PHASES) @ terms[: 2 * order]), (design @ terms - values) / values.std()


def galactic_figures(data: Path, name: str) -> Figures:
    """Of one well observed Cepheid, whose period may change steadily from that of the heading."""
    path = data / f"observations/galactic/{name}.tsv"
    period = float(re.findall(r"\bP = ([\d.]+)", path.read_text())[0])
    rows = read_table(path)
    light = [row for row in rows if row["kind"] == "mag" and row["band"] == "V"]
    motion = [row for row in rows if row["kind"] == "vrad"]
    epoch = np.median(column(light, "mjd"))

    def folded(part: list[Row], drift: Array) -> tuple[Curve, Array]:
        days = column(part, "mjd") - epoch
        return fold(part, days / period + np.polyval([*drift, 0], days / 1e4), 8)

    drift = least_squares(
        lambda x: np.concatenate([folded(light, x)[1], folded(motion, x)[1]]),
        [0, 0],
        loss="soft_l1",
        f_scale=0.1,
    ).x
    visual, velocity = folded(light, drift)[0], folded(motion, drift)[0]
    teff = column([row for row in rows if row["kind"].startswith("teff")], "value")
    return {
        **visual.figures("V"),
        **velocity.figures("velocity"),
        "lag": lag(visual, velocity),
        "ln_teff_range": np.log(np.ptp(teff)),
    }
