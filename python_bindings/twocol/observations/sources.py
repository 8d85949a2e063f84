"""Tables from files, and from the objects of astropy, lightkurve, pandas, xarray and NumPy."""

import gzip
import io
import os
import warnings
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from twocol.errors import InputError
from twocol.observations.table import Column, Table, listed
from twocol.observations.text import IsKnown, read_text
from twocol.units import array, has_units, number

MISSION_BANDS = {"TESS": "TESS", "KEPLER": "Kepler", "K2": "Kepler"}
OGLE_FOLDERS = ("I", "V")


def table_of(source: Any, name: str, is_known: IsKnown) -> Table:
    """`name` is for a source that is no file. `is_known` is as for `read_text`."""
    if isinstance(source, str | os.PathLike):
        return read_file(Path(source), is_known)
    if hasattr(source, "colnames"):
        return from_astropy(source, name)
    return from_columns(name, columns_of(source))


# ---- Files ----


def unpacked(path: Path) -> bytes:
    data = path.expanduser().read_bytes()
    if data.startswith(b"\x1f\x8b"):
        return gzip.decompress(data)
    if not data.startswith(b"PK\3\4"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if {"[Content_Types].xml", "mimetype"} & set(names):
            raise InputError(f"'{path}' is a spreadsheet; save it as CSV")
        if len(names) != 1:
            raise InputError(f"'{path}' holds {listed(names, 4)}; unpack it, and give one")
        return archive.read(names[0])


def astropy_options(data: bytes) -> dict[str, Any] | None:
    """For the formats that describe their own columns."""
    start = data[:4096].removeprefix(b"\xef\xbb\xbf").lstrip()
    if start.startswith(b"SIMPLE  ="):
        return {"format": "fits"}
    if start.startswith(b"<") and b"<VOTABLE" in start:
        return {"format": "votable", "use_names_over_ids": True}
    # astropy refuses the nulls within the lists of Gaia's bulk files, which are plain CSV too.
    if start.startswith(b"# %ECSV") and b"g_transit_time" not in data:
        return {"format": "ascii.ecsv", "fill_values": [("", "0"), ("null", "0")]}
    if start.startswith((b"\\", b"|")) and b"\n|" in start:
        return {"format": "ascii.ipac"}
    return None


def read_file(path: Path, is_known: IsKnown) -> Table:
    try:
        data = unpacked(path)
    except InputError:
        raise
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read '{path}': {reason}") from error
    if (options := astropy_options(data)) is not None:
        return read_with_astropy(str(path), data, options)
    folder = path.absolute().parent.name
    table = read_text(str(path), data, is_known)
    return replace(table, likely_band=folder) if folder in OGLE_FOLDERS else table


def read_with_astropy(name: str, data: bytes, options: dict[str, Any]) -> Table:
    from astropy import table as tables
    from astropy.io import fits

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the archives' own spellings of units
            if options["format"] == "fits":
                return from_astropy(first_fits_table(fits.open(io.BytesIO(data))), name)
            is_text = options["format"].startswith("ascii")
            source = data.decode("utf-8-sig").splitlines() if is_text else io.BytesIO(data)
            return from_astropy(tables.Table.read(source, **options), name)
    except InputError:
        raise
    except Exception as error:  # each of astropy's readers has its own kinds
        raise InputError(f"cannot read '{name}' as {options['format']}: {error}") from error


def first_fits_table(parts: Any) -> Any:
    from astropy import table as tables

    native = any("JD1" in str(part.header.get("COMMENT", "")).upper() for part in parts)
    table = tables.Table.read(parts, astropy_native=native or "TIMESYS" in parts[-1].header)
    table.meta.setdefault("TELESCOP", parts[0].header.get("TELESCOP", ""))
    return table


# ---- Objects ----


def from_astropy(source: Any, name: str) -> Table:
    """A TimeSeries and lightkurve's curves are tables too."""
    table = from_columns(name, [(heading, source[heading]) for heading in source.colnames])
    mission = str(source.meta.get("MISSION") or source.meta.get("TELESCOP")).upper()
    period = source.meta.get("PERIOD") if "EPOCH_TIME" in source.meta else None  # if it is folded
    days = None if period is None else number("the period", period, "d")
    return replace(table, likely_band=MISSION_BANDS.get(mission, ""), period=days)


def is_scalar(cells: Any) -> bool:
    is_sized = hasattr(cells, "__len__") and getattr(cells, "shape", None) != ()
    return isinstance(cells, str | bytes) or not is_sized


def columns_of(source: Any) -> list[tuple[Any, Any]]:
    """Headings and cells."""
    if hasattr(source, "to_dataframe") and source.sizes:  # xarray
        source = (
            source.to_dataset(name=source.name or "value") if hasattr(source, "name") else source
        )
        return [
            (f"{name} [{one.attrs['units']}]" if "units" in one.attrs else name, one.values)
            for name, one in source.variables.items()
        ]
    if hasattr(source, "to_frame"):  # a Series, whose index holds the times
        return [("time", source.index), (source.name or "value", source)]
    if hasattr(source, "iloc"):
        levels = [source.index.get_level_values(k) for k in range(source.index.nlevels)]
        index = [(level.name or "time", level) for level in levels if is_index_data(level)]
        return [*source.items(), *(pair for pair in index if pair[0] not in source.columns)]
    if isinstance(source, Mapping):
        return list(source.items())
    if isinstance(source, np.ndarray) and source.dtype.names:
        names = source.dtype.names  # NumPy's own are f0, f1 and so on
        return [(k if name == f"f{k}" else name, source[name]) for k, name in enumerate(names)]
    if isinstance(source, Sequence | np.ndarray) and not is_scalar(source) and len(source):
        if all(isinstance(row, Mapping) for row in source):
            return [(key, [row.get(key) for row in source]) for key in source[0]]
        if not any(map(is_scalar, source)) and len({len(part) for part in source}) == 1:
            are_rows = len(source) >= len(source[0])
            if are_rows and isinstance(source, np.ndarray):
                return list(enumerate(source.T))
            return list(enumerate(map(list, zip(*source, strict=True)) if are_rows else source))
    raise InputError(
        f"this {type(source).__name__} is no table: give a path, a table of astropy, lightkurve or "
        "pandas, a dict, or arrays of one length"
    )


def is_index_data(level: Any) -> bool:
    return level.name is not None or level.dtype.kind in "mM"


def cells_of(heading: str, given: Any, length: int) -> Any:
    """As an array of that length, which one value fills."""
    if hasattr(given, "jd") and not is_scalar(given):  # astropy's Time and TimeDelta
        return given
    if is_scalar(given):
        given = [given] * length
    if isinstance(given, list | tuple):
        if given and has_units(given[0]):
            return array(heading, given, given[0].unit) * given[0].unit
        cells = np.empty(len(given), dtype=object)
        cells[:] = [None if cell is np.ma.masked else cell for cell in given]
        return cells
    return given.to_numpy() if hasattr(given, "to_numpy") else given


def from_columns(name: str, named: list[tuple[Any, Any]]) -> Table:
    """Columns that are only numbered have no headings."""
    lengths = {len(cells) for _, cells in named if not is_scalar(cells)}
    if len(lengths) != 1:
        raise InputError(f"the columns of '{name}' must be arrays of one length")
    (length,) = lengths
    if length == 0:
        raise InputError(f"'{name}' has no rows")
    columns = []
    for key, given in named:
        heading = "" if isinstance(key, int | np.integer) else str(key)
        cells = cells_of(heading, given, length)
        if not hasattr(cells, "shape"):
            cells = cells_of(heading, list(cells), length)
        columns.append(Column(heading, cells))
    return Table(name, columns)
