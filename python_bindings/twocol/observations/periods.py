"""The period of a curve: astropy's periodogram proposes, and a fit of harmonics judges."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twocol.errors import InputError, TwocolWarning
from twocol.units import Array

NEAR = 1.2  # a period within this factor of the guess is favoured
REACH = 2.5  # and the search goes as far as this one
ANY_PERIOD = (0.2, 200.0)  # days, without a guess
SIDEREAL_DAYS = 1.0027379  # in a day
FEWEST_CYCLES = 1.3
MOST_POINTS = 2000  # more would cost time, and decide nothing
MOST_FREQUENCIES = 2_000_000
PEAKS = 12  # that are judged, near the guess and again in the whole range
AS_GOOD = 10.0  # in chi^2, with the errors scaled to the best fit: odds of 150 to 1
ROUND_OFF = 1e-4  # of the variance: fits that leave less are all as good
FALSE_ALARM = 0.01
WELL_EXPLAINED = 0.6  # of the variance


@dataclass(frozen=True)
class Period:
    """What `Curve.find_period` found."""

    days: float
    explained: float  # the share of the variance that a Fourier series of this period has
    aliases: tuple[float, ...]  # other periods that fit as well
    warnings: tuple[TwocolWarning, ...]


@dataclass(frozen=True)
class Peak:
    frequency: float
    unexplained: float


class Search:
    """The periodograms of one curve. A peak is 1 / span wide."""

    def __init__(self, time: Array, values: Array, errors: Array) -> None:
        from astropy.timeseries import LombScargle

        some = np.random.default_rng(0).permutation(len(time))[:MOST_POINTS]
        points = time[some] - time.mean(), values[some], errors[some]
        self.span = float(np.ptp(time))
        self.harmonics = int(np.clip(len(some) // 7, 1, 8))
        self.freedom = len(some) - 2 * self.harmonics - 1
        self.sine = LombScargle(*points)
        self.series = LombScargle(*points, nterms=self.harmonics)

    def proposals(self, lowest: float, highest: float, near: float | None) -> list[float]:
        """The frequencies of the sine's highest peaks."""
        count = int(np.clip(8 * (highest - lowest) * self.span, 200, MOST_FREQUENCIES))
        grid = np.linspace(lowest, highest, count)
        with np.errstate(all="ignore"):  # at frequencies that evenly spaced times cannot see
            power = self.sine.power(grid, method="fast", assume_regular_frequency=True)
        power = np.where(np.isfinite(power) & (power < 1.1), power, 0)
        tops = 1 + np.flatnonzero((power[1:-1] > power[:-2]) & (power[1:-1] >= power[2:]))
        ranked = grid[tops[np.argsort(-power[tops])]]
        close = [] if near is None else ranked[is_near(1 / ranked, near)][:PEAKS]
        return sorted({*ranked[:PEAKS], *close})

    def unexplained(self, frequency: float) -> float:
        try:
            power = float(self.series.power(frequency, method="chi2"))
        except np.linalg.LinAlgError:  # too few different phases
            return 1.0
        return min(1 - power + ROUND_OFF, 1.0) if 0 <= power < 1 + 1e-9 else 1.0

    def refined(self, frequency: float) -> Peak:
        """The harmonics make a peak narrower, and move it if the curve is no sine."""
        from scipy.optimize import minimize_scalar

        reach = min(0.4 / self.span, 0.2 * frequency)
        offsets, step = np.linspace(-reach, reach, 4 * self.harmonics + 1, retstep=True)
        start = frequency + min(offsets, key=lambda offset: self.unexplained(frequency + offset))
        best = minimize_scalar(
            lambda steps: self.unexplained(start + steps * step),
            bounds=(-1, 1),
            method="bounded",
            options={"xatol": 1e-3},
        )
        return Peak(float(start + best.x * step), float(best.fun))

    def misfit(self, peak: Peak, guess: float) -> float:
        """As chi^2, with the guess good to 10 %."""
        departure = np.log(peak.frequency * guess) / 0.1
        return float(self.freedom * np.log(peak.unexplained) + departure**2)

    def is_as_good(self, peak: Peak, best: Peak) -> bool:
        return bool(self.freedom * np.log(peak.unexplained / best.unexplained) < AS_GOOD)

    def repeats(self, peak: Peak, other: Peak, times: tuple[int, ...]) -> bool:
        """Whether its period is so many times the other's, so that it fits whatever that does."""
        return any(abs(k * peak.frequency - other.frequency) < 0.5 / self.span for k in times)

    def false_alarm(self, peak: Peak, width: float) -> float:
        """How often noise would fit as well somewhere in a range of frequencies: the F test."""
        from scipy.special import betainc

        once = betainc(self.freedom / 2, self.harmonics, peak.unexplained)
        return float(once * max(width * self.span * self.harmonics, 1))


def daily_aliases(frequency: float) -> list[float]:
    return [abs(frequency + k * day) for k in (-2, -1, 1, 2) for day in (1, SIDEREAL_DAYS)]


def is_near(period: Any, guess: float) -> Any:
    return (guess / NEAR < period) & (period < guess * NEAR)


def best_period(name: str, time: Array, values: Array, errors: Array, near: float | None) -> Period:
    """As `Curve.find_period`. `name` is for the messages."""
    search = Search(time, values, errors)
    shortest, longest = ANY_PERIOD if near is None else (near / REACH, near * REACH)
    if search.span < FEWEST_CYCLES * (near or shortest * REACH):
        raise InputError(
            f"'{name}' spans {search.span:.3g} d, too little to find its period; give it"
        )
    longest = min(longest, search.span / FEWEST_CYCLES * NEAR)
    no_period = InputError(
        f"no period from {shortest:.3g} to {longest:.3g} d fits '{name}'; give the period, and see "
        "that the times are in days and the rows are of one star and band"
    )
    proposals = search.proposals(1 / longest, 1 / shortest, near) if np.ptp(values) > 0 else []
    peaks = sorted(map(search.refined, proposals), key=lambda peak: peak.unexplained)
    good = [peak for peak in peaks if search.is_as_good(peak, peaks[0])]
    good = [peak for peak in good if not any(search.repeats(peak, other, (2, 3)) for other in good)]
    if not good:
        raise no_period
    # The true period may lie out of reach, and have cast a daily alias into it.
    beyond = [
        search.refined(alias)
        for alias in daily_aliases(good[0].frequency)
        if alias * search.span > FEWEST_CYCLES
    ]
    strongest = min(beyond, key=lambda peak: peak.unexplained)
    if not search.is_as_good(good[0], strongest):
        good = [strongest]
    close = [peak for peak in good if near and is_near(1 / peak.frequency, near)]
    best = min(close, key=lambda peak: search.misfit(peak, near)) if near and close else good[0]
    width = best.frequency * (NEAR - 1 / NEAR) if close else 1 / shortest - 1 / longest
    if search.false_alarm(best, width) > FALSE_ALARM:
        raise no_period

    days, explained = 1 / best.frequency, 1 - best.unexplained
    aliases = tuple(1 / peak.frequency for peak in good if not search.repeats(peak, best, (1,)))
    doubts = []
    if aliases:
        others = ", ".join(f"{alias:.6g}" for alias in aliases[:3])
        text = f"'{name}' is folded with {days:.6g} d, but an alias fits as well: {others} d"
        doubts.append(TwocolWarning("period_alias", text))
    if explained < WELL_EXPLAINED:
        text = (
            f"the best period of '{name}', {days:.6g} d, explains {explained:.0%} of its variance"
        )
        doubts.append(TwocolWarning("weak_period", text))
    if near and not close:
        text = f"no period near {near:.4g} d fits '{name}', whose own is {days:.6g} d"
        doubts.append(TwocolWarning("period_differs", text))
    return Period(days, explained, aliases, tuple(doubts))
