"""Two-column convection for one-dimensional stellar codes.

    star = twocol.Envelope(preset="calibrated-0.3", mass=4.9, luminosity=2070, teff=5800)
    star.relax()
    star.to_xarray()

Parameters have the units of the command line, and all else is in cgs. Wherever a number has units,
an astropy quantity will do. `twocol.plots` draws the results.
"""

from twocol.corrections import bolometric_correction
from twocol.envelope import Envelope, Trial
from twocol.errors import (
    CallbackError,
    ConvergenceError,
    Error,
    FileError,
    InputError,
    NoCycleError,
    OrderError,
    OutOfRangeError,
    TwocolWarning,
)
from twocol.fitting import Fit, fit
from twocol.host import Host
from twocol.matter import Cells
from twocol.observations import Curve, read_observations
from twocol.parameter_table import Parameter, parameters, presets
from twocol.star_grid import grid
from twocol.tracks.crossings import crossings
from twocol.tracks.reader import read_track
from twocol.units import SOLAR_LUMINOSITY, SOLAR_MASS, SOLAR_RADIUS
from twocol.watching import Progress
from twocol.weighing.many import fit_stars
from twocol.weighing.result import StarFit
from twocol.weighing.star import fit_star

__version__ = "0.3.0"

__all__ = [
    "SOLAR_LUMINOSITY",
    "SOLAR_MASS",
    "SOLAR_RADIUS",
    "CallbackError",
    "Cells",
    "ConvergenceError",
    "Curve",
    "Envelope",
    "Error",
    "FileError",
    "Fit",
    "Host",
    "InputError",
    "NoCycleError",
    "OrderError",
    "OutOfRangeError",
    "Parameter",
    "Progress",
    "StarFit",
    "Trial",
    "TwocolWarning",
    "bolometric_correction",
    "crossings",
    "fit",
    "fit_star",
    "fit_stars",
    "grid",
    "parameters",
    "plots",
    "presets",
    "read_observations",
    "read_track",
]


def __getattr__(name: str) -> object:
    """matplotlib is slow to import, so the plots wait until they are asked for."""
    if name != "plots":
        raise AttributeError(f"module 'twocol' has no attribute '{name}'")
    from importlib import import_module

    return import_module("twocol.plots")
