"""Colours, temperatures and angular diameters, which a fit takes beside light and velocity."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from twocol.errors import TwocolWarning
from twocol.observations.curve import Curve, counted
from twocol.observations.measurements import Sieve
from twocol.observations.placeholders import is_nines
from twocol.observations.reader import SOURCE_LABELS
from twocol.observations.series import BAND_LABELS, KIND_LABELS, error_column, rows_of_star
from twocol.observations.sources import table_of
from twocol.observations.table import Column, Rows, Table, plain_name
from twocol.observations.times import is_clock, phases_of, times_of
from twocol.units import Array

TEFF, DIAMETER, UNIFORM_DISC, COLOUR = "teff", "diameter", "uniform_disc", "colour"
# Of kinds and headings, without their marks; then the unit, and the range of real values.
QUANTITIES = {
    TEFF: ("teff|temp(erature)?", "K", (2500, 20000)),
    DIAMETER: ("(diam(eter)?|theta)(ld)?|ldd?", "mas", (1e-3, 100)),
    UNIFORM_DISC: ("(diam(eter)?|theta)ud|udd?", "mas", (1e-3, 100)),
    COLOUR: ("colou?r", "mag", (-3, 9)),
}
WAVELENGTH = re.compile(r"(\d*\.?\d+) ?(um|µm|micron|nm)")
BAND_MICRONS = {"V": 0.55, "R": 0.65, "I": 0.8, "J": 1.24, "H": 1.66, "K": 2.16, "Ks": 2.16}


def quantity_named(name: str) -> str | None:
    bare = re.sub("phase$", "", plain_name(name))
    return next((key for key, (names, *_) in QUANTITIES.items() if re.fullmatch(names, bare)), None)


def microns_of(table: Table, labels: list[str]) -> Array:
    """From a column of wavelengths, or from bands such as K or 2.16um; else NaN."""
    if (column := table.find("wavelength", "lambda")) is not None:
        return column.numbers * table.factor(column, "um")
    stated = [WAVELENGTH.search(label) for label in labels]
    return np.array(
        [
            float(found[1]) / (1000 if found[2] == "nm" else 1)
            if found
            else BAND_MICRONS.get(label, np.nan)
            for found, label in zip(stated, labels, strict=True)
        ]
    )


def darkening(microns: Array) -> Array:
    """A limb-darkened diameter over the uniform disc's (Hanbury Brown et al. 1974)."""
    linear = 0.62 * (0.55 / microns) ** 0.65  # the coefficient of a yellow supergiant
    return np.asarray(np.sqrt((1 - linear / 3) / (1 - 7 * linear / 15)))


def curve_of(
    table: Table, quantity: str, band: str, column: Column, rows: Rows, is_phased: bool
) -> Curve:
    _, unit, (least, most) = QUANTITIES[quantity]
    times, phases = times_of(table), phases_of(table)
    if is_phased and times is not None:  # the phases stand in the column of times
        phases = times.column.numbers, "cycles"
        times = None
    when = times.days if times is not None else phases[0] if phases is not None else None
    if when is None:
        raise table.lacks("time, mjd, hjd, bjd, jd or phase")
    scale, given = table.factor(column, unit), error_column(table, column)
    values, errors = column.numbers * scale, np.full(len(table), np.nan)
    if given is not None:
        errors = given.numbers * (table.factor(given, unit) if given.unit else scale)

    sieve = Sieve(rows)
    sieve.drop("empty", ~np.isfinite(values))
    sieve.drop("without a time", ~np.isfinite(when))
    sieve.drop("placeholders", is_nines(column.numbers) | (values < least) | (values > most))
    if not sieve.kept.any():
        raise table.refusal(f"has no {quantity} from {least:g} to {most:g} {unit}")
    if quantity == UNIFORM_DISC:
        labels = table.find(*BAND_LABELS)
        microns = microns_of(table, [""] * len(table) if labels is None else labels.texts.tolist())
        if not (microns[sieve.kept] > 0.3).all() or microns[sieve.kept].max() > 30:
            raise table.refusal("needs a band, or a wavelength in microns, for each uniform disc")
        factors = darkening(np.where(sieve.kept, microns, 1))
        values, errors = values * factors, errors * factors
    kept, sources = sieve.kept, table.find(*SOURCE_LABELS)
    lost = f"'{table.name}': left out of its {quantity} are {counted(sieve.dropped)}"
    return Curve(
        name=table.name,
        band=band,
        time=None if times is None else when[kept],
        value=values[kept],
        error=np.where(errors > 0, errors, np.nan)[kept],
        source=np.full(kept.sum(), "") if sources is None else sources.texts[kept],
        time_origin=None if times is None else times.origin,
        phase=when[kept] if times is None else None,
        phase_unit=phases[1] if phases is not None and times is None else "",
        dropped=sieve.dropped,
        warnings=(TwocolWarning("rows_dropped", lost),) * bool(sieve.dropped),
    )


def read_surface(source: Any, wanted: str | None, star: object = None) -> list[tuple[str, Curve]]:
    """Each quantity with its curve. Uniform discs become limb-darkened diameters.

    If `wanted` is TEFF or DIAMETER, the source must hold that, and need not name it.
    """
    table = table_of(source, "observed", lambda heading: is_clock(plain_name(heading)))
    if wanted and not any(column.heading for column in table.columns):
        named = zip(table.columns, ("time", "value", "error"), strict=False)
        table = replace(table, columns=[replace(one, heading=name) for one, name in named])
    everywhere = np.ones(len(table), dtype=bool)
    kinds, values = table.find(*KIND_LABELS), table.find("value", "mag")
    parts = [(quantity_named(one.heading), one.heading, one, everywhere) for one in table.columns]
    if kinds is not None and values is not None:
        labels = dict.fromkeys(kinds.texts.tolist())
        parts = [(quantity_named(kind), kind, values, kinds.texts == kind) for kind in labels]
    elif not wanted:
        return []  # beside magnitudes, a temperature may be the camera's
    elif (plain := table.find("value")) is not None:
        parts.append((wanted, wanted, plain, everywhere))

    found = []
    for quantity, label, column, rows in parts:
        kind = DIAMETER if quantity == UNIFORM_DISC else quantity
        if quantity is None or kind is None or wanted not in (None, kind):
            continue
        own = rows_of_star(table, star, rows)
        bands = (
            table.required(*BAND_LABELS).texts if kind == COLOUR else np.full(len(table), quantity)
        )
        for band in dict.fromkeys(bands[own].tolist()):
            is_phased = label.endswith("phase")
            found.append(
                (kind, curve_of(table, quantity, band, column, own & (bands == band), is_phased))
            )
    if wanted and not found:
        raise table.lacks(wanted)
    return found
