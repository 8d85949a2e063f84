"""The built-in bolometric corrections."""

import warnings
from ctypes import c_size_t
from typing import Any

import numpy as np

from twocol.errors import InputError, TwocolWarning
from twocol.library import Handle
from twocol.units import Array, array, number


def corrections_in(
    band: str, teff: Array, log_g: Array, metals: float, a_v: float
) -> tuple[Array, int]:
    """For contiguous arrays of one shape; with how many photospheres lie out of range."""
    found = np.empty_like(teff)
    arguments = (band, teff.size, teff, log_g, metals, a_v, found)
    return found, Handle().output(c_size_t, "evaluate_band", *arguments)


def bolometric_correction(band: str, teff: Any, log_g: Any, metals: Any = 0, a_v: Any = 0) -> Array:
    """M_bol - M in a built-in band, for [M/H] = `metals`, seen through an extinction `a_v`."""
    given = array("teff", teff, "K"), array("log_g", log_g, "dex(cm/s2)")
    try:
        kelvin, gravity = (np.array(one, order="C") for one in np.broadcast_arrays(*given))
    except ValueError:
        raise InputError("teff and log_g must have shapes that broadcast") from None
    found, outside = corrections_in(
        str(band), kelvin, gravity, number("metals", metals), number("a_v", a_v, "mag")
    )
    if outside:
        text = f"{outside} of {found.size} photospheres lie beyond the built-in corrections"
        warnings.warn(TwocolWarning("bands_extrapolated", text), stacklevel=2)
    return found
