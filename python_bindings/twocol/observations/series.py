"""Which of a table's cells belong to which band, and to which star."""

import re
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from twocol.observations.bands import VELOCITY, canonical, holds_bands, is_band
from twocol.observations.table import (
    FEW_LABELS,
    Column,
    Rows,
    Table,
    Texts,
    listed,
    unit_factor,
)
from twocol.units import Array

MAGNITUDES = ("mag", "magnitude", "mags", "psfmag", "magpsf", "m", "value")
FLUXES = ("flux", "pdcsap_flux", "sap_flux")
BAND_LABELS = (
    *("band", "filter", "passband", "bandpass", "filtercode", "phot_filter", "filt", "flt"),
    *("band_name", "filter_name", "filter_id", "fid"),
)
KIND_LABELS = ("kind", "quantity")
STAR_LABELS = (
    *("star", "star_name", "star_id", "object", "object_id", "object_name", "objid", "source_id"),
    *("asas_sn_id", "target", "target_id", "target_name", "name", "id"),
)
ERROR_WORDS = "e|d|s|er|err|error|errors|sig|sigma|unc|uncert|uncertainty"
PLAIN_ERROR = re.compile(rf"(?!(d|s)$)(mag|m|magnitude|rv|flux)?({ERROR_WORDS})(mag|m|psf|rv)?")
SAME_STAR = 1.5 / 3600  # degrees


@dataclass(frozen=True, eq=False)
class Series:
    """One band, before its cells are judged."""

    values: Column
    rows: Rows


def is_velocity(column: Column) -> bool:
    """By its name, or as the only thing in a curve that is in km/s."""
    if canonical(column.stem) == VELOCITY:
        return True
    could_be = column.name in ("v", "value", "vel", "speed") and column.unit
    return bool(could_be) and unit_factor(column.unit, "km/s") is not None


def band_in_heading(column: Column, wanted: str | None) -> str | None:
    """As in V, Vmag, mag_V or mag (V)."""
    if column.name in MAGNITUDES:
        return canonical(column.remark) if is_band(column.remark) else None
    word = r"(?i:mag(nitude)?|flux)"
    label = re.sub(rf"^{word}[\s_.-]*|^m_|[\s_.-]*{word}$", "", column.stem, count=1)
    return canonical(label) if label and (is_band(label) or label == wanted) else None


def is_flux(column: Column) -> bool:
    if column.unit and unit_factor(column.unit, "mag") is not None:
        return False
    return "flux" in column.name or bool(re.search(r"Jy|electron|e-|erg|\bct\b", column.unit))


def label_column(table: Table) -> Column | None:
    """That of the bands, by its heading, or else because it holds several and nothing else."""
    if (column := table.find(*BAND_LABELS)) is not None:
        return column
    for column in table.columns:
        if re.search("band|filter", column.name) and column.is_text:
            return column
    others = (
        column for column in table.columns if not re.search("quality|flag|grade", column.name)
    )
    return next((one for one in others if holds_bands(one) and len(set(one.texts)) > 1), None)


def labels_of(table: Table) -> tuple[Texts, Rows]:
    """Each row's band, and whether it holds a magnitude or velocity and not, say, a diameter."""

    def bands(texts: Texts) -> Texts:
        distinct, places = np.unique(texts, return_inverse=True)
        return np.array([canonical(text) for text in distinct.tolist()], dtype="U64")[places]

    column, kinds = label_column(table), table.find(*KIND_LABELS)
    labels = bands(np.full(len(table), "") if column is None or column is kinds else column.texts)
    if kinds is None:
        return labels, np.ones(len(table), dtype=bool)
    words = [re.sub(r"_?mag(nitude)?$", "", text) for text in kinds.texts.tolist()]
    named = bands(np.array(words))
    is_named = np.array([name == VELOCITY or is_band(name) for name in named.tolist()])
    known = is_named | (named == "")
    return np.where(is_named, named, labels), known if known.any() else ~known


def series_of(table: Table, wanted: str | None) -> dict[str, Series]:
    """By band, which is "" if the table does not name it. A column of velocities comes first."""
    everywhere = np.ones(len(table), dtype=bool)
    found: dict[str, Series] = {}

    def add(band: str, series: Series) -> None:
        if band in found:
            both = f"'{found[band].values.heading}' and '{series.values.heading}'"
            raise table.refusal(f"has {band or 'values'} under both {both}; keep one")
        found[band] = series

    others = []
    for column in table.columns:
        if is_velocity(column):
            add(VELOCITY, Series(column, everywhere))
        else:
            others.append((column, band_in_heading(column, wanted)))
    plain = Table(table.name, [column for column, band in others if band is None])
    values = plain.find(*MAGNITUDES)
    named = [(column, band) for column, band in others if band is not None]
    if values is None and all(is_flux(column) or "mag" not in column.name for column, _ in named):
        values = plain.find(*FLUXES)
    if values is not None:
        labels, known = labels_of(table)
        for band in dict.fromkeys(labels[known].tolist()):
            add(band, Series(values, known & (labels == band)))
        # Beside those, Kmag or z is hardly the star's light.
        named = [(column, band) for column, band in named if band == wanted and "" in found]
    for column, band in sorted(named, key=lambda pair: is_flux(pair[0])):
        if not (band in found and is_flux(column)):
            add(band, Series(column, everywhere))
    if not found:
        raise table.lacks("mag, flux, rv or after a band")
    return found


def error_column(table: Table, values: Column) -> Column | None:
    """That which is named after the values, or else a plain one that belongs to no others."""
    stem = "|".join({values.name, values.name.replace("mag", "") or "mag"})
    own = re.compile(rf"({ERROR_WORDS})({stem})|({stem})({ERROR_WORDS})")
    candidates = [
        column
        for column in table.columns
        if own.fullmatch(column.name) and column is not values and not is_band(column.stem)
    ]
    place = table.columns.index(values)
    # Those after it come first, since the errors of i and I have the same plain name.
    if candidates:
        return min(candidates, key=lambda c: (table.columns.index(c) - place) % len(table.columns))
    kind = "rv" if is_velocity(values) else "flux" if is_flux(values) else "mag"
    for column in table.columns[place + 1 :] + table.columns[:place]:
        if is_velocity(column) or column.name in MAGNITUDES or band_in_heading(column, None):
            return None
        of_others = any(word in column.name for word in {"rv", "flux", "mag"} - {kind})
        if PLAIN_ERROR.fullmatch(column.name) and not of_others:
            return column
    return None


def lie_together(table: Table, rows: Rows) -> bool:
    ra, dec = table.find("ra"), table.find("dec")
    if ra is None or dec is None or not np.isfinite((ra.numbers + dec.numbers)[rows]).all():
        return False
    ids = table.required("oid").texts
    centres = np.array(
        [
            [np.median(angle.numbers[rows & (ids == one)]) for angle in (ra, dec)]
            for one in set(ids[rows])
        ]
    )
    offsets = (centres - centres[0] + 180) % 360 - 180
    offsets[:, 0] *= np.cos(np.radians(centres[0, 1]))
    return bool(np.hypot(*offsets.T).max() < SAME_STAR)


def star_key(name: str) -> str:
    """The same for ETA AQL and eta_Aql."""
    return re.sub(r"[\s_]", "", name.casefold())


def rows_of_star(table: Table, star: object, rows: Rows) -> Rows:
    """Those of `star` among `rows`. If it is None, there must be only one.

    ZTF gives a star another `oid` in each filter and field, so its position decides.
    """
    columns = [column for name in ("oid", *STAR_LABELS) if (column := table.find(name))]
    known: list[str] = []
    for column in columns:
        keys = {text: star_key(text) for text in set(column.texts.tolist()) - {""}}
        among = column.texts[rows] if column.name == "oid" else column.texts
        names = list({keys[text]: text for text in sorted(set(among.tolist()) - {""})}.values())
        if star is not None:
            same = [text for text, key in keys.items() if key == star_key(str(star))]
            if same:
                return np.asarray(rows & np.isin(column.texts, same))
            known += names
            continue
        counts_rows = column.name in ("id", "name") and len(names) == len(table)
        if len(names) > 1 and not counts_rows:
            if column.name == "oid" and lie_together(table, rows):
                continue
            raise table.refusal(
                f"holds several stars under '{column.heading}': {listed(names, 5)}; choose one "
                "with --star, or star= in read_observations"
            )
    if star is not None:
        raise table.refusal(f"has no star '{star}'; it names {listed(known, 5) or 'none'}")
    return rows


def splitting_column(table: Table, rows: Rows, time: Array, values: Array) -> Column | None:
    """One whose few labels part the values into ranges that do not meet, over the same times."""

    def lies_above(one: Rows, other: Rows) -> bool:
        at_once = time[one].min() < time[other].max() and time[other].min() < time[one].max()
        return bool(at_once and np.percentile(values[one], 10) > np.percentile(values[other], 90))

    for column in table.columns:
        if column.is_plain and (column.is_text or column.is_code):
            labels = column.texts[rows]
            names, counts = np.unique(labels, return_counts=True)
            groups = [labels == name for name in names[counts >= 8] if len(names) <= FEW_LABELS]
            if any(lies_above(one, other) for one, other in permutations(groups, 2)):
                return column
    return None
