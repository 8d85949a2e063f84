"""The one reader of photometry and velocities, for the command, the plots and the fit.

    sources, text       any file or object as a table (table) of named columns
    surveys, unheaded   that table with headings, and with one observation in a row
    series, bands       which cells belong to which band and star
    times, measurements their numbers in days, magnitudes and km/s, less the placeholders
    reader, curve       the curves
    periods             the period of one
    surface             colours, temperatures and diameters

astropy and SciPy are imported only where they are used, since most pictures need neither.
"""

from twocol.observations.curve import Curve
from twocol.observations.periods import Period
from twocol.observations.reader import Observations, read_curve, read_observations

__all__ = ["Curve", "Observations", "Period", "read_curve", "read_observations"]
