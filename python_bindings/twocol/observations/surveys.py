"""What is peculiar to the files of Gaia, the AAVSO, ASAS-SN and ZTF."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from twocol.observations.table import Column, Rows, Table

GAIA_TIME = "BJD - 2455197.5"
# Band: time, magnitude, flux, its error and the flags, as ESA's archive and as VizieR name them.
GAIA_WIDE = {
    "G": (
        ("g_transit_time", "TimeG"),
        ("g_transit_mag", "Gmag"),
        ("g_transit_flux", "FG"),
        ("g_transit_flux_error", "e_FG"),
        ("variability_flag_g_reject", "GrVFlag"),
        ("rejected_by_photometry",),
    ),
    **{
        band: (
            (f"{band}_obs_time", f"Time{band}"),
            (f"{band}_mag",),
            (f"{band}_flux", f"F{band}"),
            (f"{band}_flux_error", f"e_F{band}"),
            (f"variability_flag_{band}_reject", f"{band}rVFlag"),
            (f"photometry_flag_{band}_reject", "rejected_by_photometry"),
        )
        for band in ("BP", "RP")
    },
}
GAIA_LONG = (
    "time",
    "mag",
    "flux",
    "flux_error",
    "rejected_by_variability",
    "rejected_by_photometry",
)
ZTF_FILTERS = {"1": "zg", "2": "zr", "3": "zi"}

TRUE = ("true", "t", "yes", "1", "1.0")
# Heading: the texts that mark a row as bad.
BAD_TEXTS = {
    "rejected_by_photometry": TRUE,
    "rejected_by_variability": TRUE,
    "quality": ("b", "bad"),  # ASAS-SN
    "grade": ("c", "d", "f"),  # ASAS
    "validation flag": ("t", "d", "y", "b"),  # the AAVSO: discrepant or deleted
    "measurement method": ("dif", "diff", "step"),  # the AAVSO: not on the scale of magnitudes
    "mtype": ("dif", "diff", "step"),
}
BIT_FLAGS = ("quality", "sap_quality", "flag", "flags")
LIMIT_FLAGS = ("fainter_than", "upper_limit", "is_limit", "is_upper_limit")


def standard(table: Table) -> Table:
    """With one observation in a row, and with the bands and dates that the survey implies."""
    if table.find(*GAIA_WIDE["G"][0]) is not None:
        table = gaia_long(table)
    if any(column.name.startswith("rejectedby") for column in table.columns):
        return dated_by_gaia(table)
    if table.find("band", "filter", "filtercode", "phot_filter") is not None:
        return table
    if (column := table.find("fid", "filterid")) and table.find("catflags", "magpsf"):
        return with_bands(table, [ZTF_FILTERS.get(text, text) for text in column.texts])
    if (column := table.find("camera")) and all(re.fullmatch("b[a-zA-Z]", t) for t in column.texts):
        # ASAS-SN's first eight cameras had V, and took capitals when they changed to g.
        return with_bands(table, ["V" if "ba" <= text <= "bh" else "g" for text in column.texts])
    return table


def with_bands(table: Table, bands: list[str]) -> Table:
    return replace(table, columns=[Column("band", bands), *table.columns])


def flagged(table: Table) -> Rows:
    """The rows that the survey itself distrusts."""
    bad = np.zeros(len(table), dtype=bool)
    for name, texts in BAD_TEXTS.items():
        if (column := table.find(name)) is not None:
            bad |= np.isin(np.char.lower(column.texts), texts)
    if (column := table.find("catflags")) is not None:
        bad |= column.numbers > 0
    for name in BIT_FLAGS:
        # Where most rows have another number, it is a grade on an unknown scale.
        if (column := table.find(name)) is not None and np.mean(column.numbers == 0) >= 0.5:
            bad |= np.abs(column.numbers) > 0
    return bad


def limits(table: Table, values: Column) -> Rows:
    """The rows that say only that the star was fainter than something."""
    found = np.zeros(len(table), dtype=bool)
    for column in (values, table.find(f"l_{values.stem}")):  # the second is VizieR's
        if column is not None:
            found |= np.isin(column.texts.astype("U1"), ("<", ">"))
    if (column := table.find(*LIMIT_FLAGS)) is not None:
        found |= np.isin(np.char.lower(column.texts), TRUE)
    if (column := table.find("limit")) is not None and table.find("fwhm") and values.name == "mag":
        found |= (values.numbers >= column.numbers) & (column.numbers > 0) & (values.numbers < 40)
    return found


# ---- Gaia ----


def items_of(cell: Any) -> list[Any]:
    """Gaia's bulk files hold all of a star's transits in one cell."""
    if isinstance(cell, str):
        return [item.strip("\"' ") for item in cell.strip("[](){}").split(",")]
    return [None if item is np.ma.masked else item for item in np.ma.atleast_1d(cell)]


def gaia_long(table: Table) -> Table:
    """From a row for each transit or each star, to one for each transit and band."""
    stars = table.find("source_id", "source")
    long: dict[str, list[Any]] = {name: [] for name in ("source_id", "band", *GAIA_LONG)}
    for band, names in GAIA_WIDE.items():
        columns = [table.find(*choices) for choices in names]
        for row in range(len(table) if columns[0] is not None else 0):
            cells = [
                [None] if column is None else items_of(column.cells[row]) for column in columns
            ]
            count = len(cells[0])
            if any(len(items) not in (1, count) for items in cells):
                raise table.refusal(f"has lists of unequal length in its row {row + 1}")
            cells = [["" if stars is None else stars.texts[row]], [band], *cells]
            for gathered, items in zip(long.values(), cells, strict=True):
                gathered += items if len(items) == count else items * count
    return replace(table, columns=[Column(n, np.array(c, dtype=object)) for n, c in long.items()])


def dated_by_gaia(table: Table) -> Table:
    def dated(column: Column) -> Column:
        is_plain = column.heading in ("time", "rv_obs_time") and not hasattr(column.cells, "jd")
        return Column(column.heading, column.numbers, GAIA_TIME) if is_plain else column

    return replace(table, columns=[dated(column) for column in table.columns])
