"""The times of a table, in days, and its phases."""

import datetime
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from twocol.observations.table import Column, Table, unit_factor
from twocol.units import DAY, Array, array, mask_of

MJD_ORIGIN = 2400000.5
FIRST_MJD = np.datetime64("1858-11-17", "us")
# Headings in the order of choice, with the Julian date of their zero if the name fixes it.
CLOCKS = {
    "timeoriginal": None,  # lightkurve's, before folding
    "time|times|timebincenter|timebinstart|rvobstime": None,
    "btjd": 2457000.0,
    "bkjd": 2454833.0,
    "bjd|hjd": None,
    "bmjd|hmjd|mbjd|mhjd": MJD_ORIGIN,
    "mjd|modifiedjuliandate": MJD_ORIGIN,
    "jd|rjd|julianda(te|y)": None,
    "t|days?": None,
    "date|datetime|timestamp|epoch|utc?|utdate": None,
}
CLOCK = "(obs|mid)?({})(obs|mid)?(utc?|tdb|tcb|tt)?(24\\d+)?"
NAMES_A_CLOCK = re.compile(r"jd|julian|\b(utc?|tdb|tcb|tt|iso)\b", re.IGNORECASE)
OFFSET = re.compile(r"24\d{5}(\.\d+)?")
TIME_OF_DAY = re.compile(r"\d\d:\d\d(:[\d.]+)?")


@dataclass(frozen=True, eq=False)
class Times:
    column: Column
    days: Array
    origin: float | None  # the Julian date of their zero


def is_clock(name: str) -> bool:
    return name == "phase" or bool(re.fullmatch(CLOCK.format("|".join(CLOCKS)), name))


def mjd_of(date: Any) -> float:
    """Of one date, as an object or as in ISO 8601. One without a zone is taken as it stands."""
    if hasattr(date, "mjd"):
        return float(date.mjd)
    text = re.sub(r"^(\d{4})[/.](\d\d)[/.](\d\d)", r"\1-\2-\3", str(date))
    if re.match(r"\d{4}-\d\d-\d\d", text):
        with suppress(ValueError):
            # Python 3.10 knows no Z, and wants three or six decimals.
            text = re.sub(r"(:\d\d\.)(\d+)", lambda m: m[1] + m[2][:6].ljust(6, "0"), text)
            moment = datetime.datetime.fromisoformat(re.sub(r" ?(Z|UTC)$", "", text))
            local = (np.datetime64(moment.replace(tzinfo=None)) - FIRST_MJD).astype(float) / 1e6
            return float(local - (moment.utcoffset() or datetime.timedelta()).total_seconds()) / DAY
    return np.nan


def dates_in(column: Column, table: Table) -> Array | None:
    """As modified Julian dates, if the column holds dates."""
    cells = column.cells
    if hasattr(cells, "mjd"):
        return array(column.heading, cells.mjd, "d")
    if cells_kind(column) == "M":
        since = np.asarray(cells).astype("datetime64[us]") - FIRST_MJD
        return np.where(mask_of(cells), np.nan, since / np.timedelta64(1, "D"))
    if np.isfinite(column.numbers).any():
        return None
    if hasattr(cells[0], "mjd"):
        return np.array([mjd_of(cell) for cell in cells])
    texts = column.texts.tolist()
    if TIME_OF_DAY.fullmatch(texts[0]) and (day := table.find("date")) is not None:
        texts = [f"{date}T{time}" for date, time in zip(day.texts, texts, strict=True)]
    return np.array([mjd_of(text) for text in texts])


def cells_kind(column: Column) -> str:
    return str(getattr(getattr(column.cells, "dtype", None), "kind", "O"))


def is_duration(column: Column) -> bool:
    if hasattr(column.cells, "jd"):
        return not hasattr(column.cells, "mjd")
    first = column.cells[0]
    return cells_kind(column) == "m" or isinstance(first, datetime.timedelta | np.timedelta64)


def times_in(column: Column, table: Table, origin: float | None = None) -> Times:
    table.check_cells(column)
    if is_duration(column):
        return Times(column, array(column.heading, column.cells, "d"), None)
    if (dates := dates_in(column, table)) is not None:
        return Times(column, dates, MJD_ORIGIN)
    unit = "" if NAMES_A_CLOCK.search(column.unit) else column.unit
    days = column.numbers * table.factor(column, "d", unit)
    if offset := OFFSET.search(f"{column.heading} {column.unit}"):
        origin = float(offset[0])
    elif "mjd" in column.unit.lower():
        origin = MJD_ORIGIN
    is_whole_date = np.sum((days > 2.3e6) & (days < 2.6e6)) > np.isfinite(days).sum() / 2
    return Times(column, days, 0.0 if is_whole_date else origin)


def is_pure_number(column: Column) -> bool:
    """As astropy and lightkurve leave the times when they fold them into cycles."""
    return (
        getattr(column.cells, "unit", None) is not None
        and hasattr(column.cells, "to_value")
        and (str(column.cells.unit) == "")
    )


def times_of(table: Table) -> Times | None:
    """The first column that has most of them: the AAVSO's HJD is filled in only here and there."""
    found = []
    for pattern, origin in CLOCKS.items():
        for column in table.columns:
            if re.fullmatch(CLOCK.format(pattern), column.name) and not is_pure_number(column):
                table.find(column.heading)  # refuses two of one name
                found.append(times_in(column, table, origin))
                if np.isfinite(found[-1].days).all():
                    return found[-1]
    counts = [np.isfinite(times.days).sum() for times in found]
    if found and max(counts) == 0:
        column = found[0].column
        example = "" if hasattr(column.cells, "jd") else max(column.texts[:20].tolist(), key=bool)
        raise table.refusal(
            f"has times such as '{example}' under '{column.heading}'; give days, or dates such as "
            "2017-09-08T11:05:17"
        )
    return next((t for t, n in zip(found, counts, strict=True) if n >= 0.95 * max(counts)), None)


def phases_of(table: Table) -> tuple[Array, str] | None:
    """With their unit: "cycles", "d", or "" if the table does not say."""
    if (time := table.find("time")) is not None and is_pure_number(time):
        return time.numbers, "cycles"
    if (column := table.find("phase")) is None:
        return None
    table.check_cells(column)
    if is_duration(column):
        return array(column.heading, column.cells, "d"), "d"
    if re.fullmatch(r"cycles?|periods?|0.*1", column.unit) or is_pure_number(column):
        return column.numbers, "cycles"
    if not column.unit:
        return column.numbers, ""
    if (factor := unit_factor(column.unit, "cycle")) is not None:
        return column.numbers * factor, "cycles"
    return column.numbers * table.factor(column, "d"), "d"
