"""The phases of dated observations, with a period that may change slowly."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from twocol.errors import ConvergenceError, InputError
from twocol.observations.periods import best_period
from twocol.units import DAY, Array
from twocol.weighing.records import Record
from twocol.weighing.smoothing import smooth, spread, stated_errors

YEAR = 365.25  # days
PERIOD_REACH = 0.002  # relative, beyond the rounding of the given period
MOST_POINTS = 600  # of a record; more would decide nothing
MOST_DEGREE = 4
WORTH = 25.0  # what another term or another peak must gain in chi^2


@dataclass(frozen=True)
class Ephemeris:
    epoch: float  # a Julian date
    half_span: float  # days
    terms: Array  # of the cycles since the epoch, from the first power of the time in half spans

    def period_at(self, time: float) -> float:
        powers = np.arange(len(self.terms))
        return float(self.half_span / np.sum((1 + powers) * self.terms * time**powers))

    @property
    def period(self) -> float:
        """In days, at the epoch."""
        return self.period_at(0)

    @property
    def period_change(self) -> float:
        """In seconds a year, or NaN if the data call for none."""
        if len(self.terms) < 2:
            return np.nan
        return (self.period_at(1) - self.period_at(-1)) / (2 * self.half_span) * YEAR * DAY

    def fold(self, record: Record) -> Record:
        if not record.is_dated:
            return record
        time = (record.date - self.epoch) / self.half_span
        return replace(record, phase=time * np.polyval(self.terms[::-1], time) % 1)

    def with_terms(self, terms: Array) -> "Ephemeris":
        return replace(self, terms=terms)


def peaks(records: list[Record], given: Ephemeris, reach: float) -> list[Array]:
    """The linear and quadratic terms at which a sine fits best, within `reach` of the period."""
    from scipy.ndimage import maximum_filter

    cycles = given.terms[0]
    width = min(reach * cycles + 0.1, 100)
    linear = cycles + np.arange(-width, width, 0.04)
    most_bend = min(1.5, PERIOD_REACH * cycles)
    bends = 0.1 * np.arange(-int(10 * most_bend), int(10 * most_bend) + 1)
    power = np.zeros((len(linear), len(bends)))
    for record in records:
        time = (record.date - given.epoch) / given.half_span
        values = record.value - np.median(record.value)
        values = np.clip(values / (spread(values) or 1), -1.7, 1.7)  # which tames eclipses
        steady, bent = (
            np.exp(2j * np.pi * np.outer(*it)) for it in ((linear, time), (time**2, bends))
        )
        power += np.abs((steady * (values - values.mean())) @ bent) ** 2 / len(record)
    tops = np.argwhere(power == maximum_filter(power, 5))
    best = sorted(tops, key=lambda top: -power[tuple(top)])[:4]
    straight = np.argmax(power[:, len(bends) // 2])
    return [linear[[straight]], *(np.array([linear[i], bends[j]]) for i, j in best)]


def refined(records: list[Record], start: Ephemeris) -> tuple[float, Ephemeris]:
    """With a chi^2 that scales each record to its own scatter, and that charges for the terms."""
    from scipy.optimize import least_squares

    orders = [int(np.clip(len(record) // 8, 1, 8)) for record in records]
    first = start.terms
    weights = [
        smooth(start.fold(it), None, n).weights for it, n in zip(records, orders, strict=True)
    ]

    def residuals(change: Array) -> list[Array]:
        folded = map(start.with_terms(first + change).fold, records)
        return [smooth(*each).residuals for each in zip(folded, weights, orders, strict=True)]

    def weighted(change: Array) -> Array:
        return np.concatenate([r * w for r, w in zip(residuals(change), weights, strict=True)])

    found = least_squares(weighted, 0 * first, x_scale=0.05, xtol=1e-3, max_nfev=12).x
    cost = WORTH * len(first)
    for record, left in zip(records, residuals(found), strict=True):
        typical = np.mean(np.minimum(np.abs(left), 3 * spread(left)))
        cost += 2 * min(len(record), 200) * np.log(typical + 1e-9)
    return cost, start.with_terms(first + found)


def find_ephemeris(records: list[Record], period: float) -> Ephemeris:
    """The given period need only be right to its last digit, or to 0.2 %."""
    rng = np.random.default_rng(0)
    dated = [
        record.only(rng.permutation(len(record)) < MOST_POINTS)
        for record in records
        if record.is_dated and record.has_shape
    ]
    dates = np.concatenate([record.date for record in dated] or [np.array([2450000.0])])
    half_span = max(float(np.ptp(dates)) / 2, period)
    best = given = Ephemeris(dates.min() + half_span, half_span, np.array([half_span / period]))
    if np.ptp(dates) < 3 * period:
        return given
    rounding = 0.5 * 10.0 ** -max(len(f"{period:.8f}".rstrip("0").split(".")[1]), 1) / period
    cost, best = refined(dated, given)
    for terms in peaks(dated, given, PERIOD_REACH + min(rounding, 0.02)):
        other_cost, other = refined(dated, given.with_terms(terms))
        if other_cost + WORTH / 2 < cost:
            cost, best = other_cost + WORTH / 2, other
    while len(best.terms) < MOST_DEGREE:
        more_cost, more = refined(dated, best.with_terms(np.append(best.terms, 0)))
        if more_cost > cost - WORTH / 2:
            break
        cost, best = more_cost, more
    return refined(dated, best)[1]  # with weights that no wrong phase has spoilt


def require_pulsation(records: list[Record], period: float) -> None:
    """Raises ConvergenceError unless some folded record is far from noise."""
    from scipy.stats import f

    shaped = [record for record in records if record.has_shape]
    for record in shaped:
        if np.diff(np.sort(record.phase), append=record.phase.min() + 1).max() > 0.75:
            continue
        fit = smooth(record, order=int(np.clip(len(record) // 8, 1, 5)))
        left = np.sum((fit.residuals * fit.weights) ** 2)
        values = record.value - fit.offsets
        whole = np.sum(((values - np.average(values, weights=fit.weights**2)) * fit.weights) ** 2)
        freedom = 2 * fit.order, len(record) - 2 * fit.order - 1
        chance = f.sf((whole / (left + 1e-12) - 1) * freedom[1] / freedom[0], *freedom)
        if whole > 1.5 * left and chance < 10.0 ** -np.clip(len(record) / 6, 2, 7):
            return
    longest, advice = max(shaped, key=len), ""
    if longest.is_dated:
        with suppress(InputError):
            days = best_period(
                longest.file, longest.date, longest.value, stated_errors(longest), None
            ).days
            advice = f"; '{longest.file}' suggests {days:.7g} d"
    raise ConvergenceError(
        f"nothing fits: the observations show no cycle of {period:.7g} d{advice}"
    )
