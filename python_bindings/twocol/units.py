"""Plain numbers from what users give, which may be quantities, durations or masked arrays."""

import datetime
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twocol.errors import InputError

Array = NDArray[np.float64]

# In cgs: the nominal values of IAU 2015, as in twocol.h.
SOLAR_MASS = 1.3271244e26 / 6.67430e-8
SOLAR_RADIUS = 6.957e10
SOLAR_LUMINOSITY = 3.828e33
KM = 1e5
DAY = 86400.0
SECONDS_IN = {"s": 1.0, "d": DAY}


def has_units(value: object) -> bool:
    return hasattr(value, "to") and getattr(value, "unit", None) is not None


def mask_of(value: Any) -> NDArray[np.bool_]:
    """That of NumPy's or astropy's masked arrays, or else a single False."""
    return np.asarray(getattr(value, "_mask", False), dtype=bool)


def seconds_in(value: Any) -> Array | None:
    """If it is a duration of astropy, NumPy, pandas or Python, or an array of them."""
    if hasattr(value, "jd"):
        if hasattr(value, "mjd"):
            raise TypeError("it is a date")
        return array("a duration", value.sec, "s")
    values = np.asarray(value)
    first = values.flat[0] if values.size else None
    if isinstance(first, np.datetime64 | datetime.date):
        raise TypeError("it is a date")
    if not isinstance(first, np.timedelta64 | datetime.timedelta):
        return None
    if values.dtype == object:
        values = values.astype("timedelta64[us]")
    if np.datetime_data(values.dtype)[0] in ("generic", "M", "Y"):
        raise TypeError(f"a {values.dtype} has no definite length")
    return np.asarray(values / np.timedelta64(1, "s"))


def plain_values(value: Any, units: str) -> Any:
    if has_units(value):
        return value.to(units).value
    if isinstance(value, list | tuple) and any(map(has_units, value)):
        return [np.where(mask_of(item), np.nan, plain_values(item, units)) for item in value]
    if (seconds := seconds_in(value)) is not None:
        if units not in SECONDS_IN:
            raise TypeError("it is a duration")
        return seconds / SECONDS_IN[units]
    if hasattr(value, "isna"):  # pandas, whose NA is no number
        return np.where(value.isna(), np.nan, np.asarray(value))
    return value


def array(name: str, value: Any, units: str) -> Array:
    """A copy in `units`. Plain numbers are taken to be in them, and masked ones become NaN."""
    try:
        plain = plain_values(value, units)
        if np.iscomplexobj(plain):
            raise TypeError("it is complex")
        values = np.array(plain, dtype=float, order="C")
        values[mask_of(value)] = np.nan
        return values
    except (TypeError, ValueError, OverflowError) as error:
        kind = "a pure number" if units == "1" else f"in {units}"
        raise InputError(f"{name} must be {kind}: {error}") from None


def number(name: str, value: Any, units: str = "1") -> float:
    """The same for a single value."""
    values = array(name, value, units)
    if values.ndim != 0 or value is None:
        raise InputError(f"{name} must be a single number, not {value!r}")
    return float(values)


def positive(name: str, value: Any, units: str = "1") -> float:
    if not 0 < (given := number(name, value, units)) < math.inf:
        raise InputError(f"{name} must be positive and finite, not {value}")
    return given


def whole(name: str, value: Any) -> int:
    """As C's int holds it."""
    given = number(name, value)
    if not (math.isfinite(given) and given.is_integer() and abs(given) < 2**31):
        raise InputError(f"{name} must be a whole number of a sensible size, not {value!r}")
    return int(given)
