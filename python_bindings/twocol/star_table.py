"""A table of stars from a file, pandas or astropy, as the library understands it."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from ctypes import c_int
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol import results, structs
from twocol.errors import InputError
from twocol.library import Handle, c_path, c_texts
from twocol.parameter_table import parameters
from twocol.units import array, has_units

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Column:
    """The fields of twocol_column."""

    heading: str
    parameter: str
    label: str


def set_stars(handle: Handle, headings: list[str], rows: list[list[str]]) -> None:
    cells = c_texts(cell for row in rows for cell in row)
    handle.call("set_stars", c_texts(headings), cells, len(rows), len(headings))


def columns_of(handle: Handle, count: int) -> list[Column]:
    described = (handle.output(structs.Column, "describe_column", k) for k in range(count))
    return [Column(**column.as_dict()) for column in described]


def number_text(value: float) -> str:
    """To the last bit, and with no mark that could part thousands."""
    return f"{value:.17e}"


def plain_cell(value: Any, parameter: str) -> Any:
    """A quantity in the command's units, bytes as text, and None for what is masked or missing."""
    import pandas

    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if np.ndim(value) == 0 and np.any(getattr(value, "mask", False)):
        return None
    if has_units(value) and parameter in parameters():
        row = parameters()[parameter]
        return row.in_cgs(value) / row.unit_in_cgs
    return None if pandas.isna(value) is True else value


def cell_text(value: Any, parameter: str) -> str:
    plain = plain_cell(value, parameter)
    if plain is None:
        return ""
    return number_text(float(plain)) if isinstance(plain, Real) else str(plain)


def plain_column(values: Any, parameter: str) -> Any:
    """A parameter's column with units is converted to the command's."""
    if parameter not in parameters() or not has_units(values):
        return values
    row = parameters()[parameter]
    return array(parameter, values, row.cgs_units) / row.unit_in_cgs


class StarTable:
    """Gives the table to a handle, whose parameters then apply to all its stars."""

    def __init__(self, table: Any, handle: Handle) -> None:
        self._handle = handle
        is_path = isinstance(table, str | os.PathLike)
        self.frame = self._read(table) if is_path else self._take(table)
        self.warnings = results.findings(handle)[1]

    def settings_of(self, row: int) -> dict[str, str]:
        """The cells that set something, by what they set. Raises InputError for a bad row."""
        self._handle.call("use_row", row)
        cells = {c.parameter: self._cell(row, k) for k, c in enumerate(self.columns) if c.parameter}
        return {
            name: number_text(cell["value"]) if cell["has_value"] else cell["text"]
            for name, cell in cells.items()
        }

    def _cell(self, row: int, column: int) -> dict[str, Any]:
        return dict(self._handle.output(structs.Cell, "describe_cell", row, column).as_dict())

    def _read(self, path: Any) -> "pandas.DataFrame":
        import pandas

        rows = c_int()
        width = self._handle.output(c_int, "read_stars", c_path(path), None, rows)
        self.columns = columns_of(self._handle, width)
        series = []
        for k, column in enumerate(self.columns):
            cells = [self._cell(row, k) for row in range(rows.value)]
            values = [
                cell["value"] if cell["has_value"] else cell["text"] or None for cell in cells
            ]
            series.append(numbers_if_plain(pandas.Series(values, name=column.heading)))
        return pandas.concat(series, axis=1)

    def _take(self, table: Any) -> "pandas.DataFrame":
        import pandas

        by_columns = isinstance(table, Mapping) or hasattr(table, "colnames")
        try:
            frame = table if by_columns else pandas.DataFrame(table)
            keys = list(frame.keys())
            headings = [str(key) for key in keys]
            set_stars(self._handle, headings, [])
            self.columns = columns_of(self._handle, len(keys))
            if by_columns:
                named = zip(keys, self.columns, strict=True)
                frame = pandas.DataFrame({k: plain_column(table[k], c.parameter) for k, c in named})
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"the stars must be a table or the path of one: {error}") from None
        if len(set(keys)) < len(keys):
            raise InputError("the table has two columns of the same name")
        cells = [
            [cell_text(v, c.parameter) if c.parameter else "" for v in frame[key].array]
            for key, c in zip(keys, self.columns, strict=True)
        ]
        set_stars(self._handle, headings, [list(row) for row in zip(*cells, strict=True)])
        return frame


def numbers_if_plain(cells: "pandas.Series[Any]") -> "pandas.Series[Any]":
    """A column of a file is numeric unless that would lose something, as in the name 007."""
    import pandas

    texts = [cell for cell in cells if isinstance(cell, str)]
    if all(re.fullmatch(r"[-+]?(0|[1-9]\d{0,14})?(\.\d*)?([eE][-+]?\d+)?", text) for text in texts):
        with suppress(ValueError):
            return pandas.to_numeric(cells)
    return cells
