"""A made-up pulsating star, for tests of what reads, folds and draws observations."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

PERIOD = 5.1


def sawtooth(phase: np.ndarray, harmonics: int = 4) -> np.ndarray:
    """A quick rise and a slow decline, of about 0.8 mag."""
    orders = np.arange(1, harmonics + 1)
    return -0.3 * np.sin(2 * np.pi * np.outer(phase, orders)) @ orders**-1.3


def nights(random: np.random.Generator, count: int, seasons: int) -> np.ndarray:
    """Modified Julian dates, in a few hours of the night and a few months of the year."""
    days = np.round(365.25 * random.integers(0, seasons, count)) + random.integers(0, 100, count)
    return np.sort(58000.3 + days + random.uniform(-0.1, 0.1, count))


TIME = nights(np.random.default_rng(1), 60, 3).round(5)
MAGNITUDE = (15 + sawtooth(TIME / PERIOD)).round(3)
ERROR = np.linspace(0.01, 0.02, len(TIME)).round(4)
VELOCITY = (50 * (MAGNITUDE - 15)).round(2)


def text_table(headings: str, *columns: object, separator: str = ",") -> str:
    """A single value fills its column."""
    cells = np.broadcast_arrays(*(np.asarray(column).astype(str) for column in columns))
    lines = [separator.join(row) for row in zip(*cells, strict=True)]
    return "\n".join([headings, *lines] if headings else lines) + "\n"


def spoilt(column: np.ndarray, *cells: object) -> list[object]:
    """With its first cells replaced."""
    return [*cells, *column[len(cells) :]]


@contextmanager
def warned() -> Iterator[list[str]]:
    """Gives the names of the block's warnings, once it has ended."""
    names: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", DeprecationWarning)
        yield names
    names += [getattr(one.message, "name", str(one.message)) for one in caught]
