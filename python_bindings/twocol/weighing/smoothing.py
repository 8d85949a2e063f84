"""A smooth curve through a folded record, which shows its outliers, offsets and true errors."""

from dataclasses import dataclass, replace

import numpy as np

from twocol.observations.surface import COLOUR, DIAMETER, TEFF
from twocol.units import Array
from twocol.weighing.records import MAGNITUDE, SPEED, Record

EVEN = np.arange(128) / 128
MOST_HARMONICS = 12
OUTLIER = 4.5  # sigmas
USUAL_ERRORS = {MAGNITUDE: 0.02, COLOUR: 0.02, SPEED: 1.0, TEFF: 100.0}
LEAST_ERRORS = {MAGNITUDE: 0.002, COLOUR: 0.002, SPEED: 0.1, TEFF: 10.0, DIAMETER: 1e-4}


def waves(phase: Array, order: int) -> Array:
    """1, then the cosines, then the sines."""
    turns = np.cumprod(np.repeat(np.exp(2j * np.pi * phase)[:, None], order, axis=1), axis=1)
    return np.hstack([np.ones((len(phase), 1)), turns.real, turns.imag])


def spread(values: Array) -> float:
    """The sigma of their Gaussian core, about zero."""
    return float(1.483 * np.median(np.abs(values)))


def stated_errors(record: Record) -> Array:
    known = np.isfinite(record.error)
    usual = USUAL_ERRORS.get(record.kind, 0.02 * np.median(record.value))
    errors = np.where(known, record.error, np.median(record.error[known]) if known.any() else usual)
    return np.asarray(np.maximum(errors, LEAST_ERRORS[record.kind]))


def jitter(residuals: Array, errors: Array) -> float:
    """What must be added to the errors in quadrature to explain the residuals."""
    from scipy.optimize import brentq

    def excess(more: float) -> float:
        return spread(residuals / np.hypot(errors, more)) - 1

    return float(brentq(excess, 0, 2 * spread(residuals))) if excess(0) > 0 else 0.0


def core_jitter(record: Record, residuals: Array, errors: Array) -> float:
    """From the side that no eclipse reaches."""
    is_core = (residuals < 0) | (record.kind != MAGNITUDE)
    rows = is_core if is_core.sum() >= 8 else np.ones(len(record), dtype=bool)
    return jitter(residuals[rows], errors[rows])


@dataclass(frozen=True, eq=False)
class Smoothed:
    curve: Array  # at EVEN phases
    residuals: Array
    offsets: Array  # of each point's source from the mean source
    weights: Array  # whose squares weigh the points; next to zero for an outlier
    order: int

    @property
    def floor(self) -> float:
        """What so few harmonics may miss of a sharp curve."""
        return float(0.15 * np.ptp(self.curve) / self.order)


def smooth(record: Record, weights: Array | None = None, order: int | None = None) -> Smoothed:
    """A Fourier series with an offset for each source. Unless `weights` are given it is robust:
    a quantile comes first, and then Tukey's biweight. For light the quantile is a bright one,
    since most points may lie in eclipses."""
    gap = np.diff(np.sort(record.phase % 1), append=np.min(record.phase % 1) + 1).max()
    order = order or int(np.clip(min(len(record) // 8, 0.75 / gap), 1, MOST_HARMONICS))
    names, counts = np.unique(record.source, return_counts=True)
    names = names[counts >= 4]
    sources = record.source[:, None] == (names if 1 < len(names) <= len(record) / 8 else names[:0])
    design = np.hstack([waves(record.phase, order), sources])
    # Weak priors keep harmonics small across gaps, and offsets about zero.
    size = spread(record.value - np.median(record.value)) + LEAST_ERRORS[record.kind]
    harmonics = np.tile(np.arange(1, order + 1), 2)
    stiffness = np.concatenate([[0], harmonics / 3, np.full(sources.shape[1], 2)]) / size

    def solved(weights: Array) -> Smoothed:
        weighted = design * weights[:, None]
        normal = weighted.T @ weighted + np.diag(stiffness**2)
        terms = np.linalg.solve(normal, weighted.T @ (weights * record.value))
        own = 1 + 2 * order
        curve, offsets = waves(EVEN, order) @ terms[:own], sources @ terms[own:]
        return Smoothed(curve, record.value - design @ terms, offsets, weights, order)

    if weights is not None:
        return solved(weights)
    errors = stated_errors(record)
    fit = solved(1 / np.hypot(errors, size))
    bright = 0.8 if record.kind == MAGNITUDE else 0.5  # the weight of points above the curve
    for step in range(30):
        scale = np.hypot(errors, np.hypot(core_jitter(record, fit.residuals, errors), fit.floor))
        off = np.abs(fit.residuals) / scale
        if step < 18:
            trust = np.sqrt(np.where(fit.residuals < 0, bright, 1 - bright) / np.maximum(off, 0.3))
        else:
            trust = np.maximum(1 - (off / 6) ** 2, 1e-3)
        fit = solved(trust / scale)
    return fit


def cleaned(record: Record) -> tuple[Record, Record]:
    """Without offsets and with true errors; and the outliers, such as eclipses."""
    errors = stated_errors(record)
    if len(record) < 16 or record.kind not in (MAGNITUDE, COLOUR, SPEED):
        return replace(record, error=errors), record.only(np.zeros(len(record), dtype=bool))
    fit = smooth(record)
    if not np.isfinite(record.error).any():
        errors = np.full(len(record), LEAST_ERRORS[record.kind])
    residuals = fit.residuals * np.sqrt(len(record) / (len(record) - 2 * fit.order - 1))
    true = np.hypot(errors, core_jitter(record, residuals, errors))
    for _ in range(3):
        is_stray = np.abs(residuals) > OUTLIER * np.hypot(true, fit.floor)
        true = np.hypot(errors, jitter(residuals[~is_stray], errors[~is_stray]))
    mended = replace(record, value=record.value - fit.offsets, error=true)
    return mended.only(~is_stray), mended.only(is_stray)
