"""Tells measurements from the numbers that stand in for missing ones."""

import numpy as np

from twocol.observations.table import Rows
from twocol.units import Array

# Common stand-ins that a measurement could also equal.
ROUND_ONES = (
    0,
    -1,
    9.9,
    9.99,
    9.999,
    9.9999,
    -9,
    -9.9,
    -9.99,
    -9.999,
    29.999,
    30,
    99,
    -99,
    99.9,
    -99.9,
)


def is_one_of(values: Array, numbers: tuple[float, ...]) -> Rows:
    """To the precision of a 32-bit number."""
    return np.asarray(np.isclose(values[:, None], numbers, rtol=2e-7, atol=0).any(axis=1))


def is_nines(values: Array) -> Rows:
    """99.99, -999, 9999.9 and their like, and 1e30 and such."""
    nines = [
        10.0**whole - 10.0**-part for whole in range(2, 7) for part in range(min(5, 7 - whole))
    ]
    return is_one_of(np.abs(values), tuple(nines[2:])) | (np.abs(values) >= 1e29)


def outlying_placeholders(values: Array) -> Rows:
    """Numbers that often stand in, where they lie well outside the range of the others."""
    doubtful = is_one_of(values, ROUND_ONES) | is_nines(values)
    if doubtful.all():
        return ~doubtful
    low, high = np.percentile(values[~doubtful], (5, 95))
    return np.asarray(doubtful & (np.abs(values - (low + high) / 2) > 1.5 * (high - low)))


def strays(values: Array, least: float) -> Rows:
    """Further from the median than `least`, and than four times the range of most values."""
    if len(values) == 0:
        return np.zeros(0, dtype=bool)
    low, middle, high = np.percentile(values, (15, 50, 85))
    return np.asarray(np.abs(values - middle) > max(4 * (high - low), least))
