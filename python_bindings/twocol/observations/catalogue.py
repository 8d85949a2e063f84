"""A catalogue of the periods, amplitudes and Fourier parameters of many stars."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twocol.errors import TwocolWarning
from twocol.observations.bands import is_band
from twocol.observations.placeholders import is_nines, is_one_of
from twocol.observations.reader import chosen_band
from twocol.observations.series import label_column, labels_of
from twocol.observations.sources import table_of
from twocol.observations.table import Column, Rows, Table, plain_name
from twocol.units import Array

PERIODS = ("period", "P", "P_1", "Per")
# Quantity: its unit, and the range that it can have.
QUANTITIES = {
    "amplitude": ("mag", 0, 9),
    "r21": ("1", 0, 5),
    "phi21": ("rad", -2 * np.pi, 4 * np.pi),
    "phi31": ("rad", -2 * np.pi, 4 * np.pi),
}
STAND_INS = (0, -1, 9.9, 9.99, 9.999, 9.9999)  # that lie within those ranges


@dataclass(frozen=True, eq=False)
class Catalogue:
    name: str
    period: Array  # days
    quantities: dict[str, Array]  # those of QUANTITIES that it has, with NaN for a placeholder
    warnings: tuple[TwocolWarning, ...]


def column_of(table: Table, quantity: str, band: str) -> Column | None:
    """That of the band, or else one that names none. `_50` marks the median of a posterior."""
    stems = ("amplitude", "amp") if quantity == "amplitude" else (quantity,)
    forms = (f"{band}_{{}}", f"{{}}_{band}", "{}")
    names = [form.format(stem) + end for form in forms for stem in stems for end in ("", "_50")]
    for name in map(plain_name, names):
        for column in table.columns:
            if column.name == name and (column.remark == band or not is_band(column.remark)):
                return column
    return None


def read_catalogue(source: Any, band: str) -> Catalogue:
    known = set(map(plain_name, (*PERIODS, "logP")))
    table = table_of(source, "catalogue", lambda heading: plain_name(heading) in known)
    rows = np.ones(len(table), dtype=bool)
    if label_column(table) is not None:
        labels = labels_of(table)[0]
        counts = {name: int(np.sum(labels == name)) for name in sorted(set(labels.tolist()))}
        rows = labels == chosen_band(table.name, counts, band)
    lost: dict[str, int] = {}

    def possible(column: Column, values: Array, is_possible: Rows) -> Array:
        if count := int(np.sum(rows & ~is_possible & (column.texts != ""))):
            lost[column.heading] = count
        if len(np.unique(values[rows & ~is_possible & np.isfinite(values)])) > 5:
            raise table.refusal(
                f"has many impossible values under '{column.heading}'; if they have another unit, "
                "give it, as in 'phi21 [deg]'"
            )
        return np.where(is_possible[rows], values[rows], np.nan)

    if (column := table.find("logP")) is not None:
        period = 10 ** possible(column, column.numbers, np.abs(column.numbers) < 4)
    else:
        column = table.required(*PERIODS)
        days = column.numbers * table.factor(column, "d")
        period = possible(column, days, (days > 0) & ~is_nines(column.numbers))
    quantities = {}
    for quantity, (unit, low, high) in QUANTITIES.items():
        if (column := column_of(table, quantity, band)) is not None:
            values = column.numbers * (1 if is_band(column.unit) else table.factor(column, unit))
            stands_in = is_one_of(column.numbers, STAND_INS) | is_nines(column.numbers)
            quantities[quantity] = possible(
                column, values, (low < values) & (values < high) & ~stands_in
            )
    if not quantities:
        raise table.lacks("amplitude, R21, phi21 or phi31")
    counted = ", ".join(f"{count} under '{heading}'" for heading, count in lost.items())
    doubt = TwocolWarning("rows_dropped", f"'{table.name}': placeholders are left out: {counted}")
    return Catalogue(table.name, period, quantities, (doubt,) if lost else ())
