"""From a file or table to its curves."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from twocol.errors import InputError, TwocolWarning
from twocol.observations import surveys
from twocol.observations.bands import VELOCITY, canonical, matching
from twocol.observations.curve import Curve, counted
from twocol.observations.measurements import Sieve, measurements
from twocol.observations.placeholders import is_nines, outlying_placeholders
from twocol.observations.series import (
    Series,
    is_flux,
    is_velocity,
    rows_of_star,
    series_of,
    splitting_column,
)
from twocol.observations.sources import table_of
from twocol.observations.table import Column, Table, listed, plain_name
from twocol.observations.times import is_clock, phases_of, times_of
from twocol.observations.unheaded import with_headings
from twocol.units import Array

LONGEST_SPAN = 150_000.0  # days: since the first variable star was found
SOURCE_LABELS = ("source", "reference", "observer code", "observer", "camera", "instrument")


class Observations(dict[str, Curve]):
    """The curves of one star, by band. Any spelling of a band will do as a key."""

    def __missing__(self, band: str) -> Curve:
        if (name := matching(str(band), self)) is None:
            raise KeyError(f"there is no band {band}, only {listed(list(self))}")
        return self[name]


def read_observations(source: Any, band: str | None = None, star: object = None) -> Observations:
    """The light and velocity curves in a file or table, by band. Velocities are the band RV.

    `source` is a path, a table of astropy, lightkurve, pandas or xarray, a dict, or arrays of time,
    value and error. `band` chooses one, and names it if the source does not. `star` chooses among
    several. Rows that are no measurements are left out, with a warning that counts them.
    """
    curves = curves_in(source, star) if band is None else [read_curve(source, band, star)]
    for curve in curves:
        for doubt in curve.warnings:
            warnings.warn(doubt, stacklevel=2)
    return Observations({curve.band: curve for curve in curves})


def curves_in(source: Any, star: object = None) -> list[Curve]:
    """All of them, with their warnings unraised."""
    if isinstance(source, Observations | Curve):
        return [source] if isinstance(source, Curve) else list(source.values())
    table = standard_table(source)
    found = series_of(table, None).items()
    return [curve_of(table, name or table.likely_band, one, star) for name, one in found]


def read_curve(source: Any, band: str | None, star: object = None, name: str = "observed") -> Curve:
    """One curve, with its warnings unraised. Without `band` it is I, or else the only one."""
    if band is not None and not (isinstance(band, str) and band.strip()):
        raise InputError(f"band must be a name such as V, not {band!r}")
    if isinstance(source, Observations | Curve):
        curves = {source.band: source} if isinstance(source, Curve) else source
        label = next((curve.name for curve in curves.values()), name)
        key = chosen_band(label, {key: len(curve) for key, curve in curves.items()}, band)
        if not key and band and canonical(band) == VELOCITY:
            raise InputError(f"'{label}' was read as magnitudes; read it with band='RV'")
        return replace(curves[key], band=key or canonical(band or ""))
    table = standard_table(source, name)
    found = series_of(table, band and canonical(band))
    if band is None and VELOCITY in found and is_velocity(found[VELOCITY].values):
        band = VELOCITY
    key = chosen_band(table.name, {key: int(one.rows.sum()) for key, one in found.items()}, band)
    if band and canonical(band) == VELOCITY and not key and found[key].values.name != "value":
        raise table.lacks("rv or value")
    curve = curve_of(table, key or canonical(band or table.likely_band), found[key], star)
    doubts = []
    if not key and table.likely_band not in ("", curve.band):
        text = f"'{table.name}' seems to be in {table.likely_band}, and is taken for {curve.band}"
        doubts.append(TwocolWarning("other_band", text))
    if key and "" in found and found[""].values is found[key].values:
        text = f"'{table.name}' has {found[''].rows.sum()} rows without a band, which are left out"
        doubts.append(TwocolWarning("rows_dropped", text))
    return replace(curve, warnings=(*curve.warnings, *doubts))


def standard_table(source: Any, name: str = "observed") -> Table:
    table = table_of(source, name, lambda heading: is_clock(plain_name(heading)))
    has_headings = any(column.heading for column in table.columns)
    return surveys.standard(table if has_headings else with_headings(table))


def chosen_band(name: str, counts: dict[str, int], band: str | None) -> str:
    if (found := matching(band or "I", counts)) is not None:
        return found
    lights = [key for key in counts if key != VELOCITY]
    if lights == [""] or (band is None and len(counts) == 1):
        return (lights or list(counts))[0]
    held = listed([f"{key or 'no band'} ({count})" for key, count in counts.items()], 30)
    advice = "choose one with --band, or band= in Python"
    raise InputError(f"'{name}' has no rows in {band or 'I'}, but in {held}; {advice}")


def curve_of(table: Table, band: str, series: Series, star: object) -> Curve:
    times, phases, column = times_of(table), phases_of(table), series.values
    if times is None and phases is None:
        raise table.lacks("time, mjd, hjd, bjd, jd or phase")
    if phases is not None and times is not None and not np.isfinite(phases[0]).all():
        phases = None
    table.check_cells(column)

    sieve = Sieve(rows_of_star(table, star, series.rows))
    total = int(sieve.kept.sum())
    sieve.drop("limits", surveys.limits(table, column))
    sieve.drop("flagged", surveys.flagged(table) | np.char.endswith(column.texts, ":"))
    sieve.drop("empty", column.texts == "")
    sieve.drop("unreadable", ~np.isfinite(column.numbers))
    if times is not None:
        sieve.drop("without a time", ~np.isfinite(times.days))
    elif phases is not None:
        sieve.drop("without a phase", ~np.isfinite(phases[0]) | is_nines(phases[0]))
    values, errors = measurements(table, column, band, sieve)
    if times is not None:
        sieve.drop_among_kept("without a time", outlying_placeholders(times.days[sieve.kept]))
        check_span(table, times.column, times.days[sieve.kept])

    kept, sources, doubts = sieve.kept, table.find(*SOURCE_LABELS), []
    if sieve.dropped:
        where = f" in {band}" if band else ""
        lost = f"{total - kept.sum()} of {total} rows{where} are left out: {counted(sieve.dropped)}"
        doubts.append(TwocolWarning("rows_dropped", f"'{table.name}': {lost}"))
    if times is not None and (
        split := splitting_column(table, kept, times.days[kept], values[kept])
    ):
        text = f"'{table.name}' has values at different levels for different '{split.heading}'"
        doubts.append(TwocolWarning("mixed_rows", f"{text}, as if of several stars or bands"))
    return Curve(
        name=table.name,
        band=band,
        time=None if times is None else times.days[kept],
        value=values[kept],
        error=errors[kept],
        source=np.full(kept.sum(), "") if sources is None else sources.texts[kept],
        time_origin=None if times is None else times.origin,
        phase=None if phases is None else phases[0][kept],
        phase_unit="" if phases is None else phases[1],
        period=table.period,
        is_relative=band != VELOCITY and is_flux(column),
        dropped=sieve.dropped,
        warnings=tuple(doubts),
    )


def check_span(table: Table, column: Column, days: Array) -> None:
    if len(days) and np.ptp(days) > LONGEST_SPAN:
        raise table.refusal(
            f"has times from {days.min():.9g} to {days.max():.9g} d under '{column.heading}': they "
            "mix two origins, or need a unit, as in 'time [s]'"
        )
