"""A column's values and errors in magnitudes or km/s, and the rows that are no measurements."""

import numpy as np

from twocol.observations.bands import VELOCITY, is_band
from twocol.observations.placeholders import is_nines, outlying_placeholders, strays
from twocol.observations.series import FLUXES, error_column, is_flux
from twocol.observations.table import Column, Rows, Table, listed
from twocol.units import Array

MAG_PER_E_FOLD = 2.5 / np.log(10)
# For magnitudes, and for velocities in km/s: the largest value, the largest error, and how far a
# point may always lie from the others.
MAGNITUDE_BOUNDS = (35.0, 9.0, 2.5)
VELOCITY_BOUNDS = (2000.0, 98.0, 80.0)
WIDEST_VELOCITIES = 500.0  # km/s, of any pulsating star
SYSTEMS = ("ab", "vega")  # of magnitudes, which a heading may name in place of a unit


class Sieve:
    """Counts each row that is left out once, under the first reason."""

    def __init__(self, rows: Rows) -> None:
        self.kept = rows.copy()
        self.dropped: dict[str, int] = {}

    def drop(self, reason: str, rows: Rows) -> None:
        if count := int(np.sum(self.kept & rows)):
            self.dropped[reason] = self.dropped.get(reason, 0) + count
            self.kept &= ~rows

    def drop_among_kept(self, reason: str, chosen: Rows) -> None:
        rows = np.zeros_like(self.kept)
        rows[self.kept] = chosen
        self.drop(reason, rows)


def scale_of(table: Table, column: Column, rows: Rows, wanted: str, otherwise: float = 1) -> float:
    """A long table may give the units in a column."""
    unit = column.unit
    if unit == column.remark and (is_band(unit) or unit.lower() in SYSTEMS):
        unit = ""
    if not unit and (units := table.find("unit", "units")) is not None:
        names = sorted(set(units.texts[rows].tolist()) - {""})
        if len(names) > 1:
            raise table.refusal(f"mixes the units {listed(names)} in one band")
        unit = "".join(names)
    return table.factor(column, wanted, unit) if unit else otherwise


def relative_errors(table: Table, fluxes: Column | None) -> Array:
    errors = None if fluxes is None else error_column(table, fluxes)
    if fluxes is None or errors is None:
        return np.full(len(table), np.nan)
    scale = table.factor(errors, fluxes.unit) if fluxes.unit not in ("", errors.unit) else 1
    with np.errstate(all="ignore"):
        return errors.numbers * scale / fluxes.numbers


def magnitudes_of_fluxes(table: Table, fluxes: Column, sieve: Sieve) -> tuple[Array, Array]:
    """Zero at the median flux."""
    values, errors = fluxes.numbers, error_column(table, fluxes)
    if errors is not None:  # ASAS-SN's, since a flux of 99.99 alone may be true
        sieve.drop("placeholders", is_nines(values) & is_nines(errors.numbers))
    sieve.drop("placeholders", is_nines(np.minimum(values, 0)))
    if np.sum(sieve.kept & (values < 0)) > 0.2 * sieve.kept.sum():
        raise table.refusal(f"has many negative fluxes under '{fluxes.heading}'; add the mean flux")
    sieve.drop("without a positive flux", ~(values > 0))
    middle = np.median(values[sieve.kept]) if sieve.kept.any() else 1
    magnitudes = -2.5 * np.log10(np.where(sieve.kept, values, middle) / middle)
    return magnitudes, MAG_PER_E_FOLD * relative_errors(table, fluxes)


def measurements(table: Table, column: Column, band: str, sieve: Sieve) -> tuple[Array, Array]:
    """Values and errors, in magnitudes or km/s."""
    is_light = band != VELOCITY
    largest, largest_error, least_stray = MAGNITUDE_BOUNDS if is_light else VELOCITY_BOUNDS
    if is_light and is_flux(column):
        values, errors = magnitudes_of_fluxes(table, column, sieve)
    else:
        unit = "mag" if is_light else "km/s"
        scale = scale_of(table, column, sieve.kept, unit)
        if scale == 1:  # 9999 m/s is a velocity like any other
            sieve.drop("placeholders", is_nines(column.numbers))
        values = column.numbers * scale
        check_sizes(table, column, values[sieve.kept], largest, is_light)
        sieve.drop("placeholders", np.abs(values) > largest)
        sieve.drop_among_kept("placeholders", outlying_placeholders(column.numbers[sieve.kept]))
        if (given := error_column(table, column)) is not None:
            errors = given.numbers * scale_of(table, given, sieve.kept, unit, scale)
        else:
            errors = MAG_PER_E_FOLD * relative_errors(
                table, table.find(*FLUXES) if is_light else None
            )
    # Among true errors, one of 99.99 marks a limit. If all are so, none is known.
    if np.any(sieve.kept & (errors < largest_error)):
        sieve.drop("limits", errors >= largest_error)
    sieve.drop_among_kept("far from all others", strays(values[sieve.kept], least_stray))
    return values, np.where((errors > 0) & (errors < largest_error), errors, np.nan)


def check_sizes(
    table: Table, column: Column, values: Array, largest: float, is_light: bool
) -> None:
    """A few impossible values are placeholders, but many different ones are something else."""
    impossible = np.unique(values[np.abs(values) > largest])
    is_wide = len(values) > 0 and np.ptp(np.percentile(values, (15, 85))) > WIDEST_VELOCITIES
    if len(impossible) > max(3, 0.1 * len(values)) or (is_wide and not is_light):
        what = "magnitudes; head fluxes 'flux'" if is_light else "km/s; head them as in 'rv [m/s]'"
        example = values[np.argmax(np.abs(values))]
        raise table.refusal(
            f"has values such as {example:g} under '{column.heading}', which are no {what}"
        )
